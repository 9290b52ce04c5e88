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
