/** What the review instructions mean. `docs/reference/review.md` describes them, and the `tw_` pairs that we add. */
import type { Marker, Markers, Placed } from "../model/index.ts";
import { createMarker, pairsOf, remembered } from "./pairs.ts";

const TIMESTAMP = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)([+-]\d\d)(\d\d)$/;

/** Local time with its offset, as `20260114T093005+0100`. */
export function formatTimestamp(date: Date): string {
  const offset = -date.getTimezoneOffset();
  const local = new Date(date.getTime() + offset * 60_000).toISOString().slice(0, 19).replace(/[-:]/g, "");
  const zone = Math.floor(Math.abs(offset) / 60) * 100 + (Math.abs(offset) % 60);
  return `${local}${offset < 0 ? "-" : "+"}${String(zone).padStart(4, "0")}`;
}

/** Undefined if it cannot be read. */
export function parseTimestamp(timestamp: string): Date | undefined {
  const date = new Date(
    TIMESTAMP.test(timestamp) ? timestamp.replace(TIMESTAMP, "$1-$2-$3T$4:$5:$6$7:$8") : NaN,
  );
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/** What a range holds: whole content, the two tags that part an element, or a new start tag. */
export type InsertionType = "plain" | "split" | "surround";

export const INSERT_END = createMarker("oxy_insert_end");
export const HIGHLIGHT_TYPE = "oxy_content_highlight";

export const authorOf = (marker: Marker): string => pairsOf(marker).get("author") ?? "";

/** Shared by the changes that one operation made. */
export const groupOf = (marker: Marker): string | undefined => pairsOf(marker).get("tw_group");

export function insertionTypeOf(start: Marker): InsertionType {
  const type = pairsOf(start).get("type");
  return type === "split" || type === "surround" ? type : "plain";
}

export const contentOf = (deletion: Marker): string => pairsOf(deletion).get("content") ?? "";

/** The bytes that rejecting a deletion puts back. */
export const sourceOf = (deletion: Marker): string =>
  pairsOf(deletion).get("tw_source") ?? contentOf(deletion);

/** One end of a passage, which a linked move keeps in the document. To other programs it is an empty deletion. */
export function edgeOf(
  marker: Marker,
): { readonly id: string; readonly side: "opens" | "closes" } | undefined {
  if (marker.kind !== "delete") return undefined;
  const pairs = pairsOf(marker);
  const side = pairs.has("tw_opens") ? "opens" : "closes";
  return pairs.has(`tw_${side}`) ? { id: pairs.get(`tw_${side}`)!, side } : undefined;
}

/** Whether an insertion holds a piece of a passage: content that is not new, but only moved here. */
export const isMoved = (start: Marker): boolean => pairsOf(start).has("tw_moved");

/** The passages that an insertion is a piece of, the earliest first. */
export const passagesOf = (start: Marker): string[] => pairsOf(start).get("tw_moved")?.split(" ") ?? [];

/** Whether a deletion keeps places for passages. */
export const isLinked = remembered((deletion): boolean => sourceOf(deletion).includes("<?tw_passage "));

/** Whether a deletion was compared with the insertions of its operation, and is no part of a move. */
export const hasNoCopy = (deletion: Marker): boolean => pairsOf(deletion).get("tw_copy") === "none";

/** One side of a conflict that a merge left. It stays as it is until it is decided. */
export const isConflict = (change: Marker): boolean => pairsOf(change).has("tw_conflict");

/** Whether other changes were in what a deletion took. */
export const holdsChanges = remembered(
  (deletion): boolean =>
    deletion.raw.includes("?oxy_", 2) && /<\?oxy_(insert_start|delete|attributes)\s/.test(sourceOf(deletion)),
);

/** The author of an insertion of new content. */
export const writerOf = (start: Marker): string | undefined => (isMoved(start) ? undefined : authorOf(start));

/** Whether someone has written a note on a change, or replied to it. */
export const isDiscussed = (change: Marker): boolean =>
  pairsOf(change).has("comment") || pairsOf(change).has("id");

/** An end of a comment or a highlight. */
export const isAnnotation = ({ kind }: Marker): boolean => /^(comment|custom)/.test(kind);

/** A deletion of content, which an edge is not. */
export const isDeletion = (marker: Marker | undefined): boolean =>
  marker?.kind === "delete" && !edgeOf(marker);

export const isStart = ({ kind }: Marker): boolean => kind.endsWith("Start");
export const isEnd = ({ kind }: Marker): boolean => kind.endsWith("End");
const bordersInsertion = ({ kind }: Marker): boolean => kind === "insertStart" || kind === "insertEnd";

/** Stands in a deletion's source for an annotation that stays in the document meanwhile. */
export const anchorPlaceholder = (id: string): string => `<?tw_anchor ${id}?>`;
export const anchorOf = (annotation: Marker): string | undefined => pairsOf(annotation).get("tw_anchor");

/** The ids of the annotations that have a place kept for them in a deletion, or of the one that a placeholder stands for. */
export const anchorsIn = remembered(({ raw }): readonly string[] =>
  raw.includes("?tw_anchor ") ? Array.from(raw.matchAll(/\?tw_anchor (\w+)\?/g), ([, id]) => id!) : [],
);

/** Names a change by the place of its marker, and by those of the deletions that hold it. */
export const addressOf = (path: readonly number[], attribute = "", layer = 0): string =>
  `${path.join("/")} ${attribute} ${layer}`;

/** The indexes of the two markers of a range. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The insertion that is open at a slot. One that never closes covers nothing. */
export function insertionAt({ items }: Pick<Markers, "items">, slot: number): Span | undefined {
  let [start, end] = [slot - 1, slot];
  while (start >= 0 && !bordersInsertion(items[start]!)) start--;
  if (start < 0 || items[start]!.kind !== "insertStart") return undefined;
  while (end < items.length && !bordersInsertion(items[end]!)) end++;
  return items[end]?.kind === "insertEnd" ? { start, end } : undefined;
}

/** The start of the insertion that holds what follows a position. */
export const insertionAfter = (markers: Markers, pos: number): Marker | undefined =>
  markers.items[insertionAt(markers, markers.slotAfter(pos))?.start ?? -1];

/** Those that are given, all at one position. */
export const placedAt = (pos: number, ...markers: (Marker | undefined)[]): Placed[] =>
  markers.flatMap((marker) => (marker ? { pos, marker } : []));

export const markersAt = (markers: Markers, pos: number): readonly Marker[] =>
  markers.items.slice(markers.slotBefore(pos), markers.slotAfter(pos));

const partners = new WeakMap<object, Int32Array>();

/** For each start or end of a range, the index of its other marker; -1 where there is none. */
export function partnersOf({ items, shape }: Markers): Int32Array {
  const known = partners.get(shape);
  if (known) return known;
  const found = new Int32Array(items.length).fill(-1);
  const open = new Map<string, number[]>();
  items.forEach((marker, index) => {
    if (!isStart(marker) && !isEnd(marker)) return;
    const key = bordersInsertion(marker)
      ? ""
      : `${marker.kind.slice(0, 3)} ${pairsOf(marker).get("mid") ?? ""}`;
    // Insertions never nest, so a second start leaves the first unclosed.
    if (marker.kind === "insertStart" || !open.has(key)) open.set(key, []);
    const start = isEnd(marker) ? open.get(key)!.pop() : void open.get(key)!.push(index);
    if (start !== undefined) [found[start], found[index]] = [index, start];
  });
  partners.set(shape, found);
  return found;
}
