import type { SourceElement, SourceFile, SourceNode } from "../../../src/references/index.ts";

/** Whether an element is of a type such as "topic/xref", or specialises it. With no `class`, its name decides. */
export function is(element: Pick<SourceElement, "tag" | "attribute">, type: string): boolean {
  const classes = element.attribute("class");
  return classes ? `${classes} `.includes(` ${type} `) : type.endsWith(`/${element.tag.name}`);
}

export const childOf = (element: SourceElement | undefined, ...types: string[]): SourceElement | undefined =>
  element?.elements.find((child) => types.some((type) => is(child, type)));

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

/** The value that the element has or inherits. */
export function cascaded(element: SourceElement, name: string): string | undefined {
  const holder = element.closest((each) => valueOf(each, name) !== undefined);
  return holder && valueOf(holder, name);
}

export function titleOf(element: SourceElement): readonly SourceNode[] | undefined {
  const title =
    childOf(childOf(element, "bookmap/booktitle"), "bookmap/mainbooktitle") ??
    childOf(element, "topic/title", "topic/dt");
  const attribute = is(element, "map/map") ? element.attribute("title") : undefined;
  return title ? [title] : attribute ? [attribute] : undefined;
}

export function navigationTitleOf(topicref: SourceElement): readonly SourceNode[] | undefined {
  const title =
    childOf(childOf(topicref, "map/topicmeta"), "topic/navtitle") ?? valueOf(topicref, "navtitle");
  return title === undefined ? undefined : [title];
}
