/** A move is a removal and an inserted copy. The markers that were inside the moved elements go along. */
import type { Node } from "prosemirror-model";
import type { Copy } from "../edit/index.ts";
import { idOf, type Marker, Markers, type Placed } from "../model/index.ts";
import { isEnd, isStart, partnersOf } from "./markup.ts";
import { serialOf } from "./pairs.ts";

/** A marker whose element was removed, with its place in that element. */
export interface Stranded {
  readonly marker: Marker;
  readonly parent: Node;
  readonly offset: number;
}

/** `placed` are at positions in `doc`, from which the content of `holder` around them is being removed. */
export function strandedIn(doc: Node, holder: Node, placed: readonly Placed[]): Stranded[] {
  return placed.flatMap(({ pos, marker }) => {
    const { parent, parentOffset } = doc.resolve(pos);
    return parent === holder ? [] : { marker, parent, offset: parentOffset };
  });
}

export function carryIntoCopies(
  markers: Markers,
  doc: Node,
  stranded: readonly Stranded[],
  copies: readonly Copy[],
): Markers {
  const starts = new Map<number, number>();
  const visit = ({ original, copy, pos }: Copy): void =>
    copy.forEach((node, offset, index) => {
      const source = original.maybeChild(index);
      if (node.isText || source?.nodeSize !== node.nodeSize) return;
      const present = pos + offset < doc.content.size && doc.nodeAt(pos + offset);
      if (present && idOf(present) === idOf(node) && present.nodeSize === node.nodeSize)
        starts.set(idOf(source), pos + offset + 1);
      visit({ original: source.content, copy: node.content, pos: pos + offset + 1 });
    });
  copies.forEach(visit);

  const arrivals = stranded.flatMap(({ marker, parent, offset }) =>
    starts.has(idOf(parent)) ? { marker, pos: starts.get(idOf(parent))! + offset } : [],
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
