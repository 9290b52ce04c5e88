/** CALS tables, as DITA and DocBook have them. */
import type {
  Attributes,
  CellLayout,
  Cursor,
  Plan,
  ReportFault,
  Shape,
  Sheet,
  SheetCell,
  TableElement,
  TableLayout,
  TableModel,
  TableRole,
  TableWriter,
} from "tagwright/framework";
import { element } from "../markup.ts";
import { colspecsOf, namesOf, PlannedColspecs, specsIn } from "./cals-columns.ts";
import { countChange, countOf, valueOf } from "./values.ts";

const ROLES = new Map<string, TableRole>([
  ["thead", "head"],
  ["tbody", "body"],
  ["tfoot", "foot"],
  ["row", "row"],
  ["entry", "cell"],
  ["entrytbl", "cell"],
]);

type Span = Pick<CellLayout, "column" | "colspan">;
type Names = readonly (string | undefined)[];

/** The columns that an entry or a `spanspec` names. Of several lists of names, the first that has one counts. */
function spanOf(element: TableElement, lists: readonly Names[], report?: ReportFault): Span {
  const columnIn = (attribute: string): number | undefined => {
    const name = valueOf(element, attribute);
    if (name === undefined) return undefined;
    const column = lists.map((names) => names.indexOf(name)).find((index) => index >= 0);
    if (column === undefined) report?.({ element, attribute, message: `No column is named “${name}”.` });
    return column;
  };
  const [start, named, last] = ["namest", "colname", "nameend"].map(columnIn);
  const column = start ?? named;
  if (column === undefined || last === undefined) return { column, colspan: 1 };
  if (last < column)
    report?.({
      element,
      attribute: "nameend",
      message: "`nameend` names a column before the one where the span starts.",
    });
  return { column, colspan: Math.max(last - column + 1, 1) };
}

function entrySpan(
  entry: TableElement,
  lists: readonly Names[],
  spans: Map<string | undefined, Span>,
  report?: ReportFault,
): Span {
  const name = valueOf(entry, "spanname");
  const span = name === undefined ? undefined : spans.get(name);
  if (name !== undefined && !span)
    report?.({ element: entry, attribute: "spanname", message: `No \`spanspec\` is named “${name}”.` });
  return span ?? spanOf(entry, lists, report);
}

function sectionOf({ parent }: TableElement): string | undefined {
  return !parent || /^t(head|body|foot)$/.test(parent.tag.localName)
    ? parent?.tag.localName
    : sectionOf(parent);
}

const ONE_SLOT: CellLayout = { column: undefined, colspan: 1, rowspan: 1 };

function layout(tgroup: TableElement, report?: ReportFault): TableLayout {
  const specs = colspecsOf(tgroup, report);
  const names = namesOf(specs);
  const ownSpecs = new Map<string | undefined, typeof specs>();
  for (const child of tgroup.childElements()) {
    if (/^t(head|foot)$/.test(child.tag.localName))
      ownSpecs.set(child.tag.localName, colspecsOf(child, report));
  }
  const ownNames = new Map([...ownSpecs].map(([section, own]) => [section, namesOf(own)]));
  const spanspecs = specsIn(tgroup, "spanspec");
  const spans = new Map(spanspecs.map((spec) => [valueOf(spec, "spanname"), spanOf(spec, [names], report)]));
  const columnCount = countOf(tgroup, "cols", 1, report);
  return {
    columnCount,
    widths: Array.from({ length: columnCount ?? specs.length }, (_, column) =>
      specs[column]?.attribute("colwidth"),
    ),
    cell: (entry) =>
      entry.tag.attributes.length === 0
        ? ONE_SLOT
        : {
            ...entrySpan(entry, [ownNames.get(sectionOf(entry)) ?? [], names], spans, report),
            rowspan: (countOf(entry, "morerows", 0, report, Infinity) ?? 0) + 1,
          },
    styleOf(entry, { column }) {
      const spanname = valueOf(entry, "spanname");
      const spanspec = spanname
        ? spanspecs.find((spec) => valueOf(spec, "spanname") === spanname)
        : undefined;
      const own = ownSpecs.get(sectionOf(entry));
      return entryStyle(entry, [spanspec, (own?.length ? own : specs)[column]], tgroup);
    },
  };
}

