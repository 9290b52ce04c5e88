import { resolveUrl } from "../../../base/index.ts";
import type { LoadResource } from "../../../xml/index.ts";
import { fileUrl, pathOfUrl } from "../storage/storage.ts";
import { editableOf } from "../tabs/tab.ts";
import { perWorkbench } from "../workbench.ts";

/** Reads the project's files with their unsaved edits, for a preview. */
export const loaderAsEdited = perWorkbench((wb): LoadResource => async (request) => {
  const path = pathOfUrl(resolveUrl(request.href, request.base) ?? "");
  const editable = editableOf(wb.tabAt(path));
  return editable?.isUnsaved
    ? { url: fileUrl(path!), bytes: editable.snapshot().bytes }
    : wb.project.load(request);
});
