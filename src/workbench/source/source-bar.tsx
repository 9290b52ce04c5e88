import { CircleAlert, Code, PencilLine } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { commandById, formatShortcut, runCommand } from "../commands.ts";
import { Message } from "../controls/message.tsx";
import { useRevision } from "../hooks.ts";
import type { Tab } from "../tab.ts";
import { checkSource, LIVE_CHECK_LENGTH } from "./check.ts";
import type { OpenSource } from "./open-source.ts";

const PAUSE_MS = 400;

/** Stands where the breadcrumb does. Its height never changes, so the text stays still as faults come and go. */
export function SourceBar({
  tab: { file, fault },
  source,
}: {
  readonly tab: Tab;
  readonly source: OpenSource;
}): ReactNode {
  useRevision();
  const { text } = source;
  useEffect(() => {
    if (text.length > LIVE_CHECK_LENGTH) return undefined;
    const timer = setTimeout(() => checkSource(file, source), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [file, source, text]);

  const button = (label: string, run: () => unknown, title?: string): ReactNode => (
    <button className="wb-button" title={title} onClick={() => (source.focus(), run())}>
      {label}
    </button>
  );
  const command = (id: string, label: string): ReactNode =>
    button(label, () => runCommand(id), formatShortcut(commandById(id).shortcut!));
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
          : command("format", "Format and indent")}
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
