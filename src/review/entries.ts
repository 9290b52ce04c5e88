/** The markers read as changes, comments and highlights. An entry holds no position, so typing does not outdate it. */
import { cached, firstIndex, sharedEnds, spliced } from "../base/index.ts";
import { type Marker, Markers } from "../model/index.ts";
import { attributeChangesOf } from "./attribute-changes.ts";
import { markersIn } from "./conflicts.ts";
import {
  addressOf,
  edgeOf,
  HIGHLIGHT_TYPE,
  holdsChanges,
  INSERT_END,
  isEnd,
  isMoved,
  isStart,
  partnersOf,
  sourceOf,
} from "./markup.ts";
import { type Pairs, pairsOf, serialOf } from "./pairs.ts";
import { isContent, isElementStart, looseTokens } from "./tokens.ts";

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
  /** Shared by the parts of one operation. */
  readonly group: string | undefined;
  readonly attribute?: string;
  /** How many later changes of the same attribute lie on top of it. */
  readonly layer?: number;
  /** For a change in content that was deleted since. Its indexes are then those of the outermost deletion. */
  readonly held?: Held;
}

interface Held {
  readonly by: Entry;
  /** In each deletion down to it, how many review instructions come first. */
  readonly path: readonly number[];
  /** The source that an insertion covers, or the start tag that an attribute change is about. */
  readonly source: string;
}

/** Names a change among the markers of one table, as `addressOf` does in its source. */
export const addressOfEntry = ({ first, held, attribute, layer }: Entry): string =>
  addressOf([first, ...(held?.path ?? [])], attribute, layer);

