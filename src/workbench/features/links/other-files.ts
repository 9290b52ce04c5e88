/** Edits to files other than the one in front: one at a time in a tab behind, or many at once for a rename. */
import type { ProjectFiles } from "../../../assembly/index.ts";
import { fileNameOf, Queue } from "../../../base/index.ts";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { documentNames, ownVocabularies, rewriteFile } from "../../../framework/index.ts";
import type { Answer } from "../../../project-index/index.ts";
import {
  canonicalFileUrl,
  changeProject,
  checkDisk,
  editableOf,
  frontDocument,
  holdsUnsavedWork,
  openBehind,
  pathOfUrl,
  perWorkbench,
  placeInContext,
  savedVersionOf,
  saveFile,
  textOf,
  trackedFiles,
  trackedLike,
  type Workbench,
} from "../../services/index.ts";

export type Change = (doc: TagwrightDocument) => Outcome | Promise<Outcome>;

export const fileChanges = perWorkbench(() => new Queue());

/**
 * A change is tracked if the front document's are, and waits for the saving of the one before. A file with
 * no unsaved edits of its own is saved at once.
 */
export function changeFile(wb: Workbench, url: string, change: Change): Promise<Outcome> {
  const front = frontDocument(wb);
  return fileChanges(wb).run(() => changeNow(wb, url, (doc) => trackedLike(front, doc, () => change(doc))));
}

async function changeNow(wb: Workbench, url: string, change: Change): Promise<Outcome> {
  const path = pathOfUrl(url);
  const tab = path === undefined ? undefined : await openBehind(wb, path);
  if (tab?.content.kind !== "document")
    return `${fileNameOf(url)} must be open as a styled page to be changed here.`;
  const { doc, view } = tab.content;
  doc.references.attach();
  if (wb.activeDocument !== tab.content) {
    doc.references.rest();
    await placeInContext(wb, doc);
  }
  const wasSaved = !holdsUnsavedWork(tab);
  view.focusOnSelect = false;
  try {
    const refusal = await change(doc);
    if (refusal) return refusal;
  } finally {
    view.focusOnSelect = true;
  }
  wb.references.refresh();
  return !wasSaved || (await saveFile(wb, tab.file))
    ? undefined
    : `${fileNameOf(url)} could not be saved. Its tab says why.`;
}

function projectPathOf(url: string): string {
  const path = pathOfUrl(url);
  if (path === undefined) throw new Error(`Nothing was changed, because ${url} is outside the project.`);
  return path.replace(/\/$/, "");
}

/** The project's files as a rename reaches them: in the storage, and in their tabs if they are open. */
export const projectFilesOf = perWorkbench((wb): ProjectFiles => ({
  urls: () => wb.project.urls(),
  warn: wb.notify,

  async unsaved() {
    await Promise.all([checkDisk(wb), wb.referenceCache.catchUp()]);
    const files = [];
    for (const tab of wb.state.tabs) {
      const editable = editableOf(tab);
      if (!editable?.isUnsaved) continue;
      await editable.beforeSave?.();
      const savedText = (await savedVersionOf(wb, tab.file))?.text ?? "";
      files.push({ url: canonicalFileUrl(tab.path), text: textOf(editable), savedText });
    }
    return files;
  },

  async withLeads(name, task) {
    // The index cannot know what such a vocabulary takes for a reference.
    if (ownVocabularies(wb.references).size > 0) return task();
    const leads = new Map<string, Answer<{ kind: "references"; name: string }>>();
    for (const [path, lead] of await wb.project.askIndex({ kind: "references", name }))
      leads.set(canonicalFileUrl(path), editableOf(wb.tabAt(path)) ? null : lead);
    const isDocument = await documentNames(wb.project.load);
    const likely = [...leads].flatMap(([url, lead]) =>
      isDocument.test(url) && (lead?.maySpell ?? true) ? url : [],
    );
    return wb.referenceCache.readingAhead(likely, () => task(leads));
  },

  async change(rewrites, move) {
    const author = wb.activeDocument?.doc.author ?? (await wb.project.describe()).author;
    const rewritings = rewrites.map(({ url, editsFor, editItself, ...asked }) => {
      const path = projectPathOf(url);
      const trackedAs = asked.trackedAs ?? (trackedFiles(wb).has(path) ? author : undefined);
      return {
        path,
        editItself,
        rewrite: (bytes: Uint8Array) =>
          rewriteFile(bytes, { editsFor, trackedAs }, { url, load: wb.project.load, author }),
      };
    });
    await changeProject(
      wb,
      rewritings,
      move && { from: projectPathOf(move.from), to: projectPathOf(move.to) },
    );
    wb.references.refresh();
  },
}));
