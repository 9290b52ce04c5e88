import type { TreeElement } from "../xml/index.ts";

/** ISO Schematron's, and that of Schematron 1.5, which it grew from. */
const NAMESPACES = ["http://purl.oclc.org/dsdl/schematron", "http://www.ascc.net/xml/schematron"];

export function isSchematron(element: TreeElement): boolean {
  return NAMESPACES.includes(element.tag.namespace);
}

/** The outermost Schematron elements in a tree. */
export function schematronIn(tree: TreeElement | string): TreeElement[] {
  if (typeof tree === "string") return [];
  return isSchematron(tree) ? [tree] : tree.children.flatMap(schematronIn);
}
