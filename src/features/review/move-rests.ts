/** What ties a move to other changes. Joins and indents are moves too. */
import { commonParent } from "../../model/index.ts";
import { edgeOf, type Entry, isMoved } from "../../review/index.ts";
import type { AttributeRests } from "./attribute-rests.ts";
import type { ChangeMap } from "./change-map.ts";
import { groupOf, rangeOf, type Resting, timeOf } from "./changes.ts";

export function* moveRests(map: ChangeMap, attributes: AttributeRests): Generator<Resting> {
  yield* crossings(map);
  yield* arrivals(map, attributes);
  yield* tenants(map);
}

/** A move rests on an earlier one that it tore in two. */
function* crossings(map: ChangeMap): Generator<Resting> {
  const passages = [...map.passages.values()].sort((a, b) => a.first - b.first);
  const idOf = ({ marker }: Entry): number => Number(edgeOf(marker)!.id);
  for (const [index, { change, last }] of passages.entries()) {
    for (let next = index + 1; next < passages.length && passages[next]!.first < last; next++) {
      const other = passages[next]!.change;
      if (passages[next]!.last > last) yield idOf(change) > idOf(other) ? [change, other] : [other, change];
    }
  }
}

/** A move rests on the attributes of the elements that it entered. */
function* arrivals(map: ChangeMap, attributes: AttributeRests): Generator<Resting> {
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

/** The elements that a move made mean nothing without what it moved, so whatever was done in them since rests on it. */
function* tenants(map: ChangeMap): Generator<Resting> {
  for (const parts of map.groups.values()) {
    if (!parts.some(({ marker }) => edgeOf(marker))) continue;
    for (const piece of parts)
      for (const change of map.inside(piece))
        if (groupOf(change) !== groupOf(piece) && !(timeOf(change) < timeOf(piece))) yield [change, piece];
  }
}
