/** The preview of a rename's edits, and the list of what it had to leave. */
import type { ReactNode } from "react";
import type { FileUpdate, UpdatePlan } from "../../assembly/index.ts";
import { type Close, Dialog, DialogButtons, showDialog } from "../controls/index.ts";
import { displayUrl } from "../files/project.ts";
import { counted } from "../find/store.ts";
import { type Finding, showFindings } from "./findings.ts";

type Answer = "update" | "skip";

interface Question {
  readonly title: string;
  /** Whether going on without the edits makes sense. */
  readonly canSkip?: boolean;
}

const MOST_FILES_SHOWN = 300;

export const sizeOf = (files: readonly FileUpdate[]): string =>
  `${counted(
    files.reduce((sum, { edits }) => sum + edits.length, 0),
    "place",
  )} in ${counted(files.length, "file")}`;

export const confirmPlan = (plan: UpdatePlan, question: Question): Promise<Answer | undefined> =>
  showDialog<Answer>((close) => <Preview {...plan} {...question} close={close} />);

export function listNotUpdated({ unchanged, unread = [] }: UpdatePlan): void {
  const findings = [
    ...unread.map(({ url, reason }): Finding => ({
      url,
      line: 1,
      column: 1,
      severity: "error",
      message: reason,
    })),
    ...unchanged.map((usage): Finding => ({
      ...usage,
      severity: "warning",
      message: usage.isPending
        ? `Rejecting this tracked change brings back \`${usage.text}\`.`
        : `An entity spells \`${usage.text}\` here.`,
    })),
  ];
  if (findings.length > 0)
    void showFindings("", async () => ({ summary: "These references were not updated.", findings }));
}

function Preview({
  title,
  canSkip,
  files,
  unchanged,
  unread = [],
  close,
}: UpdatePlan & Question & { close: Close<Answer> }): ReactNode {
  const actions = (
    <>
      {canSkip && (
        <button type="button" className="wb-button" onClick={() => close("skip")}>
          Leave the references
        </button>
      )}
      <DialogButtons close={close} submit="Update the references" focusesSubmit />
    </>
  );
  return (
    <Dialog title={title} size="medium" actions={actions} onSubmit={() => close("update")}>
      <p>{sizeOf(files)} will change, and nothing else.</p>
      <ul className="update-preview" aria-label="Changes" tabIndex={0}>
        {files.slice(0, MOST_FILES_SHOWN).map(({ url, edits }) => (
          <li key={url}>
            <strong>{displayUrl(url)}</strong>
            {edits.map(({ from, line, before, after }) => (
              <div key={from}>
                <span>{line}</span> <del>{before}</del> <ins>{after}</ins>
              </div>
            ))}
          </li>
        ))}
        {files.length > MOST_FILES_SHOWN && <li>And {sizeOf(files.slice(MOST_FILES_SHOWN))}.</li>}
      </ul>
      {unread.length > 0 && (
        <div role="alert">
          <p>{counted(unread.length, "file")} cannot be read, and will not be updated:</p>
          <ul className="update-preview" aria-label="Files that cannot be read" tabIndex={0}>
            {unread.slice(0, MOST_FILES_SHOWN).map(({ url, reason }) => (
              <li key={url}>
                <strong>{displayUrl(url)}</strong> {reason}
              </li>
            ))}
          </ul>
        </div>
      )}
      {unchanged.length > 0 && (
        <p>
          An entity or a tracked change spells {counted(unchanged.length, "more reference")}. Those are listed
          afterwards, to change by hand.
        </p>
      )}
    </Dialog>
  );
}
