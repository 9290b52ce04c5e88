/** What the selection allows: the nodes that it stands for, and the edits that are worth trying on it. */
import type { Action, ActionArguments, Outcome, TagwrightDocument } from "../../edit/index.ts";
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
  return elements.length > 0 ? elements : [rootElement(doc.root)];
}

/** Whether no grammar holds the writer back. */
export const takesAnyName = (doc: TagwrightDocument): boolean => !doc.editor.states || !doc.schemaAware;

/**
 * Menus and panels try an edit out, to see whether to offer it. Over a long selection that would hold
 * the page up, so there everything is offered, and what cannot be done is refused when it is chosen.
 * In positions.
 */
const LONGEST_TRIED = 50_000;

const hasLongSelection = ({ selection }: TagwrightDocument): boolean =>
  Math.abs(selection.head - selection.anchor) > LONGEST_TRIED;

/** `reach` is how many positions the trials at hand read together, if that is more than the selection. */
export function foreseenRefusal(
  doc: TagwrightDocument,
  action: Action,
  args?: ActionArguments,
  reach = 0,
): Outcome {
  return hasLongSelection(doc) || reach > LONGEST_TRIED ? action.unsupported : action.refusal?.(doc, args);
}

export function maySurround(doc: TagwrightDocument, name: string): boolean {
  return hasLongSelection(doc) || doc.structure.canSurround(name);
}
