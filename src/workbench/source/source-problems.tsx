import type { KeyboardEvent, ReactNode } from "react";
import type { DiskFile } from "../files/disk-file.ts";
import { useRevision } from "../hooks.ts";
import { OptionList, useHighlight } from "../panels/option-list.tsx";
import { ProblemsPanel, SeverityIcon } from "../panels/problems-panel.tsx";
import { activeTab, useWorkbench } from "../store.ts";
import { checkSource, LIVE_CHECK_LENGTH, useChecked } from "./check.ts";
import type { OpenSource } from "./open-source.ts";

/** The problems of the front tab, whether it shows the styled page or the source. */
export function ProblemsOfTab(): ReactNode {
  const { file, content } = useWorkbench(activeTab) ?? {};
  const isSource = file && content?.kind === "source" && content.isXml;
  return isSource ? <SourceProblems file={file} source={content} /> : <ProblemsPanel />;
}

function SourceProblems({
  file,
  source,
}: {
  readonly file: DiskFile;
  readonly source: OpenSource;
}): ReactNode {
  useRevision();
  const checked = useChecked();
  const { problems, text } = source;
  const highlight = useHighlight(problems.length, -1);
  const waitsForWriter = text.length > LIVE_CHECK_LENGTH && checked.text !== text;
  const goTo = (index: number): void => {
    source.goTo(problems[index]!.from);
    source.focus();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const reached = highlight.steer(event);
    if (reached !== undefined) source.goTo(problems[reached]!.from);
    if (event.key !== "Enter") return;
    event.preventDefault();
    goTo(Math.max(highlight.index, 0));
  };
  return (
    <div className="panel-view">
      {waitsForWriter && (
        <p className="panel-note">
          Source this long is checked when you ask.{" "}
          <button className="wb-button" onClick={() => checkSource(file, source)}>
            Check now
          </button>
        </p>
      )}
      {problems.length > 0 ? (
        <OptionList
          label="Problems"
          items={problems}
          highlight={highlight}
          tabIndex={0}
          aria-activedescendant={highlight.comboboxProps["aria-activedescendant"]}
          onKeyDown={onKeyDown}
          optionProps={(problem) => ({
            title: problem.message,
            onClick: () => goTo(problems.indexOf(problem)),
          })}
        >
          {({ severity, message, line }) => (
            <>
              <SeverityIcon severity={severity} />
              <span className="problem-message">{message}</span>
              <span className="option-aside">line {line}</span>
            </>
          )}
        </OptionList>
      ) : (
        !waitsForWriter && (
          <p className="panel-note">{checked.source === source ? "No problems found." : "Checking…"}</p>
        )
      )}
    </div>
  );
}
