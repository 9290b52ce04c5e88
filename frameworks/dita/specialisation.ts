/** What specialisation makes of an element's type, and of the attributes that hold conditions. */
import type { Cursor } from "tagwright/framework";

/** Whether an element is a type such as `topic/image`, or a specialisation of it. */
export const isOfType = (element: Cursor, type: string): boolean =>
  element.attribute("class")?.includes(` ${type} `) ?? false;

export const CONDITION_ATTRIBUTES = [
  "audience",
  "platform",
  "product",
  "deliveryTarget",
  "props",
  "otherprops",
];

/**
 * The specialisations of `props` that an element declares, each with those that it derives from, nearest first.
 * They are written as `a(props person jobrole)` in `domains`, or as `@props/person/jobrole` in DITA 2.
 */
export function propsDeclaredIn(declaration: string): Map<string, string[]> {
  const paths = declaration.match(/(?<=\ba\(\s*)props\s[^)]+|(?<=@)props\/\S+/g) ?? [];
  const lineages = paths.map((path) => path.match(/[^\s/]+/g)!);
  return new Map(
    lineages.flatMap((names) => names.map((name, index) => [name, names.slice(0, index).reverse()])),
  );
}

export const declarationOf = (element: Pick<Cursor, "attribute">): string | undefined =>
  element.attribute("domains") ?? element.attribute("specializations");
