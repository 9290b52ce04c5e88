/**
 * A join, a move, a rename and the removal of tags are each written as a deletion and an inserted copy,
 * which is all that Oxygen's markup can say. That is enough until another change lies in the content: it
 * would have to be in both. So from then on the move is *linked*, and the content exists once. Each
 * passage of it stands in the document between two edges, with all changes in it, and the deletion keeps
 * only its place. Rejecting the move takes the passage back there as it then is.
 */
import type { Fragment, Node } from "prosemirror-model";
import { addTo, asPart, cached, LONG, type Progressing, waitFor } from "../base/index.ts";
import {
  type Cursor,
  EMPTY_TAG_PAIR,
  type Marker,
  Markers,
  moved,
  placeAt,
  type Placed,
  prologOf,
  readContentInSlices,
  writeContentInSlices,
} from "../model/index.ts";
import { type Codec, XmlError } from "../xml/index.ts";
import type { Deleted } from "./deletions.ts";
import {
  anchorOf,
  anchorPlaceholder,
  anchorsIn,
  authorOf,
  edgeOf,
  groupOf,
  hasNoCopy,
  INSERT_END,
  insertionAt,
  insertionTypeOf,
  isAnnotation,
  isConflict,
  isDiscussed,
  isEnd,
  isLinked,
  isMoved,
  markersAt,
  partnersOf,
  passagesOf,
  placedAt,
  sourceOf,
} from "./markup.ts";
import type { Operation } from "./operation.ts";
import { createMarker, pairsOf, remembered, serialOf, withPairs } from "./pairs.ts";
import { Copies, type Passage, type Stretch } from "./passages.ts";
import { placeholderFor } from "./relocation.ts";
import { tidy } from "./tidy.ts";

interface Insertion extends Stretch {
  readonly start: Marker;
}

/** A passage as it will stand in the document. */
interface Arrival extends Stretch {
  readonly id: string;
  readonly markers: readonly Placed[];
}

const ANCHOR = /<\?tw_anchor (\w+)\?>/g;
const anchorIn = (marker: Marker): string | undefined =>
  marker.kind === "layout" ? anchorsIn(marker)[0] : undefined;

/**
 * Links the passages of the changes in `group`. While those are still being made, `recent` has what their
 * deletions took. Otherwise a deletion that turns out to have no copy is marked so: what is typed into the
 * insertion later may happen to read as it does, and the search is not made again at every key.
 */
export function linkMoves(
  markers: Markers,
  root: Cursor,
  group: string,
  operation: Operation,
  codec: Codec,
  recent?: ReadonlyMap<Marker, Deleted>,
): Markers {
  const parts = partsOf(markers, group);
  if (!parts.some((index) => markers.items[index]!.kind === "delete")) return markers;
  const inserted = insertionsAmong(markers, parts);
  const insertedSize = inserted.reduce((sum, { from, to }) => sum + to - from, 0);
  const mayHaveCopy = (marker: Marker): boolean =>
    marker.raw.length <= Math.max(LONG, MOST_SHRINKING * insertedSize) &&
    !edgeOf(marker) &&
    !isLinked(marker) &&
    !hasNoCopy(marker) &&
    !isConflict(marker);
  const deletions = parts
    .map((index) => ({ marker: markers.items[index]!, pos: markers.positions[index]! }))
    .filter(({ marker }) => marker.kind === "delete" && mayHaveCopy(marker));
  const ends = new Set(inserted.flatMap(({ from, to }) => [from, to]));
  // Text that is typed over text may happen to read the same for a moment.
  const movesText = ({ marker, pos }: Placed): boolean => !!recent?.has(marker) || !ends.has(pos);
  const searched = deletions.filter((each) => movesText(each) || /[<&]/.test(sourceOf(each.marker)));
  const holdsWholeNodes = ({ from, to }: Stretch): boolean =>
    from < to && root.node.resolve(from).sameParent(root.node.resolve(to));
  const insertions = searched.length > 0 ? inserted.filter(holdsWholeNodes) : [];
  if (insertions.length === 0) return markers;
  const size = searched.reduce((sum, { marker }) => sum + marker.raw.length, insertedSize);
  const linked = waitFor("link", size, function* () {
    const copies = new Copies(root.node);
    const linker = new Linker(markers, root.node, group, operation.fork(), codec);
    yield* asPart(copies.add(insertions), 0, 0.1);
    for (const placed of searched) {
      const { marker, pos } = placed;
      const deleted =
        recent?.get(marker) ??
        (yield* asPart(readDeleted(marker, placeAt(root, pos).parent, codec), 0.1, 0.4));
      const passages = deleted
        ? yield* asPart(copies.passagesOf(deleted.content, movesText(placed)), 0.4, 0.6)
        : [];
      if (passages.length > 0) yield* asPart(linker.extract(marker, deleted!, passages), 0.6, 1);
      else if (!recent) linker.noteNoCopy(marker);
    }
    return { markers: linker.result(insertions), operation: linker.operation };
  });
  operation.follow(linked.operation);
  return linked.markers;
}

