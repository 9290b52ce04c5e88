/** Makes DITA's elements from those of Markdown's tree, in a way that DITA's content models allow. */
import { isNCName, type MarkupElement, type MarkupNode } from "tagwright/framework";

const ATTRIBUTE_NAMES = new Map(Object.entries({ class: "outputclass", lang: "xml:lang", src: "href" }));

const BLOCK =
  /^(p|[uods]l|parml|pre|lines|codeblock|screen|msgblock|note|hazardstatement|lq|fig|div|table|simpletable|object|imagemap|section|example|bodydiv|equation-(block|figure)|svg-container|syntaxdiagram|draft-comment|required-cleanup)$/;
/** These say how HTML looks or behaves, and DITA has nothing like them. */
const OF_HTML =
  /^(style|title|target|rel|border|cell.*|colspan|rowspan|start|open|role|loading|color|face|size|bgcolor|markdown|tabindex|on.*|aria-.*|data-(hd-)?class)$/;
/** These hold a link, an image or a footnote only inside a phrase. */
const NARROW = /^(title|dt|shortdesc|xref|b|i|u|line-through|sub|sup|tt|codeph)$/;

/** A new element, which stands for what is written at an offset. */
export const elementAt = (
  name: string,
  at: number,
  children: MarkupNode[] = [],
  attributes: Readonly<Record<string, string>> = {},
): MarkupElement => ({
  name,
  at,
  children,
  attributes: new Map(Object.entries(attributes)),
  valuesAt: new Map(),
});

export const isElement = (node: MarkupNode | undefined): node is MarkupElement => typeof node === "object";
export const isBlank = (node: MarkupNode): boolean => typeof node === "string" && !/[^ \t\r\n]/.test(node);
export const isBlock = (node: MarkupNode | undefined): node is MarkupElement =>
  isElement(node) && (BLOCK.test(node.name) || node.attributes.get("placement") === "break");

/** A heading that starts with a digit gives no name by itself. */
export const asId = (word: string): string => (isNCName(word) ? word : `_${word}`);

/** `source` under another name and with other content, with those of its attributes that DITA can have. */
export function made(name: string, source: MarkupElement, content: readonly MarkupNode[]): MarkupElement {
  const needsPhrase = (node: MarkupNode): node is MarkupElement =>
    isElement(node) &&
    NARROW.test(name) &&
    /^(fn|image|xref)$/.test(node.name) &&
    !isAllowed(node.name, name);
  const children = content.map((node) => (needsPhrase(node) ? elementAt("ph", node.at, [node]) : node));
  const element = elementAt(name, source.at, children);
  for (const [written, value] of source.attributes) {
    const isSize =
      /^(width|height|align|valign)$/.test(written) && !/^(image|entry|object|svg:.*)$/.test(name);
    if (OF_HTML.test(written) || isSize) continue;
    const attribute = ATTRIBUTE_NAMES.get(written) ?? written.replace(/^data-/, "");
    element.attributes.set(attribute, value);
    if (source.valuesAt.has(written)) element.valuesAt.set(attribute, source.valuesAt.get(written)!);
  }
  return element;
}

const isAllowed = (child: string, parent: string): boolean =>
  child === "image"
    ? /^(title|dt|shortdesc|xref)$/.test(parent)
    : child === "xref" && parent !== "title" && parent !== "xref";

/** With a paragraph around each stretch of text. */
export function asBlocks(nodes: readonly MarkupNode[], at: number): MarkupElement[] {
  const blocks: MarkupElement[] = [];
  let line: MarkupElement | undefined;
  for (const node of nodes) {
    if (isBlock(node)) {
      blocks.push(node);
      line = undefined;
    } else if (line) line.children.push(node);
    else if (!isBlank(node)) blocks.push((line = elementAt("p", isElement(node) ? node.at : at, [node])));
  }
  return blocks;
}

/** Stands for a line break until its parent is known. */
export const LINE_BREAK = "?linebreak";

export const holds = (node: MarkupNode, test: (element: MarkupElement) => boolean): boolean =>
  isElement(node) && (test(node) || node.children.some((child) => holds(child, test)));

/** DITA has no line break, but it has `lines`. Where that cannot stand, DITA-OT's instruction is written. */
export function withLines(parent: MarkupElement): MarkupElement {
  const { children, at } = parent;
  const end = children.some(isBlock) ? children.findIndex(isBlock) : children.length;
  const line = children.slice(0, end);
  const has = (name: string): boolean => line.some((node) => holds(node, (each) => each.name === name));
  if (!has(LINE_BREAK) || line.some((node) => isElement(node) && node.name === "image")) return parent;
  const unwrapped = (node: MarkupNode): MarkupNode => {
    if (!isElement(node)) return node.replace(/\s*[\r\n]\s*/g, " ");
    if (node.name === LINE_BREAK) return "\n";
    return node.name === "fn" ? node : { ...node, children: node.children.map(unwrapped) };
  };
  return { ...parent, children: [elementAt("lines", at, line.map(unwrapped)), ...children.slice(end)] };
}
