/**
 * The source of a shared document. Others' edits come into the text around the writer's own, even while that is
 * ill-formed. The writer's go out in each pause at which the text is well-formed and valid. With tracking on they
 * wait for a save or the way back to the page, as they do for someone who writes alone.
 */
import { diffArrays } from "diff";
import { Job } from "../../../base/index.ts";
import type { Outcome } from "../../../edit/index.ts";
import { readsAlike } from "../../../features/source/index.ts";
import type { OpenSource, SourceChange } from "../../services/index.ts";

const PAUSE_MS = 600;
/** Comparing costs the square of this. Past it, a stretch counts as replaced. */
const MOST_DIFFERENCES = 500;

export class LiveSource {
  /** Why the text was not sent in the last pause. */
  holdUp: Outcome;
  private readonly sending = new Job(() => this.send());
  private readonly stop: () => void;
  private isDestroyed = false;

  constructor(
    private readonly source: OpenSource,
    private readonly onChange: () => void,
  ) {
    let isFollowing = false;
    const follow = (): void => {
      isFollowing = true;
      source.followPage(changesBetween);
      isFollowing = false;
    };
    source.onPageTravel = follow;
    source.subscribe(() => {
      // Others' keys must not put off the sending.
      if (!this.isDestroyed && !(isFollowing && this.sending.isPending)) this.sending.schedule(PAUSE_MS);
    });
    this.stop = source.page!.doc.onChange(({ parts }) => parts && follow());
  }

  /** Gives the reason if some of the text stays unsent. */
  send(): Outcome {
    const { source } = this;
    const { doc } = source.page!;
    this.sending.cancel();
    if (!source.isEdited) this.holdUp = undefined;
    else if (!readsAlike(doc, source.source))
      this.holdUp =
        "They change the document's type, schema, stylesheet or encoding. Show the styled page to send them.";
    else if (doc.review.tracking)
      this.holdUp = "They become tracked changes when you save or show the styled page.";
    else if (!(this.holdUp = doc.replaceSource(source.source))) source.markTaken();
    this.onChange();
    return this.holdUp;
  }

  destroy(): void {
    this.isDestroyed = true;
    this.sending.cancel();
    this.stop();
  }
}

/** What a text is cut into for comparing, ever finer. Two people in one paragraph change one line, and a caret between their places must stay. */
const UNITS = [/[^\n]*\n|[^\n]+/g, /[\p{L}\p{M}\p{N}]+|[^]/gu, /[^]/gu];

function changesBetween(old: string, current: string, start = 0, [unit, ...finer] = UNITS): SourceChange[] {
  const cut = (text: string): string[] => text.match(unit!) ?? [];
  const runs =
    unit && old && current && diffArrays(cut(old), cut(current), { maxEditLength: MOST_DIFFERENCES });
  if (!runs) return [{ from: start, to: start + old.length, insert: current }];
  const changes: { from: number; to: number; insert: string }[] = [];
  let offset = 0;
  for (const { added, removed, value } of runs) {
    const text = value.join("");
    if ((added || removed) && changes.at(-1)?.to !== offset)
      changes.push({ from: offset, to: offset, insert: "" });
    if (added) changes.at(-1)!.insert += text;
    else offset += text.length;
    if (removed) changes.at(-1)!.to = offset;
  }
  return changes.flatMap(({ from, to, insert }) =>
    changesBetween(old.slice(from, to), insert, start + from, finer),
  );
}
