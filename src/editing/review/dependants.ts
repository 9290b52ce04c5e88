/**
 * Which changes have to be decided together. A change that was made on top of another may *rest* on it:
 * accepting it then accepts the earlier one, and rejecting the earlier one rejects it. So no order of
 * decisions leads to a text that another order could not give.
 */
import { commonParent, type Cursor, type Markers, placeAt } from "../../model/index.ts";
import {
  contentOf,
  depthGain,
  edgeOf,
  entriesOf,
  type Entry,
  insertionAt,
  insertionTypeOf,
  isBalanced,
  isChange,
  isMoved,
  openedElements,
  placesIn,
} from "../../review/index.ts";
import { firstIndex } from "../../xml/index.ts";
import type { Range } from "../edit.ts";
import type { TableVocabulary } from "../tables/model.ts";
import { AttributeRests, type Cut } from "./attribute-rests.ts";
import {
  bothWays,
  changesTouching,
  groupOf,
  isRow,
  noting,
  rangeOf,
  type Resting,
  timeOf,
} from "./changes.ts";
import { Replacements } from "./replacements.ts";
import { TableChanges } from "./table-changes.ts";

export type Verdict = "accept" | "reject";

const isNewContent = ({ kind, marker }: Entry): boolean => kind === "insert" && !isMoved(marker);

const isSplit = ({ kind, marker }: Entry): boolean =>
  kind === "insert" && insertionTypeOf(marker) === "split";

/** Its place among the markers of the document, or of the deletion that holds it. */
const slotOf = ({ first, held }: Entry): number => held?.path.at(-1) ?? first;

/** Whether each passage has either both its edges and its old place among these parts of a move, or none. */
function hasWholePassages(parts: readonly Entry[]): boolean {
  const deletions = parts.filter(({ kind }) => kind === "delete");
  const ids = deletions.flatMap(({ marker }) => edgeOf(marker)?.id ?? placesIn(marker));
  return ids.length === 3 * new Set(ids).size;
}

/** A passage or a surround. It has the changes between two indexes in it. */
interface Stretch {
  readonly change: Entry;
  readonly first: number;
  readonly last: number;
  /** The split that ends a surround's element. */
  readonly splitBy?: Entry;
}

/** The changes in an element, but for those that its deletions hold. */
interface Inside {
  readonly changes: readonly Entry[];
  readonly mayBeRow: boolean;
}

export class Dependencies {
  readonly changes: readonly Entry[];
  private readonly groups = new Map<string, Entry[]>();
  private readonly needs = { accept: new Map<Entry, Entry[]>(), reject: new Map<Entry, Entry[]>() };
  private readonly tables: TableChanges;
  /** What each deletion holds itself, and not in a deletion that it holds. */
  private readonly held = new Map<Entry, Entry[]>();
  /** The changes that no deletion holds. */
  private readonly bySlot = new Map<number, Entry>();
  /** By the position of the first half. */
  private readonly cuts = new Map<number, Cut>();

  constructor(
    private readonly root: Cursor,
    private readonly markers: Markers,
    tables: TableVocabulary | undefined,
  ) {
    this.changes = entriesOf(markers).filter(isChange);
    for (const entry of this.changes) if (groupOf(entry)) noting(this.groups, groupOf(entry), entry);
    for (const entry of this.changes) if (entry.held) noting(this.held, entry.held.by, entry);
    this.tables = new TableChanges(root, markers, tables, this.changes);
    for (const entry of this.changes) if (!entry.held) this.bySlot.set(entry.first, entry);
    const attributes = new AttributeRests(root, markers, this.changes);
    const replacements = new Replacements(root, markers, this.changes);
    this.note(this.holders());
    this.note(this.splits());
    this.note(this.heldSplits());
    this.note(this.halves());
    const passages = this.passages();
    this.note(this.crossings(passages));
    this.note(this.partings([...passages, ...this.surrounds()]));
    this.note(this.arrivals(attributes));
    this.note(this.tenants());
    this.note(this.tables.rests());
    this.note(attributes.ofCuts([...this.cuts.values()]));
    this.note(attributes.ofTwins((element) => this.creatorOf(element)));
    this.note(
      attributes.ofDerived((change) => this.partsOf(change).some(({ kind }) => kind !== "attribute")),
    );
    this.note(replacements.rests());
    this.note(replacements.halves((entry) => this.needs.accept.has(entry) || this.needs.reject.has(entry)));
  }

