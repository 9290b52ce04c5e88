/** The Table menu and the dialog that inserts a table. The edits themselves are the document's actions. */
import { Table } from "lucide-react";
import type { ReactNode } from "react";
import type { ActionArguments, TagwrightDocument } from "../../../edit/index.ts";
import { selectedCells, tableAround } from "../../../features/tables/index.ts";
import {
  actionEntry,
  command,
  commandEntries,
  type DocumentProps,
  hasMap,
  mayWrite,
  type Offer,
  offeredIf,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import { askText, type MenuAction, MenuButton, type MenuGroups, type Submenu } from "../../ui/index.ts";

/** The menu tries this many actions as it opens, and each reads the whole table. */
const TRIALS = 11;

async function askWidths(wb: Workbench, doc: TagwrightDocument): Promise<void> {
  const { layout, width, model } = selectedCells(doc.editor.draft()).grid;
  await askText(wb, {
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
function tableEntries(wb: Workbench, doc: TagwrightDocument): MenuGroups {
  const { table } = tableAround(doc.editor.draft()) ?? {};
  if (!table) return [];
  const entry = (name: string, label?: string, args?: ActionArguments): MenuAction => ({
    ...actionEntry(doc, `table.${name}`, args, TRIALS * table.node.nodeSize),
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
        [entry("setColumnWidths", "Make equal"), { label: "Set…", run: () => askWidths(wb, doc) }],
      ]),
    ],
  ];
}

async function insertTable(wb: Workbench): Promise<string | undefined> {
  const doc = wb.activeDocument?.doc;
  if (!doc?.actions.has("table.insert")) return "This kind of document has no tables.";
  return (await import("./insert-table.tsx")).askAndInsertTable(wb, doc);
}

const editsTables: Offer = (wb) =>
  mayWrite(wb) && (wb.activeDocument?.doc.actions.has("table.insert") ?? false);

function TableMenu({ doc }: DocumentProps): ReactNode {
  const wb = useWorkbench();
  const groups = (): MenuGroups => [
    commandEntries(wb, "table.insert", "map.insertRelationshipTable"),
    ...tableEntries(wb, doc),
  ];
  return (
    useWorkbenchState(() => editsTables(wb)) && <MenuButton label="Table" icon={Table} groups={groups} />
  );
}

export const feature: WorkbenchFeature = {
  name: "The Table menu",
  commands: offeredIf(
    (wb) => editsTables(wb) && !hasMap(wb),
    command("table.insert", "Insert table…", insertTable),
  ),
  menus: {
    "page.submenus": (wb, { doc }) =>
      mayWrite(wb) && tableAround(doc.editor.draft())
        ? [{ label: "Table", groups: () => tableEntries(wb, doc) }]
        : [],
  },
  slots: { "toolbar.objects": forDocument(TableMenu) },
};
