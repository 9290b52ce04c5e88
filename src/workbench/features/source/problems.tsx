/** The problems of source text, found as `tagwright validate` would. */
import type { ReactNode } from "react";
import { useStore } from "zustand";
import { inspectDocument } from "../../../framework/index.ts";
import type { Problem } from "../../../xml/index.ts";
import {
  defineStore,
  type DiskFile,
  type Fault,
  fileUrl,
  type OpenSource,
  parse,
  placeInContext,
  type SourceProblem,
  useRevision,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import { messageOf, PushButton, ResultList, SeverityIcon } from "../../ui/index.ts";

/** A longer text takes too long to read at each pause, and is checked when the writer asks. */
export const LIVE_CHECK_LENGTH = 500_000;

/** The editor and the text that were checked last. */
const checkedStore = defineStore<{ readonly source?: OpenSource; readonly text?: object }>(() => ({}));

export function showFault(wb: Workbench, file: DiskFile, source: OpenSource, fault: Fault): void {
  source.markFault(fault);
  wb.updateTab(file, { fault });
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

export async function checkSource(wb: Workbench, file: DiskFile, source: OpenSource): Promise<void> {
  const { text } = source;
  try {
    const { problems, fault } = await examine(wb, file.path, source.source);
    if (source.text !== text || wb.tabOf(file)?.content !== source) return;
    if (fault && !fault.file) return showFault(wb, file, source, fault);
    source.markProblems(problems);
    wb.updateTab(file, { fault });
    checkedStore(wb).setState({ source, text });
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

  const waitsForWriter = text.length > LIVE_CHECK_LENGTH && checked.text !== text;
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
        <ResultList label="Problems" items={problems} goTo={goTo} titleOf={({ message }) => message}>
          {({ severity, message, line }) => (
            <>
              <SeverityIcon severity={severity} />
              <span className="problem-message">{message}</span>
              <span className="option-aside">line {line}</span>
            </>
          )}
        </ResultList>
      ) : (
        !waitsForWriter && (
          <p className="panel-note">{checked.source === source ? "No problems found." : "Checking…"}</p>
        )
      )}
    </div>
  );
}
