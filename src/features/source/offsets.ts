/** Between positions in the model and offsets in its source. */
import { atOnce, type Progressing } from "../../base/index.ts";
import type { Editor } from "../../edit/index.ts";
import { layoutOf, locateInSlices, locateInSource, placeAt } from "../../model/index.ts";

/** The source, and where the positions are in it. One at the end of some text stays with the text. */
export function sourceWithOffsets(
  { root, context }: Editor,
  positions: readonly number[],
): { source: string; offsets: number[] } {
  const { source, offsets } = locateInSource(root.node, positions, context.codec);
  const layoutBefore = (pos: number): string => {
    const { parent, before, after, atStart, atEnd } = placeAt(root, pos);
    if (before || atStart) return "";
    return atEnd ? layoutOf(parent.node).beforeEnd : after ? layoutOf(after.node).before : "";
  };
  return { source, offsets: offsets.map((offset, index) => offset - layoutBefore(positions[index]!).length) };
}

/** Each round of the search writes the whole document, so it tries many positions at once. */
const TRIED_AT_ONCE = 4096;

/** The first position at or after an offset. From within a start tag, that is inside the element. */
export const positionAtOffset = (editor: Pick<Editor, "doc" | "context">, offset: number): number =>
  atOnce(positionInSlices(editor, offset));

export function* positionInSlices(
  { doc, context }: Pick<Editor, "doc" | "context">,
  offset: number,
): Progressing<number> {
  let [low, high] = [0, doc.content.size];
  while (low < high) {
    const stride = Math.ceil((high - low) / TRIED_AT_ONCE);
    const tried = Array.from(
      { length: Math.ceil((high - low) / stride) },
      (_, index) => low + index * stride,
    );
    const reached = (yield* locateInSlices(doc, tried, context.codec)).offsets.findIndex(
      (each) => each >= offset,
    );
    if (reached >= 0) high = tried[reached]!;
    if (reached !== 0) low = tried.at(reached < 0 ? -1 : reached - 1)! + 1;
  }
  return low;
}
