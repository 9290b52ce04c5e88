import type { ExpandedElement } from "../../assembly/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { rootElement } from "../../model/index.ts";
import { ExpandedContent, type ExpandedOptions } from "./expanded-content.ts";

/** An element to read, outside any editor. `host` is a document of its kind, and lends its styles. */
export function drawExcerpt(
  element: ExpandedElement,
  { editor }: TagwrightDocument,
  options: Pick<ExpandedOptions, "imageUrl" | "judge">,
): HTMLElement {
  const parent = element.source.parent ? rootElement(editor.root) : editor.root;
  const content = new ExpandedContent([element], parent, {
    ...options,
    tableLayout: (table) => editor.context.rules.tables?.modelOf(table)?.layout(table),
  });
  const dom = Object.assign(document.createElement("div"), { className: "tw-content tw-excerpt" });
  dom.append(content.drawChildren(parent.holding(content.content)));
  return dom;
}
