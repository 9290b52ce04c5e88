import { type KeyboardEvent, type ReactNode } from "react";
import { reportOutcome, runCommand } from "../commands.ts";
import { Message } from "../controls/message.tsx";
import { displayUrl } from "../files/project.ts";
import { OptionList, useHighlight } from "../panels/option-list.tsx";
import { SeverityIcon } from "../panels/problems-panel.tsx";
import { type Finding, useFindings } from "./findings.ts";
import { goTo } from "./navigate.ts";

const visit = (finding: Finding | undefined): void => void (finding && reportOutcome(() => goTo(finding)));

export function FindingsPanel(): ReactNode {
  const { summary, findings, isBusy, again } = useFindings();
  const highlight = useHighlight(findings.length, -1);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter") return void highlight.steer(event);
    event.preventDefault();
    visit(findings[Math.max(highlight.index, 0)]);
  };
  return (
    <div className="panel-view">
      <div className="findings-summary">
        <span role="status" aria-busy={isBusy}>
          <Message
            text={
              summary ||
              "Broken references of the whole publication, and the uses of a file, id or key, are listed here."
            }
          />
        </span>
        {!isBusy && (
          <button className="wb-button" onClick={again ?? (() => runCommand("publication.check"))}>
            {again ? "Refresh" : "Check the publication"}
          </button>
        )}
      </div>
      {findings.length > 0 && (
        <OptionList
          label="References"
          items={findings}
          highlight={highlight}
          tabIndex={0}
          aria-activedescendant={highlight.comboboxProps["aria-activedescendant"]}
          onKeyDown={onKeyDown}
          optionProps={(finding) => ({
            title: finding.message.replaceAll("`", ""),
            onClick: () => visit(finding),
          })}
        >
          {({ severity, message, url, line }) => (
            <>
              {severity && <SeverityIcon severity={severity} />}
              <span className="finding-message">
                <Message text={message} />
              </span>
              <span className="option-aside">{`${displayUrl(url)}:${line}`}</span>
            </>
          )}
        </OptionList>
      )}
    </div>
  );
}
