/** How the pending changes lie among each other: in which operation, deletion, passage or new element. */
import { addTo } from "../../base/index.ts";
import type { Range } from "../../edit/index.ts";
import { commonParent, type Cursor, type Markers } from "../../model/index.ts";
import {
  depthGain,
  edgeOf,
  entriesOf,
  type Entry,
  insertionAt,
  insertionTypeOf,
  isBalanced,
  isChange,
  isMoved,
  isRow,
  openedElements,
  placesIn,
} from "../../review/index.ts";
import type { TableVocabulary } from "../tables/index.ts";
import { changesTouching, rangeOf } from "./changes.ts";
import { TableChanges } from "./table-changes.ts";

export const isNewContent = ({ kind, marker }: Entry): boolean => kind === "insert" && !isMoved(marker);

export const isSplit = ({ kind, marker }: Entry): boolean =>
  kind === "insert" && insertionTypeOf(marker) === "split";

/** Its place among the markers of the document, or of the deletion that holds it. */
export const slotOf = ({ first, held }: Entry): number => held?.path.at(-1) ?? first;

/** A passage or a surround. It has the changes between two indexes in it. */
export interface Enclosure {
  readonly change: Entry;
  readonly first: number;
  readonly last: number;
  /** The split that ends a surround's element. */
  readonly splitBy?: Entry;
}

/** The changes in an element, in the order that they would have with all its deletions rejected. */
interface Inside {
  readonly changes: readonly Entry[];
  readonly mayBeRow: boolean;
}

/** An element that a split ends, and the one that it starts. */
export interface Cut {
  readonly split: Entry;
  readonly first: Cursor;
  readonly second: Cursor;
}

export class ChangeMap {
  /** In document order, each deletion followed by those that it holds. */
  readonly changes: readonly Entry[];
  readonly groups = new Map<string, Entry[]>();
  readonly tables: TableChanges;
  /** What each deletion holds itself, and not in a deletion that it holds. */
  readonly held = new Map<Entry, Entry[]>();
  /** By their group and number, deleted ones too. */
  readonly passages = new Map<string, Enclosure>();
  /** By the position of the first half. */
  readonly cuts = new Map<number, Cut>();
  /** The changes that no deletion holds. */
  private readonly bySlot = new Map<number, Entry>();

  constructor(
    readonly root: Cursor,
    readonly markers: Markers,
    tables: TableVocabulary | undefined,
  ) {
    this.changes = entriesOf(markers).filter(isChange);
    for (const entry of this.changes) {
      if (entry.group) addTo(this.groups, entry.group, entry);
      if (entry.held) addTo(this.held, entry.held.by, entry);
      else this.bySlot.set(entry.first, entry);
    }
    this.tables = new TableChanges(root, markers, tables, this.changes);
    this.findPassages();
    this.findCuts();
  }

  /** All the parts of an entry's operation. */
  partsOf(entry: Entry): readonly Entry[] {
    return this.groups.get(entry.group!) ?? [entry];
  }

  /** The insertion that holds an element's start tag. */
  openerOf({ pos }: Cursor): Entry | undefined {
    return this.bySlot.get(insertionAt(this.markers, this.markers.slotAfter(pos))?.start ?? -1);
  }

  /** The same, if the element is new and no copy of one that was deleted. */
  creatorOf(element: Cursor): Entry | undefined {
    const opener = this.openerOf(element);
    const isCreator =
      opener && isNewContent(opener) && this.partsOf(opener).every(({ kind }) => kind !== "delete");
    return isCreator && insertionTypeOf(opener.marker) === "plain" ? opener : undefined;
  }

  depthGainOf(insertion: Entry): number {
    if (insertion.held) return depthGain(insertion.held.source);
    const { from, to } = rangeOf(this.markers, insertion);
    return this.root.node.resolve(to).depth - this.root.node.resolve(from).depth;
  }

