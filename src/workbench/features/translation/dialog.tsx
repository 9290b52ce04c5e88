import "./translation.css";

import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import type { ReferenceProblem } from "../../../assembly/index.ts";
import {
  type FileStatus,
  PSEUDO_LANGUAGE,
  Sources,
  type Translation,
  type XliffVersion,
} from "../../../convert/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import {
  displayUrl,
  goTo,
  holdsUnsavedWork,
  publicationOf,
  saveAllFiles,
  type Workbench,
} from "../../services/index.ts";
import {
  askChoice,
  Dialog,
  DialogButtons,
  Message,
  messageOf,
  PushButton,
  SelectField,
  SeverityIcon,
  showDialog,
  TextField,
} from "../../ui/index.ts";
import {
  exportXliff,
  importXliff,
  languagesOf,
  openTranslation,
  type Report,
  sourceOptions,
  usualFolder,
  writeTree,
} from "./jobs.ts";
import { StatusView } from "./status-view.tsx";

const PROBLEMS_SHOWN = 100;

interface TranslationProps {
  readonly wb: Workbench;
  readonly rootUrl: string;
  readonly languages: readonly string[];
  readonly close: () => void;
}

function Problems({ problems }: { readonly problems: readonly ReferenceProblem[] }): ReactNode {
  return (
    problems.length > 0 && (
      <ul className="translation-problems" aria-label="Problems" tabIndex={0}>
        {problems.slice(0, PROBLEMS_SHOWN).map(({ url, line, severity, message }, index) => (
          <li key={index}>
            <SeverityIcon severity={severity} />
            <p>
              {displayUrl(url)}:{line}: <Message text={message} />
            </p>
          </li>
        ))}
        {problems.length > PROBLEMS_SHOWN && <li>And {problems.length - PROBLEMS_SHOWN} more.</li>}
      </ul>
    )
  );
}

