/**
 * Myers' algorithm. After `d` edits, a path ends on one of `d + 1` diagonals, and only the path that has come
 * furthest on each matters. Those ends are kept as a triangle of numbers, from which the way back can be read.
 *
 * The `diff` package finds the same pairs, but makes objects at each step. Two books with every word changed take
 * fifty thousand comparisons, and there it was a third of the time.
 */

/** An index in the one list, and an index in the other. */
export type Pair = readonly [number, number];

const UNREACHED = -1;

/** For each number of edits, and each number of removals among them, how much of the first list is used up. */
let ends = new Int32Array(0);

const rowOf = (edits: number): number => (edits * (edits + 1)) / 2;

/** The most items that the lists share, in order. Undefined if more than `most` would be left over. */
export function longestCommon<Key>(
  one: readonly Key[],
  other: readonly Key[],
  most: number,
): Pair[] | undefined {
  if (ends.length < rowOf(most + 1)) ends = new Int32Array(rowOf(most + 1));

  /** Where the path stands in the first list after its last edit, if that is an addition. */
  function afterAdding(edits: number, removals: number): number {
    const a = removals < edits ? ends[rowOf(edits - 1) + removals]! : UNREACHED;
    return a + edits - 2 * removals <= other.length ? a : UNREACHED;
  }

  function afterRemoving(edits: number, removals: number): number {
    const a = removals > 0 ? ends[rowOf(edits - 1) + removals - 1]! : UNREACHED;
    return a !== UNREACHED && a < one.length ? a + 1 : UNREACHED;
  }

  function wayBack(lastEdits: number, lastRemovals: number): Pair[] {
    const pairs: Pair[] = [];
    for (let edits = lastEdits, removals = lastRemovals; edits >= 0; edits--) {
      const added = afterAdding(edits, removals);
      const start = Math.max(added, afterRemoving(edits, removals), 0);
      for (let a = ends[rowOf(edits) + removals]! - 1; a >= start; a--)
        pairs.push([a, a + edits - 2 * removals]);
      if (start !== added) removals--;
    }
    return pairs.reverse();
  }

  for (let edits = 0; edits <= most; edits++) {
    for (let removals = 0; removals <= edits; removals++) {
      let a = edits === 0 ? 0 : Math.max(afterAdding(edits, removals), afterRemoving(edits, removals));
      let b = a + edits - 2 * removals;
      if (a !== UNREACHED) for (; a < one.length && b < other.length && one[a] === other[b]; a++) b++;
      ends[rowOf(edits) + removals] = a;
      if (a === one.length && b === other.length) return wayBack(edits, removals);
    }
  }
  return undefined;
}
