/** The project's files as a picker lists them: each document by its title, and found by that or by its name. */
import { later } from "../../../base/index.ts";
import { documentNames } from "../../../framework/index.ts";
import { editableOf, fileTitler, fileUrl, folderOf, nameOf, type Workbench } from "../../services/index.ts";
import { FileIcon } from "../../shell/index.ts";
import { type Growing, type PickerItem, readingEach } from "../../ui/index.ts";

export interface FileItem extends PickerItem {
  readonly path: string;
}

/** An index that takes longer is still being built, and the files are listed by name meanwhile. */
const PATIENCE_MS = 400;

function fileItem(path: string, title?: string): FileItem {
  const [label, detail] = title ? [title, path] : [nameOf(path), folderOf(path)];
  return { path, label, detail, icon: <FileIcon path={path} /> };
}

/** `choose` picks and orders the paths. A file is read only if the index is not sure of its title, or it is open. */
export function titledFiles(
  wb: Workbench,
  choose: (paths: string[], isDocument: RegExp) => string[],
): Growing<FileItem> {
  return async (show, signal) => {
    const asking = wb.project.askIndex({ kind: "title" });
    const isDocument = await documentNames(wb.project.load);
    let isWaiting = true;
    later(PATIENCE_MS, async () => {
      const paths = isWaiting ? await wb.project.listFiles().catch(() => []) : [];
      if (isWaiting)
        show({ items: choose(paths, isDocument).map((path) => fileItem(path)), progress: "Reading titles…" });
    });
    const titles = await asking.finally(() => (isWaiting = false));

    const paths = choose([...titles.keys()], isDocument);
    const open = new Set(wb.state.tabs.filter(editableOf).map(({ path }) => path));
    const isUnsure = (path: string): boolean =>
      (!titles.get(path)?.isSure || open.has(path)) && isDocument.test(path);
    const titleOf = fileTitler(wb);
    const listed = (path: string, title = titles.get(path)?.text): FileItem[] => [fileItem(path, title)];
    const read = async (path: string): Promise<FileItem[]> => listed(path, await titleOf(fileUrl(path)));
    wb.references.refresh();
    const list = readingEach(paths, (path) => listed(path), read, isUnsure);
    return wb.referenceCache.readingAhead(paths.filter(isUnsure).map(fileUrl), () => list(show, signal));
  };
}
