/** The `colspec` elements of a `tgroup`, or of a head or foot that has its own. */
import type { Cursor, Parts, Plan, ReportFault, Shape, TableElement } from "tagwright/framework";
import { countChange, countOf, plannedWidths, valueOf } from "./values.ts";

/** The children before the first row, so that a long table is not read to its end. */
export function specsIn<Element extends TableElement>(holder: Element, name: string): Element[] {
  const specs: Element[] = [];
  for (const child of holder.childElements()) {
    if (child.tag.localName === name) specs.push(child);
    else if (/^(row|thead|tfoot|tbody)$/.test(child.tag.localName)) break;
  }
  return specs;
}

/** By column; a column may have none. */
export function colspecsOf<Element extends TableElement>(
  holder: Element,
  report?: ReportFault,
): (Element | undefined)[] {
  const specs: (Element | undefined)[] = [];
  const names = new Set<string>();
  let column = -1;
  for (const element of specsIn(holder, "colspec")) {
    column = (countOf(element, "colnum", 1, report) ?? column + 2) - 1;
    if (specs[column]) report?.({ element, message: `Column ${column + 1} already has a \`colspec\`.` });
    while (specs[column]) column++;
    specs[column] = element;
    const name = valueOf(element, "colname");
    if (name && names.has(name))
      report?.({ element, attribute: "colname", message: `Another column is already named “${name}”.` });
    if (name) names.add(name);
  }
  return Array.from(specs);
}

export const namesOf = (specs: readonly (TableElement | undefined)[]): (string | undefined)[] =>
  specs.map((spec) => spec && valueOf(spec, "colname"));

/** One holder's `colspec` elements under a plan. They are added only once something needs them. */
export class PlannedColspecs {
  readonly names: (string | undefined)[];
  private readonly old: (Cursor | undefined)[];
  private readonly specs: (Cursor | undefined)[];
  private needsAll: boolean;

  constructor(
    private readonly holder: Cursor,
    private readonly plan: Plan,
  ) {
    const { columns, grid } = plan;
    const old = (this.old = colspecsOf(holder));
    const spare = old.slice(grid.width);
    this.specs = [...columns.map(({ origin }) => (origin === undefined ? undefined : old[origin])), ...spare];
    this.names = namesOf(this.specs).map((name, column, all) =>
      all.indexOf(name) === column ? name : undefined,
    );
    const wasComplete = old.length >= grid.width && old.every(Boolean);
    this.needsAll = wasComplete || (holder.pos === grid.table.pos && columns.some(({ width }) => width));
  }

  nameOf(column: number): string {
    if (!this.specs[column]) this.needsAll = true;
    return (this.names[column] ??= this.unusedName(column));
  }

  parts(): Parts {
    const { old, plan } = this;
    const hasWidths =
      this.holder.pos === plan.grid.table.pos || old.some((spec) => spec?.attribute("colwidth"));
    const widths = hasWidths ? plannedWidths(plan) : [];
    const isNumbered = old.some((spec) => spec?.attribute("colnum"));
    const isNamed = old.length === 0 || this.names.some(Boolean) || namesOf(old).some(Boolean);
    const exists = (column: number): boolean =>
      column < 0 || this.specs[column] !== undefined || (this.needsAll && column < plan.columns.length);
    const wanted = this.specs.flatMap((origin, column): Shape[] => {
      if (!exists(column)) return [];
      const hasNumber =
        !exists(column - 1) || (origin ? origin.attribute("colnum") !== undefined : isNumbered);
      const name = this.names[column] ?? (!origin && isNamed ? this.nameOf(column) : undefined);
      const attributes = {
        colname: origin && name === valueOf(origin, "colname") ? undefined : (name ?? null),
        colnum: hasNumber ? countChange(origin, "colnum", column + 1) : undefined,
        colwidth: origin ? plan.columns[column]?.width : widths[column],
      };
      return [{ origin, name: "colspec", attributes }];
    });
    return { old: specsIn(this.holder, "colspec"), wanted };
  }

  /** In the style of the other names, and never one that a deleted column had. */
  private unusedName(column: number): string {
    const used = [...namesOf(this.old), ...namesOf(colspecsOf(this.plan.grid.table)), ...this.names];
    const stem = used.map((name) => /^(.*\D)\d+$/.exec(name ?? "")?.[1]).find(Boolean) ?? "c";
    let number = column + 1;
    while (used.includes(`${stem}${number}`)) number++;
    return `${stem}${number}`;
  }
}
