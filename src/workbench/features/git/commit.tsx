/** Chooses the files of a commit, each with a preview of what changed in it. */
import { type ReactNode, useMemo, useState } from "react";
import type { GitStatus } from "../../../features/merge/index.ts";
import { folderOf, kindOf, nameOf, useWorkbench, type Workbench } from "../../services/index.ts";
import {
  type Close,
  counted,
  Dialog,
  DialogButtons,
  messageOf,
  showDialog,
  TextArea,
  useAttempt,
  useAwaited,
} from "../../ui/index.ts";
import { ComparisonView, loadVersions } from "../compare/index.tsx";
import { act, saveFirst } from "./act.tsx";
import { gitStore, refreshStatus, versionOf } from "./client.ts";
import { StateMark } from "./state-mark.tsx";

export async function commit(wb: Workbench): Promise<string | void> {
  if (!(await saveFirst(wb))) return;
  await refreshStatus(wb);
  const { status } = gitStore(wb).getState();
  if (!status || (status.files.length === 0 && !status.unfinished))
    return "Nothing has changed since the last commit.";
  return showDialog<string>(wb, (close) => <CommitDialog status={status} close={close} />);
}

function CommitDialog({
  status,
  close,
}: {
  readonly status: GitStatus;
  readonly close: Close<string>;
}): ReactNode {
  const wb = useWorkbench();
  const { files, unfinished, branch } = status;
  const [leftOut, setLeftOut] = useState<readonly string[]>([]);
  const [shown, setShown] = useState(files[0]?.path);
  const [message, setMessage] = useState(status.message || (unfinished ? "Merge" : ""));
  const { error, isBusy, attempt } = useAttempt();
  const paths = files.map(({ path }) => path).filter((path) => !leftOut.includes(path));
  const canCommit = !isBusy && message.trim() !== "" && (paths.length > 0 || !!unfinished);
  const submit = (): Promise<void> =>
    attempt(async () => {
      const answer = await act(wb, "commit", { paths, message }, "committing…");
      if (answer && !answer.failure) close(`Committed ${counted(paths.length, "file")}.`);
      return answer?.failure;
    });
  return (
    <Dialog
      title={`Commit${branch ? ` to ${branch}` : ""}`}
      size="large"
      onSubmit={() => canCommit && submit()}
      actions={<DialogButtons submit="Commit" isDisabled={!canCommit} close={close} />}
    >
      <div className="git-commit">
        <div className="git-commit-side">
          <TextArea label="Message" rows={4} value={message} onChange={setMessage} autoFocus spellCheck />
          {error && (
            <pre className="git-words" role="alert">
              {error}
            </pre>
          )}
          {unfinished && <p className="wb-note">What git has merged by itself is committed in any case.</p>}
          <ul aria-label="Changed files">
            {files.map(({ path, state }) => (
              <li key={path} data-shown={path === shown || undefined}>
                <input
                  type="checkbox"
                  aria-label={`Commit ${path}`}
                  checked={!leftOut.includes(path)}
                  onChange={({ target }) =>
                    setLeftOut(target.checked ? leftOut.filter((each) => each !== path) : [...leftOut, path])
                  }
                />
                <button
                  type="button"
                  title={path}
                  aria-pressed={path === shown}
                  onClick={() => setShown(path)}
                >
                  {nameOf(path)} <small>{folderOf(path)}</small>
                </button>
                <StateMark state={state} />
              </li>
            ))}
          </ul>
        </div>
        {shown && <Preview key={shown} path={shown} />}
      </div>
    </Dialog>
  );
}

function Preview({ path }: { readonly path: string }): ReactNode {
  const wb = useWorkbench();
  const texts = useAwaited(useMemo(() => textsOf(wb, path).catch(messageOf), [wb, path]));
  if (typeof texts !== "object") return <p className="wb-note compare">{texts ?? "Comparing…"}</p>;
  return (
    <ComparisonView
      path={path}
      old={{ label: "Last commit", text: texts[0] }}
      current={{ label: "Now", text: texts[1] }}
    />
  );
}

async function textsOf(wb: Workbench, path: string): Promise<[string, string] | string> {
  const [{ readable }, old, saved] = await Promise.all([
    loadVersions(),
    versionOf(wb, path, "HEAD"),
    wb.project.readIfPresent(path),
  ]);
  const kind = kindOf(path, saved?.bytes ?? old ?? new Uint8Array());
  if (kind !== "xml" && kind !== "text")
    return `${nameOf(path)} is not text, so its changes cannot be shown.`;
  return [old ? readable(old) : "", saved ? readable(saved.bytes) : ""];
}