/** A `spanspec` keeps to those of its columns that are left, and goes with the last of them. */
function plannedSpanspecs(
  plan: Plan,
  colspecs: PlannedColspecs,
  spans: Map<string | undefined, Span>,
): Shape[] {
  const { table } = plan.grid;
  const oldNames = namesOf(colspecsOf(table));
  return specsIn(table, "spanspec").flatMap((origin): Shape[] => {
    const { column: start, colspan } = spanOf(origin, [oldNames]);
    if (start === undefined || start >= plan.grid.width) return [{ origin }];
    const left = plan.columns.flatMap(({ origin: old = -1 }, index) =>
      old >= start && old < start + colspan ? index : [],
    );
    const [first, last] = [left[0], left.at(-1)];
    if (first === undefined || last === undefined) return [];
    spans.set(valueOf(origin, "spanname"), { column: first, colspan: last - first + 1 });
    return [{ origin, attributes: { namest: colspecs.nameOf(first), nameend: colspecs.nameOf(last) } }];
  });
}

function writer(plan: Plan): TableWriter {
  const { table, groups } = plan.grid;
  const main = new PlannedColspecs(table, plan);
  const own = new Map<Cursor | undefined, PlannedColspecs>();
  for (const { element } of groups) {
    if (specsIn(element, "colspec").length > 0) own.set(element, new PlannedColspecs(element, plan));
  }
  const spans = new Map<string | undefined, Span>();
  const spanspecs = plannedSpanspecs(plan, main, spans);
  return {
    attributes: { cols: countChange(table, "cols", plan.columns.length) },
    cell({ origin, row, column, rowspan, colspan }, isAfterGap) {
      const morerows = countChange(origin, "morerows", rowspan - 1, 0);
      const colspecs = own.get(plan.rows[row]!.group.element) ?? main;
      let isRight = true;
      const said = origin
        ? entrySpan(origin, [colspecs.names, main.names], spans, () => (isRight = false))
        : { colspan: 1 };
      isRight &&=
        said.colspan === colspan && (said.column === undefined ? !isAfterGap : said.column === column);
      if (isRight) return { attributes: { morerows } };
      const isNamed = origin?.attribute("colname") !== undefined || (isAfterGap && colspan === 1);
      const attributes: Attributes = {
        spanname: null,
        colname: isNamed ? colspecs.nameOf(column) : null,
        namest: colspan > 1 ? colspecs.nameOf(column) : null,
        nameend: colspan > 1 ? colspecs.nameOf(column + colspan - 1) : null,
        morerows,
      };
      return { attributes };
    },
    columns(holder) {
      if (holder !== table) return own.get(holder)?.parts();
      const { old, wanted } = main.parts();
      return { old: [...old, ...specsIn(table, "spanspec")], wanted: [...wanted, ...spanspecs] };
    },
  };
}

export const CALS: TableModel = {
  kind: "cals",
  canSpan: true,
  names: { headGroup: "thead", row: "row", headRow: "row", cell: "entry", headCell: "entry" },
  roleOf: ({ tag }) => ROLES.get(tag.localName),
  layout,
  writer,
  wrapperOf: (table) => (table.tag.localName === "entrytbl" || table.isRootElement ? table : table.parent!),
  rules: ({ rows, columns }) => ({ cells: { rowsep: rows ? "1" : "0", colsep: columns ? "1" : "0" } }),
};

/** A new `tgroup`. */
export function calsGroup({ rows, width, headerRows, widths, aroundRow = (xml) => xml }: Sheet): string {
  const entry = ({ column, colspan, rowspan, content }: SheetCell): string =>
    element("entry", content, {
      namest: colspan > 1 && `c${column + 1}`,
      nameend: colspan > 1 && `c${column + colspan}`,
      morerows: rowspan > 1 && String(rowspan - 1),
    });
  const written = rows.map((cells, row) => aroundRow(element("row", cells.map(entry).join("")), row));
  const colspecs = Array.from({ length: width }, (_, column) =>
    element("colspec", "", { colname: `c${column + 1}`, colwidth: widths?.[column] }),
  );
  const head = headerRows > 0 ? element("thead", written.slice(0, headerRows).join("")) : "";
  const body = element("tbody", written.slice(headerRows).join(""));
  return element("tgroup", colspecs.join("") + head + body, { cols: String(width) });
}

const ROW = "<row><entry/><entry/></row>";

/** For templates: two columns, with a heading row and two more. */
export const CALS_GROUP = `<tgroup cols="2"><thead>${ROW}</thead><tbody>${ROW}${ROW}</tbody></tgroup>`;

/** The alignment and the lines that a CALS entry inherits, in the order that the table model gives. */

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
