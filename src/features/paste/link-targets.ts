/** The blocks of a page that its own links lead to. Word marks them with `<a name>`, and others with an id. */
import { isNCName } from "../../xml/index.ts";
import { attributeOf, type HtmlElement, isHtmlElement } from "./html.ts";

export interface LinkTargets {
  /** For each block that is led to. */
  readonly ids: ReadonlyMap<HtmlElement, string>;
  /** For each link, the id of its block. */
  readonly byLink: ReadonlyMap<HtmlElement, string>;
}

const HOLDERS = /^(p|h[1-6]|li|pre|table|figure|blockquote|section|div)$/;

const parentOf = ({ parentNode }: HtmlElement): HtmlElement | undefined =>
  parentNode && isHtmlElement(parentNode) ? parentNode : undefined;

/** An item's first paragraph stands for the item. */
function blockAround(element: HtmlElement): HtmlElement | undefined {
  let block: HtmlElement | undefined = element;
  while (block && !HOLDERS.test(block.tagName)) block = parentOf(block);
  const parent = block && parentOf(block);
  return parent?.tagName === "li" && parent.childNodes.find(isHtmlElement) === block ? parent : block;
}

export function linkTargetsAmong(elements: readonly HtmlElement[]): LinkTargets {
  const byName = new Map<string, HtmlElement>();
  for (const element of elements) {
    const names = [attributeOf(element, "id"), element.tagName === "a" && attributeOf(element, "name")];
    for (const name of names) if (name && !byName.has(name)) byName.set(name, element);
  }
  const [ids, byLink] = [new Map<HtmlElement, string>(), new Map<HtmlElement, string>()];
  for (const link of elements) {
    const name = link.tagName === "a" ? /^#(.+)/.exec(attributeOf(link, "href") ?? "")?.[1] : undefined;
    const target = name && isNCName(name) ? byName.get(name) : undefined;
    const block = target && blockAround(target);
    // A heading's link to itself is only for copying its address.
    if (!block || block === blockAround(link)) continue;
    if (!ids.has(block)) ids.set(block, name!);
    byLink.set(link, ids.get(block)!);
  }
  return { ids, byLink };
}
