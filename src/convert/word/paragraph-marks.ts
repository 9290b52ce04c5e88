/**
 * Word tracks a split or a join of paragraphs as a change of the mark between them. Our markup has a split, but no
 * join: that is the deletion of the second paragraph, and the insertion of its content in the first.
 *
 * A paragraph whose text is all inserted, or all deleted, needs neither. It comes and goes whole, whichever of the
 * marks around it Word has noted.
 */
import type { Change } from "../../features/paste/index.ts";
import { excerptOf, type Report } from "../errors.ts";
import { type Inline, textOfInlines, type WordBlock, type WordParagraph, type WordTable } from "./model.ts";

export type Settled = WordTable | (WordParagraph & { readonly split?: Change });

const isMark = ({ kind }: Inline): boolean => /^(bookmark|comment)/.test(kind);
const isContent = (inline: Inline): boolean =>
  !isMark(inline) && inline.kind !== "field" && inline.kind !== "break";

const has = ({ inlines }: WordParagraph, lacked: "inserted" | "deleted"): boolean =>
  inlines.some((inline) => isContent(inline) && !inline[lacked]);

/** The next paragraph that has content of its own, if only changed marks lie between. */
function reachedFrom(
  blocks: readonly Settled[],
  start: number,
  change: "inserted" | "deleted",
): number | undefined {
  for (let at = start; ; at++) {
    const [block, next] = [blocks[at], blocks[at + 1]];
    if (block?.kind !== "paragraph" || !block.mark[change] || next?.kind !== "paragraph") return undefined;
    if (has(next, change)) return at + 1;
  }
}

/** No paragraph starts with a space, so one that stood at the split goes with the first half. */
function parted(half: WordParagraph, next: WordParagraph): Settled {
  const start = next.inlines.find((inline) => inline.kind === "text" && !inline.inserted);
  const space: Inline[] =
    start?.kind === "text" && /^\s/.test(start.text) ? [{ kind: "text", text: " " }] : [];
  return { ...half, inlines: [...half.inlines, ...space], split: half.mark.inserted };
}

export function withMarksSettled(written: readonly WordBlock[], report: Report): Settled[] {
  const blocks: Settled[] = [...written];
  // From the end, so that each join takes along what was joined before.
  for (let at = blocks.length - 1; at >= 0; at--) {
    const first = blocks[at]!;
    if (first.kind !== "paragraph") continue;
    const joined =
      first.mark.deleted && has(first, "deleted") ? reachedFrom(blocks, at, "deleted") : undefined;
    const partedAt =
      first.mark.inserted && has(first, "inserted") ? reachedFrom(blocks, at, "inserted") : undefined;
    if (joined !== undefined) {
      const [second, change] = [blocks[joined] as WordParagraph, first.mark.deleted!];
      const copy = second.inlines
        .filter(({ deleted }) => !deleted)
        .map((inline) => ({ ...inline, inserted: inline.inserted ?? change }));
      const gone = second.inlines
        .filter((inline) => !isMark(inline))
        .map((inline) => ({ ...inline, deleted: inline.deleted ?? change }));
      blocks[at] = { ...first, inlines: [...first.inlines, ...copy] };
      blocks[joined] = { ...second, inlines: gone };
    } else if (partedAt !== undefined) {
      const halves = blocks.slice(at, partedAt + 1) as WordParagraph[];
      if (halves.every(({ style, place }) => style === first.style && !place))
        halves.slice(0, -1).forEach((half, index) => (blocks[at + index] = parted(half, halves[index + 1]!)));
      else report.add(LOST_SPLIT, excerptOf(textOfInlines(first.inlines)));
    }
  }
  return blocks;
}

export const LOST_SPLIT = "the tracking of a split between items or headings, which is now accepted";
