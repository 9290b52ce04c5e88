/** Asks what some files are to become, and tells afterwards what was not carried over. */
import "./import.css";

import { type ReactNode, useId, useState } from "react";
import {
  MEANINGS,
  NO_STYLES,
  parseStyleMap,
  readWord,
  Report,
  sourceKindOf,
  STYLE_MAP_FILE,
  type StyleMap,
  styleMapText,
  stylesIn,
  type UsedStyle,
} from "../../../convert/index.ts";
import { openFile, pathOfUrl, type Workbench } from "../../services/index.ts";
import {
  Alert,
  type Close,
  counted,
  Dialog,
  DialogButtons,
  messageOf,
  PushButton,
  SelectField,
  showDialog,
  useAttempt,
} from "../../ui/index.ts";
import { type Choices, importInto, type Result, type Source } from "./run.ts";

const BOOKS = { dita: "A DITA map with topics", docbook: "A DocBook book" };
const TABLES = {
  dita: "A table in a DITA topic",
  docbook: "A table in a DocBook book",
  records: "XML records",
};
const ENCODINGS = {
  "": "UTF-8, or what the file says",
  "windows-1252": "Western European (Windows)",
  "windows-1250": "Central European (Windows)",
  "windows-1251": "Cyrillic (Windows)",
  shift_jis: "Japanese (Shift JIS)",
  gb18030: "Chinese (GB 18030)",
};
const LOCALES = {
  "": "As the file shows",
  "en-US": "1,234.5 and 12/31/2024",
  "en-GB": "1,234.5 and 31/12/2024",
  "de-DE": "1.234,5 and 31.12.2024",
};

interface Question {
  readonly sources: readonly Source[];
  /** The project's. */
  readonly map: StyleMap;
  readonly used: readonly UsedStyle[];
  readonly canAdd: boolean;
  run(choices: Choices): Promise<Result[]>;
}

function StyleFields({
  used,
  map,
  onChange,
}: Pick<Question, "used" | "map"> & { onChange: (map: StyleMap) => void }): ReactNode {
  const id = useId();
  function set({ kind, name }: UsedStyle, target: string): void {
    const others = Object.entries(map[kind]).filter(([each]) => each.toLowerCase() !== name.toLowerCase());
    onChange({ ...map, [kind]: Object.fromEntries(target.trim() ? [...others, [name, target]] : others) });
  }
  return (
    <fieldset className="import-styles">
      <legend>What Word's styles become</legend>
      <div>
        {used.map((style) => (
          <label key={`${style.kind} ${style.name}`} className="wb-field">
            <span>{style.name}</span>
            <input
              list={`${id}-${style.kind}`}
              spellCheck={false}
              placeholder={style.target ?? MEANINGS[style.kind][0]}
              value={
                Object.entries(map[style.kind]).find(
                  ([name]) => name.toLowerCase() === style.name.toLowerCase(),
                )?.[1] ?? ""
              }
              onChange={({ target }) => set(style, target.value)}
            />
          </label>
        ))}
      </div>
      <small>
        Choose a meaning, or type the name of an element. What you change is kept in{" "}
        <code>{STYLE_MAP_FILE}</code>.
      </small>
      {Object.entries(MEANINGS).map(([kind, meanings]) => (
        <datalist key={kind} id={`${id}-${kind}`}>
          {meanings.map((meaning) => (
            <option key={meaning} value={meaning} />
          ))}
        </datalist>
      ))}
    </fieldset>
  );
}