function TranslationDialog({ wb, rootUrl, languages, close }: TranslationProps): ReactNode {
  const listId = useId();
  const picker = useRef<HTMLInputElement>(null);
  const [sources, setSources] = useState<Sources>();
  const [language, setLanguage] = useState(languages[0] ?? "");
  const [version, setVersion] = useState<XliffVersion>("2.1");
  const [extent, setExtent] = useState<"left" | "all">("left");
  const [folder, setFolder] = useState<string>();
  const [current, setCurrent] = useState<{ translation?: Translation; files?: FileStatus[]; error?: string }>(
    {},
  );
  const [report, setReport] = useState<Report>();
  const [failure, setFailure] = useState<string>();
  const [work, setWork] = useState<string | undefined>("Reading the publication…");
  const { translation, files } = current;

  useEffect(() => {
    let isOpen = true;
    const onProgress = (done: number, total: number): void => {
      if (!isOpen) throw new Error("The dialog was closed.");
      setWork(`Reading the publication: ${done} of ${total} files…`);
    };
    void Sources.read(rootUrl, { ...sourceOptions(wb), onProgress })
      .then(setSources, (error) => setFailure(messageOf(error)))
      .finally(() => setWork(undefined));
    return () => void (isOpen = false);
  }, [wb, rootUrl]);

  // After each job the memory is read again.
  useEffect(() => {
    let isWanted = true;
    const opening =
      sources && language.length > 1 ? openTranslation(wb, sources, language) : Promise.resolve(undefined);
    void opening
      .then(
        (each) => ({ translation: each, files: each?.status() }),
        (error) => ({ error: messageOf(error) }),
      )
      .then((found) => isWanted && setCurrent(found));
    return () => void (isWanted = false);
  }, [wb, sources, language, report]);

  function run(label: string, job: () => Promise<Report>): void {
    setWork(label);
    setFailure(undefined);
    void job()
      .then(setReport, (error) => (setReport(undefined), setFailure(messageOf(error))))
      .finally(() => setWork(undefined));
  }

  function chooseLanguage(tag: string): void {
    if (tag !== language) setFolder(undefined);
    setLanguage(tag);
  }

  const importFile = (file: File): void =>
    run("Importing…", async () => {
      const done = await importXliff(wb, sources!, file, language, folder);
      chooseLanguage(done.language);
      return done;
    });
  const isIdle = !!sources && !work;
  const isReady = isIdle && translation?.language === language.trim().replaceAll("_", "-");
  const actions = (
    <>
      <PushButton
        label="Pseudo-translate"
        title="Write the publication in longer, accented words, to test its layout"
        disabled={!isIdle}
        onClick={() =>
          run("Writing…", () =>
            writeTree(wb, sources!, PSEUDO_LANGUAGE, undefined, { pseudoAs: PSEUDO_LANGUAGE }),
          )
        }
      />
      <PushButton
        label="Update the folder"
        title="Write it again from the present sources"
        disabled={!isReady}
        onClick={() => run("Writing…", () => writeTree(wb, sources!, language, folder))}
      />
      <PushButton label="Import XLIFF…" disabled={!isIdle} onClick={() => picker.current!.click()} />
      <DialogButtons submit="Export XLIFF" cancels={false} isDisabled={!isReady} close={close} />
    </>
  );
  return (
    <Dialog
      title={`Translate ${displayUrl(rootUrl)}`}
      size="large"
      actions={actions}
      onSubmit={() =>
        isReady && run("Exporting…", () => exportXliff(translation!, version, extent === "all"))
      }
    >
      <div className="wb-field-row">
        <TextField
          label="Language"
          hint="A tag such as `de`, `pt-BR` or `zh-Hant`."
          autoFocus
          list={listId}
          error={current.error}
          value={language}
          onChange={chooseLanguage}
        />
        <SelectField
          label="XLIFF version"
          options={{ "2.1": "2.1", "1.2": "1.2" }}
          value={version}
          onChange={setVersion}
        />
        <SelectField
          label="Sentences to export"
          options={{ left: "Those that are left", all: "All" }}
          value={extent}
          onChange={setExtent}
        />
        <TextField
          label="Folder"
          hint="Where an import writes that language."
          value={folder ?? (translation ? usualFolder(translation) : "")}
          onChange={setFolder}
        />
      </div>
      <datalist id={listId}>
        {languages.map((each) => (
          <option key={each} value={each} />
        ))}
      </datalist>
      <input
        ref={picker}
        type="file"
        hidden
        aria-label="XLIFF file"
        accept=".xlf,.xliff,.xml"
        onChange={({ target }) => {
          if (target.files![0]) importFile(target.files![0]);
          target.value = "";
        }}
      />
      {files && (
        <StatusView files={files} goTo={(place) => (close(), void wb.attempt(() => goTo(wb, place)))} />
      )}
      <p role="status">{work ?? report?.summary}</p>
      {failure && (
        <p role="alert" className="wb-danger">
          <Message text={failure} />
        </p>
      )}
      <Problems problems={[...(report?.problems ?? []), ...(sources?.problems ?? [])]} />
      {(report?.takeDrafts || report?.overwrite) && (
        <div className="wb-actions">
          {report.takeDrafts && (
            <PushButton
              label="Take the drafts too"
              disabled={!isIdle}
              onClick={() => run("Importing…", report.takeDrafts!)}
            />
          )}
          {report.overwrite && (
            <PushButton
              label="Replace the files that are named above"
              tone="danger"
              disabled={!isIdle}
              onClick={() => run("Writing…", report.overwrite!)}
            />
          )}
        </div>
      )}
    </Dialog>
  );
}

/** What goes to a translator must be what the import will find, so it is read from the saved files. */
export async function showTranslation(wb: Workbench, doc: TagwrightDocument): Promise<string | undefined> {
  if (wb.state.tabs.some(holdsUnsavedWork)) {
    const answer = await askChoice(wb, {
      title: "Save first?",
      message: "Translation reads the saved files, and some have unsaved edits.",
      choices: [{ id: "save", label: "Save all", tone: "primary" }],
    });
    if (!answer) return undefined;
    if ((await saveAllFiles(wb)).failed.length > 0) return "Not every file could be saved.";
  }
  const rootUrl = (await publicationOf(wb, doc)).root.url;
  const languages = (await languagesOf(wb, rootUrl)).filter((each) => each !== PSEUDO_LANGUAGE);
  await showDialog(wb, (close) => <TranslationDialog {...{ wb, rootUrl, languages, close }} />);
  return undefined;
}
