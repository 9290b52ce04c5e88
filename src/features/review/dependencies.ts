/**
 * Which changes have to be decided together. A change that was made on top of another may *depend* on it:
 * accepting it then accepts the earlier one, and rejecting the earlier one rejects it. So no order of
 * decisions leads to a text that another order could not give.
 *
 * The file records no such thing, since other programs would not keep it. Each dependency is read off how
 * the markers lie, by one small rule for each way that changes can meet, and a decision takes the closure.
 */
import { addTo, firstIndex } from "../../base/index.ts";
import { commonParent, type Cursor, type Markers, placeAt } from "../../model/index.ts";
import {
  contentOf,
  edgeOf,
  type Entry,
  insertionTypeOf,
  isBalanced,
  isMoved,
  openedElements,
  placesIn,
} from "../../review/index.ts";
import type { TableVocabulary } from "../tables/index.ts";
import { AttributeDependencies } from "./attribute-dependencies.ts";
import { ChangeMap, type Enclosure, isNewContent, isSplit, slotOf } from "./change-map.ts";
import { type Dependency, mutual, rangeOf, timeOf } from "./changes.ts";
import { Replacements } from "./replacements.ts";

export type Verdict = "accept" | "reject";

export class Dependencies {
  private readonly map: ChangeMap;
  private readonly needs = { accept: new Map<Entry, Entry[]>(), reject: new Map<Entry, Entry[]>() };

  constructor(root: Cursor, markers: Markers, tables: TableVocabulary | undefined) {
    const map = (this.map = new ChangeMap(root, markers, tables));
    const attributes = new AttributeDependencies(root, markers, map.changes);
    const replacements = new Replacements(root, markers, map.changes);
    this.note(ofDeletions(map));
    // A split's tags make sense only together, and only with the element that they part.
    this.note(splitsOfNewElements(map), splitsInDeletions(map), mergedSplits(map));
    this.note(enclosedSplitEnds(map, [...map.passages.values(), ...surrounds(map)]));
    // Joins and indents are moves too.
    this.note(crossedMoves(map), enteredElements(map, attributes), changesInNewElements(map));
    this.note(map.tables.dependencies);
    this.note(attributes.ofCuts([...map.cuts.values()]));
    this.note(attributes.ofTwins((element) => map.creatorOf(element)));
    this.note(attributes.ofDerived((change) => map.partsOf(change).some(({ kind }) => kind !== "attribute")));
    this.note(replacements.dependencies());
    this.note(replacements.pairs((entry) => this.needs.accept.has(entry) || this.needs.reject.has(entry)));
  }

  /** All the parts of an entry's operation. */
  partsOf(entry: Entry): readonly Entry[] {
    return this.map.partsOf(entry);
  }

  /** The chosen changes with all that must share their verdict, in document order. */
  closure(verdict: Verdict, chosen: Iterable<Entry>): Entry[] {
    const all = new Set(chosen);
    const done = new Set<string | undefined>();
    for (const entry of all) {
      const parts = done.has(entry.group) ? [] : this.partsOf(entry);
      done.add(entry.group);
      const inside = verdict === "reject" ? this.map.inside(entry) : [];
      for (const list of [parts, this.needs[verdict].get(entry) ?? [], inside])
        list.forEach((each) => all.add(each));
    }
    return this.map.changes.filter((entry) => all.has(entry));
  }

  private note(...rules: Iterable<Dependency>[]): void {
    for (const [later, earlier] of rules.flatMap((rule) => [...rule])) {
      addTo(this.needs.accept, later, earlier);
      addTo(this.needs.reject, earlier, later);
    }
  }
}

/** A deletion depends on a change that it holds, unless that can be rejected inside it. */
function* ofDeletions(map: ChangeMap): Generator<Dependency> {
  for (const entry of map.changes) {
    if (!entry.held || (entry.kind === "insert" && isMoved(entry.marker))) continue;
    const parts = map.partsOf(entry);
    for (let holder: Entry | undefined = entry.held.by; holder; holder = holder.held?.by) {
      const isWithin = (part: Entry): boolean =>
        !!part.held && (part.held.by === holder || isWithin(part.held.by));
      if (parts.includes(holder)) continue;
      if (map.tables.holdsCellOf(holder, entry) && hasWholePassages(parts.filter(isWithin))) continue;
      const isReplaced = map.partsOf(holder).some(({ kind, marker }) => kind === "insert" || edgeOf(marker));
      const isNewText =
        parts.every(({ kind }) => kind === "insert") && !contentOf(holder.marker).includes("<");
      const isTorn =
        (entry.kind === "delete" || (entry.kind === "insert" && !isBalanced(entry.held.source))) &&
        !parts.every(isWithin);
      if ((isReplaced && !isNewText) || isTorn) yield [holder, entry];
    }
  }
}

/** Whether each passage has either both its edges and its old place among these parts of a move, or none. */
function hasWholePassages(parts: readonly Entry[]): boolean {
  const deletions = parts.filter(({ kind }) => kind === "delete");
  const ids = deletions.flatMap(({ marker }) => edgeOf(marker)?.id ?? placesIn(marker).map(({ id }) => id));
  return ids.length === 3 * new Set(ids).size;
}

