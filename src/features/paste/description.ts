/**
 * The form in which copied content is described for documents of other vocabularies. It is HTML, so
 * that one reader serves for it and for web pages. What HTML has no word for is in `data-is`,
 * conditions are in `data-if`, and what was left out is named by a `lost`.
 */
import { type Cursor, stringValue } from "../../model/index.ts";
import { escapeAttribute, escapeText } from "../../xml/index.ts";

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Attributes with no value are left out. */
export function html(name: string, content: string, attributes: Attributes = {}): string {
  let start = name;
  for (const [key, value] of Object.entries(attributes))
    if (value) start += ` ${key}="${escapeAttribute(String(value), '"')}"`;
  return `<${start}>${content}</${name}>`;
}

export const lost = (what: string): string => html("span", "", { "data-is": "lost", title: what });

/** MathML as HTML has it: with no prefixes. */
export function formulaHtml(element: Cursor): string {
  const children = element.children();
  const content = element.node.children.map((node) => {
    const child = node.isText ? undefined : (children.next().value as Cursor);
    if (child?.kind === "comment" || child?.kind === "instruction") return "";
    return child?.kind === "element" ? formulaHtml(child) : escapeText(stringValue(node));
  });
  const attributes = element.tag.attributes.filter(({ namespace }) => !namespace);
  return html(
    element.tag.localName,
    content.join(""),
    Object.fromEntries(attributes.map(({ name, value }) => [name, value])),
  );
}
