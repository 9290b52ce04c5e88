/** The way from the styled page to its source and back. */
import type { Progressing } from "../../base/index.ts";
import type { Outcome, TagwrightDocument } from "../../edit/index.ts";
import {
  adoptSource,
  formatAndIndent,
  positionAtOffset,
  readsAlike,
  rightfulDocument,
  sourceWithOffsets,
  succeed,
} from "../../features/source/index.ts";
import { toOffset } from "../../model/index.ts";
import { XmlError } from "../../xml/index.ts";
import { CANCELLED, withProgressDialog } from "../controls/progress.tsx";
import type { DiskFile } from "../files/disk-file.ts";
import { faultOf, parse, readingOf } from "../files/read-content.ts";
import { show } from "../files/tabs.ts";
import { tabOf } from "../store.ts";
import type { Fault, OpenDocument } from "../tab.ts";
import { showFault } from "./check.ts";
import type { Page } from "./joint-history.ts";
import { loadSourceEditor } from "./load.ts";
import type { OpenSource } from "./open-source.ts";

const CHANGED_MEANWHILE = "The text changed while it was being read. Try again.";

/** In the file's turn, so that a save which is under way ends first. */
export function toggleSource(file: DiskFile): Promise<string | undefined> {
  return file.inTurn(async () => {
    const makeEditor = await loadSourceEditor();
    const { content, notices = [] } = tabOf(file) ?? {};
    if (content?.kind === "source")
      return content.isXml ? leaveSource(file, content) : "This file is not XML.";
    if (content?.kind !== "document") return undefined;
    show(file, { content: makeEditor(file.path, { doc: content.doc, saved: content.saved }, true), notices });
    return undefined;
  });
}

async function leaveSource(file: DiskFile, source: OpenSource): Promise<string | undefined> {
  try {
    const result = source.awaitsTracking ? await source.track(false) : undefined;
    if (result === "cancelled") return CANCELLED;
    if (result === "tracked" && source.isEdited) return CHANGED_MEANWHILE;
  } catch (error) {
    if (error instanceof XmlError) return stayAt(file, source, faultOf(error, source.page!.doc.url));
    throw error;
  }
  const { page, text, selection } = source;
  let doc = page?.doc;
  if (!doc || source.isEdited) {
    const { bytes } = source.snapshot();
    const read =
      doc && readsAlike(doc, source.source)
        ? await withProgressDialog("Show the page", takeSource(doc, source.source))
        : await parse(file.path, bytes, source.encoding);
    if (read === CANCELLED) return read;
    if (source.text !== text || tabOf(file)?.content !== source) return CHANGED_MEANWHILE;
    if (!read.doc) return stayAt(file, source, read.fault!);
    if (doc && read.doc !== doc) succeed(doc, read.doc);
    doc = read.doc;
  }
  if (selection) selectOffsets(doc, selection);
  showPage(file, { doc, saved: source.isUnsaved ? page?.saved : doc.editor.doc }, doc === page?.doc);
  return undefined;
}

function* takeSource(
  doc: TagwrightDocument,
  text: string,
): Progressing<{ doc?: TagwrightDocument; fault?: Fault }> {
  try {
    yield* adoptSource(doc, text);
    return { doc };
  } catch (error) {
    if (error instanceof XmlError) return { fault: faultOf(error, doc.url) };
    throw error;
  }
}

function stayAt(file: DiskFile, source: OpenSource, fault: Fault): string {
  showFault(file, source, fault);
  source.goToProblem();
  return "The text is not well-formed yet.";
}

function selectOffsets(doc: TagwrightDocument, [anchor = 0, head = 0]: readonly number[]): void {
  const offsetOf = (offset: number): number => toOffset(positionAtOffset(doc.editor, offset));
  const first = offsetOf(anchor);
  doc.select(first, head === anchor ? first : offsetOf(head));
}

/** A page that was shown before keeps its notices as the writer left them. */
function showPage(file: DiskFile, { doc, saved }: Page, wasShown: boolean): void {
  const { anchor, head } = doc.selection;
  const reading = readingOf(doc, false);
  const content = reading.content as OpenDocument;
  content.saved = saved;
  const stop = doc.subscribe(() => {
    const rightful = tabOf(file)?.content === content ? rightfulDocument(doc) : undefined;
    if (rightful === doc) return;
    stop();
    if (rightful) queueMicrotask(() => showPage(file, { doc: rightful, saved: content.saved }, false));
  });
  show(file, wasShown ? { ...reading, notices: tabOf(file)?.notices ?? [] } : reading);
  content.view.withoutFocus(() => doc.select(anchor, head));
}

/** Says why, if nothing came of it. */
async function formatWithProgress({ editor }: TagwrightDocument): Promise<Outcome> {
  const before = editor.doc;
  const refusal = await withProgressDialog("Format and indent", formatAndIndent(editor));
  return refusal ?? (editor.doc === before ? "The document is already formatted." : undefined);
}

export async function format(file: DiskFile): Promise<string | undefined> {
  const content = tabOf(file)?.content;
  if (content?.kind === "document")
    return (await formatWithProgress(content.doc)) ?? "The source is formatted. The page looks as it did.";
  if (content?.kind !== "source" || !content.isXml) return "Only XML can be formatted.";

  const { text, caret } = content;
  const { doc, fault } = await parse(file.path, content.snapshot().bytes, content.encoding);
  if (content.text !== text) return CHANGED_MEANWHILE;
  if (!doc) return stayAt(file, content, fault!);
  const pos = positionAtOffset(doc.editor, caret);
  const refusal = await formatWithProgress(doc);
  if (refusal) return refusal;
  if (content.text !== text) return CHANGED_MEANWHILE;
  const { source, offsets } = sourceWithOffsets(doc.editor, [pos]);
  content.replaceAll(source, offsets);
  return undefined;
}
