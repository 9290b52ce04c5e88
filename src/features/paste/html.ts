/** Parsed HTML, and the CSS that a clipboard carries with it. Parsing runs nothing and fetches nothing. */
import { type DefaultTreeAdapterMap, parse } from "parse5";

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
