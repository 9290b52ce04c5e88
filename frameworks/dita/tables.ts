/** DITA's tables: CALS, the simple table with its specialisations, and a map's relationship table. */
import {
  attributeValue,
  type Plan,
  refuse,
  shareOf,
  type Sheet,
  type TableElement,
  type TableModel,
  type TableRole,
  type TableVocabulary,
  valuesOf,
} from "tagwright/framework";
import { element } from "../common/markup.ts";
import { CALS, calsGroup } from "../common/tables/cals.ts";
import { htmlSpanChanges, htmlSpans } from "../common/tables/html.ts";
import { plannedWidths } from "../common/tables/values.ts";

/** Looks an element up by its `class`, from its most special type to its most general. */
function byClass<Value>(
  values: Readonly<Record<string, Value>>,
): (element: TableElement) => Value | undefined {
  const known = new Map<string, Value | undefined>();
  return (element) => {
    const types = element.attribute("class") ?? "";
    if (!known.has(types)) {
      const type = types.split(/\s+/).findLast((each) => Object.hasOwn(values, each));
      known.set(types, type === undefined ? undefined : values[type]);
    }
    return known.get(types);
  };
}

const roleOf = byClass<TableRole>({
  "topic/sthead": "headRow",
  "topic/strow": "row",
  "topic/stentry": "cell",
  "map/relheader": "headRow",
  "map/relrow": "row",
  "map/relcolspec": "cell",
  "map/relcell": "cell",
});

/** `relcolwidth` and `keycol` follow their columns. */
function columnAttributes(plan: Plan): Record<string, string | null | undefined> {
  const { table, width, layout } = plan.grid;
  if (plan.columns.some((column) => column.width && !shareOf(column.width)))
    refuse("This kind of table takes only relative widths, such as 2*.");
  const widths = plannedWidths(plan);
  const isSame = widths.length === width && widths.every((each, index) => each === layout.widths[index]);
  const key = Number(attributeValue(table.tag, "keycol"));
  const keyColumn = plan.columns.findIndex(({ origin }) => origin === key - 1) + 1;
  return {
    relcolwidth: isSame
      ? undefined
      : widths.some(Boolean)
        ? widths.map((each) => each ?? "1*").join(" ")
        : null,
    keycol: key >= 1 && key <= width ? (keyColumn > 0 ? String(keyColumn) : null) : undefined,
  };
}

const widthsOf = (table: TableElement): string[] => table.attribute("relcolwidth")?.match(/\S+/g) ?? [];

export const SIMPLE: TableModel = {
  kind: "simple",
  canSpan: false,
  names: { row: "strow", headRow: "sthead", cell: "stentry", headCell: "stentry" },
  roleOf,
  layout: (table, report) => ({ widths: widthsOf(table), cell: (cell) => htmlSpans(cell, report) }),
  writer: (plan) => ({
    attributes: columnAttributes(plan),
    cell: (cell) => ({ attributes: htmlSpanChanges(cell) }),
    columns: () => undefined,
  }),
};

const RELATIONSHIPS: TableModel = {
  ...SIMPLE,
  kind: "relationships",
  names: { row: "relrow", headRow: "relheader", cell: "relcell", headCell: "relcolspec" },
};

/** A table in which each column has an element of its own, and the columns have a set order. */
function typedColumns(kind: string, row: string, headRow: string, types: readonly string[]): TableModel {
  const typeOf = byClass(
    Object.fromEntries(
      types.flatMap((type, index) => [
        [type, index],
        [`${type}hd`, index],
      ]),
    ),
  );
  const names = types.map((type) => type.replace(/.*\//, ""));
  /** Any row may leave out any of the types, so only all the rows tell which the table has. */
  const typesIn = (table: TableElement): number[] => {
    const cells = [...table.childElements()].flatMap((each) => [...each.childElements()]);
    return [...new Set(cells.flatMap((cell) => typeOf(cell) ?? []))].sort();
  };
  return {
    ...SIMPLE,
    kind,
    names: { row, headRow, cell: names[0]!, headCell: `${names[0]}hd` },
    layout(table) {
      const present = typesIn(table);
      return {
        widths: widthsOf(table),
        cell(cell) {
          const type = typeOf(cell);
          return { column: type === undefined ? undefined : present.indexOf(type), colspan: 1, rowspan: 1 };
        },
      };
    },
    writer(plan) {
      const present = typesIn(plan.grid.table);
      let previous = -1;
      const planned = plan.columns.map(({ origin }) => {
        const type = (origin === undefined ? undefined : present[origin]) ?? previous + 1;
        if (type <= previous || type >= names.length)
          refuse(`The columns of a ${kind} table are ${names.join(", ")}, in that order.`);
        return (previous = type);
      });
      return {
        attributes: columnAttributes(plan),
        cell({ origin, name, row, column }) {
          const suffix = plan.rows[row]!.group.section === "head" ? "hd" : "";
          return { name: origin && name ? name : names[planned[column]!]! + suffix };
        },
        columns: () => undefined,
      };
    },
  };
}

const CHOICE = typedColumns("choice", "chrow", "chhead", ["task/choption", "task/chdesc"]);
const PROPERTIES = typedColumns("properties", "property", "prophead", [
  "reference/proptype",
  "reference/propvalue",
  "reference/propdesc",
]);

/** These tables have no spans and no title. `cells` names the columns, where each has its own element. */
function simpleTable(name: string, { names }: TableModel, sheet: Sheet, cells?: readonly string[]): string {
  if (cells && sheet.width !== cells.length) refuse(`A \`${name}\` cannot have ${sheet.width} columns.`);
  const rows = valuesOf(sheet).map((values, row) => {
    const isHead = row === 0 && sheet.headerRows > 0;
    const nameAt = (column: number): string =>
      cells ? cells[column]! + (isHead ? "hd" : "") : isHead ? names.headCell : names.cell;
    return element(
      isHead ? names.headRow : names.row,
      values.map((xml, column) => element(nameAt(column), xml)).join(""),
    );
  });
  return element(name, rows.join(""), { relcolwidth: relativeWidths(sheet) });
}

export const relativeWidths = ({ widths, width }: Sheet): string | undefined =>
  widths?.length === width && widths.every(shareOf) ? widths.join(" ") : undefined;

export const TABLES: TableVocabulary = {
  modelOf: byClass({
    "topic/tgroup": CALS,
    "topic/simpletable": SIMPLE,
    "task/choicetable": CHOICE,
    "reference/properties": PROPERTIES,
    "map/reltable": RELATIONSHIPS,
  }),
  kinds: {
    cals: (sheet) =>
      element("table", (sheet.title === undefined ? "" : element("title", sheet.title)) + calsGroup(sheet)),
    simple: (sheet) => simpleTable("simpletable", SIMPLE, sheet),
    choice: (sheet) => simpleTable("choicetable", CHOICE, sheet, ["choption", "chdesc"]),
    properties: (sheet) =>
      simpleTable("properties", PROPERTIES, sheet, ["proptype", "propvalue", "propdesc"].slice(-sheet.width)),
    relationships: (sheet) => simpleTable("reltable", RELATIONSHIPS, sheet),
  },
};
