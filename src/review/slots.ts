import type { Marker, Markers } from "../model/index.ts";
import { edgeOf, isDeletion, isEnd, markersAt } from "./markup.ts";

/**
 * Several markers may share a position, and their order says what lies inside which range. These choose
 * the slot among them for something new, so that it falls inside no range that it only touches.
 */
const closes = (marker: Marker): boolean => edgeOf(marker)?.side === "closes";

/**
 * Where new content goes among the markers at a position: behind what ends there, and ahead of what starts.
 * Given `isOwn`, it goes on with an insertion of the author's own, and stays in a passage whose last words it
 * replaces, or with which it `endsLine`.
 */
export function slotFor(
  markers: Markers,
  pos: number,
  isOwn?: (from: number, to: number) => boolean,
  endsLine = false,
): number {
  const first = markers.slotBefore(pos);
  const gap = markersAt(markers, pos);
  if (isOwn?.(pos - 1, pos)) return first;
  if (isOwn?.(pos, pos + 1)) {
    const start = gap.findLastIndex(({ kind }) => kind === "insertStart");
    if (start >= 0) return first + start;
  }
  const inside = gap.findIndex(
    (marker, index) => isOwn && closes(marker) && (endsLine || isDeletion(gap[index - 1])),
  );
  const ahead = inside < 0 || gap.slice(inside).some(isDeletion) ? gap : gap.slice(0, inside);
  return first + ahead.findLastIndex((marker) => isEnd(marker) || isDeletion(marker) || closes(marker)) + 1;
}

/** Behind the markers at the end of a line, but in the passages that end it. */
export function slotAtEnd(markers: Markers, pos: number): number {
  const gap = markersAt(markers, pos);
  const last = gap.findLastIndex((marker) => marker.kind === "delete" && !closes(marker));
  const inside = gap.findIndex((marker, index) => index > last && closes(marker));
  return markers.slotBefore(pos) + (inside < 0 ? gap.length : inside);
}

/** The earliest slots for tags around a range that keep them from crossing a passage which starts or ends with it. */
export function edgesWithin(markers: Markers, from: number, to: number): [number, number] {
  const [start, inner, end] = [markers.slotBefore(from), markers.slotAfter(from), markers.slotBefore(to)];
  const ids = new Set(markers.items.slice(inner, end).map((marker) => edgeOf(marker)?.id));
  const opensBeyond = (marker: Marker): boolean =>
    edgeOf(marker)?.side === "opens" && !ids.has(edgeOf(marker)!.id);
  const closesWithin = (marker: Marker): boolean => closes(marker) && ids.has(edgeOf(marker)!.id);
  return [
    start + markersAt(markers, from).findLastIndex(opensBeyond) + 1,
    end + markersAt(markers, to).findLastIndex(closesWithin) + 1,
  ];
}

export function slotAfterEnds(markers: Markers, pos: number): number {
  const { items, positions } = markers;
  let slot = markers.slotBefore(pos);
  while (positions[slot] === pos && isEnd(items[slot]!)) slot++;
  return slot;
}
