/**
 * Which changes have to be decided together. A change that was made on top of another may *rest* on it:
 * accepting it then accepts the earlier one, and rejecting the earlier one rejects it. So no order of
 * decisions leads to a text that another order could not give.
 */
import { commonParent, type Cursor, type Markers } from "../../model/index.ts";
import {
  contentOf,
  edgeOf,
  entriesOf,
  type Entry,
  insertionAt,
  insertionTypeOf,
  isBalanced,
  isChange,
  isMoved,
} from "../../review/index.ts";
import type { Range } from "../edit.ts";
import type { TableVocabulary } from "../tables/model.ts";
import { changesTouching, groupOf, isRow, rangeOf, type Resting } from "./changes.ts";
import { TableChanges } from "./table-changes.ts";

export type Verdict = "accept" | "reject";

const isNewContent = ({ kind, marker }: Entry): boolean => kind === "insert" && !isMoved(marker);

function noting<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}

export class Dependencies {
  readonly changes: readonly Entry[];
  private readonly groups = new Map<string, Entry[]>();
  private readonly needs = { accept: new Map<Entry, Entry[]>(), reject: new Map<Entry, Entry[]>() };
  private readonly tables: TableChanges;
  /** The document's passages, each with its first edge. */
  private readonly passages: { readonly edge: Entry; readonly last: number }[] = [];

  constructor(
    private readonly root: Cursor,
    private readonly markers: Markers,
    tables: TableVocabulary | undefined,
  ) {
    this.changes = entriesOf(markers).filter(isChange);
    for (const entry of this.changes) if (groupOf(entry)) noting(this.groups, groupOf(entry), entry);
    this.findPassages();
    this.tables = new TableChanges(root, markers, tables, this.changes);
    for (const [later, earlier] of [
      ...this.holders(),
      ...this.splits(),
      ...this.crossings(),
      ...this.tables.rests(),
    ]) {
      noting(this.needs.accept, later, earlier);
      noting(this.needs.reject, earlier, later);
    }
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

  private findPassages(): void {
    const open = new Map<string, Entry>();
    for (const entry of this.changes) {
      const edge = entry.held ? undefined : edgeOf(entry.marker);
      const first = edge && open.get(`${groupOf(entry)} ${edge.id}`);
      if (first) this.passages.push({ edge: first, last: entry.first });
      else if (edge) open.set(`${groupOf(entry)} ${edge.id}`, entry);
    }
  }

  /** A deletion rests on a change that it holds, unless that can be rejected inside it. */
  private *holders(): Generator<Resting> {
    for (const entry of this.changes) {
      if (!entry.held || (entry.kind === "insert" && isMoved(entry.marker))) continue;
      const parts = this.partsOf(entry);
      for (let holder: Entry | undefined = entry.held.by; holder; holder = holder.held?.by) {
        if (parts.includes(holder) || this.tables.holdsCellOf(holder, entry)) continue;
        const isReplaced = this.partsOf(holder).some(({ kind }) => kind === "insert");
        const isNewText =
          parts.every(({ kind }) => kind === "insert") && !contentOf(holder.marker).includes("<");
        const isWithin = (part: Entry): boolean =>
          !!part.held && (part.held.by === holder || isWithin(part.held.by));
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
    const starts = new Map(
      this.changes.flatMap((entry) => (entry.held ? [] : [[entry.first, entry] as const])),
    );
    for (const split of this.changes) {
      if (split.held || split.kind !== "insert" || insertionTypeOf(split.marker) !== "split") continue;
      const { from, to } = rangeOf(markers, split);
      for (const half of commonParent(root, from, from).ancestry()) {
        if (half.end > to || !half.parent) break;
        const opener = starts.get(insertionAt(markers, markers.slotAfter(half.pos))?.start ?? -1);
        if (opener && isNewContent(opener) && insertionTypeOf(opener.marker) !== "split")
          yield [split, opener];
      }
    }
  }

  /** A move rests on an earlier one that it tore in two, and on a split whose halves it parted. */
  private *crossings(): Generator<Resting> {
    const depthAt = (pos: number): number => this.root.node.resolve(pos).depth;
    const halves = this.changes.filter((entry) => {
      if (entry.held || entry.kind !== "insert" || insertionTypeOf(entry.marker) !== "split") return false;
      const { from, to } = rangeOf(this.markers, entry);
      return depthAt(from) !== depthAt(to);
    });
    const idOf = ({ marker }: Entry): number => Number(edgeOf(marker)!.id);
    const passages = this.passages.toSorted((a, b) => a.edge.first - b.edge.first);
    for (const [index, { edge, last }] of passages.entries()) {
      for (const half of halves) if (edge.first < half.first && half.first < last) yield [edge, half];
      for (let next = index + 1; next < passages.length && passages[next]!.edge.first < last; next++) {
        const other = passages[next]!;
        if (other.last > last) yield idOf(edge) > idOf(other.edge) ? [edge, other.edge] : [other.edge, edge];
      }
    }
  }

  /** The changes in an element that starts in this piece of an insertion and ends in a later one. They go with it. */
  private inside(entry: Entry): Entry[] {
    const { root, markers } = this;
    if (entry.held || !isNewContent(entry) || !groupOf(entry) || insertionTypeOf(entry.marker) !== "plain")
      return [];
    const { from, to } = rangeOf(markers, entry);
    const { depth } = commonParent(root, from, to);
    const opened = commonParent(root, to, to).closest((node) => node.depth === depth + 1);
    if (!opened) return [];
    const isSplit = ({ contentEnd }: Cursor): boolean => {
      const start = markers.items[insertionAt(markers, markers.slotAfter(contentEnd))?.start ?? -1];
      return start !== undefined && insertionTypeOf(start) === "split";
    };
    let half = opened;
    while (isSplit(half) && half.nextSibling) half = half.nextSibling;
    const content: Range = { from: opened.contentStart, to: half.contentEnd };
    const returning = this.passages.filter(({ edge }) => groupOf(edge) === groupOf(entry));
    return changesTouching(markers, content).filter(
      (each) =>
        !each.held &&
        !(each.kind === "insert" && isMoved(each.marker)) &&
        !returning.some(({ edge, last }) => edge.first < each.first && each.first < last) &&
        !(isRow(opened) && this.tables.isOfColumn(each)),
    );
  }
}
