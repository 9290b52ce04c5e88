/** An XML file as source text: the way there from the styled page and back, its check, and formatting. */
import { CircleAlert, Code, PencilLine } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { later } from "../../../base/index.ts";
import type { Outcome } from "../../../edit/index.ts";
import {
  activeTab,
  command,
  type DiskFile,
  type OpenSource,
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
import { formatShortcut, Message, PushButton } from "../../ui/index.ts";
import { format, toggleSource } from "./modes.ts";
import { checkSource, LIVE_CHECK_LENGTH } from "./problems.tsx";
import "./source.css";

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
      ...fileCommand(
        "source.toggle",
        "Show or leave the XML source",
        (wb, file) => toggleSource(wb, file),
        "Mod+E",
      ),
      refusal: (wb) => (wb.activeDocument || xmlSourceOf(wb.activeTab) ? undefined : "This file is not XML."),
      isActive: (wb) => xmlSourceOf(wb.activeTab) !== undefined,
    },
    fileCommand("format", "Format and indent", (wb, file) => format(wb, file), "Alt+Shift+F"),
  ],
  slots: { "toolbar.view": () => <CommandButton id="source.toggle" icon={Code} />, pageBar: BarOfTab },
};
export { SourceProblems } from "./problems.tsx";
