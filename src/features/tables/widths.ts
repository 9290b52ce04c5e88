/** The 2 of `2*`; undefined for a width that is not a share of the table's. */
export function shareOf(width: string | null | undefined): number | undefined {
  const match = /^\s*([\d.]*)\s*\*/.exec(width ?? "");
  return match ? Number(match[1] || 1) || undefined : undefined;
}

/** Turns widths such as `2*`, `30%` and `1.5in` into CSS. Undefined fits the content. */
export function cssWidths(written: readonly (string | undefined)[]): (string | undefined)[] {
  const total = written.reduce((sum, width) => sum + (width === undefined ? 1 : (shareOf(width) ?? 0)), 0);
  return written.map((width) => {
    const share = shareOf(width);
    if (share !== undefined) return `${((100 * share) / total).toFixed(2)}%`;
    const [, number, unit] = /^\s*([\d.]+)\s*(px|pt|pi|cm|mm|in|em|%)?\s*$/i.exec(width ?? "") ?? [];
    return number && `${number}${unit?.toLowerCase().replace("pi", "pc") ?? "px"}`;
  });
}

const rounded = (value: number): number => Number(value.toPrecision(3));

/**
 * The widths to write after the line that follows a column was dragged, given each column's new size on
 * the screen. Two neighbours in one unit share what they had, and the rest stay as written (undefined).
 */
export function draggedWidths(
  written: readonly (string | undefined)[],
  pixels: readonly number[],
  column: number,
  shareUnit: string,
): (string | undefined)[] {
  const [first, second] = [column, column + 1].map((index) =>
    /^\s*([\d.]*)\s*([*%]|[a-z]*)\s*$/.exec(written[index] || "?"),
  );
  if (!first || !second || first[2] !== second[2]) {
    const total = pixels.reduce((sum, each) => sum + each, 0);
    return pixels.map((each) => `${Math.max(Math.round((100 * each) / total), 1)}${shareUnit}`);
  }
  const both = Number(first[1] || 1) + Number(second[1] || 1);
  const size = rounded((both * pixels[column]!) / (pixels[column]! + pixels[column + 1]!));
  return [...Array<undefined>(column), `${size}${first[2]}`, `${+(both - size).toFixed(4)}${first[2]}`];
}
