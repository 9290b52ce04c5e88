/** The preview of a rename's edits, and the making of them. */
import type { ReactNode } from "react";
import { applyUpdateTo } from "../../editing/index.ts";
import { applyUpdate, type FileUpdate, type UpdatePlan } from "../../references/index.ts";
import { type Close, Dialog, DialogButtons, showDialog } from "../controls/index.ts";
import { displayUrl, pathOfUrl, readFile, writeFile } from "../files/project.ts";
import { messageOf } from "../files/read-content.ts";
import { saveFile } from "../files/save.ts";
import { reloadFile } from "../files/tabs.ts";
import { counted } from "../find/store.ts";
import { tabAt } from "../store.ts";
import { editableOf, holdsUnsavedWork } from "../tab.ts";
import { type Finding, showFindings } from "./findings.ts";
import { references } from "./project.ts";

type Answer = "update" | "skip";

interface Question {
  readonly title: string;
  /** Whether going on without the edits makes sense. */
  readonly canSkip?: boolean;
}

const MOST_FILES_SHOWN = 300;

const sizeOf = (files: readonly FileUpdate[]): string =>
  `${counted(
    files.reduce((sum, { edits }) => sum + edits.length, 0),
    "place",
  )} in ${counted(files.length, "file")}`;

export const confirmPlan = (plan: UpdatePlan, question: Question): Promise<Answer | undefined> =>
  showDialog<Answer>((close) => <Preview {...plan} {...question} close={close} />);

function Preview({
  title,
  canSkip,
  files,
  unchanged,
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
      {unchanged.length > 0 && (
        <p>
          An entity spells {counted(unchanged.length, "more reference")}. Those are listed afterwards, to
          change by hand.
        </p>
      )}
    </Dialog>
  );
}

/** An open document takes the edits as one undo step, and is saved unless it had unsaved edits already. */
async function update(path: string, edits: FileUpdate): Promise<string | undefined> {
  const tab = tabAt(path);
  const isUnsaved = tab !== undefined && holdsUnsavedWork(tab);
  if (tab?.content.kind === "document") {
    const refusal = applyUpdateTo(tab.content.doc, edits);
    if (isUnsaved) return refusal;
    if (!refusal) return (await saveFile(tab.file)) ? undefined : "It could not be saved.";
  } else if (isUnsaved) return "It has unsaved edits as source text.";
  const { bytes, etag } = await readFile(path);
  const updated = applyUpdate(bytes, edits);
  if (!updated) return "It has changed since the preview.";
  await writeFile(path, updated, etag);
  if (tab && editableOf(tab)) await reloadFile(tab);
  return undefined;
}

/** `moved` gives the path that a file has by now. Lists what could not be changed, and sums up the rest. */
export async function applyPlan(
  { files, unchanged }: UpdatePlan,
  moved = (path: string): string => path,
): Promise<string> {
  const findings: Finding[] = unchanged.map((usage) => ({
    ...usage,
    severity: "warning",
    message: `An entity spells \`${usage.text}\` here.`,
  }));
  const done: FileUpdate[] = [];
  for (const file of files) {
    const path = pathOfUrl(file.url);
    const failure =
      path === undefined ? "It is outside the project." : await update(moved(path), file).catch(messageOf);
    if (!failure) done.push(file);
    for (const { line, column, before, after } of failure ? file.edits : [])
      findings.push({
        url: file.url,
        line,
        column,
        severity: "error",
        message: `\`${before}\` should be \`${after}\`. ${failure}`,
      });
  }
  references.refresh();
  if (findings.length > 0)
    await showFindings("", async () => ({ summary: "These references were not updated.", findings }));
  return `Updated ${sizeOf(done)}.`;
}
