/**
 * The front tab's errors and warnings: their panel, their count in the status bar, and the keys that go
 * through them.
 */
import { ChevronDown, ChevronUp, CircleCheck, Lightbulb, type LucideIcon } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { placeAt, toPos } from "../../../model/index.ts";
import {
  activeTab,
  breadcrumbOf,
  command,
  commandEntries,
  commandEntry,
  type DocumentProps,
  hasBeenChecked,
  hasXml,
  indexOfProblemAt,
  isMarkdown,
  isPanelShown,
  nextProblem,
  type Offer,
  offeredIf,
  type Problem,
  revealPanel,
  selectProblem,
  toggleCollapsed,
  useProblems,
  useWorkbench,
  useWorkbenchState,
  type Workbench,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { forDocument } from "../../shell/index.ts";
import { counted, IconButton, ResultList, SeverityIcon, useHighlight } from "../../ui/index.ts";
import { SourceProblems } from "../source/index.tsx";

/** The last steps of the path to a problem. */
function placeOf({ editor }: TagwrightDocument, { from }: Problem): string {
  const { after, parent } = placeAt(editor.root, Math.max(Math.min(toPos(from), editor.doc.content.size), 0));
  return breadcrumbOf(after ?? parent);
}

function Problems({ doc, view }: DocumentProps): ReactNode {
  const wb = useWorkbench();
  const problems = useProblems(doc);
  const highlight = useHighlight(problems.length, -1);
  const { head } = doc.selection;
  const [followed, setFollowed] = useState<number>();
  if (followed !== head) {
    setFollowed(head);
    if (problems[highlight.index]?.from !== head) highlight.set(indexOfProblemAt(problems, head));
  }
  if (problems.length === 0)
    return <p className="panel-note">{hasBeenChecked(doc) ? "No problems found." : "Checking…"}</p>;

  const goTo = (problem: Problem, isChosen: boolean): void => {
    view.withoutFocus(() => selectProblem(doc, problem));
    if (isChosen) view.focus();
  };
  return (
    <div className="panel-view problems">
      <ResultList
        label="Errors and warnings"
        items={problems}
        highlight={highlight}
        goTo={goTo}
        placeOf={(problem) => placeOf(doc, problem)}
      />
      <div className="problem-steps">
        {commandEntries(wb, "problem.fix").length > 0 && <StepButton id="problem.fix" icon={Lightbulb} />}
        <StepButton id="problem.previous" icon={ChevronUp} />
        <StepButton id="problem.next" icon={ChevronDown} />
      </div>
    </div>
  );
}

function StepButton({ id, icon }: { readonly id: string; readonly icon: LucideIcon }): ReactNode {
  const wb = useWorkbench();
  const { label, shortcut } = commandEntry(wb, id);
  return <IconButton icon={icon} label={label} shortcut={shortcut} onPress={() => void wb.run(id)} />;
}

function Summary({ doc }: DocumentProps): ReactNode {
  const wb = useWorkbench();
  const problems = useProblems(doc);
  const isChecked = hasBeenChecked(doc);
  const errors = useMemo(() => problems.filter(({ severity }) => severity === "error").length, [problems]);
  const count = (severity: Problem["severity"], number: number): ReactNode =>
    number > 0 && (
      <span>
        <SeverityIcon severity={severity} />
        {counted(number, severity)}
      </span>
    );
  const toggle = (): void =>
    isPanelShown(wb, "problems") ? toggleCollapsed(wb, "problems") : revealPanel(wb, "problems");
  return (
    <button title="Show or hide the Problems panel" onClick={toggle}>
      <span className="problem-summary">
        {count("error", errors)}
        {count("warning", problems.length - errors)}
        {!isChecked && problems.length === 0 && "Checking…"}
        {isChecked && problems.length === 0 && (
          <span>
            <CircleCheck size={14} className="severity" aria-hidden />
            No problems
          </span>
        )}
      </span>
    </button>
  );
}

export const ProblemsPanel = forDocument(Problems, "Open a document to see its problems.");

/** Returns what the status bar should say. */
function goToProblem(wb: Workbench, direction: -1 | 1): string | undefined {
  const content = wb.activeTab?.content;
  if (content?.kind === "source") {
    content.focus();
    return content.goToProblem(direction) ? undefined : "There are no problems.";
  }
  const doc = wb.activeDocument?.doc;
  if (!doc) return undefined;
  const problem = nextProblem(doc.validation.problems, doc.selection.head, direction);
  if (!problem)
    return doc.validation.isCurrent ? "No problems found." : "The document is still being checked.";
  selectProblem(doc, problem);
  return problem.message;
}

/** The problems of the front tab, whether it shows the styled page or the source. */
export function ProblemsOfTab(): ReactNode {
  const { file, content } = useWorkbenchState(activeTab) ?? {};
  const isSource = file && content?.kind === "source" && (content.isXml || isMarkdown(file.path));
  return isSource ? <SourceProblems file={file} source={content} /> : <ProblemsPanel />;
}

const hasChecks: Offer = (wb) => hasXml(wb) || isMarkdown(wb.activeTab?.path ?? "");

export const feature: WorkbenchFeature = {
  name: "The count of problems",
  commands: [
    ...offeredIf(
      hasChecks,
      command("problem.next", "Next problem", (wb) => goToProblem(wb, 1), "F8"),
      command("problem.previous", "Previous problem", (wb) => goToProblem(wb, -1), "Shift+F8"),
    ),
  ],
  panels: [
    { id: "problems", title: "Problems", pane: "problems", isOffered: hasChecks, Body: ProblemsOfTab },
  ],
  slots: { "status.start": forDocument(Summary) },
};
