import { resolveUrl } from "../../../base/index.ts";
import type { LoadResource } from "../../../xml/index.ts";
import { fileUrl, pathOfUrl } from "../storage/storage.ts";
import { editableOf, sharingOfTab, type Tab } from "../tabs/tab.ts";
import { perWorkbench } from "../workbench.ts";

/** Undefined if the file has them too. A team's document is never unsaved, but its file follows it a moment late. */
export function editedBytesOf(tab: Tab | undefined): Uint8Array | undefined {
  const editable = editableOf(tab);
  return editable && (editable.isUnsaved || sharingOfTab(tab)) ? editable.snapshot().bytes : undefined;
}

/** Reads the project's files with their unsaved edits, for a preview. */
export const loaderAsEdited = perWorkbench((wb): LoadResource => async (request) => {
  const path = pathOfUrl(resolveUrl(request.href, request.base) ?? "");
  const bytes = editedBytesOf(wb.tabAt(path));
  return bytes ? { url: fileUrl(path!), bytes } : wb.project.load(request);
});
