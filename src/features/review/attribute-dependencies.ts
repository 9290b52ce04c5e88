/**
 * An element's attributes decide who reads its content. So where an edit copies a pending value, or puts
 * content under it, rejecting the value alone would show or hide text against everybody's will.
 */
import { addTo } from "../../base/index.ts";
import { type Cursor, type Markers, placeAt } from "../../model/index.ts";
import type { Entry } from "../../review/index.ts";
import type { Cut } from "./change-map.ts";
import { rangeOf, type Dependency, timeOf } from "./changes.ts";

export class AttributeDependencies {
  /** By the position of their element. An id names only that element, so its changes are left out. */
  private readonly changes = new Map<number, Entry[]>();

  constructor(
    private readonly root: Cursor,
    markers: Markers,
    changes: readonly Entry[],
  ) {
    for (const entry of changes)
      if (entry.kind === "attribute" && !entry.held && !/^(xml:)?id$/.test(entry.attribute!))
        addTo(this.changes, rangeOf(markers, entry).from, entry);
  }

  /** A split depends on the values that it copied, and a value that only one half has depends on the split. */
  *ofCuts(cuts: readonly Cut[]): Generator<Dependency> {
    const copied = new Map<number, Entry[]>();
    for (const { split, first, second } of this.changes.size > 0 ? cuts : []) {
      for (const change of [...this.at(first), ...(copied.get(first.pos) ?? [])]) {
        const age = timeOf(split) - timeOf(change);
        const isCopied = age > 0 || (!(age < 0) && haveSameValue(first, second, change));
        if (isCopied) addTo(copied, second.pos, change);
        yield isCopied ? [split, change] : [change, split];
      }
      for (const change of this.at(second))
        yield timeOf(change) < timeOf(split) ? [split, change] : [change, split];
    }
  }

  /** So does a new element beside its like, as Enter makes it. `creatorOf` gives the insertion that made one. */
  *ofTwins(creatorOf: (element: Cursor) => Entry | undefined): Generator<Dependency> {
    for (const [pos, changes] of this.changes) {
      const element = placeAt(this.root, pos).after;
      for (const side of ["previousSibling", "nextSibling"] as const) {
        for (let twin = element?.[side]; twin && twin.tag.name === element!.tag.name; twin = twin[side]) {
          const creator = creatorOf(twin);
          if (!creator) break;
          for (const change of changes)
            if (!(timeOf(creator) < timeOf(change)) && haveSameValue(element!, twin, change))
              yield [creator, change];
        }
      }
    }
  }

  /** A join or a move depends on the values of an element that it brought content into. */
  *ofArrival(insertion: Entry, element: Cursor): Generator<Dependency> {
    for (const change of this.at(element))
      if (!(timeOf(insertion) < timeOf(change))) yield [insertion, change];
  }

  /** A value that an operation worked out from a pending one, such as the widths of the columns that are left. */
  *ofDerived(isSideEffect: (change: Entry) => boolean): Generator<Dependency> {
    for (const changes of this.changes.values())
      for (const [index, change] of changes.entries())
        if (changes[index + 1]?.layer === change.layer! + 1 && isSideEffect(change))
          yield [change, changes[index + 1]!];
  }

  private at({ pos }: Cursor): readonly Entry[] {
    return this.changes.get(pos) ?? [];
  }
}

const haveSameValue = (one: Cursor, other: Cursor, { attribute }: Entry): boolean =>
  one.attribute(attribute!) === other.attribute(attribute!);