  /** All the parts of an entry's operation. */
  partsOf(entry: Entry): readonly Entry[] {
    return this.groups.get(groupOf(entry)!) ?? [entry];
  }

  /** The chosen changes with all that must share their verdict, in document order. */
  closure(verdict: Verdict, chosen: Iterable<Entry>): Entry[] {
    const all = new Set(chosen);
    const done = new Set<string | undefined>();
    for (const entry of all) {
      const parts = done.has(groupOf(entry)) ? [] : this.partsOf(entry);
      done.add(groupOf(entry));
      const inside = verdict === "reject" ? this.inside(entry) : [];
      for (const list of [parts, this.needs[verdict].get(entry) ?? [], inside])
        list.forEach((each) => all.add(each));
    }
    return this.changes.filter((entry) => all.has(entry));
  }

  private note(rests: Iterable<Resting>): void {
    for (const [later, earlier] of rests) {
      noting(this.needs.accept, later, earlier);
      noting(this.needs.reject, earlier, later);
    }
  }

  /** The insertion that holds an element's start tag. */
  private openerOf({ pos }: Cursor): Entry | undefined {
    return this.bySlot.get(insertionAt(this.markers, this.markers.slotAfter(pos))?.start ?? -1);
  }

  /** The same, if the element is new and no copy of one that was deleted. */
  private creatorOf(element: Cursor): Entry | undefined {
    const opener = this.openerOf(element);
    const isCreator =
      opener && isNewContent(opener) && this.partsOf(opener).every(({ kind }) => kind !== "delete");
    return isCreator && insertionTypeOf(opener.marker) === "plain" ? opener : undefined;
  }

  /** A move rests on the attributes of the elements that it entered. */
  private *arrivals(attributes: AttributeRests): Generator<Resting> {
    for (const parts of this.groups.values()) {
      const live = parts.filter(({ held }) => !held);
      const origins = live
        .filter(({ kind, marker }) => kind === "delete" && !edgeOf(marker))
        .map((deletion) => rangeOf(this.markers, deletion).from);
      const targets = live.filter(({ kind, marker }) => kind === "insert" || edgeOf(marker));
      if (origins.length === 0) continue;
      const seen = new Set<number>();
      for (const target of targets.filter(({ marker }) => !isMoved(marker))) {
        const { from, to } = rangeOf(this.markers, target);
        for (const element of commonParent(this.root, from, to).ancestry()) {
          if (seen.has(element.pos) || origins.some((origin) => element.contains(origin))) break;
          seen.add(element.pos);
          yield* attributes.ofArrival(target, element);
        }
      }
    }
  }

  /** The elements that a move made mean nothing without what it moved, so whatever was done in them since rests on it. */
  private *tenants(): Generator<Resting> {
    for (const parts of this.groups.values()) {
      if (!parts.some(({ marker }) => edgeOf(marker))) continue;
      for (const piece of parts)
        for (const change of this.inside(piece))
          if (groupOf(change) !== groupOf(piece) && !(timeOf(change) < timeOf(piece))) yield [change, piece];
    }
  }

