import { type PickerItem, showPicker } from "../controls/index.ts";
import { folderOf, nameOf } from "../files/file-kind.ts";
import { listFiles } from "../files/project.ts";
import { openFile } from "../files/tabs.ts";
import { useRecentFiles } from "../files/workspace.ts";
import { FileIcon } from "../shell/file-icon.tsx";
import { useWorkbench } from "../store.ts";

export interface FileItem extends PickerItem {
  readonly path: string;
}

export function fileItem(path: string): FileItem {
  return { path, label: nameOf(path), detail: folderOf(path), icon: <FileIcon path={path} /> };
}

/** Recent files come first, so that Enter goes back to the one before. */
export async function quickOpen(): Promise<void> {
  const { activePath } = useWorkbench.getState();
  const items = listFiles().then((paths) => {
    const present = new Set(paths);
    const recent = useRecentFiles.getState().filter((path) => path !== activePath && present.has(path));
    return [...new Set([...recent, ...paths])].map(fileItem);
  });
  const chosen = await showPicker({ title: "Open a file", placeholder: "Open a file by name", items });
  if (chosen) await openFile(chosen.path);
}
