/** Gives a tab another text, or another path. What is asynchronous is to be called in the file's turn. */
import { type Codec, codecNamed, decodeXml } from "../../../xml/index.ts";
import { type DiskFile, isSameBytes } from "../files/disk-file.ts";
import type { OpenSource } from "../source/open-source.ts";
import type { Workbench } from "../workbench.ts";
import type { OpenDocument } from "./open-document.ts";
import { loadSourceEditor, type Reading, readText } from "./read-content.ts";
import { documentOf, type Editable, editableOf, textOf } from "./tab.ts";
import { closeTab, show } from "./tabs.ts";

/** A file's text, and how it is encoded. */
export interface FileText {
  readonly text: string;
  readonly encoding: string;
  readonly hasBom: boolean;
  /** Set if the text is source with edits that are yet to be tracked: the page that they were made to. */
  readonly pageText?: string;
}

const withCodec = (text: string, { name, hasBom }: Codec): FileText => ({ text, encoding: name, hasBom });

export function fileTextOf(editable: Editable): FileText {
  const page = editable.pagePieces?.();
  return { ...withCodec(textOf(editable), editable.codec), pageText: page && [...page].join("") };
}

export function decodeFile(bytes: Uint8Array, encoding: string | undefined): FileText {
  const { text, codec } = decodeXml(bytes, { encoding });
  return withCodec(text, codec);
}

const suits = (codec: Codec | undefined, { encoding, hasBom }: FileText): codec is Codec =>
  codec?.name === encoding && codec.hasBom === hasBom;

/** Makes a tab hold a text as one untracked undo step, which keeps the writer's place. Says whether that could be done. */
export function replaceText(wb: Workbench, file: DiskFile, wanted: FileText): boolean {
  const content = wb.tabOf(file)?.content;
  if (content?.kind !== "document" && content?.kind !== "source") return false;
  if (!suits(content.codec, wanted) || wanted.pageText !== undefined) return false;
  if (content.kind === "document") {
    const { doc, view } = content;
    view.withoutFocus(() => doc.review.untracked(() => doc.replaceSource(wanted.text)));
  }
  // With tracking on, whatever changes in the source counts as the writer's own change.
  else if (content.page?.doc.review.tracking) return false;
  else content.replaceAll(wanted.text, [Math.min(content.caret, wanted.text.length)]);
  return textOf(content) === wanted.text;
}

/** Opens a text in a tab afresh, as unsaved edits. */
export async function showText(wb: Workbench, file: DiskFile, wanted: FileText): Promise<void> {
  show(wb, file, await readUnsaved(wb, file, wanted));
}

async function readUnsaved(wb: Workbench, file: DiskFile, wanted: FileText): Promise<Reading> {
  const present = editableOf(wb.tabOf(file))?.codec;
  // The file's own codec knows which of a character's spellings the file uses.
  const codec = suits(present, wanted) ? present : codecNamed(wanted.encoding, wanted.hasBom);
  const reading =
    (await readAwaitingTracking(wb, file, wanted, codec)) ??
    (await inPresentMode(wb, file, await readText(wb, file.path, wanted.text, codec)));
  editableOf(reading)?.markUnsaved();
  return reading;
}

/** The source in front of its page, as it was left, so that its edits are tracked like any others. */
async function readAwaitingTracking(
  wb: Workbench,
  file: DiskFile,
  { text, pageText }: FileText,
  codec: Codec,
): Promise<Reading | undefined> {
  if (pageText === undefined) return undefined;
  const reading = await readText(wb, file.path, pageText, codec);
  if (reading.content.kind !== "document") return void editableOf(reading)?.destroy();
  const content = await sourceInPlaceOf(wb, file, reading.content);
  content.resume(text);
  return { ...reading, content };
}

