import type { Composed } from "../../../src/assembly/index.ts";
import { typesIn } from "../references/classes.ts";

/** An element of the base topic type that no file holds. */
export const made = (
  name: string,
  children: Composed["children"],
  attributes: Record<string, string> = {},
): Composed => ({
  name,
  attributes: new Map([["class", `- topic/${name} `], ...Object.entries(attributes)]),
  children,
});

/** With the content of another element, whose place it keeps. */
export const madeFrom = (name: string, { source, children }: Composed): Composed => ({
  ...made(name, children),
  source,
});

export function isOfType(node: Composed | string, type: string): boolean {
  if (typeof node === "string") return false;
  const classes = node.attributes.get("class") ?? node.source?.attribute("class");
  return classes ? typesIn(classes).has(type) : type.endsWith(`/${node.source?.name}`);
}

export const childrenOfType = ({ children }: Pick<Composed, "children">, type: string): Composed[] =>
  children.filter((child): child is Composed => isOfType(child, type));

/** A specialised topic whose DTD is not at hand is known only as the root of its file. */
export function isTopicNode(node: Composed | string): node is Composed {
  if (typeof node === "string") return false;
  const { source } = node;
  const isUnknownRoot = source && !source.parent && !source.attribute("class") && !source.tag.namespace;
  return isUnknownRoot ? source.name !== "dita" : isOfType(node, "topic/topic");
}
