/** Reads a page of HTML as the tree that Markdown gives, where a heading and all that follows it are siblings. */
import {
  headingIds,
  type Markdown,
  type MarkupElement,
  type MarkupNode,
  type MarkupProblem,
} from "./markup.ts";
import { nested, tokensOf } from "./raw-markup.ts";

const FRAME = /^(html|head|body|main)$/;
const DIVISION = /^(article|section)$/;

const isElement = (node: MarkupNode): node is MarkupElement => typeof node !== "string";

/** Of a division, the heading takes the id, the language and the conditions. */
export function parseHtml(text: string): Markdown {
  const problems: MarkupProblem[] = [];
  const metadata = new Map<string, string[]>();
  const note = (name: string | undefined, value: string | undefined): void =>
    void (name && value && metadata.set(name, [...(metadata.get(name) ?? []), value]));

  function flat(node: MarkupNode): MarkupNode | MarkupNode[] {
    if (!isElement(node)) return node;
    const { name, attributes, valuesAt, children } = node;
    if (name === "title")
      note(
        "title",
        children
          .filter((child) => !isElement(child))
          .join("")
          .trim(),
      );
    if (name === "meta") note(attributes.get("name"), attributes.get("content"));
    if (name === "html") note("lang", attributes.get("lang"));
    if (/^(title|meta|link|base)$/.test(name)) return [];
    const heading = children.find((child) => isElement(child) || child.trim());
    if (DIVISION.test(name) && heading && isElement(heading) && /^h[1-6]$/.test(heading.name)) {
      for (const [key, value] of attributes) heading.attributes.set(key, value);
      for (const [key, at] of valuesAt) heading.valuesAt.set(key, at);
    } else if (!FRAME.test(name)) return node;
    return children.flatMap(flat);
  }

  const tokens = tokensOf(text, text, 0);
  // Whatever frames the page may leave out its end tag.
  const ends = ["head", "body", "html"].map((end) => ({ end }));
  const content = nested([...tokens, ...ends], problems, () => false).flatMap(flat);
  return { metadata, content, problems, idFor: headingIds() };
}
