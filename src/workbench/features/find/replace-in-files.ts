/** Makes the replacements that the Results panel previews, in all of the chosen files or in none. */
import { inSlices, slicesOf } from "../../../base/index.ts";
import {
  checkDisk,
  editableOf,
  type FileVersion,
  frontDocument,
  isMarkdown,
  isUnreachable,
  searchableOf,
  trackedFiles,
  trackedLike,
  type Workbench,
} from "../../services/index.ts";
import { counted, messageOf } from "../../ui/index.ts";
import { describeReplaced } from "./matches.ts";
import {
  type FileResult,
  type Results,
  resultStore,
  showResults,
  subjectAt,
  withProgress,
} from "./results.ts";
import type { Finding } from "./search.ts";

interface TabChange {
  readonly path: string;
  /** Of the content after the replacement. */
  readonly version: object;
}

interface FileChange {
  readonly path: string;
  readonly old: FileVersion;
  readonly bytes: Uint8Array;
}

const SLICE_MS = 30;
const CHANGED = "It has changed since. Search again to see it as it is now.";
const IN_SOURCE = "It is open as source, where this would not be tracked. Show its styled page first.";
const IN_MARKDOWN = "Markdown cannot hold a tracked change. Untick this file, or turn tracking off.";

/** An open file is edited in its tab, and is left unsaved. The others are written together. All are tracked if the front one is. */
export async function replaceInFiles(wb: Workbench, template: string): Promise<void> {
  const { search, files, excluded } = resultStore(wb).getState();
  const chosen = files.filter(({ findings }) => findings.some((finding) => !excluded.has(finding)));
  const front = frontDocument(wb);
  const tabs: TabChange[] = [];
  const closed: FileChange[] = [];
  const failed: FileResult[] = [];
  const total = { count: 0, skipped: 0 };

  async function replaceIn({ path, findings, version }: FileResult): Promise<void> {
    const subject = await subjectAt(wb, path);
    if (!subject) throw new Error(CHANGED);
    const { target, onDisk } = subject;
    // A file may have been opened from the results since, or closed.
    if ((onDisk?.etag ?? target.version) !== version && !areSame(await search!.ask(target, signal), findings))
      throw new Error(CHANGED);
    const before = target.version;
    if (front?.review.tracking && isUntrackedSource(wb, path)) throw new Error(IN_SOURCE);
    if (front?.review.tracking && isMarkdown(path)) throw new Error(IN_MARKDOWN);
    if (onDisk && target.doc) {
      target.doc.review.tracking ||= trackedFiles(wb).has(path);
      target.doc.author = front?.author ?? target.doc.author;
    }
    const isChosen = (index: number): boolean => !excluded.has(findings[index]!);
    const { count, skipped, refusal } = await trackedLike(front, target.doc, () =>
      inSlices(slicesOf(target.replace(search!.query!, template, isChosen)), SLICE_MS),
    );
    if (refusal) throw new Error(refusal);
    total.count += count;
    total.skipped += skipped;
    if (target.version === before) return;
    if (onDisk) closed.push({ path, old: onDisk, bytes: onDisk.bytesNow() });
    else tabs.push({ path, version: target.version });
  }

  const signal = showResults(wb, {});
  const isWhole = await withProgress(wb, "Replacing", chosen, signal, (file) =>
    replaceIn(file).catch((error) => failed.push(failureAt(file.path, messageOf(error)))),
  );
  const show = (results: Partial<Results>): void =>
    void (signal.aborted || resultStore(wb).setState(results));
  const giveUp = (results: Partial<Results>): void => {
    undoInTabs(wb, tabs);
    show(results);
  };
  if (!isWhole) return giveUp({ report: "Cancelled. Nothing was replaced." });
  if (failed.length > 0)
    return giveUp({ report: "Nothing was replaced, because of these files.", isError: true, files: failed });
  try {
    const etags = await write(
      wb,
      closed.map(({ path, old, bytes }) => ({ path, bytes, etag: old.etag })),
    );
    const replaced = describeReplaced(total, ` in ${counted(tabs.length + closed.length, "file")}`);
    const unsaved =
      tabs.length > 0 ? ` ${counted(tabs.length, "open file is", "open files are")} not saved yet.` : "";
    const undo = (): Promise<void> => undoAll(wb, tabs, closed, etags);
    show({ report: replaced + unsaved, undo: tabs.length + closed.length > 0 ? undo : undefined });
  } catch (error) {
    giveUp({ report: describeFailure(error, "replaced"), isError: true });
  }
}

/** Edits of the source are tracked all together or not at all, as its own page says. */
function isUntrackedSource(wb: Workbench, path: string): boolean {
  const content = wb.tabAt(path)?.content;
  return content?.kind === "source" && content.isXml && !content.page?.doc.review.tracking;
}

const areSame = (now: readonly Finding[], then: readonly Finding[]): boolean =>
  now.length === then.length &&
  now.every(
    ({ found }, index) =>
      found!.input === then[index]!.found!.input && found!.index === then[index]!.found!.index,
  );

const failureAt = (path: string, failure: string): FileResult => ({ path, findings: [], failure });

/** With no answer, the page cannot know how far the server came. */
const describeFailure = (error: unknown, done: string): string =>
  isUnreachable(error)
    ? `${messageOf(error)} When it is back, either all of the closed files have changed or none has.`
    : `Nothing was ${done}. ${messageOf(error)}`;

async function write(wb: Workbench, writes: (FileVersion & { readonly path: string })[]): Promise<string[]> {
  const etags = writes.length > 0 ? await wb.project.changeFiles({ writes }) : [];
  // Some may have been opened meanwhile.
  if (writes.some(({ path }) => wb.tabAt(path))) await checkDisk(wb);
  return etags;
}

const isUntouched = (wb: Workbench, { path, version }: TabChange): boolean =>
  searchableOf(wb.tabAt(path))?.version === version;

function undoInTabs(wb: Workbench, tabs: readonly TabChange[]): void {
  for (const { path } of tabs.filter((each) => isUntouched(wb, each))) editableOf(wb.tabAt(path))!.undo();
}

/** One that fails can be tried again. */
async function undoAll(
  wb: Workbench,
  tabs: readonly TabChange[],
  closed: readonly FileChange[],
  etags: readonly string[],
): Promise<void> {
  const { undo } = resultStore(wb).getState();
  const files = tabs
    .filter((tab) => !isUntouched(wb, tab))
    .map(({ path }) => failureAt(path, "It has been edited or closed since."));
  if (files.length > 0)
    return void showResults(wb, {
      report: "Nothing was undone, because of these files.",
      isError: true,
      files,
      undo,
    });
  const signal = showResults(wb, { report: "Undoing…" });
  try {
    await write(
      wb,
      closed.map(({ path, old }, index) => ({ path, bytes: old.bytes, etag: etags[index]! })),
    );
    undoInTabs(wb, tabs);
    if (!signal.aborted)
      showResults(wb, {
        report: `Undid the replacement in ${counted(tabs.length + closed.length, "file")}.`,
      });
  } catch (error) {
    showResults(wb, { report: describeFailure(error, "undone"), isError: true, undo });
  }
}
