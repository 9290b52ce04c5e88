/**
 * Parsed HTML, with the CSS that a clipboard carries and the blocks that its own links lead to. Parsing
 * runs nothing and fetches nothing.
 */
import { type DefaultTreeAdapterMap, parse } from "parse5";
import { isNCName } from "../../xml/index.ts";

export type HtmlNode = DefaultTreeAdapterMap["node"];
export type HtmlElement = DefaultTreeAdapterMap["element"];
export type Declarations = ReadonlyMap<string, string>;

export const isHtmlElement = (node: HtmlNode): node is HtmlElement => "tagName" in node;

export const attributeOf = (element: HtmlElement, name: string): string | undefined =>
  element.attrs.find((attribute) => attribute.name === name)?.value;

export const childrenNamed = (parent: HtmlElement, names: RegExp): HtmlElement[] =>
  parent.childNodes.filter(isHtmlElement).filter(({ tagName }) => names.test(tagName));

/** In document order, and without recursion, so that no nesting is too deep. */
export function* descendants(
  root: HtmlNode,
  enters: (node: HtmlNode) => boolean = () => true,
): Generator<HtmlNode> {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if ("childNodes" in node && enters(node))
      for (const child of node.childNodes.toReversed()) pending.push(child);
  }
}

export const UNSEEN =
  /^(head|title|script|style|template|noscript|noembed|noframes|iframe|xml|annotation(-xml)?|desc)$/;

export function textOf(root: HtmlNode): string {
  const nodes = descendants(root, (node) => node === root || !UNSEEN.test(node.nodeName));
  return Array.from(nodes, (node) => ("value" in node ? node.value : "")).join("");
}

/** Windows puts offsets before the markup. */
const CLIPBOARD_HEADER = /^Version:\d[^<]*/;
/** Excel's fragment starts inside its table, and a parser would drop the tags of rows that are in none. */
const STARTS_IN_TABLE = /^(?:\s|<!--[^>]*>|<meta[^>]*>)*<(?:col|colgroup|thead|tbody|tr|td|th)[\s>]/i;

export function parseHtml(html: string): HtmlElement {
  const markup = html.replace(CLIPBOARD_HEADER, "");
  return parse(STARTS_IN_TABLE.test(markup) ? `<table>${markup}` : markup).childNodes.find(isHtmlElement)!;
}

function declarationsIn(css: string): [string, string][] {
  return css
    .toLowerCase()
    .split(";")
    .filter((declaration) => declaration.includes(":"))
    .map((declaration) => {
      const colon = declaration.indexOf(":");
      return [
        declaration.slice(0, colon).trim(),
        declaration
          .slice(colon + 1)
          .replace("!important", "")
          .trim(),
      ];
    });
}

/** Excel, Word and LibreOffice style by class. Only selectors such as `.a` and `p.a` count, which is all they write. */
export class Styles {
  private readonly bySelector = new Map<string, [string, string][]>();

  constructor(root: HtmlElement) {
    for (const node of descendants(root)) {
      if (node.nodeName !== "style") continue;
      const css = textOf(node).replace(/\/\*[^]*?(\*\/|$)|<!--|-->/g, "");
      for (const rule of css.split("}")) {
        const [selectors = "", body = ""] = rule.split("{");
        for (const selector of selectors
          .toLowerCase()
          .split(",")
          .map((each) => each.trim()))
          this.bySelector.set(selector, [...(this.bySelector.get(selector) ?? []), ...declarationsIn(body)]);
      }
    }
  }

  of(element: HtmlElement): Declarations {
    const classes = attributeOf(element, "class")?.toLowerCase().match(/\S+/g) ?? [];
    const selectors = ["", element.tagName].flatMap((name) => classes.map((each) => `${name}.${each}`));
    const inherited = selectors.flatMap((selector) => this.bySelector.get(selector) ?? []);
    return new Map([...inherited, ...declarationsIn(attributeOf(element, "style") ?? "")]);
  }
}

export interface LinkTargets {
  /** For each block that is led to. */
  readonly ids: ReadonlyMap<HtmlElement, string>;
  /** For each link, the id of its block. */
  readonly byLink: ReadonlyMap<HtmlElement, string>;
}

const HOLDERS = /^(p|h[1-6]|li|pre|table|figure|blockquote|section|div)$/;

const parentOf = ({ parentNode }: HtmlElement): HtmlElement | undefined =>
  parentNode && isHtmlElement(parentNode) ? parentNode : undefined;

/** An item's first paragraph stands for the item. */
function blockAround(element: HtmlElement): HtmlElement | undefined {
  let block: HtmlElement | undefined = element;
  while (block && !HOLDERS.test(block.tagName)) block = parentOf(block);
  const parent = block && parentOf(block);
  return parent?.tagName === "li" && parent.childNodes.find(isHtmlElement) === block ? parent : block;
}

export function linkTargetsAmong(elements: readonly HtmlElement[]): LinkTargets {
  const byName = new Map<string, HtmlElement>();
  for (const element of elements) {
    const names = [attributeOf(element, "id"), element.tagName === "a" && attributeOf(element, "name")];
    for (const name of names) if (name && !byName.has(name)) byName.set(name, element);
  }
  const [ids, byLink] = [new Map<HtmlElement, string>(), new Map<HtmlElement, string>()];
  for (const link of elements) {
    const name = link.tagName === "a" ? /^#(.+)/.exec(attributeOf(link, "href") ?? "")?.[1] : undefined;
    const target = name && isNCName(name) ? byName.get(name) : undefined;
    const block = target && blockAround(target);
    // A heading's link to itself is only for copying its address.
    if (!block || block === blockAround(link)) continue;
    if (!ids.has(block)) ids.set(block, name!);
    byLink.set(link, ids.get(block)!);
  }
  return { ids, byLink };
}
