/**
 * Which changes have to be decided together. A change that was made on top of another may *rest* on it:
 * accepting it then accepts the earlier one, and rejecting the earlier one rejects it. So no order of
 * decisions leads to a text that another order could not give.
 */
import type { Cursor, Markers } from "../../model/index.ts";
import { contentOf, edgeOf, type Entry, isBalanced, isMoved, placesIn } from "../../review/index.ts";
import type { TableVocabulary } from "../tables/index.ts";
import { AttributeRests } from "./attribute-rests.ts";
import { ChangeMap } from "./change-map.ts";
import { groupOf, noting, type Resting } from "./changes.ts";
import { moveRests } from "./move-rests.ts";
import { Replacements } from "./replacements.ts";
import { splitRests } from "./split-rests.ts";

export type Verdict = "accept" | "reject";

export class Dependencies {
  private readonly map: ChangeMap;
  private readonly needs = { accept: new Map<Entry, Entry[]>(), reject: new Map<Entry, Entry[]>() };

  constructor(root: Cursor, markers: Markers, tables: TableVocabulary | undefined) {
    const map = (this.map = new ChangeMap(root, markers, tables));
    const attributes = new AttributeRests(root, markers, map.changes);
    const replacements = new Replacements(root, markers, map.changes);
    this.note(holders(map));
    this.note(splitRests(map));
    this.note(moveRests(map, attributes));
    this.note(map.tables.rests());
    this.note(attributes.ofCuts([...map.cuts.values()]));
    this.note(attributes.ofTwins((element) => map.creatorOf(element)));
    this.note(attributes.ofDerived((change) => map.partsOf(change).some(({ kind }) => kind !== "attribute")));
    this.note(replacements.rests());
    this.note(replacements.halves((entry) => this.needs.accept.has(entry) || this.needs.reject.has(entry)));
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
      const parts = done.has(groupOf(entry)) ? [] : this.partsOf(entry);
      done.add(groupOf(entry));
      const inside = verdict === "reject" ? this.map.inside(entry) : [];
      for (const list of [parts, this.needs[verdict].get(entry) ?? [], inside])
        list.forEach((each) => all.add(each));
    }
    return this.map.changes.filter((entry) => all.has(entry));
  }

  private note(rests: Iterable<Resting>): void {
    for (const [later, earlier] of rests) {
      noting(this.needs.accept, later, earlier);
      noting(this.needs.reject, earlier, later);
    }
  }
}

/** A deletion rests on a change that it holds, unless that can be rejected inside it. */
function* holders(map: ChangeMap): Generator<Resting> {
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
