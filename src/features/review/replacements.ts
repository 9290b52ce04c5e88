/** Rejecting a replacement brings the old wording back, and that must not run into what others added to the new. */
import type { Cursor, Markers } from "../../model/index.ts";
import { contentOf, edgeOf, type Entry, insertionTypeOf, isMoved } from "../../review/index.ts";
import { mutual, rangeOf, type Dependency, timeOf } from "./changes.ts";

const ENDS_IN_WORD = /[\p{L}\p{N}]$/u;
/** ".5" goes on with a number. */
const GOES_ON = /^(?:[\p{L}\p{N}]|[.,]\p{N})/u;

const isTyped = ({ kind, marker }: Entry): boolean =>
  kind === "insert" && insertionTypeOf(marker) === "plain" && !isMoved(marker);
const isDeletedText = ({ kind, marker }: Entry): boolean =>
  kind === "delete" && !edgeOf(marker) && !contentOf(marker).includes("<");
const isInText = (entry: Entry): boolean =>
  !entry.held || (isDeletedText(entry.held.by) && isInText(entry.held.by));
const authorOf = ({ pairs }: Entry): string | undefined => pairs.get("author");

/** Deleted text, and what its author put in its place. */
interface Replacement {
  readonly deletion: Entry;
  /** With the deletion, in document order. */
  readonly parts: readonly Entry[];
  /** The changes of text that touch it, or each other. */
  readonly run: readonly Entry[];
}

export class Replacements {
  private readonly all: Replacement[];

  constructor(
    private readonly root: Cursor,
    private readonly markers: Markers,
    changes: readonly Entry[],
  ) {
    const runs: Entry[][] = [];
    let end = -1;
    for (const entry of changes) {
      if (!(isTyped(entry) || isDeletedText(entry)) || !isInText(entry)) continue;
      const { from, to } = rangeOf(markers, entry);
      if (from > end) runs.push([]);
      runs.at(-1)!.push(entry);
      end = Math.max(end, to);
    }
    this.all = runs.flatMap((run) =>
      run.filter(isDeletedText).flatMap((deletion) => {
        const isPart = (entry: Entry): boolean =>
          isTyped(entry) && authorOf(entry) === authorOf(deletion) && entry.group === deletion.group;
        const parts = run.filter((entry) => entry === deletion || isPart(entry));
        return parts.length > 1 ? { deletion, parts, run } : [];
      }),
    );
  }

  /** Of a replacement and an insertion in it, or in one word with it, the later depends on the earlier. */
  *dependencies(): Generator<Dependency> {
    for (const { deletion, parts, run } of this.all) {
      const [first, last] = [parts[0]!, parts.at(-1)!];
      const [start, end] = [rangeOf(this.markers, first).from, rangeOf(this.markers, last).to];
      const holds = (other: Entry): boolean =>
        run.some(({ held, marker }) => held?.by === deletion && marker.raw === other.marker.raw);
      for (const [index, other] of run.entries()) {
        if (other.held || !isTyped(other) || parts.includes(other) || holds(other)) continue;
        const { from, to } = rangeOf(this.markers, other);
        const isTied =
          index < run.indexOf(first)
            ? to === start && this.isInWord(start)
            : index < run.indexOf(last) || (from === end && (!!last.held || this.isInWord(end)));
        if (isTied) yield timeOf(other) < timeOf(deletion) ? [deletion, other] : [other, deletion];
      }
    }
  }

  /** Deleting and then typing are two operations. Once another change is tied to either, they are decided as one. */
  *pairs(isTied: (entry: Entry) => boolean): Generator<Dependency> {
    for (const { deletion, parts } of this.all)
      if (!deletion.group && parts.some(isTied)) for (const part of parts) yield* mutual(deletion, part);
  }

  private isInWord(pos: number): boolean {
    const { parent, parentOffset } = this.root.node.resolve(pos);
    const textIn = (from: number, to: number): string =>
      parent.textBetween(Math.max(from, 0), Math.min(to, parent.content.size), " ", " ");
    return (
      ENDS_IN_WORD.test(textIn(parentOffset - 2, parentOffset)) &&
      GOES_ON.test(textIn(parentOffset, parentOffset + 2))
    );
  }
}