  /** The changes in an element that starts in this piece of an insertion and ends in a later one. They go with it. */
  inside(entry: Entry): Entry[] {
    if (!isNewContent(entry) || !entry.group || insertionTypeOf(entry.marker) !== "plain") return [];
    const { changes, mayBeRow } = entry.held ? this.heldInside(entry) : this.liveInside(entry);
    // What the operation itself moved into the element goes back, with the changes in it.
    const passages = new Set<string>();
    const staying = changes.filter((each) => {
      const edge = each.group === entry.group ? edgeOf(each.marker) : undefined;
      if (edge && !passages.delete(edge.id) && edge.side === "opens") passages.add(edge.id);
      return passages.size === 0;
    });
    return staying.filter((each) => !isMoved(each.marker) && !(mayBeRow && this.tables.isOfColumn(each)));
  }

  /** The elements that a piece of a split ends, innermost first, and those that it starts, outermost first. */
  halvesOf(split: Entry): [ended: Cursor[], started: Cursor[]] {
    const { from, to } = rangeOf(this.markers, split);
    const { depth } = commonParent(this.root, from, to);
    const cutAt = (pos: number): Cursor[] =>
      [...commonParent(this.root, pos, pos).ancestry()].filter((node) => node.depth > depth);
    return [cutAt(from), cutAt(to).reverse()];
  }

  /** The tags of splits nest like brackets turned round. */
  private findCuts(): void {
    const waiting: Cursor[] = [];
    for (const split of this.changes.filter((entry) => !entry.held && isSplit(entry))) {
      const [ended, started] = this.halvesOf(split);
      waiting.push(...ended);
      for (const second of started) {
        const first = waiting.at(-1)?.tag.name === second.tag.name ? waiting.pop() : undefined;
        if (first) this.cuts.set(first.pos, { split, first, second });
      }
    }
  }

  private findPassages(): void {
    const open = new Map<string, number>();
    this.changes.forEach((entry, index) => {
      const edge = edgeOf(entry.marker);
      if (!edge) return;
      const name = `${entry.group} ${edge.id}`;
      const first = open.get(name);
      if (first === undefined) open.set(name, index);
      else this.passages.set(name, { change: this.changes[first]!, first, last: index });
    });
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
    const live = changesTouching(markers, content).filter(({ held }) => !held);
    return { changes: this.unfolded(live, new Set()), mayBeRow: isRow(opened) };
  }

  private heldInside(entry: Entry): Inside {
    const { by, source } = entry.held!;
    const opened = isBalanced(source)
      ? undefined
      : openedElements(by.marker).find(({ opener }) => opener === slotOf(entry));
    return { changes: opened ? this.returningWith(by, new Set(), opened.content) : [], mayBeRow: true };
  }

  /** The changes, and after each deletion those that rejecting it brings back. */
  private unfolded(changes: readonly Entry[], seen: Set<Enclosure>): Entry[] {
    return changes.flatMap((each) =>
      each.kind === "delete" ? [each, ...this.returningWith(each, seen)] : each,
    );
  }

  /** What a deletion holds between two of its markers, and what lies in the passages that go back there. */
  private returningWith(
    deletion: Entry,
    seen: Set<Enclosure>,
    { start, end } = { start: 0, end: Infinity },
  ): Entry[] {
    const held = (this.held.get(deletion) ?? [])
      .filter((each) => start <= slotOf(each) && slotOf(each) < end)
      .map((each) => ({ slot: slotOf(each), changes: [each] }));
    const places = placesIn(deletion.marker).flatMap(({ id, slot }) => {
      const passage = this.passages.get(`${deletion.group} ${id}`);
      if (!passage || slot < start || slot > end || seen.has(passage)) return [];
      seen.add(passage);
      const within = this.changes.slice(passage.first + 1, passage.last);
      return { slot, changes: within.filter((each) => each.held?.by === passage.change.held?.by) };
    });
    const inOrder = [...places, ...held].sort((a, b) => a.slot - b.slot);
    return this.unfolded(
      inOrder.flatMap(({ changes }) => changes),
      seen,
    );
  }
}
