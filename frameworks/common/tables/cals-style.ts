/** The alignment and the lines that a CALS entry inherits, in the order that the table model gives. */
import type { TableElement } from "../../../src/features/tables/index.ts";
import { valueOf } from "./values.ts";

type Sources = readonly (TableElement | undefined)[];

function first(name: string, sources: Sources): string {
  for (const source of sources) {
    const value = source && valueOf(source, name);
    if (value) return value;
  }
  return "";
}

/** `specs` are the entry's `spanspec` and the `colspec` of its first column. */
export function entryStyle(entry: TableElement, specs: Sources, tgroup: TableElement): string {
  const row = entry.parent;
  const outer = [...specs, tgroup, tgroup.parent];
  // No browser aligns on a character. Figures with as many decimals line up at the right.
  const align = first("align", [entry, ...specs, tgroup]).replace("char", "right");
  const valign = first("valign", [entry, row, row?.parent]);
  return [
    /^(left|right|center|justify)$/.test(align) && `text-align:${align}`,
    /^(top|middle|bottom)$/.test(valign) && `vertical-align:${valign}`,
    first("colsep", [entry, ...outer]) === "0" && "border-inline-end-style:none",
    first("rowsep", [entry, row, ...outer]) === "0" && "border-block-end-style:none",
  ]
    .filter(Boolean)
    .join(";");
}
