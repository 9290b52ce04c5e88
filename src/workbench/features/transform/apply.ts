/** Makes the files say what a preview showed: all of them or none, and with one undo. */
import { readsAlike } from "../../../features/source/index.ts";
import { bytesOf, type Output, type Transformed } from "../../../patch/index.ts";
import { keepsTracking, withNewText } from "../../../framework/index.ts";
import { codecForText, decodeXml } from "../../../xml/index.ts";
import {
  changeProject,
  checkDisk,
  createFile,
  displayUrl,
  documentOf,
  editableOf,
  frontDocument,
  holdsUnsavedWork,
  pathOfUrl,
  trackedFiles,
  trashFile,
  type Workbench,
} from "../../services/index.ts";
import { counted, messageOf } from "../../ui/index.ts";
import { offerUndo } from "../files/index.tsx";
import { currentText } from "./jobs.ts";

interface Swap {
  readonly url: string;
  readonly from: string;
  readonly to: string;
}

type Undo = () => Promise<unknown>;

const pathOf = (url: string): string => {
  const path = pathOfUrl(url);
  if (path === undefined) throw new Error(`Nothing was changed, because ${url} is outside the project.`);
  return path;
};

/** Rejects with the reason, and then nothing has changed. */
export async function applyResults(wb: Workbench, results: readonly Transformed[]): Promise<void> {
  const edits = results.flatMap(({ url, source, result }) =>
    result?.url === url && result.text !== source ? { url, from: source!, to: result.text } : [],
  );
  const outputs = results.flatMap(({ url, result, further }) => [
    ...(result && result.url !== url ? [result] : []),
    ...further,
  ]);
  const [only] = edits;
  const doc = wb.activeDocument?.doc;
  if (edits.length === 1 && outputs.length === 0 && only!.url === doc?.url && readsAlike(doc, only!.to)) {
    await checkUnchanged(wb, edits);
    const refusal = doc.replaceSource(only!.to);
    if (refusal) throw new Error(refusal);
    return;
  }

  const swaps: Swap[] = [];
  for (const edit of edits) swaps.push(await asTracked(wb, edit));
  await checkUnchanged(wb, swaps);
  const undos: Undo[] = [];
  const undoAll = async (): Promise<void> => {
    // One that fails stays, so that it can be tried again.
    for (; undos.length > 0; undos.pop()) await undos.at(-1)!();
  };
  try {
    for (const output of outputs) undos.push(await write(wb, output));
    await swap(wb, swaps);
  } catch (error) {
    await undoAll();
    throw error;
  }
  undos.push(() =>
    swap(
      wb,
      swaps.map(({ url, from, to }) => ({ url, from: to, to: from })),
    ),
  );
  const news = [
    swaps.length > 0 && `Changed ${counted(swaps.length, "file")}.`,
    outputs.length > 0 &&
      `Wrote ${outputs.length === 1 ? displayUrl(outputs[0]!.url) : counted(outputs.length, "file")}.`,
  ];
  offerUndo(wb, news.filter(Boolean).join(" "), undoAll, { isEdit: swaps.length > 0 });
}

/** A file's change is tracked if its own edits are, or the front document's. */
async function asTracked(wb: Workbench, edit: Swap): Promise<Swap> {
  const { url, from, to } = edit;
  const [front, tab] = [frontDocument(wb), wb.tabAt(pathOf(url))];
  const own = tab && documentOf(tab);
  if (!(
    front?.review.tracking ||
    (own ? own.review.tracking : trackedFiles(wb).has(pathOf(url)) || keepsTracking(from))
  ))
    return edit;
  const options = {
    url,
    load: wb.project.load,
    author: front?.author ?? (await wb.project.describe()).author,
    isTracked: true,
  };
  const bytes = await withNewText(codecForText(from).encode(from), to, options).catch((error) => {
    throw new Error(
      `Nothing was changed, because the change of ${displayUrl(url)} cannot be tracked. ${messageOf(error)}`,
    );
  });
  return { url, from, to: decodeXml(bytes).text };
}

async function checkUnchanged(wb: Workbench, swaps: readonly Swap[]): Promise<void> {
  for (const { url, from } of swaps)
    if ((await currentText(wb, url)) !== from)
      throw new Error(`Nothing was changed, because ${displayUrl(url)} has been edited since.`);
}

/** A tab with unsaved edits gets the change, and its saved file is left as it is. */
async function swap(wb: Workbench, swaps: readonly Swap[]): Promise<void> {
  if (swaps.length === 0) return;
  await checkUnchanged(wb, swaps);
  const rewritings = swaps.map(({ url, from, to }) => {
    const path = pathOf(url);
    async function rewrite(bytes: Uint8Array): Promise<Uint8Array> {
      const tab = wb.tabAt(path);
      const { text, codec } = decodeXml(bytes, { url, encoding: tab?.encoding });
      if (text === from) return codec.encode(to);
      if (editableOf(tab)?.isUnsaved) return bytes;
      throw new Error("It has changed on disk.");
    }
    return { path, rewrite };
  });
  await changeProject(wb, rewritings);
  wb.references.refresh();
}

async function write(wb: Workbench, output: Output): Promise<Undo> {
  const [path, bytes] = [pathOf(output.url), bytesOf(output)];
  const tab = wb.tabAt(path);
  if (tab && holdsUnsavedWork(tab))
    throw new Error(`Nothing was changed, because ${path} is open with unsaved edits.`);
  const old = await wb.project.readIfPresent(path);
  if (!old) {
    await createFile(wb, path, bytes);
    return () => trashFile(wb, path);
  }
  const etag = await wb.project.writeFile(path, bytes, old.etag);
  await checkDisk(wb);
  return () => wb.project.writeFile(path, old.bytes, etag).then(() => checkDisk(wb));
}
