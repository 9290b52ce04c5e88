/** Attribute values that the table models share. */
import { type Plan, type ReportFault, shareOf, type TableElement } from "tagwright/framework";

/** HTML's own limit on a span of columns. */
const MAX_COLUMNS = 1000;

/** An empty value counts as absent, and so does DITA's request for the value of a conref's target. */
export function valueOf(element: TableElement, name: string): string | undefined {
  const value = element.attribute(name)?.trim();
  return value && value !== "-dita-use-conref-target" ? value : undefined;
}

export function countOf(
  element: TableElement,
  attribute: string,
  min: number,
  report?: ReportFault,
  max = MAX_COLUMNS,
): number | undefined {
  const value = valueOf(element, attribute);
  if (value === undefined) return undefined;
  const count = /^\+?\d+$/.test(value) ? Number(value) : -1;
  if (count >= min && count <= max) return count;
  const wanted = count > max ? `${max} at most` : `a whole number from ${min} up`;
  report?.({ element, attribute, message: `\`${attribute}\` must be ${wanted}, not “${value}”.` });
  return undefined;
}

/** What to do to a count so that it says `wanted`: nothing if it does, and null where `usual` needs no saying. */
export function countChange(
  element: TableElement | undefined,
  attribute: string,
  wanted: number,
  usual?: number,
): string | null | undefined {
  const written = element && valueOf(element, attribute);
  if ((written === undefined ? usual : Number(written)) === wanted) return undefined;
  return wanted === usual ? null : String(wanted);
}

/** Each planned column's width. Among shares, a new column gets an average one. */
export function plannedWidths({ columns, grid }: Plan): (string | undefined)[] {
  const { widths } = grid.layout;
  const shares = widths.flatMap((width) => shareOf(width) ?? []);
  const average = shares.reduce((sum, share) => sum + share, 0) / shares.length;
  const usual = shares.length > 0 ? `${Math.max(Math.round(average), 1)}*` : undefined;
  return columns.map(({ origin, width }) =>
    width !== undefined ? (width ?? undefined) : origin === undefined ? usual : widths[origin],
  );
}
