import { attributeValue, escapeAttribute, escapeText, type TreeElement } from "../../xml/index.ts";

/** By local name; with none, all. */
export function childrenOf(parent: TreeElement | undefined, name?: string): TreeElement[] {
  return (parent?.children ?? []).filter(
    (child): child is TreeElement => typeof child !== "string" && (!name || child.tag.localName === name),
  );
}

export const childOf = (parent: TreeElement | undefined, name: string): TreeElement | undefined =>
  childrenOf(parent, name)[0];

export const textOf = (element: TreeElement | undefined): string =>
  (element?.children ?? []).map((child) => (typeof child === "string" ? child : textOf(child))).join("");

export const attributeOf = (element: TreeElement | undefined, name: string): string | undefined =>
  element && attributeValue(element.tag, name);

/** An element's content as XML that stands alone. */
export function markupIn({ children }: TreeElement): string {
  // What is inside a variable is not XML yet: `${xpath_eval(a < b)}`.
  const outsideVariables = (text: string, escape: (text: string) => string): string =>
    text
      .split(/(\$\{\w+\(.*\)\})/s)
      .map((part, index) => (index % 2 ? part : escape(part)))
      .join("");
  const write = (node: TreeElement | string): string => {
    if (typeof node === "string") return outsideVariables(node, escapeText);
    const { tag } = node;
    const names = [tag, ...tag.attributes.filter(({ prefix }) => prefix && !/^xml(ns)?$/.test(prefix))];
    const attributes = new Map([
      ...names.map(({ prefix, namespace }) => [prefix ? `xmlns:${prefix}` : "xmlns", namespace] as const),
      ...tag.attributes.map(({ name, value }) => [name, value] as const),
    ]);
    const written = [...attributes].map(
      ([name, value]) => ` ${name}="${outsideVariables(value, (text) => escapeAttribute(text, '"'))}"`,
    );
    const content = markupIn(node);
    return `<${tag.name}${written.join("")}${content ? `>${content}</${tag.name}>` : "/>"}`;
  };
  return children.map(write).join("");
}