async function sourceInPlaceOf(wb: Workbench, file: DiskFile, page: OpenDocument): Promise<OpenSource> {
  const { doc, saved } = page;
  const tab = wb.tabOf(file);
  // The writer's name is given only to a page that is shown.
  doc.author = (tab && documentOf(tab))?.author ?? doc.author;
  const source = (await loadSourceEditor(wb))(file.path, { doc, saved }, true);
  page.destroy();
  return source;
}

/** A writer who has gone from the page to its source stays there. */
export async function inPresentMode(wb: Workbench, file: DiskFile, reading: Reading): Promise<Reading> {
  const [before, page] = [wb.tabOf(file)?.content, reading.content];
  if (before?.kind !== "source" || !before.page || page.kind !== "document") return reading;
  const content = await sourceInPlaceOf(wb, file, page);
  content.goTo(before.caret);
  return { ...reading, content };
}

/** Makes a tab hold what `rewrite` makes of its content. */
export function rewriteTab(
  wb: Workbench,
  file: DiskFile,
  rewrite: (bytes: Uint8Array) => Promise<Uint8Array>,
): Promise<void> {
  return untilUndisturbed(wb, file, async (editable, isDisturbed) => {
    const { bytes } = editable.snapshot();
    const rewritten = await rewrite(bytes);
    if (isDisturbed()) return false;
    if (isSameBytes(bytes, rewritten)) return true;
    const wanted = decodeFile(rewritten, editable.encoding);
    return (
      replaceText(wb, file, wanted) || showUnless(wb, isDisturbed, file, await readUnsaved(wb, file, wanted))
    );
  });
}

/** Points a tab at its file's new path. The content is read afresh, since what it refers to is found from there. */
export function retargetTab(wb: Workbench, file: DiskFile, path: string): Promise<void> {
  const displaced = wb.tabAt(path);
  if (displaced && displaced.file !== file) closeTab(wb, displaced.file);
  const isActive = wb.activeTab?.file === file;
  file.path = path;
  wb.store.setState(({ tabs, activePath }) => ({
    tabs: tabs.map((tab) => (tab.file === file ? { ...tab, path } : tab)),
    activePath: isActive ? path : activePath,
  }));
  return untilUndisturbed(wb, file, async (editable, isDisturbed) => {
    const reading = editable.isUnsaved
      ? await readUnsaved(wb, file, fileTextOf(editable))
      : await inPresentMode(wb, file, await readText(wb, path, textOf(editable), editable.codec));
    return showUnless(wb, isDisturbed, file, reading);
  });
}

/** Reading takes time, and what is typed meanwhile must not be dropped. An attempt says whether it came through. */
async function untilUndisturbed(
  wb: Workbench,
  file: DiskFile,
  attempt: (editable: Editable, isDisturbed: () => boolean) => Promise<boolean>,
): Promise<void> {
  for (let editable = editableOf(wb.tabOf(file)); editable; editable = editableOf(wb.tabOf(file))) {
    let isDisturbed = false;
    editable.subscribe(() => (isDisturbed = true));
    if (await attempt(editable, () => isDisturbed)) return;
  }
}

function showUnless(wb: Workbench, isDisturbed: () => boolean, file: DiskFile, reading: Reading): boolean {
  const isWanted = !isDisturbed();
  if (isWanted) show(wb, file, reading);
  else editableOf(reading)?.destroy();
  return isWanted;
}

/** A text, with the ETag of the saved version that it is or was made from. */
export interface TextVersion extends FileText {
  readonly etag: string | undefined;
}

/** Undefined if it cannot be read. */
export async function savedVersionOf(wb: Workbench, file: DiskFile): Promise<TextVersion | undefined> {
  const tab = wb.tabOf(file);
  const editable = editableOf(tab);
  if (editable?.isUnsaved === false) return { ...fileTextOf(editable), etag: file.etag };
  return wb.project
    .readFile(file.path)
    .then(({ bytes, etag }) => ({ ...decodeFile(bytes, tab?.encoding), etag }))
    .catch(() => undefined);
}