  /** A deletion rests on a change that it holds, unless that can be rejected inside it. */
  private *holders(): Generator<Resting> {
    for (const entry of this.changes) {
      if (!entry.held || (entry.kind === "insert" && isMoved(entry.marker))) continue;
      const parts = this.partsOf(entry);
      for (let holder: Entry | undefined = entry.held.by; holder; holder = holder.held?.by) {
        const isWithin = (part: Entry): boolean =>
          !!part.held && (part.held.by === holder || isWithin(part.held.by));
        if (parts.includes(holder)) continue;
        if (this.tables.holdsCellOf(holder, entry) && hasWholePassages(parts.filter(isWithin))) continue;
        const isReplaced = this.partsOf(holder).some(
          ({ kind, marker }) => kind === "insert" || edgeOf(marker),
        );
        const isNewText =
          parts.every(({ kind }) => kind === "insert") && !contentOf(holder.marker).includes("<");
        const isTorn =
          (entry.kind === "delete" || (entry.kind === "insert" && !isBalanced(entry.held.source))) &&
          !parts.every(isWithin);
        if ((isReplaced && !isNewText) || isTorn) yield [holder, entry];
      }
    }
  }

  /** A split rests on the changes that gave it the elements to split. */
  private *splits(): Generator<Resting> {
    const { markers, root } = this;
    const openers = new Map<number, Entry | undefined>();
    // The tags of splits nest like brackets turned round.
    const ended: Cursor[] = [];
    for (const split of this.changes) {
      if (split.held || !isSplit(split)) continue;
      const { from, to } = rangeOf(markers, split);
      const { depth } = commonParent(root, from, to);
      const cutAt = (pos: number): Cursor[] =>
        [...commonParent(root, pos, pos).ancestry()].filter((node) => node.depth > depth);
      for (const half of cutAt(from)) {
        if (!openers.has(half.pos)) openers.set(half.pos, this.openerOf(half));
        const opener = openers.get(half.pos);
        if (opener && isNewContent(opener) && !isSplit(opener)) yield [split, opener];
        ended.push(half);
      }
      for (const half of cutAt(to).reverse()) {
        if (ended.at(-1)?.tag.name !== half.tag.name) continue;
        const first = ended.pop()!;
        this.cuts.set(first.pos, { split, first, second: half });
        openers.set(half.pos, openers.get(first.pos));
      }
    }
  }

  /** The same, in content that was deleted since. */
  private *heldSplits(): Generator<Resting> {
    for (const [deletion, held] of this.held) {
      if (!held.some(isSplit)) continue;
      const bySlot = new Map(held.map((entry) => [slotOf(entry), entry]));
      for (const { opener, splits } of openedElements(deletion.marker))
        if (isNewContent(bySlot.get(opener)!))
          for (const split of splits) yield [bySlot.get(split)!, bySlot.get(opener)!];
    }
  }

  /** An author who takes out all between two splits leaves the end tags of one and the start tags of the other. They are one split now. */
  private *halves(): Generator<Resting> {
    const gains = new Map<Entry, number>();
    for (const split of this.changes.filter(isSplit)) {
      const first = this.partsOf(split)[0]!;
      gains.set(first, (gains.get(first) ?? 0) + this.depthGainOf(split));
    }
    const open: Entry[] = [];
    let sum = 0;
    for (const [split, gain] of gains) {
      if (gain === 0) continue;
      if ((sum += gain) !== 0) open.push(split);
      else for (const other of open.splice(0)) yield* bothWays(split, other);
    }
  }

  private depthGainOf(insertion: Entry): number {
    if (insertion.held) return depthGain(insertion.held.source);
    const { from, to } = rangeOf(this.markers, insertion);
    return this.root.node.resolve(to).depth - this.root.node.resolve(from).depth;
  }

  /** A move rests on an earlier one that it tore in two. */
  private *crossings(passages: readonly Stretch[]): Generator<Resting> {
    const idOf = ({ marker }: Entry): number => Number(edgeOf(marker)!.id);
    for (const [index, { change, last }] of passages.entries()) {
      for (let next = index + 1; next < passages.length && passages[next]!.first < last; next++) {
        const other = passages[next]!.change;
        if (passages[next]!.last > last) yield idOf(change) > idOf(other) ? [change, other] : [other, change];
      }
    }
  }

