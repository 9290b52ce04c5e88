/** What the page hides under a condition set is never deleted, since the writer cannot see that it is there. */
import type { Cursor } from "../../model/index.ts";
import type { Edit } from "../edit.ts";
import { type Direction, isAtEdge, isOpaque, neighbour } from "../navigation.ts";
import type { Range } from "../primitives.ts";
import { flatRanges, nodesIn } from "../ranges.ts";
import { LossException } from "./identity.ts";

/** The page shows an excluded element for as long as the caret is in it. */
const isHidden = (edit: Edit, node: Cursor): boolean =>
  node.kind === "element" && !node.contains(edit.head) && (edit.context.isHidden?.(node) ?? false);

export function refuseHidden(node: Cursor): never {
  throw new LossException(
    `The condition set hides a \`${node.tag.name}\` here. Show excluded content to delete it, or to join across it.`,
  );
}

export function checkNothingHidden(edit: Edit, range: Range): void {
  if (!edit.context.isHidden) return;
  const check = (node: Cursor): void => {
    if (isHidden(edit, node)) refuseHidden(node);
    for (const child of node.children()) check(child);
  };
  for (const piece of flatRanges(edit.root, range)) nodesIn(edit.at(piece.from).parent, piece).forEach(check);
}

/** The hidden element that only tags part from the caret, if any. */
export function hiddenBeside(edit: Edit, direction: Direction): Cursor | undefined {
  if (!edit.context.isHidden) return undefined;
  for (let place = edit.caret; ; place = edit.at(place.pos + direction)) {
    const node = neighbour(place, direction);
    if (node && isHidden(edit, node)) return node;
    if (node ? isOpaque(node) || node.isEmpty : !isAtEdge(place, direction) || !place.parent.parent)
      return undefined;
  }
}
