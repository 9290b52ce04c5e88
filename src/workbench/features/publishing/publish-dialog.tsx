/** Has the server write HTML or a PDF into the project, or run a command that the settings name. */
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { CommandJob, JobNews, PublishJob } from "../../../publish/index.ts";
import {
  asCode,
  askToTrust,
  download,
  nameOf,
  type ProjectStorage,
  saveAllFiles,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import {
  Dialog,
  DialogButtons,
  PushButton,
  SelectField,
  showDialog,
  TextField,
  useAttempt,
} from "../../ui/index.ts";
import { ChoiceFields, currentOffer, type Offer } from "./choices.tsx";

const FORMATS = { ".pdf": "PDF", ".html": "HTML, one page", "-site": "HTML, a site" };
const PAGE_SIZES = { A4: "A4", A5: "A5", letter: "Letter", legal: "Legal" };
const COMMAND = "command:";
/** A tool can print without end, and its last lines say the most. */
const LONGEST_LOG = 100_000;

/** The chosen format decides, whatever extension was typed. */
function namedAs(extension: string, path: string): string {
  const typed = /\.(pdf|x?html?)$/i.exec(path)?.[0] ?? "";
  const fits = typed && /pdf/i.test(typed) === (extension === ".pdf");
  return fits ? path : path.slice(0, path.length - typed.length) + extension;
}

interface PublishDialogProps {
  readonly offer: Offer;
  readonly commands: ReadonlyMap<string, readonly string[]>;
  readonly runJob: NonNullable<ProjectStorage["runJob"]>;
  readonly close: () => void;
}

function PublishDialog({ offer, commands, runJob, close }: PublishDialogProps): ReactNode {
  const wb = useWorkbench();
  const [choices, setChoices] = useState(offer.usual);
  const [format, setFormat] = useState(".pdf");
  const [pageSize, setPageSize] = useState("A4");
  const [typedOutput, setOutput] = useState<string>();
  const [{ status, log, made }, setNews] = useState<{ status?: string; log: string; made?: string }>({
    log: "",
  });
  const { error, isBusy, attempt } = useAttempt();
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const name = format.startsWith(COMMAND) ? format.slice(COMMAND.length) : undefined;
  const shownOutput = typedOutput ?? `out/${nameOf(choices.path).replace(/(\.\w+)?$/, format)}`;
  const site = format === "-site";
  const output = site ? shownOutput : namedAs(format, shownOutput);

  function hear({ step, output: text = "" }: JobNews): void {
    setNews((news) => ({ status: step ?? news.status, log: (news.log + text).slice(-LONGEST_LOG) }));
  }

  async function start(): Promise<void> {
    const job: PublishJob | CommandJob =
      name === undefined
        ? { ...choices, to: format === ".pdf" ? "pdf" : "html", output, site, pageSize }
        : { path: choices.path, name, command: commands.get(name)! };
    if ("command" in job && !(await mayRun(wb, job.name, job.command))) return;
    setNews({ status: "Starting…", log: "" });
    const [unsaved] = (await saveAllFiles(wb)).failed;
    if (unsaved) throw new Error(`Nothing was published, since ${unsaved.path} could not be saved.`);
    running.current = new AbortController();
    let omissions = 0;
    const listen = (news: JobNews): void => {
      omissions += Number(news.isOmission ?? 0);
      hear(news);
    };
    await runJob(job, listen, running.current.signal).finally(wb.folders.refresh);
    const isFile = name === undefined && !site;
    const lacking =
      omissions > 0 ? `, but for ${omissions === 1 ? "one thing" : `${omissions} things`} listed below` : "";
    setNews((news) => ({
      log: news.log,
      status: name ? "Done." : `Published to ${output}${lacking}.`,
      made: isFile ? output : undefined,
    }));
  }

  const formats = {
    ...FORMATS,
    ...Object.fromEntries([...commands.keys()].map((each) => [COMMAND + each, each])),
  };
  return (
    <Dialog
      title="Publish"
      size="medium"
      onSubmit={() => attempt(start)}
      actions={
        <>
          {made && (
            <PushButton
              label="Download"
              onClick={() =>
                attempt(async () => download(nameOf(made), (await wb.project.readFile(made)).bytes))
              }
            />
          )}
          <DialogButtons submit="Save all and publish" focusesSubmit isDisabled={isBusy} close={close} />
        </>
      }
    >
      <div className="wb-publish-choices">
        <SelectField<string>
          label="Format"
          options={formats}
          value={format}
          onChange={(chosen) => {
            setFormat(chosen);
            setOutput(undefined);
          }}
        />
        {format === ".pdf" && (
          <SelectField<string>
            label="Page size"
            options={PAGE_SIZES}
            value={pageSize}
            onChange={setPageSize}
          />
        )}
      </div>
      <ChoiceFields offer={offer} choices={choices} onChange={setChoices} sourceOnly={name !== undefined} />
      {name === undefined && <TextField label="Output" value={shownOutput} onChange={setOutput} />}
      <p role="status" className={error && "wb-danger"}>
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
  const [offer, { commands = new Map() }] = await Promise.all([currentOffer(wb), wb.project.settings()]);
  const runJob = storage.runJob.bind(storage);
  await showDialog(wb, (close) => (
    <PublishDialog offer={offer} commands={commands} runJob={runJob} close={close} />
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
