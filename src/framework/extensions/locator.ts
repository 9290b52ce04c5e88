import { percentDecoded } from "../../base/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import type { AuthorElement, Cursor } from "../../model/index.ts";
import type { ElementLocatorProvider } from "./bundle.ts";
import type { Guard } from "./guard.ts";

export const locatorProviders = new WeakMap<
  TagwrightDocument,
  { provider: ElementLocatorProvider; guard: Guard }
>();

/** The element that the part of a link after its `#` names: by the framework's locator, by id, or by `element(id/1/2)`. */
export function locateElement(doc: TagwrightDocument, anchor: string): Cursor | undefined {
  const { root, nodes } = doc.editor;
  const custom = locatorProviders.get(doc);
  const locator = custom?.provider.getElementLocator(percentDecoded(anchor));
  if (locator)
    return firstIn(root, (element) =>
      custom!.guard.quiet(locator).startElement(nodes.nodeFor(element) as AuthorElement),
    );
  const [id, ...steps] = /^element\((.*)\)$/.exec(anchor)?.[1]!.split("/") ?? [percentDecoded(anchor)];
  const start = id
    ? firstIn(root, (element) => [element.attribute("xml:id"), element.attribute("id")].includes(id))
    : root;
  return steps.reduce((parent, step) => parent && [...parent.childElements()][Number(step) - 1], start);
}

function firstIn(parent: Cursor, test: (element: Cursor) => boolean): Cursor | undefined {
  for (const child of parent.childElements()) {
    const found = test(child) ? child : firstIn(child, test);
    if (found) return found;
  }
  return undefined;
}
