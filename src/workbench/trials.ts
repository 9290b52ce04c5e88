/**
 * Menus and panels try an edit out, to see whether to offer it. Over a long selection that would hold
 * the page up, so there everything is offered, and what cannot be done is refused when it is chosen.
 */
import type { Action, ActionArguments, Outcome, TagwrightDocument } from "../edit/index.ts";

/** In positions. */
const LONGEST_TRIED = 50_000;

const hasLongSelection = ({ selection }: TagwrightDocument): boolean =>
  Math.abs(selection.head - selection.anchor) > LONGEST_TRIED;

export function foreseenRefusal(doc: TagwrightDocument, action: Action, args?: ActionArguments): Outcome {
  return hasLongSelection(doc) ? action.unsupported : action.refusal?.(doc, args);
}

export function maySurround(doc: TagwrightDocument, name: string): boolean {
  return hasLongSelection(doc) || doc.structure.canSurround(name);
}
