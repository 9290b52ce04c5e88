import type { TagwrightDocument } from "../../edit/index.ts";
import { tableAround } from "../../features/tables/index.ts";
import { registerCommands } from "../commands.ts";
import { commandEntry, type MenuGroups, registerMenuGroup } from "../context-menu/index.ts";
import { activeDocument } from "../store.ts";
import { tableEntries } from "./table-menu.ts";

async function insertTable(): Promise<string | undefined> {
  const doc = activeDocument()?.doc;
  if (!doc?.actions.has("table.insert")) return "This kind of document has no tables.";
  return (await import("./insert-table.tsx")).askAndInsertTable(doc);
}

export const tableMenu = (doc: TagwrightDocument): MenuGroups => [
  [commandEntry("table.insert")],
  ...tableEntries(doc),
];

export function registerTables(): void {
  registerCommands([{ id: "table.insert", label: "Insert table…", run: insertTable }]);
  registerMenuGroup("submenus", ({ doc }) =>
    tableAround(doc.editor.draft()) ? [{ label: "Table", groups: () => tableEntries(doc) }] : [],
  );
}
