/** A new row takes part in the pending changes of its table's columns, so that it fits however they are decided. */
import type { Copy } from "../edit/index.ts";
import { type Cursor, type Marker, type Markers, placeAt, type Placed } from "../model/index.ts";
import type { Codec } from "../xml/index.ts";
import {
  contentOf,
  groupOf,
  INSERT_END,
  insertionAfter,
  insertionAt,
  isDeletion,
  markersAt,
} from "./markup.ts";
import { createMarker, type NewPairs, pairsOf } from "./pairs.ts";
import { tidy } from "./tidy.ts";
import { isElementStart, tagNameOf, tokenize } from "./tokens.ts";

/** A cell that an operation inserted, or the cells that it deleted in front of one. */
interface Part {
  readonly index: number;
  readonly marker: Marker;
}

export const isRow = (node: Cursor | undefined): node is Cursor => node?.style.display === "table-row";

/** Whether an element holds rows, of which the first has parts of a column's change. */
export function hasPendingColumns(markers: Markers, parent: Cursor): boolean {
  if (!/table$|^table-.*-group$/.test(parent.style.display)) return false;
  for (const child of parent.childElements()) if (isRow(child)) return partsIn(markers, child).length > 0;
  return false;
}

export function withPendingColumns(
  markers: Markers,
  root: Cursor,
  copies: readonly Copy[],
  codec: Codec,
): Markers {
  let table = markers;
  const isBare = ({ contentStart, contentEnd }: Cursor): boolean =>
    markers.slotBefore(contentStart) === markers.slotAfter(contentEnd);
  for (const { pos, copy } of copies) {
    const first = pos < root.contentEnd ? placeAt(root, pos).after : undefined;
    if (!isRow(first)) continue;
    const isNew = (row: Cursor): boolean => row.pos >= pos && row.end <= pos + copy.size;
    const rows = [...first.parent!.childElements()].filter(isRow);
    const others = rows.filter((row) => !isNew(row));
    const parts = commonParts(markers, others);
    for (const row of parts.length > 0 ? rows.filter(isNew) : [])
      if (isBare(row) && row.childCount === others[0]!.childCount)
        table = withParts(table, row, parts, codec);
  }
  return table;
}

/** The parts of the operations that did the same in every row. */
function commonParts(markers: Markers, rows: readonly Cursor[]): Part[] {
  const nameOf = ({ index, marker }: Part): string => `${index} ${marker.kind} ${groupOf(marker)}`;
  let parts = rows[0] ? partsIn(markers, rows[0]) : [];
  for (const row of rows) {
    if (parts.length === 0) break;
    const names = new Set(partsIn(markers, row).map(nameOf));
    const whole = new Set(
      parts.filter((part) => !names.has(nameOf(part))).map(({ marker }) => groupOf(marker)),
    );
    parts = parts.filter(({ marker }) => !whole.has(groupOf(marker)));
  }
  return parts;
}

function partsIn(markers: Markers, row: Cursor): Part[] {
  const starts = [...Array.from(row.children(), ({ pos }) => pos), row.contentEnd];
  const own = insertionAfter(markers, row.pos);
  // Joining and splitting cells change their spans, and are no changes of a column.
  const spans = starts.flatMap((pos) => markersAt(markers, pos)).filter(({ kind }) => kind === "attributes");
  const isOfColumn = (marker: Marker, group = groupOf(marker)): boolean =>
    !!group && group !== (own && groupOf(own)) && !spans.some(({ raw }) => raw.includes(group));
  return starts.flatMap((pos, index) => {
    const deletions = markersAt(markers, pos).filter(isDeletion);
    const insertion = pos < row.contentEnd ? insertionAfter(markers, pos) : undefined;
    return [...deletions, ...(insertion ? [insertion] : [])]
      .filter((marker) => isOfColumn(marker))
      .map((marker) => ({ index, marker }));
  });
}

function withParts(markers: Markers, row: Cursor, parts: readonly Part[], codec: Codec): Markers {
  const cells = [...row.children()];
  const slot = markers.slotBefore(row.contentStart);
  const own = markers.items[insertionAt(markers, slot)?.start ?? -1];
  const placed = parts.flatMap(({ index, marker }): Placed[] => {
    const { pos, end } = cells[index] ?? { pos: row.contentEnd, end: row.contentEnd };
    const who: NewPairs = Object.fromEntries(
      ["author", "timestamp", "tw_group"].map((name) => [name, pairsOf(marker).get(name)]),
    );
    const part: Placed[] =
      marker.kind === "delete"
        ? [{ pos, marker: createMarker("oxy_delete", { ...who, content: emptyCellsFor(marker) }, codec) }]
        : [
            { pos, marker: createMarker("oxy_insert_start", who, codec) },
            { pos: end, marker: INSERT_END },
          ];
    return own ? [{ pos, marker: INSERT_END }, ...part, { pos: part.at(-1)!.pos, marker: { ...own } }] : part;
  });
  return tidy(markers.splice(slot, slot, placed), row.contentStart, row.contentEnd);
}

/** As many cells as a deletion took, with nothing in them. */
function emptyCellsFor(deletion: Marker): string {
  let [depth, cells] = [0, ""];
  for (const token of tokenize(contentOf(deletion))) {
    if (depth === 0 && isElementStart(token)) cells += `<${tagNameOf(token)}/>`;
    depth += Number(token.kind === "start") - Number(token.kind === "end");
  }
  return cells;
}
