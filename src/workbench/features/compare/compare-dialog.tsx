import { type ReactNode, useMemo } from "react";
import type { Workbench } from "../../services/index.ts";
import { Dialog, showDialog } from "../../ui/index.ts";
import { abridged, differences, type Part } from "./differences.ts";
import "./compare.css";

interface Version {
  readonly label: string;
  readonly text: string;
}

interface Comparison<Id extends string> {
  readonly title: string;
  readonly left: Version;
  readonly right: Version;
  /** The label of each choice. */
  readonly choices: Readonly<Record<Id, string>>;
}

const HUNKS_SHOWN = 200;

const places = (count: number): string => (count === 1 ? "1 place differs" : `${count} places differ`);
const SAME_TEXT = "The text is the same, apart from line ends or encoding.";

/** Shows two versions side by side where they differ, and resolves to what the writer chooses. */
export function showComparison<Id extends string>(
  wb: Workbench,
  comparison: Comparison<Id>,
): Promise<Id | undefined> {
  const { title, left, right, choices } = comparison;
  const hunks = differences(left.text, right.text);
  return showDialog<Id>(wb, (close) => {
    const actions = (
      <>
        <button type="button" className="wb-button" autoFocus onClick={() => close()}>
          Decide later
        </button>
        <span className="wb-spacer" />
        {(Object.keys(choices) as Id[]).map((id) => (
          <button key={id} type="button" className="wb-button" onClick={() => close(id)}>
            {choices[id]}
          </button>
        ))}
      </>
    );
    return (
      <Dialog title={title} size="large" actions={actions}>
        <p>
          {hunks.length > 0 ? `${places(hunks.length)}.` : SAME_TEXT}
          {hunks.length > HUNKS_SHOWN && ` The first ${HUNKS_SHOWN} are shown.`}
        </p>
        <div className="wb-comparison" role="region" aria-label="Differences" tabIndex={0}>
          <table>
            <thead>
              <tr>
                <th>{left.label}</th>
                <th>{right.label}</th>
              </tr>
            </thead>
            <tbody>
              {hunks.slice(0, HUNKS_SHOWN).map(({ lines, parts }, index) => (
                <tr key={index}>
                  {(["left", "right"] as const).map((side) => (
                    <td key={side}>
                      <small>Line {lines[side]}</small>
                      <Parts parts={parts.filter(({ only = side }) => only === side)} />
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </Dialog>
    );
  });
}

function Parts({ parts }: { readonly parts: readonly Part[] }): ReactNode {
  return parts.map(({ text, only }, index) => {
    const Tag = only === "left" ? "del" : only === "right" ? "ins" : "span";
    return <Tag key={index}>{text}</Tag>;
  });
}

const SUMMARY_CONTEXT = 24;

/** How many places differ, and the first of them, in one line. */
export function DifferenceSummary({ left, right }: Readonly<Record<"left" | "right", string>>): ReactNode {
  const hunks = useMemo(() => differences(left, right), [left, right]);
  if (!hunks[0]) return <p>{SAME_TEXT}</p>;
  const parts = hunks[0].parts.map(({ only, text }, index) => ({
    only,
    text: only || index > 0 ? text : abridged(text.replace(/\s+/g, " "), 0, SUMMARY_CONTEXT),
  }));
  return (
    <p className="wb-difference">
      {places(hunks.length)}. Line {hunks[0].lines.right}:{" "}
      <samp>
        <Parts parts={parts} />
      </samp>
    </p>
  );
}
