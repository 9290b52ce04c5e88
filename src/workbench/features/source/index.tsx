/** An XML file as source text: the way there from the styled page and back, its check, and formatting. */
import { CircleAlert, Code, PencilLine } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { useStore } from "zustand";
import { later, type Progressing } from "../../../base/index.ts";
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
import { inspectDocument } from "../../../framework/index.ts";
import { toOffset } from "../../../model/index.ts";
import { CANCELLED, withProgress } from "../../../view/index.ts";
import { type Problem, XmlError } from "../../../xml/index.ts";
import {
  activeTab,
  command,
  defineStore,
  type DiskFile,
  type Fault,
  faultOf,
  fileUrl,
  hasXml,
  loadSourceEditor,
  mayWrite,
  offeredIf,
  type OpenDocument,
  type OpenSource,
  type Page,
  parse,
  placeInContext,
  readingOf,
  show,
  type SourceProblem,
  type Tab,
  useRevision,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
  type WorkbenchCommand,
  type WorkbenchFeature,
  xmlSourceOf,
} from "../../services/index.ts";
import { CommandButton } from "../../shell/index.ts";
import { formatShortcut, Message, messageOf, PushButton, ResultList } from "../../ui/index.ts";
import "./source.css";

const CHANGED_MEANWHILE = "The text changed while it was being read. Try again.";

/** In the file's turn, so that a save which is under way ends first. */
function toggleSource(wb: Workbench, file: DiskFile): Promise<string | undefined> {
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
        ? await withProgress(wb, "Show the page", takeSource(doc, source.source))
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
  const refusal = await withProgress(wb, "Format and indent", formatAndIndent(editor));
  return refusal ?? (editor.doc === before ? "The document is already formatted." : undefined);
}