/** A long deletion is no move if its operation inserted this many times less, as when a word is typed over a book. */
const MOST_SHRINKING = 100;

const groups = new WeakMap<readonly Marker[], Map<string | undefined, number[]>>();

/** The indexes of the deletions and insertions of a group. */
function partsOf({ items }: Markers, group: string): readonly number[] {
  const byGroup = cached(groups, items, () => {
    const found = new Map<string | undefined, number[]>();
    items.forEach((marker, index) => {
      if (marker.kind === "delete" || marker.kind === "insertStart") addTo(found, groupOf(marker), index);
    });
    return found;
  });
  return byGroup.get(group) ?? [];
}

/** Those of new content. */
function insertionsAmong(markers: Markers, indexes: readonly number[]): Insertion[] {
  const partners = partnersOf(markers);
  return indexes.flatMap((index) => {
    const start = markers.items[index]!;
    if (start.kind !== "insertStart" || partners[index]! < 0) return [];
    const [from, to] = [markers.positions[index]!, markers.positions[partners[index]!]!];
    return insertionTypeOf(start) === "plain" && !isMoved(start) ? { start, from, to } : [];
  });
}

/** Undefined unless writing it again gives the same bytes. */
function* readDeleted(deletion: Marker, parent: Cursor, codec: Codec): Progressing<Deleted | undefined> {
  // The reader would make a node of an anchor, so each is disguised as a marker.
  const source = sourceOf(deletion).replace(ANCHOR, '<?oxy_custom_end tw_anchor="$1"?>');
  try {
    const built = yield* readContentInSlices(source, parent, false);
    const markers = built.markers.map(({ pos, marker }): Placed => {
      const raw = marker.kind === "customEnd" && anchorPlaceholder(anchorOf(marker) ?? "");
      return { pos, marker: raw ? { kind: "layout", raw } : marker };
    });
    const { lineEnd } = prologOf(parent.root.node);
    const written = yield* writeContentInSlices(built.content, {
      lineEnd,
      codec,
      markers: Markers.of(markers),
    });
    return written === sourceOf(deletion) ? { parent, content: built.content, markers } : undefined;
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}

const lastPassageIn = remembered(({ raw }): number =>
  raw.includes("tw_opens")
    ? [...raw.matchAll(/tw_opens=\D+(\d+)/g)].reduce((last, [, id]) => Math.max(last, Number(id)), 0)
    : 0,
);

class Linker {
  private readonly arrivals: Arrival[] = [];
  /** What becomes of the document's markers: a deletion is rewritten, and an annotation goes with its passage. */
  private readonly replaced = new Map<Marker, Marker | undefined>();
  /** The indexes of the annotations that wait for a deletion's return, by their anchors. */
  private readonly waiting = new Map<string | undefined, number>();
  private lastId = 0;

  constructor(
    private readonly markers: Markers,
    private readonly doc: Node,
    private readonly group: string,
    readonly operation: Operation,
    private readonly codec: Codec,
  ) {
    markers.items.forEach((marker, index) => {
      if (isAnnotation(marker) && anchorOf(marker)) this.waiting.set(anchorOf(marker), index);
      this.lastId = Math.max(this.lastId, lastPassageIn(marker));
    });
  }

  /** Takes the passages, and the markers in them, out of a deletion. */
  *extract(
    deletion: Marker,
    { content, markers, parent }: Deleted,
    passages: readonly Passage[],
  ): Progressing<void> {
    const holder = parent.node.copy(content);
    const bound: Marker = { kind: "layout", raw: "\0" };
    let table = Markers.of(markers);
    for (const passage of passages.toReversed()) {
      table = withBound(table, this.slotsOf(table, passage)[1], passage.to, bound, this.operation);
      table = withBound(table, this.slotsOf(table, passage, bound)[0], passage.from, bound, this.operation);
    }
    const bounds = table.items.flatMap((marker, index) => (marker === bound ? index : []));
    const pieces = (yield* this.write(content, table)).split(bound.raw);
    for (const [index, passage] of passages.entries()) {
      const { from, to, copy } = passage;
      const id = String(++this.lastId);
      const inner = table.slice(bounds[2 * index]! + 1, bounds[2 * index + 1]!);
      const arrival = { id, from: copy, to: copy + to - from };
      const { arriving, staying } = this.withAnnotations(
        moved(inner, (pos) => pos - from + copy),
        arrival,
      );
      const edged = this.withEdges(arrival, arriving, deletion);
      this.arrivals.push({ ...arrival, markers: edged });
      const first = /^(?:<\?[^]*?\?>)*/.exec(pieces[2 * index + 1]!)![0].split(/(?<=\?>)/);
      const ending = first.map((raw) => EMPTY_TAG_PAIR.exec(raw)?.[1]).find(Boolean);
      const inside = Markers.of(moved(edged, (pos) => pos - copy));
      const old = yield* this.write(holder.slice(from, to).content, inside);
      const current = yield* this.write(this.doc.slice(arrival.from, arrival.to).content, inside);
      pieces[2 * index + 1] = (yield* placeholderFor(id, old, current, ending)) + staying;
    }
    this.replaced.set(deletion, withPairs(deletion, { tw_source: pieces.join("") }, this.codec));
  }

  noteNoCopy(deletion: Marker): void {
    this.replaced.set(deletion, withPairs(deletion, { tw_copy: "none" }));
  }

  result(insertions: readonly Insertion[]): Markers {
    if (this.replaced.size === 0) return this.markers;
    const { markers } = this;
    const isReplaced = (marker: Marker): boolean => this.replaced.has(marker);
    const first = Math.min(markers.items.findIndex(isReplaced), markers.slotBefore(insertions[0]!.from));
    const end = Math.max(
      markers.items.findLastIndex(isReplaced) + 1,
      markers.slotAfter(insertions.at(-1)!.to),
    );
    const old = markers.slice(first, end).flatMap(({ pos, marker: was }) => {
      const marker = this.replaced.has(was) ? this.replaced.get(was) : was;
      return marker ? { pos, marker } : [];
    });
    if (this.arrivals.length === 0) return markers.splice(first, end, old);
    const placed: Placed[] = [];
    let [next, current] = [0, 0];
    const upTo = (isBefore: (each: Placed) => boolean): Placed[] => {
      const taken = next;
      while (next < old.length && isBefore(old[next]!)) next++;
      return old.slice(taken, next);
    };
    let isOpen = false;
    for (const arrival of this.arrivals.sort((a, b) => a.from - b.from)) {
      const { from, to } = arrival;
      while (insertions[current]!.to < to) [current, isOpen] = [current + 1, false];
      const { start } = insertions[current]!;
      const before = upTo(({ pos, marker }) => {
        const isBefore = !isOpen || pos < from || (pos === from && isEnd(marker));
        isOpen ||= marker === start;
        return isBefore;
      });
      const inside = upTo(
        ({ pos, marker }) => pos < to || (pos === to && isAnnotation(marker) && isEnd(marker)),
      );
      for (const each of [before, placedInCopy(arrival, start, inside)])
        for (const one of each) placed.push(one);
    }
    const linked = markers.splice(first, end, placed.concat(old.slice(next)));
    return keepingIdentities(
      tidy(linked, markers.positions[first]!, markers.positions[end - 1]!),
      insertions,
    );
  }

  /** Puts edges around a passage's markers. What is nobody's insertion becomes the move's, for readers that know no better. */
  private withEdges(
    { id, from, to }: Omit<Arrival, "markers">,
    markers: readonly Placed[],
    deletion: Marker,
  ): Placed[] {
    const who = { author: authorOf(deletion), timestamp: pairsOf(deletion).get("timestamp") };
    const edge = (side: string): Marker =>
      createMarker("oxy_delete", { ...who, content: "", tw_group: this.group, [side]: id }, this.codec);
    const piece = createMarker(
      "oxy_insert_start",
      { ...who, tw_group: this.group, tw_moved: id },
      this.codec,
    );
    const movedAgain = (start: Marker): Marker =>
      isMoved(start) ? withPairs(start, { tw_moved: [...passagesOf(start), id].join(" ") }) : start;
    const placed: Placed[] = [];
    const add = (pos: number, ...all: Marker[]): void => void placed.push(...placedAt(pos, ...all));
    add(from, edge("tw_opens"), piece);
    let isInOther = false;
    for (const { pos, marker } of markers) {
      if (marker.kind === "insertStart") add(pos, INSERT_END, movedAgain(marker));
      else if (marker.kind === "insertEnd") add(pos, marker, { ...piece });
      else if (isInOther || marker.kind === "attributes" || isAnnotation(marker)) add(pos, marker);
      else add(pos, INSERT_END, marker, { ...piece });
      if (marker.kind.startsWith("insert")) isInOther = marker.kind === "insertStart";
    }
    add(to, INSERT_END, edge("tw_closes"));
    return placed;
  }

  /** The slots around the markers that belong to a passage. What the operation itself deleted at its ends does not. */
  private slotsOf(table: Markers, { from, to, isInner }: Passage, bound?: Marker): [number, number] {
    const isOwn = (marker: Marker): boolean => marker.kind === "delete" && groupOf(marker) === this.group;
    const [head, tail] = [markersAt(table, from), markersAt(table, to)];
    const orEnd = (index: number, all: readonly Marker[]): number => (index < 0 ? all.length : index);
    const first = isInner
      ? head.findLastIndex((marker) => isOwn(marker) || marker === bound) + 1
      : orEnd(
          head.findIndex(({ kind }) => kind === "attributes"),
          head,
        );
    const last = isInner ? orEnd(tail.findIndex(isOwn), tail) : 0;
    return [table.slotBefore(from) + first, table.slotBefore(to) + last];
  }

  /** Puts annotations in place of their anchors. One that would be torn from its other end keeps waiting. */
  private withAnnotations(
    inner: readonly Placed[],
    { from, to }: Stretch,
  ): { arriving: Placed[]; staying: string } {
    const { items, positions } = this.markers;
    const indexes = new Set(inner.map(({ marker }) => this.waiting.get(anchorIn(marker))));
    let staying = "";
    const arriving = inner.flatMap(({ pos, marker }) => {
      if (!anchorIn(marker)) return { pos, marker };
      const index = this.waiting.get(anchorIn(marker));
      if (index === undefined) return [];
      const isThere = from <= positions[index]! && positions[index]! <= to;
      if (!isThere && !indexes.has(partnersOf(this.markers)[index])) {
        staying += marker.raw;
        return [];
      }
      this.replaced.set(items[index]!, undefined);
      return { pos, marker: withPairs(items[index]!, { tw_anchor: undefined }) };
    });
    return { arriving, staying };
  }

  private write(content: Fragment, markers?: Markers): Progressing<string> {
    return writeContentInSlices(content, { lineEnd: prologOf(this.doc).lineEnd, codec: this.codec, markers });
  }
}

/** A passage as it cuts the insertion that begins with `start`, with the annotations that are `present` in its copy. */
function placedInCopy({ from, to, markers }: Arrival, start: Marker, present: readonly Placed[]): Placed[] {
  const inner = [...markers.slice(0, -1), ...present].sort((a, b) => a.pos - b.pos);
  return [{ pos: from, marker: INSERT_END }, ...inner, markers.at(-1)!, { pos: to, marker: { ...start } }];
}

/** Puts a marker at a slot, outside any insertion. The pieces of one that it cuts get a group. */
function withBound(table: Markers, slot: number, pos: number, marker: Marker, operation: Operation): Markers {
  const span = insertionAt(table, slot);
  const inserting = (markers: Markers, at: number, ...all: Marker[]): Markers =>
    markers.splice(at, at, placedAt(pos, ...all));
  if (!span) return inserting(table, slot, marker);
  if (table.positions[span.start] === pos) return inserting(table, span.start, marker);
  if (table.positions[span.end] === pos) return inserting(table, span.end + 1, marker);
  const old = table.items[span.start]!;
  const start = groupOf(old) ? old : withPairs(old, { tw_group: operation.newId() });
  return inserting(table.with(span.start, start), slot, INSERT_END, marker, { ...start });
}

/** An insertion that became a passage leaves its key, its note and its replies to the operation's first piece. */
function keepingIdentities(markers: Markers, insertions: readonly Insertion[]): Markers {
  const [first, last] = [markers.slotBefore(insertions[0]!.from), markers.slotAfter(insertions.at(-1)!.to)];
  const serials = new Set(markers.items.slice(first, last).map(serialOf));
  const heirs = insertions.filter(({ start }, index) => index === 0 || isDiscussed(start));
  return heirs.reduce((table, { start, from }) => {
    if (serials.has(serialOf(start))) return table;
    const index = table.items.findIndex(
      (marker, each) =>
        table.positions[each]! >= from && marker.kind === "insertStart" && groupOf(marker) === groupOf(start),
    );
    if (index < 0) return table;
    const heir = pairsOf(table.items[index]!);
    return table.with(index, withPairs(start, { type: heir.get("type"), tw_moved: heir.get("tw_moved") }));
  }, markers);
}
