/** Runs something that would change files, shows what it would do to each, and applies what the writer keeps ticked. */
import { type ReactNode, useEffect, useState } from "react";
import { languageOf, ScriptError } from "../../../features/transform/index.ts";
import type { Message, Transformed } from "../../../patch/index.ts";
import { displayUrl, goTo, type Workbench } from "../../services/index.ts";
import {
  type Close,
  counted,
  Dialog,
  DialogButtons,
  Message as Wording,
  messageOf,
  SeverityIcon,
  showDialog,
  useAttempt,
} from "../../ui/index.ts";
import { applyResults } from "./apply.ts";
import { FileChanges, Messages } from "./file-changes.tsx";

type Run = (signal: AbortSignal, onProgress: (share: number) => void) => Promise<readonly Transformed[]>;

/** The files beyond these start folded. */
const MOST_UNFOLDED = 5;

const changesSomething = ({ url, source, result, further }: Transformed): boolean =>
  result !== undefined && (result.url !== url || result.text !== source || further.length > 0);

const hasErrors = ({ messages }: Transformed): boolean =>
  messages.some(({ severity }) => severity === "error");

/** Says whether the writer is done with it: by applying it, or by going to a message's line. */
export async function previewResults(wb: Workbench, title: string, run: Run): Promise<boolean> {
  const outcome = await showDialog<Message | "applied">(wb, (close) => (
    <PreviewDialog wb={wb} title={title} run={run} close={close} />
  ));
  if (typeof outcome === "object") await visit(wb, outcome);
  return outcome !== undefined;
}

/** A stylesheet is read as source, where it has lines. */
async function visit(wb: Workbench, message: Message): Promise<void> {
  const refusal = await goTo(wb, { url: message.url });
  if (!refusal && languageOf(message.url) === "xslt" && wb.activeDocument && wb.commands.has("source.toggle"))
    await wb.run("source.toggle");
  wb.notify(refusal ?? (await goTo(wb, message)) ?? message.message);
}

interface PreviewProps {
  readonly wb: Workbench;
  readonly title: string;
  readonly run: Run;
  readonly close: Close<Message | "applied">;
}

function PreviewDialog({ wb, title, run, close }: PreviewProps): ReactNode {
  const [share, setShare] = useState(0);
  const [{ files, failure }, setOutcome] = useState<{ files?: readonly Transformed[]; failure?: unknown }>(
    {},
  );
  /** The files whose tick the writer has changed. One with an error starts without. */
  const [toggled, setToggled] = useState<ReadonlySet<Transformed>>(new Set());
  const { error, isBusy, attempt } = useAttempt();
  useEffect(() => {
    const running = new AbortController();
    run(running.signal, setShare).then(
      (files) => setOutcome({ files }),
      (failure) => running.signal.aborted || setOutcome({ failure }),
    );
    return () => running.abort();
  }, [run]);

  const changing = files?.filter(changesSomething) ?? [];
  const listed = files?.filter((file) => changesSomething(file) || file.messages.length > 0) ?? [];
  const chosen = changing.filter((file) => hasErrors(file) === toggled.has(file));
  const toggle = (file: Transformed): void =>
    setToggled(
      new Set(toggled.has(file) ? [...toggled].filter((each) => each !== file) : [...toggled, file]),
    );
  const apply = async (): Promise<void> => {
    await applyResults(wb, chosen);
    close("applied");
  };
  return (
    <Dialog
      title={title}
      size="large"
      onSubmit={() => attempt(apply)}
      actions={
        <DialogButtons
          key={changing.length}
          submit={changing.length > 0 ? "Apply" : undefined}
          cancels={changing.length > 0 || (!files && !failure)}
          focusesSubmit
          isDisabled={isBusy || chosen.length === 0}
          close={close}
        />
      }
    >
      {!files && !failure && <progress aria-label="Done so far" value={share || undefined} />}
      <p role="status" className={error || failure ? "wb-danger" : undefined}>
        <Wording text={error ?? statusOf(files, failure, changing.length - chosen.length)} />
      </p>
      {failure instanceof ScriptError && <Messages messages={failure.messages} visit={close} />}
      {listed.map((file, index) => (
        <FileEntry
          key={file.url}
          file={file}
          startsOpen={index < MOST_UNFOLDED}
          isChosen={chosen.includes(file)}
          toggle={toggle}
          visit={close}
        />
      ))}
    </Dialog>
  );
}

function statusOf(files: readonly Transformed[] | undefined, failure: unknown, leftOut: number): string {
  if (failure)
    return failure instanceof ScriptError
      ? "The script failed, and nothing was changed."
      : messageOf(failure);
  if (!files) return "Working…";
  if (files.some(({ url, result }) => result && result.url !== url))
    return "Nothing is written until you apply it.";
  const count = files.filter(changesSomething).length;
  if (count === 0) return `Nothing to change in ${counted(files.length, "file")}.`;
  const left =
    leftOut > 0
      ? ` ${counted(leftOut, "more file is", "more files are")} not ticked, and will be left alone.`
      : "";
  return `This changes ${count - leftOut} of ${counted(files.length, "file")}.${left}`;
}

interface FileEntryProps {
  readonly file: Transformed;
  readonly startsOpen: boolean;
  readonly isChosen: boolean;
  readonly toggle: (file: Transformed) => void;
  readonly visit: (message: Message) => void;
}

function FileEntry({ file, startsOpen, isChosen, toggle, visit }: FileEntryProps): ReactNode {
  const [isOpen, setOpen] = useState(startsOpen);
  const name = displayUrl(file.url);
  const severity = (["error", "warning"] as const).find((level) =>
    file.messages.some((each) => each.severity === level),
  );
  return (
    <div className="wb-file-changes">
      <input
        type="checkbox"
        aria-label={`Apply to ${name}`}
        checked={isChosen}
        disabled={!changesSomething(file)}
        onChange={() => toggle(file)}
      />
      <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>
          {name} {severity && <SeverityIcon severity={severity} />}
        </summary>
        {isOpen && <FileChanges file={file} visit={visit} />}
      </details>
    </div>
  );
}
