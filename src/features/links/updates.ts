/** A rename's edits in an open document. */
import type { Rewrite, TextEdit } from "../../assembly/index.ts";
import { type Edit, type Outcome, refuse, type TagwrightDocument } from "../../edit/index.ts";
import { type Markers, markersOf, referToUnencodable } from "../../model/index.ts";
import { withBytes } from "../../review/index.ts";
import { ElementFinder } from "./places.ts";

export function makeEdits(edit: Edit, finder: ElementFinder, edits: readonly TextEdit[]): void {
  if (edits.some(({ from, to, before }) => finder.text.slice(from, to) !== before))
    refuse("It has changed meanwhile.");
  // Tracking an edit of a tag rewrites the instruction before it, so the instructions come first.
  const markers = markersOf(edit.base);
  const inTags = edits.toReversed().filter((each) => !editMarker(edit, markers, finder.text, each));
  for (const { from, to, after } of inTags) {
    const found = finder.atOffset(from);
    if (!found || to > found.offset + found.element.tag.raw.length)
      refuse("The reference is in its DOCTYPE or in an instruction.");
    const element = edit.nodeAt(found.element.pos);
    const { raw } = element.tag;
    const spelt = referToUnencodable(after, edit.context.codec);
    edit.retag(element, raw.slice(0, from - found.offset) + spelt + raw.slice(to - found.offset));
  }
}

/** Makes an edit that lies in a review instruction, and says whether it does. `markers` are those of `text`. */
function editMarker(
  { recorder, context }: Edit,
  markers: Markers,
  text: string,
  { from, to, after }: TextEdit,
): boolean {
  const start = markers.length > 0 ? text.lastIndexOf("<?oxy_", from) : -1;
  const end = text.indexOf("?>", start) + 2;
  if (start < 0 || end < to) return false;
  const written = text.slice(start, end);
  const twinsBefore = text.slice(0, start).split(written).length - 1;
  const index = markers.items.flatMap(({ raw }, at) => (raw === written ? at : []))[twinsBefore];
  if (index === undefined) return false;
  const marker = recorder.markers.items[index];
  // A trial has no markers.
  if (!marker) return true;
  const raw =
    marker.raw.slice(0, from - start) +
    referToUnencodable(after, context.codec) +
    marker.raw.slice(to - start);
  recorder.markers = recorder.markers.with(index, withBytes(marker, raw));
  return true;
}

/** As one undo step. */
export function rewriteDocument(doc: TagwrightDocument, { editsFor, trackedAs }: Rewrite): Outcome {
  const { author, review, editor } = doc;
  const { tracking } = review;
  const finder = new ElementFinder(editor);
  const edits = editsFor(finder.text, editor.context.codec);
  doc.author = trackedAs ?? author;
  review.tracking ||= trackedAs !== undefined;
  try {
    return doc.edit((edit) => makeEdits(edit, finder, edits));
  } finally {
    doc.author = author;
    review.tracking = tracking;
  }
}
