/** Makes the replacements that the Results panel previews. */
import { inSlices, stepsOf } from "../../xml/index.ts";
import { writeFile } from "../files/project.ts";
import { messageOf } from "../files/read-content.ts";
import { activeDocument, tabAt } from "../store.ts";
import { editableOf } from "../tab.ts";
import { describeReplaced } from "./matches.ts";
import { type FileResult, showResults, subjectAt, useResults, withProgress } from "./results.ts";
import { searchableOf } from "./searchable.ts";
import { counted } from "./store.ts";

interface Change {
  readonly path: string;
  undo(): Promise<unknown>;
}

const SLICE_MS = 30;
const CHANGED = "It has changed since. Search again to see it as it is now.";

/** An open file is edited in its tab, and is left unsaved. Any other is written at once, tracked if the front one is. */
export async function replaceInFiles(template: string): Promise<void> {
  const { inquiry, files, excluded } = useResults.getState();
  const chosen = files.filter(({ findings }) => findings.some((finding) => !excluded.has(finding)));
  const changes: Change[] = [];
  const total = { count: 0, skipped: 0 };
  const isTracking = activeDocument()?.doc.review.tracking ?? false;
  let unsaved = 0;

  async function replaceIn({ path, findings, version }: FileResult): Promise<void> {
    const subject = await subjectAt(path);
    if (!subject) throw new Error(CHANGED);
    const { target, onDisk } = subject;
    // A file may have been opened from the results since, or closed.
    if ((onDisk?.etag ?? target.version) !== version) {
      const now = await inquiry!.ask(target, signal);
      const isSame = (index: number): boolean =>
        now[index]!.found!.input === findings[index]!.found!.input &&
        now[index]!.found!.index === findings[index]!.found!.index;
      if (now.length !== findings.length || !now.every((_, index) => isSame(index))) throw new Error(CHANGED);
    }
    const before = target.version;
    if (onDisk && isTracking) target.doc!.review.tracking = true;
    const work = target.replace(inquiry!.query!, template, (index) => !excluded.has(findings[index]!));
    const { count, skipped, refusal } = await inSlices(stepsOf(work), SLICE_MS);
    if (refusal) throw new Error(refusal);
    const hasChanged = target.version !== before;
    if (onDisk && hasChanged) {
      const etag = await writeFile(path, target.doc!.toBytes(), onDisk.etag);
      changes.push({ path, undo: () => writeFile(path, onDisk.bytes, etag) });
    } else if (hasChanged) {
      const after = target.version;
      unsaved++;
      changes.push({ path, undo: async () => undoInTab(path, after) });
    }
    total.count += count;
    total.skipped += skipped;
  }

  const signal = showResults({});
  const isWhole = await forEachFile("Replacing", chosen, signal, replaceIn);
  if (signal.aborted) return;
  const report = [
    isWhole ? "" : "Cancelled.",
    describeReplaced(total, ` in ${counted(changes.length, "file")}`),
    unsaved > 0 ? `${counted(unsaved, "open file is", "open files are")} not saved yet.` : "",
  ];
  useResults.setState({
    report: report.join(" ").trim(),
    undo: changes.length > 0 ? () => undoAll(changes) : undefined,
  });
}

function undoInTab(path: string, version: object): void {
  if (searchableOf(tabAt(path))?.version !== version) throw new Error("It has been edited or closed since.");
  editableOf(tabAt(path))!.undo();
}

async function undoAll(changes: readonly Change[]): Promise<void> {
  const signal = showResults({});
  let count = 0;
  await forEachFile("Undoing", changes, signal, (change) => change.undo().then(() => count++));
  if (!signal.aborted) useResults.setState({ report: `Undid the replacement in ${counted(count, "file")}.` });
}

/** A file that fails is listed with the reason, and the others go on. */
function forEachFile<File extends { readonly path: string }>(
  label: string,
  files: readonly File[],
  signal: AbortSignal,
  change: (file: File) => Promise<unknown>,
): Promise<boolean> {
  const failed: FileResult[] = [];
  const visit = (file: File): Promise<unknown> =>
    change(file).catch((error) =>
      failed.push({ path: file.path, findings: [], failure: `Not changed. ${messageOf(error)}` }),
    );
  return withProgress(label, files, signal, visit, () => ({ files: [...failed] }));
}
