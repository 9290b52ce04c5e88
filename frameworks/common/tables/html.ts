/** HTML tables, as DocBook has them. */
import type {
  Attributes,
  CellLayout,
  Cursor,
  Parts,
  Plan,
  PlannedCell,
  ReportFault,
  Shape,
  Sheet,
  TableElement,
  TableModel,
  TableRole,
} from "tagwright/framework";
import { element } from "../markup.ts";
import { countChange, countOf, plannedWidths } from "./values.ts";

const ROLES = new Map<string, TableRole>([
  ["thead", "head"],
  ["tbody", "body"],
  ["tfoot", "foot"],
  ["tr", "row"],
  ["td", "cell"],
  ["th", "cell"],
]);

export function htmlSpans(cell: TableElement, report?: ReportFault): CellLayout {
  const rowspan = countOf(cell, "rowspan", 0, report, Infinity) ?? 1;
  return { colspan: countOf(cell, "colspan", 0, report) || 1, rowspan: rowspan || Infinity };
}

export const htmlSpanChanges = ({ origin, colspan, rowspan }: PlannedCell): Attributes => ({
  colspan: countChange(origin, "colspan", colspan, 1),
  rowspan: countChange(origin, "rowspan", rowspan, 1),
});

function specsIn<Element extends TableElement>(holder: Element): Element[] {
  const specs: Element[] = [];
  for (const child of holder.childElements()) {
    if (ROLES.has(child.tag.localName)) break;
    if (/^col(group)?$/.test(child.tag.localName)) specs.push(child);
  }
  return specs;
}

/** For each column: the `col` or empty `colgroup` that describes it, and the `colgroup` around that. */
function columnsOf<Element extends TableElement>(table: Element): { spec?: Element; group?: Element }[] {
  return specsIn(table).flatMap((outer) => {
    const inner = specsIn(outer);
    const columns = inner.length > 0 ? inner.map((spec) => ({ spec, group: outer })) : [{ spec: outer }];
    return columns.flatMap((column) => Array(countOf(column.spec, "span", 1) ?? 1).fill(column));
  });
}

/** Neighbours that belong together. */
function runsOf<Item>(items: readonly Item[], areOne: (a: Item, b: Item) => boolean): Item[][] {
  const runs: Item[][] = [];
  for (const item of items) {
    if (runs.length > 0 && areOne(runs.at(-1)![0]!, item)) runs.at(-1)!.push(item);
    else runs.push([item]);
  }
  return runs;
}

function plannedColumns(plan: Plan): Parts {
  const { table } = plan.grid;
  const old = columnsOf(table);
  const widths = plannedWidths(plan);
  let group = old[0]?.group;
  const columns = plan.columns.map(({ origin = -1 }, index) => {
    if (old[origin]) group = old[origin].group;
    return { spec: old[origin]?.spec, group, width: widths[index] };
  });
  if (old.length < plan.grid.width)
    while (columns.length > 0 && !columns.at(-1)!.spec && !columns.at(-1)!.width) columns.pop();

  // An element whose columns are parted stays with the first of them, and the others get a copy.
  const used = new Set<Cursor>();
  const shapeOf = (origin: Cursor | undefined, name: string, attributes: Attributes): Shape => {
    if (origin && !used.has(origin)) {
      used.add(origin);
      return { origin, attributes };
    }
    const copied = origin?.tag.attributes.filter(({ localName }) => localName !== "id") ?? [];
    return {
      name,
      attributes: { ...Object.fromEntries(copied.map((each) => [each.name, each.value])), ...attributes },
    };
  };
  const leaves = (run: typeof columns, name: string): Shape[] =>
    runsOf(run, (a, b) => a.spec !== undefined && a.spec === b.spec && a.width === b.width).map((same) => {
      const { spec, width } = same[0]!;
      return shapeOf(spec, name, { span: countChange(spec, "span", same.length, 1), width: width ?? null });
    });
  const wanted = runsOf(columns, (a, b) => a.group === b.group).flatMap((run): Shape[] => {
    const { group } = run[0]!;
    if (!group) return leaves(run, specsIn(table)[0]?.tag.localName ?? "col");
    const shape = shapeOf(group, "colgroup", {});
    return [{ ...shape, parts: { old: shape.origin ? specsIn(group) : [], wanted: leaves(run, "col") } }];
  });
  return { old: specsIn(table), wanted };
}

export const HTML: TableModel = {
  kind: "html",
  canSpan: true,
  usesPercentages: true,
  names: { headGroup: "thead", row: "tr", headRow: "tr", cell: "td", headCell: "th" },
  roleOf: ({ tag }) => ROLES.get(tag.localName),
  layout: (table, report) => ({
    widths: columnsOf(table).map(({ spec }) => spec?.attribute("width")),
    cell: (cell) => htmlSpans(cell, report),
  }),
  writer(plan) {
    const { table, width } = plan.grid;
    const isUnchanged =
      plan.columns.length === width &&
      plan.columns.every((each, index) => each.origin === index && each.width === undefined);
    return {
      attributes: {},
      cell: (cell) => ({ attributes: htmlSpanChanges(cell) }),
      columns: (holder) => (holder === table && !isUnchanged ? plannedColumns(plan) : undefined),
    };
  },
  frames: { all: "box", topbot: "hsides", sides: "vsides", top: "above", bottom: "below", none: "void" },
  rules: ({ rows, columns }) => ({
    table: { rules: rows ? (columns ? "all" : "rows") : columns ? "cols" : "none" },
  }),
};

/** The content of a new table. */
export function htmlRows({ rows, headerRows, widths = [] }: Sheet): string {
  const written = rows.map((cells, row) => {
    const name = row < headerRows ? "th" : "td";
    const content = cells.map(({ content, colspan, rowspan }) =>
      element(name, content, {
        colspan: colspan > 1 && String(colspan),
        rowspan: rowspan > 1 && String(rowspan),
      }),
    );
    return element("tr", content.join(""));
  });
  const cols = widths.some(Boolean) ? widths.map((width) => element("col", "", { width })).join("") : "";
  const head = headerRows > 0 ? element("thead", written.slice(0, headerRows).join("")) : "";
  return cols + head + element("tbody", written.slice(headerRows).join(""));
}
