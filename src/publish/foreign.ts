/** MathML and SVG, written so that nothing in them can run. A reader can open a drawing by itself, as a page of the site. */
import {
  type Attribute,
  escapeAttribute,
  escapeText,
  IGNORING_SINK,
  readDocument,
  type StartTag,
} from "../xml/index.ts";
import { type Attributes, element, escapeHtml } from "./html.ts";
import type { Part } from "./part.ts";

const MATHML = "http://www.w3.org/1998/Math/MathML";
const SVG = "http://www.w3.org/2000/svg";

const MATH_ELEMENT =
  /^(math|semantics|none|m(i|n|o|s|text|space|row|frac|sqrt|root|style|error|padded|phantom|enclose|sub|sup|subsup|under|over|underover|multiscripts|prescripts|table|tr|td))$/;
const MATH_ATTRIBUTE =
  /^(display|displaystyle|alttext|math(variant|size)|stretchy|fence|separator|accent(under)?|largeop|form|linethickness|(column|row)(span|align)|[lr]space|width|height|depth|notation|scriptlevel)$/;

export const isMath = ({ tag }: Part): boolean => tag.namespace === MATHML;
export const isDrawing = ({ tag }: Part): boolean => tag.namespace === SVG;

export function mathHtml(part: Part | string): string {
  if (typeof part === "string") return escapeHtml(part);
  const { localName, attributes } = part.tag;
  if (localName.startsWith("annotation") || !isMath(part)) return "";
  if (localName === "mfenced") return fencedHtml(part);
  if (!MATH_ELEMENT.test(localName) && !/^(maction|mlabeledtr)$/.test(localName))
    part.omit(`MathML's <${localName}> cannot be shown, so its content is set in a plain row.`);
  const kept = attributes
    .filter(({ name }) => MATH_ATTRIBUTE.test(name))
    .map(({ name, value }) => [name, value]);
  return element(
    MATH_ELEMENT.test(localName) ? localName : localName === "mlabeledtr" ? "mtr" : "mrow",
    { ...displayOf(part), ...Object.fromEntries(kept) },
    part.children.map(mathHtml).join(""),
  );
}

/** An equation that stands apart has large fractions and limits, although few writers say so in its MathML. */
function displayOf(math: Part): Attributes {
  if (math.setting("math") !== "display" || math.attribute("display")) return {};
  return math.style.isBlock ? { display: "block" } : { displaystyle: "true" };
}

/** Browsers no longer know `mfenced`, and would drop its brackets. */
function fencedHtml(part: Part): string {
  const sign = (text = ""): string => text && element("mo", {}, escapeHtml(text));
  const separators = [...(part.attribute("separators") ?? ",").replace(/\s/g, "")];
  const items = [...part.childElements()].map(
    (child, index) => (index > 0 ? sign(separators[index - 1] ?? separators.at(-1)) : "") + mathHtml(child),
  );
  return element(
    "mrow",
    {},
    sign(part.attribute("open") ?? "(") + items.join("") + sign(part.attribute("close") ?? ")"),
  );
}

/** In any namespace, since a `foreignObject` holds HTML. Its text stays: diagram editors put labels there. */
const ACTIVE_ELEMENT =
  /^(script|handler|listener|iframe|frame|frameset|object|embed|applet|base|meta|link)$/i;
const HANDLER = /^(\w+:)?on/i;

/** Browsers pass over spaces and control characters in a scheme. An animation lists its values with `;`. */
const leadsToScript = (value: string): boolean =>
  /(^|;)((java|vb)script:|data:(?!image\/(png|jpe?g|gif|webp|avif|bmp)))/i.test(
    value.replace(/[\s\p{Cc}]/gu, ""),
  );

const namesImage = (tag: StartTag, { localName }: Attribute): boolean =>
  /^(image|img|feImage)$/.test(tag.localName) && /^(href|src)$/.test(localName);

function isActive(tag: StartTag, attribute: Attribute): boolean {
  if (HANDLER.test(attribute.name)) return true;
  // What an image shows cannot run, and may well be another drawing.
  if (namesImage(tag, attribute)) return false;
  return attribute.localName !== "style" && leadsToScript(attribute.value);
}

const setsHandler = ({ attributes }: StartTag): boolean =>
  attributes.some(({ name, value }) => name === "attributeName" && HANDLER.test(value.trim()));

/**
 * The drawing written anew, without its DOCTYPE and instructions, which could add attributes or a
 * transformation. Comments stay, for they hold licences. `imageAt` gives the address to write for a
 * picture that is placed in it. Throws an `XmlError` if it is ill-formed.
 */
export function withoutScript(svg: string, imageAt = (href: string): string => href): string {
  let written = "";
  let droppedDepth = 0;
  const names: string[] = [];
  const write = (xml: string): void => void (droppedDepth === 0 && (written += xml));
  const text = (characters: string): void => write(escapeText(characters.replace(/\r\n?/g, "\n")));
  readDocument(svg, {
    ...IGNORING_SINK,
    startElement(tag) {
      if (droppedDepth > 0 || ACTIVE_ELEMENT.test(tag.localName) || setsHandler(tag)) droppedDepth++;
      const kept = tag.attributes
        .filter((attribute) => !isActive(tag, attribute))
        .map((each) => (namesImage(tag, each) ? { ...each, value: imageAt(each.value) } : each));
      write(`<${tag.name}${kept.map(({ name, value }) => ` ${name}="${escapeAttribute(value)}"`).join("")}>`);
      names.push(tag.name);
    },
    endElement() {
      write(`</${names.pop()}>`);
      if (droppedDepth > 0) droppedDepth--;
    },
    text,
    cdata: text,
    character: text,
    comment: (raw) => write(`<!--${raw}-->`),
  });
  return written;
}