  /** A move, or new tags, rest on a split of which they took in only one end. */
  private *partings(stretches: readonly Stretch[]): Generator<Resting> {
    const halves = this.changes.flatMap((split, index) => {
      const gain = stretches.length > 0 && isSplit(split) ? this.depthGainOf(split) : 0;
      return gain === 0 ? [] : { split: this.partsOf(split)[0]!, index, gain };
    });
    for (const { change, first, last, splitBy } of stretches) {
      const gains = new Map<Entry, number>();
      for (const { split, index, gain } of halves) {
        if (index <= first || index >= last || split === splitBy) continue;
        gains.set(split, (gains.get(split) ?? 0) + gain);
        // It starts an element that it ended before the stretch.
        if (gains.get(split)! > 0) yield [change, split];
      }
      for (const [split, gain] of gains) if (gain < 0) yield [change, split];
    }
  }

  private surrounds(): Stretch[] {
    const { changes, markers } = this;
    return changes.flatMap((change, first) => {
      if (change.held || change.kind !== "insert" || insertionTypeOf(change.marker) !== "surround") return [];
      const element = placeAt(this.root, rangeOf(markers, change).from).after;
      if (!element) return [];
      const last = firstIndex(changes, (each) => rangeOf(markers, each).from >= element.end);
      const cut = this.cuts.get(element.pos);
      return { change, first, last, splitBy: cut && this.partsOf(cut.split)[0] };
    });
  }

  /** In the order of their starts, deleted ones too. */
  private passages(): Stretch[] {
    const open = new Map<string, number>();
    const found: Stretch[] = [];
    this.changes.forEach((entry, index) => {
      const edge = edgeOf(entry.marker);
      if (!edge) return;
      const first = open.get(`${groupOf(entry)} ${edge.id}`);
      if (first === undefined) open.set(`${groupOf(entry)} ${edge.id}`, index);
      else found.push({ change: this.changes[first]!, first, last: index });
    });
    return found.sort((a, b) => a.first - b.first);
  }

  /** The changes in an element that starts in this piece of an insertion and ends in a later one. They go with it. */
  private inside(entry: Entry): Entry[] {
    if (!isNewContent(entry) || !groupOf(entry) || insertionTypeOf(entry.marker) !== "plain") return [];
    const withHeld = (each: Entry): Entry[] => [each, ...(this.held.get(each) ?? []).flatMap(withHeld)];
    const { changes, mayBeRow } = entry.held ? this.heldInside(entry) : this.liveInside(entry);
    // What the operation itself moved into the element goes back, with the changes in it.
    const passages = new Set<string>();
    const staying = changes.filter((each) => {
      const edge = groupOf(each) === groupOf(entry) ? edgeOf(each.marker) : undefined;
      if (edge && !passages.delete(edge.id) && edge.side === "opens") passages.add(edge.id);
      return passages.size === 0;
    });
    return staying
      .flatMap(withHeld)
      .filter((each) => !isMoved(each.marker) && !(mayBeRow && this.tables.isOfColumn(each)));
  }

  private liveInside(entry: Entry): Inside {
    const { root, markers } = this;
    const { from, to } = rangeOf(markers, entry);
    const { depth } = commonParent(root, from, to);
    const opened = commonParent(root, to, to).closest((node) => node.depth === depth + 1);
    if (!opened) return { changes: [], mayBeRow: false };
    let half = opened;
    while (this.cuts.has(half.pos)) half = this.cuts.get(half.pos)!.second;
    const content: Range = { from: opened.contentStart, to: half.contentEnd };
    return {
      changes: changesTouching(markers, content).filter(({ held }) => !held),
      mayBeRow: isRow(opened),
    };
  }

  private heldInside(entry: Entry): Inside {
    const { by, source } = entry.held!;
    const opened = isBalanced(source)
      ? undefined
      : openedElements(by.marker).find(({ opener }) => opener === slotOf(entry));
    const { start = 0, end = 0 } = opened?.content ?? {};
    const changes = this.held.get(by)!.filter((each) => start <= slotOf(each) && slotOf(each) < end);
    return { changes, mayBeRow: true };
  }
}
