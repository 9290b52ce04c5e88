/** Has the server publish into the project: the front document, or deliverables. It also runs the commands that the settings name. */
import { type ReactNode, useEffect, useRef, useState } from "react";
import {
  type CommandJob,
  type Deliverable,
  type DeliverablesJob,
  deliverablesOf,
  type JobNews,
  type PublishJob,
} from "../../../publish/index.ts";
import {
  asCode,
  askToTrust,
  download,
  fileUrl,
  holdsUnsavedWork,
  nameOf,
  pathOfUrl,
  type ProjectStorage,
  saveAllFiles,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import {
  Dialog,
  DialogButtons,
  messageOf,
  PushButton,
  SelectField,
  showDialog,
  TextField,
  useAttempt,
} from "../../ui/index.ts";
import { ChoiceFields, currentOffer, type Offer, outputName } from "./choices.tsx";

const FORMATS = {
  ".pdf": "PDF",
  ".docx": "Word",
  ".epub": "EPUB",
  ".html": "HTML, one page",
  "-site": "HTML, a site",
};
const PAGE_SIZES = { A4: "A4", A5: "A5", letter: "Letter", legal: "Legal" };
const [COMMAND, DELIVERABLE, ALL] = ["command:", "deliverable:", "all"];
/** A tool can print without end, and its last lines say the most. */
const LONGEST_LOG = 100_000;

/** The chosen format decides, whatever extension was typed. */
function namedAs(extension: string, path: string): string {
  const typed = /\.(pdf|docx|epub|x?html?)$/i.exec(path)?.[0] ?? "";
  const fits = typed.toLowerCase().replace(/x?html?$/, "html") === extension;
  return fits ? path : path.slice(0, path.length - typed.length) + extension;
}

function outcomeOf(published: readonly string[], omissions: number): string {
  const lacking =
    omissions > 0 ? `, but for ${omissions === 1 ? "one thing" : `${omissions} things`} listed below` : "";
  return `Published to ${published.join(", ")}${lacking}.`;
}

/** A site comes as a zip file, since whoever publishes on a team's server cannot open its folder. */
async function downloadOutput({ project }: Workbench, path: string): Promise<void> {
  const pages = (await project.listFiles()).filter((each) => each.startsWith(`${path}/`));
  if (pages.length === 0) return download(nameOf(path), (await project.readFile(path)).bytes);
  const files: Record<string, Uint8Array> = {};
  for (const page of pages) files[page.slice(path.length + 1)] = (await project.readFile(page)).bytes;
  download(`${nameOf(path)}.zip`, (await import("fflate")).zipSync(files));
}

interface PublishDialogProps {
  /** Undefined if no document is open. */
  readonly offer: Offer | undefined;
  readonly commands: ReadonlyMap<string, readonly string[]>;
  readonly deliverables: readonly Deliverable[];
  readonly themes: readonly string[];
  /** Why the deliverables cannot be listed. */
  readonly fault?: string;
  readonly runJob: NonNullable<ProjectStorage["runJob"]>;
  readonly close: () => void;
}

interface News {
  readonly status?: string;
  readonly log: string;
  /** A file, or the folder of a site. */
  readonly made?: string;
}

function PublishDialog(props: PublishDialogProps): ReactNode {
  const { offer, commands, deliverables, themes, fault, runJob, close } = props;
  const wb = useWorkbench();
  const [choices, setChoices] = useState(offer?.usual);
  const [wanted, setWanted] = useState(deliverables.length > 0 ? ALL : "");
  const [format, setFormat] = useState(".pdf");
  const [pageSize, setPageSize] = useState("A4");
  const [theme, setTheme] = useState(themes.includes("default") ? "default" : "");
  const [typedOutput, setOutput] = useState<string>();
  const [{ status, log, made }, setNews] = useState<News>({ log: fault ?? "" });
  const { error, isBusy, attempt } = useAttempt();
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const chosen = deliverables.filter((each) => wanted === ALL || wanted === DELIVERABLE + each.name);
  const isOwn = chosen.length === 0;
  const name = isOwn && format.startsWith(COMMAND) ? format.slice(COMMAND.length) : undefined;
  const shownOutput = typedOutput ?? (offer && choices ? `out/${outputName(offer, choices)}${format}` : "");
  const site = format === "-site";

  function jobOf(): PublishJob | DeliverablesJob | CommandJob {
    if (!isOwn || !choices) return { deliverables: chosen.map((each) => each.name) };
    if (name !== undefined) return { path: choices.path, name, command: commands.get(name)! };
    const to = (site ? "html" : format.slice(1)) as PublishJob["to"];
    const output = site ? shownOutput : namedAs(format, shownOutput);
    return { ...choices, to, output, site, pageSize, theme: theme || undefined };
  }

  async function start(): Promise<void> {
    const job = jobOf();
    if ("command" in job && !(await mayRun(wb, job.name, job.command))) return;
    setNews({ status: "Starting…", log: "" });
    const { signal } = (running.current = new AbortController());
    const [unsaved] = (await saveAllFiles(wb)).failed;
    if (unsaved) throw new Error(`Nothing was published, since ${unsaved.path} could not be saved.`);
    const published: string[] = [];
    let omissions = 0;
    const hear = ({ step, output = "", isOmission, published: path }: JobNews): void => {
      omissions += Number(isOmission ?? 0);
      if (path) published.push(path);
      const line = path && chosen.length > 1 ? `Published to ${path}.\n` : output;
      setNews((news) => ({ status: step ?? news.status, log: (news.log + line).slice(-LONGEST_LOG) }));
    };
    try {
      await runJob(job, hear, signal).finally(wb.folders.refresh);
    } catch (failure) {
      if (signal.aborted) return setNews((news) => ({ log: news.log, status: "Stopped." }));
      throw failure;
    }
    setNews((news) => ({
      log: news.log,
      status: name ? "Done." : outcomeOf(published, omissions),
      made: published.length === 1 ? published[0] : undefined,
    }));
  }

  const submit = wb.state.tabs.some(holdsUnsavedWork) ? "Save all and publish" : "Publish";
  const options = (prefix: string, names: Iterable<string>): Record<string, string> =>
    Object.fromEntries(Array.from(names, (each) => [prefix + each, each]));
  return (
    <Dialog
      title="Publish"
      size="medium"
      onSubmit={() => attempt(start)}
      actions={
        <>
          {isBusy && <PushButton label="Stop" onClick={() => running.current?.abort()} />}
          {made && <PushButton label="Download" onClick={() => attempt(() => downloadOutput(wb, made))} />}
          <DialogButtons
            submit={submit}
            cancels={status === undefined || isBusy}
            focusesSubmit
            isDisabled={isBusy}
            close={close}
          />
        </>
      }
    >
      {deliverables.length > 0 && (
        <SelectField<string>
          label="Deliverable"
          options={{
            [ALL]: "All deliverables",
            ...options(
              DELIVERABLE,
              deliverables.map((each) => each.name),
            ),
            ...(offer && { "": "Something else…" }),
          }}
          value={wanted}
          onChange={setWanted}
        />
      )}
      {!isOwn && (
        <ul className="wb-publish-list">
          {chosen.map((each, index) => (
            <li key={index}>
              <strong>{each.name}</strong> {pathOfUrl(each.root)} → {pathOfUrl(each.output)}
            </li>
          ))}
        </ul>
      )}
      {isOwn && offer && choices && (
        <>
          <div className="wb-publish-choices">
            <SelectField<string>
              label="Format"
              options={{ ...FORMATS, ...options(COMMAND, commands.keys()) }}
              value={format}
              onChange={(value) => {
                setFormat(value);
                setOutput(undefined);
              }}
            />
            {(format === ".pdf" || format === ".docx") && (
              <SelectField<string>
                label="Page size"
                options={PAGE_SIZES}
                value={pageSize}
                onChange={setPageSize}
              />
            )}
            {name === undefined && themes.length > 0 && (
              <SelectField<string>
                label="Theme"
                options={{ ...(!themes.includes("default") && { "": "None" }), ...options("", themes) }}
                value={theme}
                onChange={setTheme}
              />
            )}
            <ChoiceFields
              offer={offer}
              choices={choices}
              onChange={setChoices}
              sourceOnly={name !== undefined}
            />
          </div>
          {name === undefined && <TextField label="Output" value={shownOutput} onChange={setOutput} />}
        </>
      )}
      <p role="status" className={error ? "wb-publish-status wb-danger" : "wb-publish-status"}>
        {error ?? status}
      </p>
      {log && (
        <pre className="wb-publish-log" tabIndex={0} role="log" aria-label="Messages">
          {log}
        </pre>
      )}
    </Dialog>
  );
}

export async function showPublish(wb: Workbench): Promise<string | void> {
  const storage = await wb.project.storage;
  if (!storage.runJob)
    return "Publishing needs the `tagwright` command. Preview can download one page of HTML.";
  const [offer, settings] = await Promise.all([wb.activeDocument && currentOffer(wb), wb.project.settings()]);
  const listed = await deliverablesOf(settings, fileUrl(""), wb.project.load).then(
    (deliverables) => ({ deliverables, fault: undefined }),
    (error) => ({ deliverables: [], fault: messageOf(error) }),
  );
  if (!offer && listed.deliverables.length === 0)
    return listed.fault ?? "Open a document to publish, or name deliverables in tagwright.json.";
  const known = { commands: settings.commands ?? new Map(), themes: [...(settings.themes?.keys() ?? [])] };
  const runJob = storage.runJob.bind(storage);
  await showDialog(wb, (close) => (
    <PublishDialog offer={offer} {...listed} {...known} runJob={runJob} close={close} />
  ));
}

/** The commands that `tagwright.json` names come with a project, so the writer sees each before it first runs. */
async function mayRun(wb: Workbench, name: string, command: readonly string[]): Promise<boolean> {
  const key = JSON.stringify([(await wb.project.describe()).id, ...command]);
  const words = command.map((word) => asCode(JSON.stringify(word))).join(" ");
  return askToTrust(wb, key, {
    title: `Trust the command “${name}”?`,
    message: `It runs ${words} on this computer, with all your rights. You will be asked again if it changes.`,
    choices: [{ id: "yes", label: "Trust and run", tone: "danger" }],
  });
}
