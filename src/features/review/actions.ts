import type { Action, ActionArguments, Direction, Outcome, TagwrightDocument } from "../../edit/index.ts";
import type { MarkKind } from "../../review/index.ts";
import type { ReviewMark } from "./mark.ts";

const textOf = (args: ActionArguments | undefined, name: string): string | undefined =>
  args?.[name] === undefined ? undefined : String(args[name]);

function goTo(doc: TagwrightDocument, direction: Direction): Outcome {
  const mark = doc.review.neighbour(direction, { kinds: ["insert", "delete", "attribute", "comment"] });
  if (mark) doc.select(mark.start, mark.end);
  return mark ? undefined : "There are no changes or comments.";
}

function selected({ review, selection: { anchor, head } }: TagwrightDocument, kind: MarkKind): ReviewMark[] {
  return review.marksIn(Math.min(anchor, head), Math.max(anchor, head)).filter((mark) => mark.kind === kind);
}

export const REVIEW_ACTIONS: readonly Action[] = [
  {
    id: "review.track",
    label: "Track changes",
    run: ({ review }) => void (review.tracking = !review.tracking),
    isActive: ({ review }) => review.tracking,
  },
  {
    id: "review.keepTracking",
    label: "Keep tracking on for this file",
    run: ({ review }) => void (review.keepsTracking = !review.keepsTracking),
    isActive: ({ review }) => review.keepsTracking,
  },
  { id: "review.accept", label: "Accept change", run: ({ review }) => review.accept() },
  {
    id: "review.reject",
    label: "Reject change",
    run: (doc) => doc.paced("Reject changes", doc.review.rejectInSlices()),
  },
  {
    id: "review.acceptAll",
    label: "Accept all changes",
    run: ({ review }, args) => review.acceptAll({ author: textOf(args, "author") }),
  },
  {
    id: "review.rejectAll",
    label: "Reject all changes",
    run: (doc, args) =>
      doc.paced("Reject all changes", doc.review.rejectAllInSlices({ author: textOf(args, "author") })),
  },
  { id: "review.next", label: "Next change or comment", run: (doc) => goTo(doc, 1) },
  { id: "review.previous", label: "Previous change or comment", run: (doc) => goTo(doc, -1) },
  {
    id: "review.comment",
    label: "Add comment",
    run: ({ review }, args) => review.addComment(textOf(args, "text") ?? ""),
  },
  {
    id: "review.removeComments",
    label: "Remove comment",
    run: (doc) => doc.review.remove(selected(doc, "comment")),
  },
  {
    id: "review.highlight",
    label: "Highlight",
    run: ({ review }, args) => review.addHighlight(textOf(args, "color")),
  },
  {
    id: "review.removeHighlights",
    label: "Remove highlight",
    run: (doc) => doc.review.remove(selected(doc, "highlight")),
  },
];
