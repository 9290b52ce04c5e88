import {
  ChevronDown,
  ChevronUp,
  CircleAlert,
  CircleCheck,
  type LucideIcon,
  TriangleAlert,
} from "lucide-react";
import { type KeyboardEvent, type ReactNode, useMemo, useState } from "react";
import type { TagwrightDocument } from "../../edit/index.ts";
import { placeAt, toPos } from "../../model/index.ts";
import { commandById, runCommand } from "../commands.ts";
import { IconButton } from "../controls/icon-button.tsx";
import { Message } from "../controls/message.tsx";
import { type DocumentProps, forDocument } from "./for-document.tsx";
import { OptionList, useHighlight } from "./option-list.tsx";
import { indexOfProblemAt, type Problem, selectProblem } from "./problems.ts";
import { hasBeenChecked, useProblems } from "./use-problems.ts";

export function SeverityIcon({ severity }: Pick<Problem, "severity">): ReactNode {
  const Icon = severity === "error" ? CircleAlert : TriangleAlert;
  return <Icon size={14} className="severity" data-severity={severity} role="img" aria-label={severity} />;
}

/** The last steps of the path to a problem. */
function placeOf({ editor }: TagwrightDocument, { from }: Problem): string {
  const { after, parent } = placeAt(editor.root, Math.max(Math.min(toPos(from), editor.doc.content.size), 0));
  const elements = [...(after ?? parent).ancestry()].filter(({ kind }) => kind === "element");
  return elements
    .slice(0, 3)
    .map(({ tag }) => tag.name)
    .reverse()
    .join(" › ");
}

function Problems({ doc, view }: DocumentProps): ReactNode {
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

  const goTo = (problem: Problem): void => {
    selectProblem(doc, problem);
    view.focus();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const reached = highlight.steer(event);
    if (reached !== undefined) view.withoutFocus(() => selectProblem(doc, problems[reached]!));
    if (event.key !== "Enter") return;
    event.preventDefault();
    goTo(problems[Math.max(highlight.index, 0)]!);
  };
  return (
    <div className="panel-view problems">
      <OptionList
        label="Errors and warnings"
        items={problems}
        highlight={highlight}
        tabIndex={0}
        aria-activedescendant={highlight.comboboxProps["aria-activedescendant"]}
        onKeyDown={onKeyDown}
        optionProps={(problem) => ({
          title: problem.message.replaceAll("`", ""),
          onClick: () => goTo(problem),
        })}
      >
        {(problem) => (
          <>
            <SeverityIcon severity={problem.severity} />
            <span className="problem-message">
              <Message text={problem.message} />
            </span>
            <span className="option-aside">{placeOf(doc, problem)}</span>
          </>
        )}
      </OptionList>
      <div className="problem-steps">
        <StepButton id="problem.previous" icon={ChevronUp} />
        <StepButton id="problem.next" icon={ChevronDown} />
      </div>
    </div>
  );
}

function StepButton({ id, icon }: { readonly id: string; readonly icon: LucideIcon }): ReactNode {
  const { label, shortcut } = commandById(id);
  return <IconButton icon={icon} label={label} shortcut={shortcut} onPress={() => void runCommand(id)} />;
}

function Summary({ doc }: DocumentProps): ReactNode {
  const problems = useProblems(doc);
  const isChecked = hasBeenChecked(doc);
  const errors = useMemo(() => problems.filter(({ severity }) => severity === "error").length, [problems]);
  const count = (severity: Problem["severity"], number: number): ReactNode =>
    number > 0 && (
      <span>
        <SeverityIcon severity={severity} />
        {`${number.toLocaleString("en")} ${severity}${number === 1 ? "" : "s"}`}
      </span>
    );
  return (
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
  );
}

export const ProblemsPanel = forDocument(Problems, "Open a document to see its problems.");
export const ProblemSummary = forDocument(Summary);
