/** MathML in HTML. */
import { escapeAttribute, escapeText, isNCName, withoutIllegalCharacters } from "../../xml/index.ts";
import type { Inset } from "../paste/index.ts";
import { attributeOf, descendants, type HtmlElement, type HtmlNode, isHtmlElement, textOf } from "./html.ts";

/** KaTeX, MathJax and Wikipedia hide the MathML from the eye, and set a rendering beside it. */
export interface FormulaPictures {
  readonly holders: ReadonlySet<HtmlNode>;
  readonly pictures: ReadonlySet<HtmlNode>;
}

export function formulaPicturesIn(root: HtmlElement): FormulaPictures {
  const [holders, pictures] = [new Set<HtmlNode>(), new Set<HtmlNode>()];
  for (const node of descendants(root)) {
    const holder = node.nodeName === "math" && isHtmlElement(node) ? node.parentNode : undefined;
    if (!holder || !isHtmlElement(holder) || holder.childNodes.filter(isHtmlElement).length > 1) continue;
    const [picture, ...others] = holder
      .parentNode!.childNodes.filter(isHtmlElement)
      .filter((each) => each !== holder);
    if (!picture || others.length > 0 || attributeOf(picture, "aria-hidden") !== "true") continue;
    holders.add(holder);
    pictures.add(picture);
  }
  return { holders, pictures };
}

const MAX_DEPTH = 60;
/** Those that could run or load something, or that mean something only in their page. */
const PAGE_ATTRIBUTES = /^(on.*|href|src|id|class|style|xmlns|(data|aria)-.*)$/;

const isMathml = ({ tagName, namespaceURI }: HtmlElement): boolean =>
  namespaceURI.endsWith("/MathML") && isNCName(tagName) && tagName !== "annotation-xml";

function xmlOf(node: HtmlNode, depth: number): string {
  if (!isHtmlElement(node) || !isMathml(node) || depth > MAX_DEPTH)
    return node.nodeName === "annotation-xml" ? "" : escapeText(textOf(node));
  const attributes = node.attrs
    .filter(({ name, prefix }) => !prefix && isNCName(name) && !PAGE_ATTRIBUTES.test(name))
    .map(({ name, value }) => ` ${name}="${escapeAttribute(value, '"')}"`);
  const isToken = !node.childNodes.some(isHtmlElement);
  const children = node.childNodes.filter((child) => isToken || isHtmlElement(child) || textOf(child).trim());
  return `<${node.tagName}${attributes.join("")}>${children.map((child) => xmlOf(child, depth + 1)).join("")}</${node.tagName}>`;
}

const OPERATORS: Readonly<Record<string, readonly string[]>> = {
  mfrac: ["/"],
  msup: ["^"],
  mover: ["^"],
  msub: ["_"],
  munder: ["_"],
  msubsup: ["_", "^"],
  munderover: ["_", "^"],
};

/** On one line, for where there is no MathML: a half is `1/2`, and not `12`. */
function linear(element: HtmlElement, depth: number): string {
  const { tagName } = element;
  const children = element.childNodes
    .filter(isHtmlElement)
    .filter(({ tagName }) => !tagName.startsWith("annotation"));
  if (children.length === 0 || depth > MAX_DEPTH) return textOf(element).trim();
  const parts = children.map((child) => linear(child, depth + 1));
  const grouped = (text: string): string => (/^([\p{L}\d.]+|.)$/u.test(text) ? text : `(${text})`);
  if (Object.hasOwn(OPERATORS, tagName))
    return parts.map((part, index) => (OPERATORS[tagName]![index - 1] ?? "") + grouped(part)).join("");
  if (tagName === "msqrt") return `√${grouped(parts.join(""))}`;
  if (tagName === "mroot") return `${grouped(parts[0]!)}^(1/${grouped(parts[1] ?? "")})`;
  if (tagName === "mfenced") return `(${parts.join(", ")})`;
  return parts.join(tagName === "mtable" ? "; " : tagName === "mtr" ? ", " : "");
}

export const formulaOf = (math: HtmlElement): Inset => ({
  kind: "formula",
  xml: withoutIllegalCharacters(xmlOf(math, 0)),
  text: linear(math, 0),
  isBlock: attributeOf(math, "display") === "block",
});
