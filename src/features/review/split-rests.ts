/** A split's tags make sense only together, and only with the element that they part. */
import { firstIndex } from "../../base/index.ts";
import { placeAt } from "../../model/index.ts";
import { type Entry, insertionTypeOf, openedElements } from "../../review/index.ts";
import { type ChangeMap, isNewContent, isSplit, slotOf, type Stretch } from "./change-map.ts";
import { bothWays, rangeOf, type Resting } from "./changes.ts";

export function* splitRests(map: ChangeMap): Generator<Resting> {
  yield* splits(map);
  yield* heldSplits(map);
  yield* halves(map);
  yield* partings(map, [...map.passages.values(), ...surrounds(map)]);
}

/** A split rests on the changes that gave it the elements to split. */
function* splits(map: ChangeMap): Generator<Resting> {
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
function* heldSplits(map: ChangeMap): Generator<Resting> {
  for (const [deletion, held] of map.held) {
    if (!held.some(isSplit)) continue;
    const bySlot = new Map(held.map((entry) => [slotOf(entry), entry]));
    for (const { opener, splits } of openedElements(deletion.marker))
      if (isNewContent(bySlot.get(opener)!))
        for (const split of splits) yield [bySlot.get(split)!, bySlot.get(opener)!];
  }
}

/** An author who takes out all between two splits leaves the end tags of one and the start tags of the other. They are one split now. */
function* halves(map: ChangeMap): Generator<Resting> {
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
    else for (const other of open.splice(0)) yield* bothWays(split, other);
  }
}

/** A move, or new tags, rest on a split of which they took in only one end. */
function* partings(map: ChangeMap, stretches: readonly Stretch[]): Generator<Resting> {
  const pieces = map.changes.flatMap((split, index) => {
    const gain = stretches.length > 0 && isSplit(split) ? map.depthGainOf(split) : 0;
    return gain === 0 ? [] : { split: map.partsOf(split)[0]!, index, gain };
  });
  for (const { change, first, last, splitBy } of stretches) {
    const gains = new Map<Entry, number>();
    for (const { split, index, gain } of pieces) {
      if (index <= first || index >= last || split === splitBy) continue;
      gains.set(split, (gains.get(split) ?? 0) + gain);
      // It starts an element that it ended before the stretch.
      if (gains.get(split)! > 0) yield [change, split];
    }
    for (const [split, gain] of gains) if (gain < 0) yield [change, split];
  }
}

function surrounds(map: ChangeMap): Stretch[] {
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
