/** A move is a removal and an inserted copy. The markers that were inside the moved elements go along. */
import type { Node } from "prosemirror-model";
import { type Progressing, waitFor } from "../base/index.ts";
import type { Copy } from "../edit/index.ts";
import { type Cursor, idOf, type Marker, Markers, placeAt, type Placed } from "../model/index.ts";
import { isEnd, isStart, partnersOf } from "./markup.ts";
import { serialOf } from "./pairs.ts";

/** A marker whose element was removed, with its place in that element. */
export interface Stranded {
  readonly marker: Marker;
  readonly parent: Node;
  readonly offset: number;
}

/** `placed` lie in content that is being removed from `holder`. */
export function strandedIn(holder: Cursor, placed: readonly Placed[]): Stranded[] {
  return placed.flatMap(({ pos, marker }) => {
    const { node, contentStart } = placeAt(holder, pos).parent;
    return node === holder.node ? [] : { marker, parent: node, offset: pos - contentStart };
  });
}

export function carryIntoCopies(
  markers: Markers,
  root: Cursor,
  stranded: readonly Stranded[],
  copies: readonly Copy[],
): Markers {
  const holders = new Set(stranded.map(({ parent }) => idOf(parent)));
  const starts = new Map<number, number>();
  function* visit({ original, copy, pos }: Copy): Progressing<void> {
    let start = pos;
    for (const [index, node] of copy.content.entries()) {
      const [source, at] = [original.maybeChild(index), start];
      start += node.nodeSize;
      if (node.isText || source?.nodeSize !== node.nodeSize) continue;
      const present = holders.has(idOf(source)) && at < root.contentEnd && placeAt(root, at).after?.node;
      if (present && idOf(present) === idOf(node) && present.nodeSize === node.nodeSize)
        starts.set(idOf(source), at + 1);
      if (source.childCount > 1 || source.firstChild?.isText === false)
        yield* visit({ original: source.content, copy: node.content, pos: at + 1 });
      if (index % 16 === 0) yield at / root.contentEnd;
    }
  }
  const size = copies.reduce((sum, { copy }) => sum + copy.size, 0);
  const homes = waitFor("homes", size, function* () {
    for (const copy of copies) yield* visit(copy);
    return stranded.map(({ parent, offset }) => (starts.get(idOf(parent)) ?? NaN) + offset);
  });

  const arrivals = stranded.flatMap(({ marker }, index) =>
    homes[index]! >= 0 ? { marker, pos: homes[index]! } : [],
  );
  const partners = partnersOf(Markers.of(arrivals));
  const whole = arrivals.filter(
    ({ marker }, index) => !(isStart(marker) || isEnd(marker)) || partners[index]! >= 0,
  );
  const keepsOrder = whole.every(({ pos }, index) => pos >= (whole[index - 1]?.pos ?? 0));
  if (whole.length === 0 || !keepsOrder) return markers;
  // Comments and highlights are still in the table, where their content was.
  const leaving = new Set(
    whole.flatMap(({ marker }) => (marker.kind === "insertEnd" ? [] : serialOf(marker))),
  );
  const staying = markers.slice(0, markers.length).filter(({ marker }) => !leaving.has(serialOf(marker)));
  return Markers.of([...staying, ...whole].sort((a, b) => a.pos - b.pos));
}