/** Whether it is only a part of the bookkeeping of another: an edge, or what an operation did to content that it deleted. */
export function isHidden({ marker, held, group }: Entry): boolean {
  return !!edgeOf(marker) || (!!held && (isMoved(marker) || (!!group && group === held.by.group)));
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

interface Reading {
  readonly items: readonly Marker[];
  /** Those that no deletion holds. */
  readonly live: readonly Entry[];
  readonly all: readonly Entry[];
  readonly shown: readonly Entry[];
}

const readings = new WeakMap<readonly Marker[], Reading>();
/** The last reading of a table that started or ended with a marker. An edit seldom changes both. */
const latest = new WeakMap<Marker, Reading>();

/** In document order. */
export const entriesOf = (markers: Markers): readonly Entry[] => readingOf(markers).all;

/** Those that are not hidden. */
export const shownEntriesOf = (markers: Markers): readonly Entry[] => readingOf(markers).shown;

function readingOf(markers: Markers): Reading {
  const { items } = markers;
  return cached(readings, items, () => {
    const ends = [items[0], items.at(-1)].filter((each) => each && each !== INSERT_END) as Marker[];
    const earlier = ends.map((marker) => latest.get(marker)).find(Boolean);
    const reading = (earlier && updated(earlier, markers)) ?? completed(items, readEntries(markers));
    for (const marker of ends) latest.set(marker, reading);
    return reading;
  });
}

function completed(items: readonly Marker[], live: readonly Entry[]): Reading {
  const all = live.some(isHolder) ? live.flatMap(withHeld) : live;
  const shown = all.filter((entry) => !isHidden(entry));
  return { items, live, all, shown: shown.length < all.length ? shown : all };
}

/** Reads only the markers that are new, as those of a key are. Undefined if they may pair with others. */
function updated(earlier: Reading, markers: Markers): Reading | undefined {
  const { items } = markers;
  const { head, tail } = sharedEnds(earlier.items, items);
  if (![earlier, markers].every((each) => standAlone(each, head, each.items.length - tail))) return undefined;
  const [end, shift] = [earlier.items.length - tail, items.length - earlier.items.length];
  const movedBy = (entry: Entry, first: number, last: number): Entry =>
    first === 0 && last === 0 ? entry : { ...entry, first: entry.first + first, last: entry.last + last };
  const added = readEntries(Markers.of(markers.slice(head, end + shift))).map((entry) =>
    movedBy(entry, head, head),
  );
  const patched = (entries: readonly Entry[], fresh: readonly Entry[]): Entry[] => {
    const [from, to] = [head, end].map((slot) => firstIndex(entries, ({ first }) => first >= slot)) as [
      number,
      number,
    ];
    const result = spliced(entries, from, to - from, fresh);
    for (let index = 0; shift !== 0 && index < result.length; index++) {
      const entry = result[index]!;
      if (index >= from + fresh.length) result[index] = movedBy(entry, shift, shift);
      else if (index < from && entry.last >= end) result[index] = movedBy(entry, 0, shift);
    }
    return result;
  };
  const [live, part] = [patched(earlier.live, added), completed(items, added)];
  // What a deletion holds points back at it, and so cannot simply move.
  if (shift !== 0 && earlier.all !== earlier.live) return completed(items, live);
  const all = earlier.all === earlier.live && part.all === added ? live : patched(earlier.all, part.all);
  const hidesNone = earlier.shown === earlier.all && part.shown === part.all;
  return { items, live, all, shown: hidesNone ? all : patched(earlier.shown, part.shown) };
}

/** Whether the markers between two slots are only points, or whole insertions besides. */
function standAlone(table: Pick<Markers, "items">, from: number, to: number): boolean {
  const ends = table.items.slice(from, to).filter((marker) => isStart(marker) || isEnd(marker));
  if (ends.length === 0) return true;
  const alternate = ends.every(({ kind }, index) => kind === (index % 2 ? "insertEnd" : "insertStart"));
  const last = table.items.findLast(({ kind }, index) => index < from && kind.startsWith("insert"));
  return alternate && ends.length % 2 === 0 && last?.kind !== "insertStart";
}

const isHolder = ({ kind, marker }: Entry): boolean => kind === "delete" && holdsChanges(marker);

const heldBy = new WeakMap<Entry, readonly Entry[]>();

/** The entry, and after a deletion the changes that it holds. */
function withHeld(by: Entry): readonly Entry[] {
  if (!isHolder(by)) return [by];
  if (!heldBy.has(by)) heldBy.set(by, [by, ...readHeld(by).flatMap(withHeld)]);
  return heldBy.get(by)!;
}

/** Only its markers and what they cover are read, since the rest may be a whole book. */
function readHeld(by: Entry): Entry[] {
  const whole = sourceOf(by.marker);
  const table = Markers.of(Array.from(markersIn(whole), ({ marker, at }) => ({ pos: at, marker })));
  const keyOf = keyMaker(`${by.key}/`);
  const startTagAfter = (offset: number): string => {
    for (const token of looseTokens(whole.slice(offset))) if (isElementStart(token)) return token.raw;
    return "";
  };
  const contentIn = (source: string): string =>
    source.includes("<?")
      ? Array.from(looseTokens(source), (token) => (isContent(token) ? token.raw : "")).join("")
      : source;
  return readEntries(table)
    .filter(isChange)
    .map((entry) => {
      const [from, to] = [
        table.positions[entry.first]! + entry.marker.raw.length,
        table.positions[entry.last]!,
      ];
      const source = entry.kind === "attribute" ? startTagAfter(from) : contentIn(whole.slice(from, to));
      const key = keyOf(entry.attribute ?? source.slice(0, 40), entry.pairs);
      const held = { by, path: [...(by.held?.path ?? []), entry.first], source };
      return { ...entry, key, first: by.first, last: by.first, held };
    });
}

/** Makes keys for the changes that share a marker. Deciding on one of them leaves the keys of the others as they are. */
function keyMaker(prefix: string): (subject: string, pairs: Pairs) => string {
  const counts = new Map<string, number>();
  return (subject, pairs) => {
    const name = [subject, pairs.get("author"), pairs.get("timestamp")].join().replace(/\s/g, "_");
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return `${prefix}${name}#${counts.get(name)}`;
  };
}

function entryOf(
  kind: MarkKind,
  marker: Marker,
  first: number,
  partner: number,
  pairs = pairsOf(marker),
): Entry {
  const [key, last] = [String(serialOf(marker)), Math.max(first, partner)];
  return { key, kind, marker, first, last, pairs, group: pairs.get("tw_group") };
}

function readEntries(markers: Markers): Entry[] {
  const partners = partnersOf(markers);
  const entries: Entry[] = [];
  markers.items.forEach((marker, first) => {
    const kind = KINDS[marker.kind];
    if (marker.kind === "attributes") {
      const keyOf = keyMaker(`${serialOf(marker)}@`);
      for (const { name: attribute, layer, pairs } of attributeChangesOf(marker)) {
        const entry = entryOf("attribute", marker, first, first, pairs);
        entries.push({ ...entry, key: keyOf(attribute, pairs), attribute, layer });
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
