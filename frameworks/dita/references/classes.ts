import type { SourceElement, SourceFile, SourceNode } from "tagwright/framework";

const typesByClass = new Map<string, ReadonlySet<string>>();

/** The types that a `class` names, the most general first. */
export function typesIn(classes: string): ReadonlySet<string> {
  let types = typesByClass.get(classes);
  if (!types) typesByClass.set(classes, (types = new Set(classes.match(/\S+\/\S+/g))));
  return types;
}

/** Whether an element is of a type such as "topic/xref", or specialises it. With no `class`, its name decides. */
export function is(element: Pick<SourceElement, "tag" | "attribute">, type: string): boolean {
  const classes = element.attribute("class");
  return classes ? typesIn(classes).has(type) : type.endsWith(`/${element.tag.name}`);
}

/** Its own type, such as "task/step"; undefined with no `class`. */
export const typeOf = (element: SourceElement): string | undefined =>
  [...typesIn(element.attribute("class") ?? "")].at(-1);

export function childOf(element: SourceElement | undefined, ...types: string[]): SourceElement | undefined {
  for (const child of element?.children ?? [])
    if (typeof child !== "string") for (const type of types) if (is(child, type)) return child;
  return undefined;
}

export const isMap = ({ root, url }: SourceFile): boolean =>
  is(root, "map/map") || (!root.attribute("class") && url.endsWith(".ditamap"));

export const isTopic = (element: SourceElement): boolean =>
  is(element, "topic/topic") || (!element.parent && element.name !== "dita" && !isMap(element.file));

export const topicOf = (element: SourceElement): SourceElement | undefined => element.closest(isTopic);

export const USE_TARGET = "-dita-use-conref-target";

/** An attribute's value, unless it is blank or leaves the matter to a content reference's target. */
export function valueOf(element: SourceElement, name: string): string | undefined {
  const value = element.attribute(name)?.trim();
  return value && value !== USE_TARGET ? value : undefined;
}

export const tokensOf = (element: SourceElement, name: string): string[] =>
  valueOf(element, name)?.split(/\s+/) ?? [];

/** The value that a topic reference or a related link has or inherits within its file. Others inherit none. */
export function cascaded(element: SourceElement, name: string): string | undefined {
  return / topic\/(?!link )/.test(element.attribute("class") ?? "")
    ? valueOf(element, name)
    : inherited(element, name);
}

const inherited = (element: SourceElement | undefined, name: string): string | undefined =>
  element &&
  (valueOf(element, name) ??
    (is(element, "map/relcell") ? ofColumn(element, name) : undefined) ??
    inherited(element.parent, name));

/** A row is more specific than a column. */
function ofColumn(cell: SourceElement, name: string): string | undefined {
  const row = cell.parent!;
  const column = childOf(row.parent, "map/relheader")?.elements[row.elements.indexOf(cell)];
  return valueOf(row, name) ?? (column && valueOf(column, name));
}

/** A book's main title, or else the first child of one of these types. */
export const titleIn = (element: SourceElement, ...types: string[]): SourceElement | undefined =>
  childOf(childOf(element, "bookmap/booktitle"), "bookmap/mainbooktitle") ?? childOf(element, ...types);

export function titleOf(element: SourceElement): readonly SourceNode[] | undefined {
  // A map of Lightweight DITA has no other title than that for navigation.
  const title =
    titleIn(element, "topic/title", "topic/dt") ??
    (is(element, "map/map")
      ? childOf(childOf(element, "map/topicmeta"), "alternativeTitles-d/navtitle")
      : undefined);
  const attribute = is(element, "map/map") ? element.attribute("title") : undefined;
  return title ? [title] : attribute ? [attribute] : undefined;
}
