import { editableOf, folderOf, nameOf, type Workbench } from "../../services/index.ts";
import { showPicker } from "../../ui/index.ts";
import { showComparison } from "./dialog.tsx";
import { presentVersion, readable } from "./versions.ts";

const NO_FILE = "Open a file to compare first.";

export async function compareWithSaved(wb: Workbench): Promise<string | void> {
  const tab = wb.activeTab;
  if (!tab || !editableOf(tab)) return NO_FILE;
  const { bytes } = await wb.project.readFile(tab.path);
  const old = { label: "Saved", text: readable(bytes, tab.encoding) };
  await showComparison(wb, { title: `Your edits to ${nameOf(tab.path)}`, old, ...presentVersion(wb, tab) });
}

export async function compareWithFile(wb: Workbench): Promise<string | void> {
  const tab = wb.activeTab;
  if (!tab || !editableOf(tab)) return NO_FILE;
  const paths = (await wb.project.listFiles()).filter((path) => path !== tab.path);
  const items = paths.map((path) => ({ path, label: nameOf(path), detail: folderOf(path) }));
  const chosen = await showPicker(wb, { title: `Compare ${nameOf(tab.path)} with`, items });
  if (!chosen) return;
  const old = { label: chosen.path, text: readable((await wb.project.readFile(chosen.path)).bytes) };
  await showComparison(wb, {
    title: `${nameOf(tab.path)} and ${chosen.label}`,
    old,
    ...presentVersion(wb, tab),
  });
}
