/** Shows a file in which git has left its own markers as a page with conflicts. The file changes only when it is saved. */
import { sidesOfMarkedText } from "../../../diff/index.ts";
import {
  type DiskFile,
  editableOf,
  fileTextOf,
  showText,
  textOf,
  type Workbench,
} from "../../services/index.ts";
import { loadVersions } from "../compare/index.tsx";
import { versionOf } from "../git/index.tsx";
import { madeOfMarkers } from "./disk-merge.ts";

export async function openMarkedFile(wb: Workbench, file: DiskFile): Promise<void> {
  const editable = editableOf(wb.tabOf(file));
  const text = editable ? textOf(editable) : "";
  const sides = sidesOfMarkedText(text);
  if (!editable || !sides) return;
  const { mergeTexts, readable } = await loadVersions();
  // Git's usual markers leave the base out, but its index has it.
  const staged =
    sides.base === undefined ? await versionOf(wb, file.path, ":1").catch(() => undefined) : undefined;
  const base = sides.base ?? (staged && readable(staged));
  const merged = await mergeTexts(wb, file.path, { ...sides, base }, sides.names);
  if (!merged || editableOf(wb.tabOf(file)) !== editable || textOf(editable) !== text) return;
  const wanted = { ...fileTextOf(editable), text: merged.text };
  await file.inTurn(() => showText(wb, file, wanted));
  madeOfMarkers.set(file, merged.text);
  if (merged.conflicts === 0)
    wb.addNotice(
      file,
      "Git left conflict markers in this file, but the two sides changed different things. Both are here now. Check the text, and save it.",
    );
}