function ImportDialog({
  sources,
  map,
  used,
  canAdd,
  run,
  close,
}: Question & { close: Close<Result[] | "added"> }): ReactNode {
  const [choices, setChoices] = useState<Choices>({ to: "dita", styles: map });
  const { attempt, error, isBusy } = useAttempt();
  const choose = (changes: Partial<Choices>): void => setChoices({ ...choices, ...changes });
  const submit = (): unknown => isBusy || attempt(async () => void close(await run(choices)));
  const actions = (
    <>
      {canAdd && (
        <PushButton label="Add without importing" disabled={isBusy} onClick={() => close("added")} />
      )}
      <span role="status">{isBusy && "Importing…"}</span>
      <DialogButtons submit="Import" isDisabled={isBusy} focusesSubmit close={close} />
    </>
  );
  return (
    <Dialog
      title={`Import ${sources.length > 1 ? counted(sources.length, "file") : sources[0]!.name}`}
      size="medium"
      actions={actions}
      onSubmit={submit}
    >
      <SelectField<string>
        label="Make"
        options={sources.every(({ name }) => sourceKindOf(name) === "sheets") ? TABLES : BOOKS}
        value={choices.to}
        onChange={(to) => choose({ to })}
      />
      {sources.some(({ name }) => !/\.(do[ct]|xls)\w?$/i.test(name)) && (
        <SelectField<string>
          label="Encoding"
          options={ENCODINGS}
          value={choices.encoding ?? ""}
          onChange={(encoding) => choose({ encoding: encoding || undefined })}
        />
      )}
      {choices.to === "records" && (
        <SelectField<string>
          label="Numbers and dates are written like"
          options={LOCALES}
          value={choices.locale ?? ""}
          onChange={(locale) => choose({ locale: locale || undefined })}
        />
      )}
      {used.length > 0 && (
        <StyleFields used={used} map={choices.styles!} onChange={(styles) => choose({ styles })} />
      )}
      <Alert text={error} className="import-error" />
    </Dialog>
  );
}

function ReportDialog({ results, close }: { results: readonly Result[]; close: () => void }): ReactNode {
  return (
    <Dialog title="Imported" size="medium" actions={<DialogButtons close={close} />}>
      {results.map(({ name, path, files, report }) => (
        <section key={path} className="import-report">
          <p>
            <code>{name}</code> is now {counted(files.length, "file")} in <code>{path}</code>.{" "}
            {report.length > 0 && "This was not carried over:"}
          </p>
          <ul aria-label="Not carried over">
            {report.map((line) => (
              <li key={line}>{line}</li>
            ))}
          </ul>
        </section>
      ))}
    </Dialog>
  );
}

/** A file that cannot be read has no styles. The import will say why. */
function stylesOf({ name, bytes }: Source): UsedStyle[] {
  try {
    return sourceKindOf(name) === "word" ? stylesIn(readWord(bytes, new Report()), NO_STYLES) : [];
  } catch {
    return [];
  }
}

/** With `canAdd` the writer may want the files as they are, which is then for the caller to do. */
export async function askToImport(
  wb: Workbench,
  folder: string,
  files: readonly File[],
  canAdd = false,
): Promise<"added" | undefined> {
  const sources = await Promise.all(
    files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
  );
  const used = [
    ...new Map(sources.flatMap(stylesOf).map((style) => [`${style.kind} ${style.name}`, style])).values(),
  ];
  const stored = used.length > 0 ? await wb.project.readIfPresent(STYLE_MAP_FILE) : undefined;
  const map = stored ? parseStyleMap(stored.bytes) : NO_STYLES;
  async function run(choices: Choices): Promise<Result[]> {
    const results = await importInto(wb, folder, sources, choices);
    const text = styleMapText(choices.styles!);
    if (text !== styleMapText(map))
      await wb.project.writeFile(STYLE_MAP_FILE, new TextEncoder().encode(text), stored?.etag).then(
        () => wb.folders.refreshAround(STYLE_MAP_FILE),
        (error) => wb.notify(`The style map was not kept. ${messageOf(error)}`),
      );
    return results;
  }
  const answer = await showDialog<Result[] | "added">(wb, (close) => (
    <ImportDialog {...{ sources, map, used, canAdd, run, close }} />
  ));
  if (typeof answer !== "object") return answer;
  await openFile(wb, pathOfUrl(answer[0]!.files[0]!.url)!);
  if (answer.some(({ report }) => report.length > 0))
    await showDialog(wb, (close) => <ReportDialog results={answer} close={close} />);
  else wb.notify(`Imported as ${answer.map(({ path }) => path).join(", ")}, with nothing left out.`);
  return undefined;
}
