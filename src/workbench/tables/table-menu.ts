import type { ActionArguments, TagwrightDocument } from "../../edit/index.ts";
import { selectedCells, tableAround } from "../../features/tables/index.ts";
import type { MenuAction, MenuGroups, Submenu } from "../controls/action-menu.tsx";
import { askText } from "../controls/index.ts";
import { actionEntry } from "../insert/menus.ts";

/** In a larger table, trying each action out would hold the menu up. In positions. */
const LARGEST_TRIED = 4_000;

async function askWidths(doc: TagwrightDocument): Promise<void> {
  const { layout, width, model } = selectedCells(doc.editor.draft()).grid;
  await askText({
    title: "Column widths",
    label: "One width for each column",
    submit: "Set",
    value: Array.from(
      { length: width },
      (_, column) => layout.widths[column]?.replace(/\s/g, "") || "auto",
    ).join(" "),
    hint: `A share such as \`${model.usesPercentages ? "25%" : "2*"}\`, a length such as \`4cm\`, or \`auto\`.`,
    accept: (text) =>
      doc.run("table.setColumnWidths", {
        widths: text
          .trim()
          .split(/[\s,]+/)
          .map((each) => (each === "auto" ? null : each)),
      }),
  });
}

/** For the table at the selection; none outside a table. */
export function tableEntries(doc: TagwrightDocument): MenuGroups {
  const { table } = tableAround(doc.editor.draft()) ?? {};
  if (!table) return [];
  const entry = (name: string, label?: string, args?: ActionArguments): MenuAction => ({
    ...actionEntry(doc, `table.${name}`, args, table.node.nodeSize <= LARGEST_TRIED),
    ...(label && { label }),
  });
  const entries = (...names: string[]): MenuAction[] => names.map((name) => entry(name));
  const choices = (name: string, key: string, labels: Record<string, string>): MenuAction[] =>
    Object.entries(labels).map(([value, label]) => entry(name, label, { [key]: value }));
  const submenu = (label: string, groups: () => MenuGroups): Submenu => ({ label, groups });
  return [
    entries("insertRowAbove", "insertRow", "insertColumnBefore", "insertColumn"),
    entries("deleteRow", "deleteColumn", "delete"),
    entries("joinCells", "joinCellBelow", "splitCell"),
    [
      entry("toggleHeader"),
      submenu("Select", () => [entries("selectRow", "selectColumn")]),
      submenu("Move", () => [
        entries("moveRowUp", "moveRowDown"),
        entries("moveColumnLeft", "moveColumnRight"),
      ]),
      submenu("Sort by this column", () => [
        [entry("sort", "Ascending"), entry("sort", "Descending", { descending: true })],
      ]),
      submenu("Align", () => [
        choices("align", "align", { left: "Left", center: "Centre", right: "Right", justify: "Justify" }),
        choices("align", "valign", { top: "Top", middle: "Middle", bottom: "Bottom" }),
        [entry("align", "As the table says", { align: null, valign: null })],
      ]),
      submenu("Lines", () => [
        [
          entry("setRules", "Between rows and columns"),
          entry("setRules", "Between rows only", { vertical: false }),
          entry("setRules", "Between columns only", { horizontal: false }),
          entry("setRules", "None between cells", { horizontal: false, vertical: false }),
        ],
        choices("setFrame", "frame", {
          all: "Frame all round",
          topbot: "Frame top and bottom",
          sides: "Frame the sides",
          none: "No frame",
        }),
      ]),
      submenu("Column widths", () => [
        [entry("setColumnWidths", "Make equal"), { label: "Set…", run: () => askWidths(doc) }],
      ]),
    ],
  ];
}
