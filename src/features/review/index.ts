/**
 * Tracked changes and comments as the writer meets them: listing, accepting, rejecting and replying.
 * `review.ts` is the public face. `dependencies.ts` says which changes go together, `decisions.ts` keeps
 * each decision valid, and `rejection.ts` carries a rejection out. The markup itself is `src/review`'s.
 */
import { slicesOf } from "../../base/index.ts";
import type { Feature } from "../../edit/index.ts";
import type { Markers } from "../../model/index.ts";
import { REVIEW_ACTIONS } from "./actions.ts";
import { Review } from "./review.ts";

declare module "../../edit/document.ts" {
  interface TagwrightDocument {
    /** Tracked changes, comments and highlights. */
    readonly review: Review;
  }
}

/** What these hold is in the file only, so a writer may not see that it goes. */
const deletionsIn = ({ items }: Markers): number => items.filter(({ kind }) => kind === "delete").length;

export const review: Feature = {
  setUp: (doc) => ({ review: new Review(doc) }),
  commands: () => REVIEW_ACTIONS,
  hooks: {
    *clearSelection(edit, next) {
      const { markers, operation } = edit.recorder;
      const rest = yield* slicesOf(next());
      const now = edit.recorder.markers;
      if (!operation.stamp && now.length < markers.length && deletionsIn(now) < deletionsIn(markers))
        edit.notices.push(
          "Tracking is off, so the tracked deletions in this text are gone with it. Undo brings them back.",
        );
      return rest;
    },
  },
};
export { rejectEverything } from "./decisions.ts";
export { ReviewMark } from "./mark.ts";
export { type DeletionPart, Review, type ReviewFilter, type ReviewTarget } from "./review.ts";
