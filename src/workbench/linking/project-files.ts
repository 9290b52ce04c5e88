/** The project's files as a rename reaches them: in the storage, and in their tabs if they are open. */
import type { ProjectFiles } from "../../assembly/index.ts";
import { canonicalUrl } from "../../base/index.ts";
import { rewriteFile } from "../../framework/index.ts";
import { changeProject } from "../files/project-change.ts";
import { fileUrl, loadResource, pathOfUrl, readProject } from "../files/project.ts";
import { savedVersionOf } from "../files/restore.ts";
import { isTracked } from "../files/tracking.ts";
import { checkDisk } from "../files/watch.ts";
import { activeDocument, notify, useWorkbench } from "../store.ts";
import { editableOf, textOf } from "../tab.ts";
import { catchUpWithDisk, projectUrls, references } from "./project.ts";

function pathOf(url: string): string {
  const path = pathOfUrl(url);
  if (path === undefined) throw new Error(`Nothing was changed, because ${url} is outside the project.`);
  return path.replace(/\/$/, "");
}

export const projectFiles: ProjectFiles = {
  urls: () => projectUrls(),
  warn: notify,

  async unsaved() {
    await Promise.all([checkDisk(), catchUpWithDisk()]);
    const files = [];
    for (const tab of useWorkbench.getState().tabs) {
      const editable = editableOf(tab);
      if (!editable?.isUnsaved) continue;
      await editable.beforeSave?.();
      const savedText = (await savedVersionOf(tab.file))?.text ?? "";
      files.push({ url: canonicalUrl(fileUrl(tab.path)), text: textOf(editable), savedText });
    }
    return files;
  },

  async change(rewrites, move) {
    const author = activeDocument()?.doc.author ?? (await readProject()).author;
    const rewritings = rewrites.map(({ url, editsFor, editItself, ...asked }) => {
      const path = pathOf(url);
      const trackedAs = asked.trackedAs ?? (isTracked(path) ? author : undefined);
      return {
        path,
        editItself,
        rewrite: (bytes: Uint8Array) =>
          rewriteFile(bytes, { editsFor, trackedAs }, { url, load: loadResource, author }),
      };
    });
    await changeProject(rewritings, move && { from: pathOf(move.from), to: pathOf(move.to) });
    references.refresh();
  },
};
