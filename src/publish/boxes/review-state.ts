/** Follows the review marks through a publication, and makes the boxes of its changes and comments. */
import type { Edition } from "../edition.ts";
import { holdsCells } from "../flags.ts";
import type { Part } from "../part.ts";
import { type Comment, commentOf, deletedText, type Revision, revisionOf } from "../review-marks.ts";
import type { Box } from "./box.ts";

export class ReviewState {
  /** The one that is open. */
  insertion: Revision | undefined;
  private open: { readonly comment: Comment; readonly mid: string | undefined }[] = [];
  /** Marks among rows and cells wait for the next text. */
  private waiting: ((parent: Box) => void)[] = [];

  constructor(private readonly edition: Edition) {}

  /** Files have ranges that never end. */
  reset(): void {
    this.insertion = undefined;
  }

  /** The box that the next text goes into. */
  holderOf(box: Box, text: string): Box {
    if ((!this.insertion && this.waiting.length === 0) || (!text.trim() && !box.part?.hasText)) return box;
    this.finish(box);
    return this.insertion ? box.add("ins", "tw-inserted").with({ inserted: this.insertion }) : box;
  }

  finish(box: Box): void {
    for (const add of this.waiting.splice(0)) add(box);
  }

  add(parent: Box, mark: Part): void {
    const kind = mark.tag.localName;
    const [comment, mid] = [commentOf(mark), mark.attribute("mid")];
    const place = (add: (parent: Box) => void): void => {
      this.waiting.push(add);
      if (!holdsCells(mark.parent!)) this.finish(parent);
    };
    if (kind.startsWith("insert")) this.insertion = kind === "insertStart" ? revisionOf(mark) : undefined;
    if (kind === "delete")
      place((box) =>
        box
          .add(
            "del",
            "tw-deleted",
            deletedText(mark, this.edition.judge) + (holdsCells(mark.parent!) ? " " : ""),
          )
          .with({ deleted: revisionOf(mark) }),
      );
    if (comment)
      place((box) => box.add("span", "tw-comment", `${comment.author}: ${comment.text}`).with({ comment }));
    if (comment && kind === "commentStart") this.open.push({ comment, mid });
    if (kind === "commentEnd") this.end(mid, place);
  }

  /** In a part that is not shown, a range may start or end. Nothing that is said there is published. */
  pass(hidden: Part): void {
    for (const child of hidden.children) {
      if (typeof child === "string") continue;
      if (!child.isReviewMark) this.pass(child);
      else if (child.tag.localName.startsWith("insert"))
        this.insertion = child.tag.localName === "insertStart" ? revisionOf(child) : undefined;
    }
  }

  private end(mid: string | undefined, place: (add: (parent: Box) => void) => void): void {
    const at = this.open.findLastIndex((each) => each.mid === mid);
    if (at < 0) return;
    const { comment } = this.open.splice(at, 1)[0]!;
    comment.hasRange = true;
    place((box) => box.add("span").with({ endsComment: comment }));
  }
}
