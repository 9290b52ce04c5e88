/** What an article needs before it is published, and a stylesheet cannot do. */
import type { Composed } from "tagwright/framework";

/** The stylesheet punctuates their parts, so the line breaks between those must not count as spaces. */
const OF_FIELDS = /^(contrib-group|contrib|name|kwd-group|award-group|date|pub-date|(element|nlm)-citation)$/;

const GIVEN_FIRST = ["prefix", "given-names", "surname", "suffix"];

export function arranged(node: Composed, parent = ""): Composed {
  const name = node.source?.name ?? "";
  const holdsFields = OF_FIELDS.test(name) || (name === "person-group" && OF_FIELDS.test(parent));
  const children = node.children
    .filter((child) => !holdsFields || typeof child !== "string" || child.trim() !== "")
    .map((child) => (typeof child === "string" ? child : arranged(child, name)));
  // JATS writes the surname first. A contributor is credited with it last, unless the name's style says otherwise.
  const isCredit = name === "name" && /^(contrib|name-alternatives)$/.test(parent);
  if (isCredit && node.source!.attribute("name-style") !== "eastern")
    children.sort((a, b) => rankOf(a) - rankOf(b));
  return { ...node, children };
}

const rankOf = (part: Composed | string): number =>
  typeof part === "string" ? GIVEN_FIRST.length : GIVEN_FIRST.indexOf(part.source?.name ?? "");
