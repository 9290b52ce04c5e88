/** Where the writer is, as cursors. Unlike node handles, these cost nothing to find again after an edit. */
import type { TagwrightDocument } from "../../edit/index.ts";
import { type Cursor, placeAt, rootElement } from "../../model/index.ts";

/** The siblings that are selected whole, or else the node that the caret is in. */
export function currentNodes({ editor }: TagwrightDocument): Cursor[] {
  const { root, anchor, head } = editor;
  const first = placeAt(root, Math.min(anchor, head));
  const last = anchor === head ? first : placeAt(root, Math.max(anchor, head));
  if (anchor === head || !first.after || !last.before || first.parent.pos !== last.parent.pos) {
    const { parent } = head === first.pos ? first : last;
    return [parent.parent ? parent : rootElement(root)];
  }
  const nodes: Cursor[] = [];
  for (let node: Cursor | undefined = first.after; node && node.end <= last.pos; node = node.nextSibling)
    nodes.push(node);
  return nodes;
}

/** The current element and those around it, innermost first. Never empty. */
export function currentElements(doc: TagwrightDocument): Cursor[] {
  const nodes = currentNodes(doc);
  const innermost = nodes.length > 1 ? nodes[0]!.parent! : nodes[0]!;
  const elements = [...innermost.ancestry()].filter(({ kind }) => kind === "element");
  return elements.length > 0 ? elements : [rootElement(doc.editor.root)];
}

/** Whether no grammar holds the writer back. */
export const takesAnyName = (doc: TagwrightDocument): boolean => !doc.editor.states || !doc.schemaAware;
