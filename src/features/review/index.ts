/**
 * Tracked changes and comments as the writer meets them: listing, accepting, rejecting and replying.
 * `review.ts` is the public face. `dependencies.ts` says which changes go together, `decisions.ts` keeps
 * each decision valid, and `rejection.ts` carries a rejection out. The markup itself is `src/review`'s.
 */
import type { Feature } from "../../edit/index.ts";
import { REVIEW_ACTIONS } from "./actions.ts";
import { Review } from "./review.ts";

declare module "../../edit/document.ts" {
  interface TagwrightDocument {
    /** Tracked changes, comments and highlights. */
    readonly review: Review;
  }
}

export const review: Feature = {
  setUp: (doc) => ({ review: new Review(doc) }),
  commands: () => REVIEW_ACTIONS,
};
export { rejectEverything } from "./decisions.ts";
export { ReviewMark } from "./mark.ts";
export { type DeletionPart, Review, type ReviewFilter, type ReviewTarget } from "./review.ts";
