/** The way from the styled page to its source and back. */
import type { Progressing } from "../../../base/index.ts";
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import {
  adoptSource,
  documentAfterUndo,
  formatAndIndent,
  inheritHistory,
  positionAtOffset,
  readsAlike,
  sourceWithOffsets,
} from "../../../features/source/index.ts";
import { toOffset } from "../../../model/index.ts";
import { XmlError } from "../../../xml/index.ts";
import {
  type DiskFile,
  type Fault,
  faultOf,
  loadSourceEditor,
  type OpenDocument,
  type OpenSource,
  type Page,
  parse,
  readingOf,
  show,
  type Workbench,
} from "../../services/index.ts";
import { CANCELLED, withProgressDialog } from "../../ui/index.ts";
import { showFault } from "./problems.tsx";

const CHANGED_MEANWHILE = "The text changed while it was being read. Try again.";

/** In the file's turn, so that a save which is under way ends first. */
export function toggleSource(wb: Workbench, file: DiskFile): Promise<string | undefined> {
  return file.inTurn(async () => {
    const makeEditor = await loadSourceEditor(wb);
    const { content, notices = [] } = wb.tabOf(file) ?? {};
    if (content?.kind === "source")
      return content.isXml ? leaveSource(wb, file, content) : "This file is not XML.";
    if (content?.kind !== "document") return undefined;
    show(wb, file, {
      content: makeEditor(file.path, { doc: content.doc, saved: content.saved }, true),
      notices,
    });
    return undefined;
  });
}

async function leaveSource(wb: Workbench, file: DiskFile, source: OpenSource): Promise<string | undefined> {
  try {
    const result = source.awaitsTracking ? await source.track(false) : undefined;
    if (result === "cancelled") return CANCELLED;
    if (result === "tracked" && source.isEdited) return CHANGED_MEANWHILE;
  } catch (error) {
    if (error instanceof XmlError) return stayAt(wb, file, source, faultOf(error, source.page!.doc.url));
    throw error;
  }
  const { page, text, selection } = source;
  let doc = page?.doc;
  if (!doc || source.isEdited) {
    const { bytes } = source.snapshot();
    const read =
      doc && readsAlike(doc, source.source)
        ? await withProgressDialog(wb, "Show the page", takeSource(doc, source.source))
        : await parse(wb, file.path, bytes, source.encoding);
    if (read === CANCELLED) return read;
    if (source.text !== text || wb.tabOf(file)?.content !== source) return CHANGED_MEANWHILE;
    if (!read.doc) return stayAt(wb, file, source, read.fault!);
    if (doc && read.doc !== doc) inheritHistory(doc, read.doc);
    doc = read.doc;
  }
  if (selection) selectOffsets(doc, selection);
  showPage(wb, file, { doc, saved: source.isUnsaved ? page?.saved : doc.version }, doc === page?.doc);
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

function stayAt(wb: Workbench, file: DiskFile, source: OpenSource, fault: Fault): string {
  showFault(wb, file, source, fault);
  source.goToProblem();
  return "The text is not well-formed yet.";
}

function selectOffsets(doc: TagwrightDocument, [anchor = 0, head = 0]: readonly number[]): void {
  const offsetOf = (offset: number): number => toOffset(positionAtOffset(doc.editor, offset));
  const first = offsetOf(anchor);
  doc.select(first, head === anchor ? first : offsetOf(head));
}

/** A page that was shown before keeps its notices as the writer left them. */
function showPage(wb: Workbench, file: DiskFile, { doc, saved }: Page, wasShown: boolean): void {
  const { anchor, head } = doc.selection;
  const reading = readingOf(wb, doc, false);
  const content = reading.content as OpenDocument;
  content.saved = saved;
  const stop = doc.subscribe(() => {
    const current = wb.tabOf(file)?.content === content ? documentAfterUndo(doc) : undefined;
    if (current === doc) return;
    stop();
    if (current) queueMicrotask(() => showPage(wb, file, { doc: current, saved: content.saved }, false));
  });
  show(wb, file, wasShown ? { ...reading, notices: wb.tabOf(file)?.notices ?? [] } : reading);
  content.view.withoutFocus(() => doc.select(anchor, head));
}

/** Says why, if nothing came of it. */
async function formatWithProgress(wb: Workbench, { editor }: TagwrightDocument): Promise<Outcome> {
  const before = editor.doc;
  const refusal = await withProgressDialog(wb, "Format and indent", formatAndIndent(editor));
  return refusal ?? (editor.doc === before ? "The document is already formatted." : undefined);
}

export async function format(wb: Workbench, file: DiskFile): Promise<string | undefined> {
  const content = wb.tabOf(file)?.content;
  if (content?.kind === "document")
    return (
      (await formatWithProgress(wb, content.doc)) ?? "The source is formatted. The page looks as it did."
    );
  if (content?.kind !== "source" || !content.isXml) return "Only XML can be formatted.";

  const { text, caret } = content;
  const { doc, fault } = await parse(wb, file.path, content.snapshot().bytes, content.encoding);
  if (content.text !== text) return CHANGED_MEANWHILE;
  if (!doc) return stayAt(wb, file, content, fault!);
  const pos = positionAtOffset(doc.editor, caret);
  const refusal = await formatWithProgress(wb, doc);
  if (refusal) return refusal;
  if (content.text !== text) return CHANGED_MEANWHILE;
  const { source, offsets } = sourceWithOffsets(doc.editor, [pos]);
  content.replaceAll(source, offsets);
  return undefined;
}
