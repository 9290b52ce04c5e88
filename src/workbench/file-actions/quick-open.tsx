import { documentNames } from "../../framework/index.ts";
import { type PickerItem, showPicker } from "../controls/index.ts";
import { type Growing, readingEach } from "../controls/use-growing.ts";
import { folderOf, nameOf } from "../files/file-kind.ts";
import { fileUrl, listFiles, loadResource } from "../files/project.ts";
import { openFile } from "../files/tabs.ts";
import { useRecentFiles } from "../files/workspace.ts";
import { readingFiles, references } from "../linking/project.ts";
import { titleOfFile } from "../linking/wording.ts";
import { FileIcon } from "../shell/file-icon.tsx";
import { useWorkbench } from "../store.ts";

export interface FileItem extends PickerItem {
  readonly path: string;
}

export function fileItem(path: string): FileItem {
  return { path, label: nameOf(path), detail: folderOf(path), icon: <FileIcon path={path} /> };
}

/** The files in this order. Each document is listed by its title once that has been read, and is found by either. */
export function titledFiles(paths: Promise<readonly string[]>): Growing<FileItem> {
  return async (show, signal) => {
    const isDocument = await documentNames(loadResource);
    async function titled(path: string): Promise<FileItem[]> {
      const title = isDocument.test(path) ? await titleOfFile(fileUrl(path)) : undefined;
      return [{ ...fileItem(path), ...(title && { label: title, detail: path }) }];
    }
    references.refresh();
    const all = await paths;
    const documents = all.filter((path) => isDocument.test(path)).map(fileUrl);
    return readingFiles(
      documents,
      readingEach(all, (path) => [fileItem(path)], titled),
    )(show, signal);
  };
}

/** Opening the wrong file does no harm, so a file that matches by its name does not wait long for the titles. */
const PATIENCE_MS = 800;

/** Recent files come first, so that Enter goes back to the one before. */
export async function quickOpen(): Promise<void> {
  const { activePath } = useWorkbench.getState();
  const paths = listFiles().then((all) => {
    const present = new Set(all);
    const recent = useRecentFiles.getState().filter((path) => path !== activePath && present.has(path));
    return [...new Set([...recent, ...all])];
  });
  const placeholder = "Open a file by its title or name";
  const chosen = await showPicker({
    title: "Open a file",
    placeholder,
    items: titledFiles(paths),
    patienceMs: PATIENCE_MS,
  });
  if (chosen) await openFile(chosen.path);
}