/** A split depends on the changes that gave it the elements to split. */
function* splitsOfNewElements(map: ChangeMap): Generator<Dependency> {
  const inherited = new Map<number, Entry | undefined>();
  for (const split of map.changes.filter((entry) => !entry.held && isSplit(entry))) {
    for (const half of map.halvesOf(split)[0]) {
      const opener = inherited.has(half.pos) ? inherited.get(half.pos) : map.openerOf(half);
      if (opener && isNewContent(opener) && !isSplit(opener)) yield [split, opener];
      const cut = map.cuts.get(half.pos);
      if (cut) inherited.set(cut.second.pos, opener);
    }
  }
}

/** The same, in content that was deleted since. */
function* splitsInDeletions(map: ChangeMap): Generator<Dependency> {
  for (const [deletion, held] of map.held) {
    if (!held.some(isSplit)) continue;
    const bySlot = new Map(held.map((entry) => [slotOf(entry), entry]));
    for (const { opener, splits } of openedElements(deletion.marker))
      if (isNewContent(bySlot.get(opener)!))
        for (const split of splits) yield [bySlot.get(split)!, bySlot.get(opener)!];
  }
}

/** An author who takes out all between two splits leaves the end tags of one and the start tags of the other. They are one split now. */
function* mergedSplits(map: ChangeMap): Generator<Dependency> {
  const gains = new Map<Entry, number>();
  for (const split of map.changes.filter(isSplit)) {
    const first = map.partsOf(split)[0]!;
    gains.set(first, (gains.get(first) ?? 0) + map.depthGainOf(split));
  }
  const open: Entry[] = [];
  let sum = 0;
  for (const [split, gain] of gains) {
    if (gain === 0) continue;
    if ((sum += gain) !== 0) open.push(split);
    else for (const other of open.splice(0)) yield* mutual(split, other);
  }
}

/** A move, or new tags, depend on a split of which they took in only one end. */
function* enclosedSplitEnds(map: ChangeMap, enclosures: readonly Enclosure[]): Generator<Dependency> {
  const pieces = map.changes.flatMap((split, index) => {
    const gain = enclosures.length > 0 && isSplit(split) ? map.depthGainOf(split) : 0;
    return gain === 0 ? [] : { split: map.partsOf(split)[0]!, index, gain };
  });
  for (const { change, first, last, splitBy } of enclosures) {
    const gains = new Map<Entry, number>();
    for (const { split, index, gain } of pieces) {
      if (index <= first || index >= last || split === splitBy) continue;
      gains.set(split, (gains.get(split) ?? 0) + gain);
      // It starts an element that it ended before the enclosure.
      if (gains.get(split)! > 0) yield [change, split];
    }
    for (const [split, gain] of gains) if (gain < 0) yield [change, split];
  }
}

function surrounds(map: ChangeMap): Enclosure[] {
  const { changes, markers } = map;
  return changes.flatMap((change, first) => {
    if (change.held || change.kind !== "insert" || insertionTypeOf(change.marker) !== "surround") return [];
    const element = placeAt(map.root, rangeOf(markers, change).from).after;
    if (!element) return [];
    const last = firstIndex(changes, (each) => rangeOf(markers, each).from >= element.end);
    const cut = map.cuts.get(element.pos);
    return { change, first, last, splitBy: cut && map.partsOf(cut.split)[0] };
  });
}

/** A move depends on an earlier one that it tore in two. */
function* crossedMoves(map: ChangeMap): Generator<Dependency> {
  const passages = [...map.passages.values()].sort((a, b) => a.first - b.first);
  const idOf = ({ marker }: Entry): number => Number(edgeOf(marker)!.id);
  for (const [index, { change, last }] of passages.entries()) {
    for (let next = index + 1; next < passages.length && passages[next]!.first < last; next++) {
      const other = passages[next]!.change;
      if (passages[next]!.last > last) yield idOf(change) > idOf(other) ? [change, other] : [other, change];
    }
  }
}

/** A move depends on the attributes of the elements that it entered. */
function* enteredElements(map: ChangeMap, attributes: AttributeDependencies): Generator<Dependency> {
  for (const parts of map.groups.values()) {
    const live = parts.filter(({ held }) => !held);
    const origins = live
      .filter(({ kind, marker }) => kind === "delete" && !edgeOf(marker))
      .map((deletion) => rangeOf(map.markers, deletion).from);
    const targets = live.filter(({ kind, marker }) => kind === "insert" || edgeOf(marker));
    if (origins.length === 0) continue;
    const seen = new Set<number>();
    for (const target of targets.filter(({ marker }) => !isMoved(marker))) {
      const { from, to } = rangeOf(map.markers, target);
      for (const element of commonParent(map.root, from, to).ancestry()) {
        if (seen.has(element.pos) || origins.some((origin) => element.contains(origin))) break;
        seen.add(element.pos);
        yield* attributes.ofArrival(target, element);
      }
    }
  }
}

/** The elements that a move made mean nothing without what it moved, so whatever was done in them since depends on it. */
function* changesInNewElements(map: ChangeMap): Generator<Dependency> {
  for (const parts of map.groups.values()) {
    if (!parts.some(({ marker }) => edgeOf(marker))) continue;
    for (const piece of parts)
      for (const change of map.inside(piece))
        if (change.group !== piece.group && !(timeOf(change) < timeOf(piece))) yield [change, piece];
  }
}
