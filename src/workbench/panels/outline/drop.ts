import { type Cursor, toOffset } from "../../../model/index.ts";
import type { Row } from "./tree.ts";

export type Side = "before" | "after" | "inside";

export function offsetBeside({ pos, end, contentEnd }: Cursor, side: Side): number {
  return toOffset({ before: pos, after: end, inside: contentEnd }[side]);
}

/** The part of a row's height, at its top and at its bottom, that means beside it and not inside. */
const EDGE = 0.3;

/**
 * What a drop at some height of a row (0 to 1) may mean, likeliest first. Under an open row come its
 * children, so its lower edge does not mean after it. An element is not dropped into a line of text
 * while it can go beside it.
 */
export function dropSides({ cursor, isOpen }: Row, height: number): Side[] {
  const nearer = height < 0.5 ? "before" : "after";
  if (height < EDGE) return ["before"];
  if (isOpen) return ["inside", nearer];
  if (height > 1 - EDGE) return ["after", "inside"];
  return cursor.hasText ? [nearer, "inside"] : ["inside", nearer];
}
