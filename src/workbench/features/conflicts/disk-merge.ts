/** Takes what another program or tab has saved into a tab that has unsaved edits. */
import { takeMerged } from "../../../features/merge/index.ts";
import { decodeXml } from "../../../xml/index.ts";
import {
  defineStore,
  type DiskFile,
  editableOf,
  type FileText,
  fileTextOf,
  nameOf,
  reloadFile,
  replaceText,
  saveFile,
  showText,
  type Tab,
  textOf,
  type Workbench,
} from "../../services/index.ts";
import { loadVersions } from "../compare/index.tsx";

interface Attempt {
  /** The version on disk that it was for. */
  readonly change: unknown;
  /** Undefined while it lasts. 0 if the two cannot be merged at all. */
  readonly conflicts?: number;
}

export const attemptStore = defineStore<{ readonly attempts: ReadonlyMap<DiskFile, Attempt> }>(() => ({
  attempts: new Map(),
}));

/** The page that was made of a file with git's markers. It is unsaved, but holds nothing of the writer's until it is edited. */
export const madeOfMarkers = new WeakMap<DiskFile, string>();

/** What tells one change on disk from the next. Undefined if there is none, or no text to merge from. */
export function changeToMerge({ diskChange, saveFailure, file }: Tab): unknown {
  if (!file.knowsContent || diskChange?.etag === null || diskChange?.failure) return undefined;
  return saveFailure?.kind === "conflict" ? saveFailure : diskChange?.etag;
}

export function mergeChangesOnDisk(wb: Workbench): void {
  const store = attemptStore(wb);
  const note = (file: DiskFile, attempt: Attempt | undefined): void => {
    const attempts = new Map(
      [...store.getState().attempts].filter(([each]) => each !== file && wb.tabOf(each)),
    );
    store.setState({ attempts: attempt ? attempts.set(file, attempt) : attempts });
  };
  wb.store.subscribe(({ tabs }, previous) => {
    for (const tab of tabs === previous.tabs ? [] : tabs) {
      const { file } = tab;
      const change = changeToMerge(tab);
      if (change === store.getState().attempts.get(file)?.change) continue;
      note(file, change === undefined ? undefined : { change });
      if (change === undefined) continue;
      void mergeWithDisk(wb, file)
        .catch(() => 0)
        .then(
          (conflicts) =>
            store.getState().attempts.get(file)?.change === change && note(file, { change, conflicts }),
        );
    }
  });
}

/**
 * Resolves to the number of conflicts. If there are any, the tab is left as it is, unless they are to be marked in
 * it. A save that the change had stopped is made afterwards.
 */
export async function mergeWithDisk(
  wb: Workbench,
  file: DiskFile,
  { marksConflicts = false } = {},
): Promise<number> {
  const { mergeTexts } = await loadVersions();
  const shown = wb.tabOf(file);
  const present = editableOf(shown);
  if (shown && present && madeOfMarkers.has(file) && madeOfMarkers.get(file) === textOf(present)) {
    madeOfMarkers.delete(file);
    return reloadFile(wb, shown).then(() => 0);
  }
  let isSaveDue = false;
  const conflicts = await file.inTurn(async () => {
    for (;;) {
      const tab = wb.tabOf(file);
      const editable = editableOf(tab);
      const isBusy = !marksConflicts && wb.features.some((feature) => tab && feature.isInDialogue?.(wb, tab));
      if (!tab || !editable?.isUnsaved || !file.knowsContent || isBusy) return 0;
      const found = await wb.project.readFile(file.path);
      const [base, theirs] = [file.content, found.bytes].map((bytes) =>
        decodeXml(bytes, { encoding: tab.encoding }),
      );
      const ours = fileTextOf(editable);
      // Source that is yet to be tracked would take the other's edits for the writer's.
      if (found.etag === file.etag || ours.pageText !== undefined || theirs!.codec.name !== base!.codec.name)
        return 0;
      const input = { base: base!.text, ours: ours.text, theirs: theirs!.text };
      const merged = await mergeTexts(wb, file.path, input, { ours: "Yours", theirs: "On disk" });
      if (editableOf(wb.tabOf(file)) !== editable || textOf(editable) !== ours.text) continue;
      if (!merged || (merged.conflicts > 0 && !marksConflicts)) return merged?.conflicts ?? 0;

      await showMerged(wb, file, { ...ours, text: merged.text }, merged.conflicts);
      const { content, saveFailure } = wb.tabOf(file)!;
      const isUnsaved = merged.text !== theirs!.text;
      if (isUnsaved) editableOf({ content })?.markUnsaved();
      else editableOf({ content })?.snapshot().markSaved();
      file.hold([found.bytes], found.etag);
      isSaveDue = isUnsaved && merged.conflicts === 0 && saveFailure?.kind === "conflict";
      wb.updateTab(file, { diskChange: undefined, saveFailure: undefined, isUnsaved });
      wb.notify(`${nameOf(file.path)} changed on disk, and was merged with your edits.`);
      return merged.conflicts;
    }
  });
  if (isSaveDue) await saveFile(wb, file);
  return conflicts;
}

/** Undo must not take away what someone else has written, since the next save would not ask. */
async function showMerged(wb: Workbench, file: DiskFile, merged: FileText, conflicts: number): Promise<void> {
  const before = wb.tabOf(file)!.content;
  const keepsHistory = before.kind === "document" && conflicts === 0;
  if (keepsHistory && before.view.withoutFocus(() => takeMerged(before.doc, merged.text))) return;
  if (!replaceText(wb, file, merged)) await showText(wb, file, merged);
  const { content } = wb.tabOf(file)!;
  if (content.kind === "document") content.view.withoutFocus(() => content.doc.editor.forgetHistory());
}
