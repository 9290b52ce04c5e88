/** The markers read as changes, comments and highlights. An entry holds no position, so typing does not outdate it. */
import type { Marker, Markers } from "../model/index.ts";
import { attributeChangesOf } from "./attribute-changes.ts";
import { HIGHLIGHT_TYPE, partnersOf } from "./markup.ts";
import { type Pairs, pairsOf, serialOf } from "./pairs.ts";

export type MarkKind = "insert" | "delete" | "attribute" | "comment" | "highlight";

export interface Entry {
  /** The same for as long as the mark is in the document. */
  readonly key: string;
  readonly kind: MarkKind;
  readonly marker: Marker;
  /** The indexes of its first and last marker. They are equal for a point, and for a range that never closes. */
  readonly first: number;
  readonly last: number;
  readonly pairs: Pairs;
  readonly attribute?: string;
}

const KINDS: Partial<Record<Marker["kind"], MarkKind>> = {
  insertStart: "insert",
  delete: "delete",
  commentStart: "comment",
  customStart: "highlight",
};

export const isChange = ({ kind }: Pick<Entry, "kind">): boolean =>
  kind !== "comment" && kind !== "highlight";

const isVisible = (custom: Pairs): boolean => custom.get("type") === HIGHLIGHT_TYPE || custom.has("color");

const known = new WeakMap<readonly Marker[], readonly Entry[]>();
/** What was last read for markers of this shape. Only its deletions can be out of date. */
const byShape = new WeakMap<object, readonly Entry[]>();

/** In document order. */
export function entriesOf(markers: Markers): readonly Entry[] {
  const { items, shape } = markers;
  if (known.has(items)) return known.get(items)!;
  const current = (entry: Entry): Entry => {
    const marker = items[entry.first]!;
    return marker === entry.marker ? entry : entryOf(entry.kind, marker, entry.first, entry.last);
  };
  const entries = byShape.get(shape)?.map(current) ?? readEntries(markers);
  known.set(items, entries);
  byShape.set(shape, entries);
  return entries;
}

function entryOf(kind: MarkKind, marker: Marker, first: number, partner: number): Entry {
  const last = Math.max(first, partner);
  return { key: String(serialOf(marker)), kind, marker, first, last, pairs: pairsOf(marker) };
}

function readEntries(markers: Markers): Entry[] {
  const partners = partnersOf(markers);
  const entries: Entry[] = [];
  markers.items.forEach((marker, first) => {
    const kind = KINDS[marker.kind];
    if (marker.kind === "attributes") {
      for (const { name, pairs } of attributeChangesOf(marker)) {
        const key = `${serialOf(marker)}@${name}`;
        entries.push({ key, kind: "attribute", marker, first, last: first, pairs, attribute: name });
      }
    } else if (kind && (kind !== "highlight" || isVisible(pairsOf(marker)))) {
      entries.push(entryOf(kind, marker, first, partners[first]!));
    }
  });
  return entries;
}

/** The ranges that extensions keep for themselves: `oxy_custom` pairs that are not the writer's highlights. */
export function customEntriesOf(markers: Markers): Entry[] {
  const partners = partnersOf(markers);
  return markers.items.flatMap((marker, first): Entry[] => {
    if (marker.kind !== "customStart" || pairsOf(marker).get("type") === HIGHLIGHT_TYPE) return [];
    return [entryOf("highlight", marker, first, partners[first]!)];
  });
}