async function format(wb: Workbench, file: DiskFile): Promise<string | undefined> {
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

/** A longer text takes too long to read at each pause, and is checked when the writer asks. */
const LIVE_CHECK_LENGTH = 500_000;

/** The editor and the text that were checked last. */
const checkedStore = defineStore<{ readonly source?: OpenSource; readonly text?: object }>(() => ({}));

function showFault(wb: Workbench, file: DiskFile, source: OpenSource, fault: Fault): void {
  source.markFault(fault);
  wb.updateTab(file, { fault });
  checkedStore(wb).setState({ source, text: source.text });
}

/** For the text that the editor has now. */
export function showProblems(wb: Workbench, source: OpenSource, problems: readonly Problem[]): void {
  source.markProblems(problems);
  checkedStore(wb).setState({ source, text: source.text });
}

async function examine(
  wb: Workbench,
  path: string,
  text: string,
): Promise<{ problems: readonly Problem[]; fault?: Fault }> {
  const { problems, mayRefer } = await inspectDocument(text, { url: fileUrl(path), load: wb.project.load });
  const mayBeIllFormed = problems.some((problem) => problem.source === "xml" && problem.severity === "error");
  if (!mayRefer && !mayBeIllFormed) return { problems };
  const { doc, fault } = await parse(wb, path, text, undefined);
  if (!doc) return { problems, fault };
  try {
    doc.references.attach();
    await placeInContext(wb, doc);
    return { problems: await doc.validation.references.joinedWith(async () => problems) };
  } finally {
    doc.close();
    // What was read of it may be edits that are never saved.
    wb.references.changed(doc.url);
  }
}

async function checkSource(wb: Workbench, file: DiskFile, source: OpenSource): Promise<void> {
  const { text } = source;
  try {
    const { problems, fault } = await examine(wb, file.path, source.source);
    if (source.text !== text || wb.tabOf(file)?.content !== source) return;
    if (fault && !fault.file) return showFault(wb, file, source, fault);
    wb.updateTab(file, { fault });
    showProblems(wb, source, problems);
  } catch (error) {
    wb.notify(messageOf(error));
  }
}

export function SourceProblems({
  file,
  source,
}: {
  readonly file: DiskFile;
  readonly source: OpenSource;
}): ReactNode {
  const wb = useWorkbench();
  useRevision();
  const checked = useStore(checkedStore(wb));
  const { problems, text } = source;

  const waitsForWriter = source.isXml && text.length > LIVE_CHECK_LENGTH && checked.text !== text;
  const goTo = ({ from }: SourceProblem, isChosen: boolean): void => {
    source.goTo(from);
    if (isChosen) source.focus();
  };
  return (
    <div className="panel-view">
      {waitsForWriter && (
        <p className="panel-note">
          Source this long is checked when you ask.{" "}
          <PushButton label="Check now" onClick={() => checkSource(wb, file, source)} />
        </p>
      )}
      {problems.length > 0 ? (
        <ResultList label="Problems" items={problems} goTo={goTo} placeOf={({ line }) => `line ${line}`} />
      ) : (
        !waitsForWriter && (
          <p className="panel-note">{checked.source === source ? "No problems found." : "Checking…"}</p>
        )
      )}
    </div>
  );
}

const PAUSE_MS = 400;

/** Stands where the breadcrumb does. Its height never changes, so the text stays still as faults come and go. */
function SourceBar({
  tab: { file, fault },
  source,
}: {
  readonly tab: Tab;
  readonly source: OpenSource;
}): ReactNode {
  const wb = useWorkbench();
  useRevision();
  const { text } = source;
  useEffect(() => {
    if (text.length <= LIVE_CHECK_LENGTH) return later(PAUSE_MS, () => checkSource(wb, file, source));
  }, [wb, file, source, text]);

  const button = (label: string, run: () => unknown, title?: string): ReactNode => (
    <PushButton label={label} title={title} onClick={() => (source.focus(), run())} />
  );
  const command = (id: string, label: string): ReactNode =>
    button(label, () => wb.run(id), formatShortcut(wb.command(id).shortcuts![0]!));
  return (
    <>
      <div className="source-bar" data-region>
        {fault ? <CircleAlert size={16} className="severity" data-severity="error" /> : <Code size={16} />}
        {fault ? (
          <p role="alert" aria-label="Well-formedness" title={fault.message.replaceAll("`", "")}>
            <strong>
              {fault.file ? `${fault.file}, line` : "Line"} {fault.line}, column {fault.column}:
            </strong>{" "}
            <Message text={fault.message} />
          </p>
        ) : (
          <p>XML source</p>
        )}
        {fault && !fault.file
          ? button("Go to the error", () => source.goToProblem())
          : mayWrite(wb) && command("format", "Format and indent")}
        {command("source.toggle", "Show the styled page")}
      </div>
      {source.page?.doc.review.tracking && (
        <div className="source-bar" role="status">
          <PencilLine size={16} />
          <p>Your edits become tracked changes when you save or show the styled page.</p>
        </div>
      )}
    </>
  );
}

function BarOfTab(): ReactNode {
  const tab = useWorkbenchState(activeTab);
  const source = xmlSourceOf(tab);
  return source && <SourceBar tab={tab!} source={source} />;
}

function fileCommand(
  id: string,
  label: string,
  run: (wb: Workbench, file: DiskFile) => Promise<Outcome>,
  shortcut: string,
): WorkbenchCommand {
  const onActiveFile = (wb: Workbench): Promise<Outcome> | undefined => {
    wb.focusEditor();
    return wb.activeTab && run(wb, wb.activeTab.file);
  };
  return command(id, label, onActiveFile, shortcut);
}

export const feature: WorkbenchFeature = {
  name: "The source bar",
  commands: [
    {
      ...fileCommand("source.toggle", "Show or leave the XML source", toggleSource, "Mod+E"),
      refusal: (wb) => (wb.activeDocument || xmlSourceOf(wb.activeTab) ? undefined : "This file is not XML."),
      isOffered: hasXml,
      isActive: (wb) => xmlSourceOf(wb.activeTab) !== undefined,
    },
    ...offeredIf(
      (wb) => hasXml(wb) && mayWrite(wb),
      fileCommand("format", "Format and indent", format, "Alt+Shift+F"),
    ),
  ],
  slots: { "toolbar.view": () => <CommandButton id="source.toggle" icon={Code} />, pageBar: BarOfTab },
};
