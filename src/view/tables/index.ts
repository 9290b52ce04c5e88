import type { Stage } from "../stage.ts";
import { selectCellsByKeys } from "./cell-selection.ts";
import { TablePointer } from "./table-pointer.ts";
import "./tables.css";

export function handleTables(stage: Stage): void {
  if (!stage.doc.editor.context.rules.tables) return;
  selectCellsByKeys(stage);
  new TablePointer(stage);
}
