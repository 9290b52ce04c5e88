import { type ReactNode, useState } from "react";
import { nextTask } from "../../../base/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { refactor, REFACTORINGS } from "../../../features/refactor/index.ts";
import type { Scenario } from "../../../features/transform/index.ts";
import { messageOf, type Transformed } from "../../../patch/index.ts";
import { sourceReader } from "../../../framework/index.ts";
import { XmlError } from "../../../xml/index.ts";
import type { Workbench } from "../../services/index.ts";
import {
  Dialog,
  DialogButtons,
  Message,
  SelectField,
  showDialog,
  TextField,
  useAttempt,
} from "../../ui/index.ts";
import { loadResults } from "../transform/index.ts";

type Results = Awaited<ReturnType<typeof loadResults>>;
type Scope = keyof Results["SCOPES"];

interface RefactorProps {
  readonly wb: Workbench;
  readonly doc: TagwrightDocument;
  /** Those that edit. */
  readonly scenarios: readonly Scenario[];
  readonly results: Results;
  readonly close: () => void;
}

function RefactorDialog({ wb, doc, scenarios, results, close }: RefactorProps): ReactNode {
  const [id, setId] = useState("rename-element");
  const [target, setTarget] = useState(
    () => doc.structure.current().cursor.closest(({ kind }) => kind === "element")?.tag.name ?? "",
  );
  const [typed, setTyped] = useState<Readonly<Record<string, string>>>({});
  const [scope, setScope] = useState<Scope>("document");
  const { error, attempt } = useAttempt();
  const [refactoring, scenario] = [
    REFACTORINGS[id],
    scenarios.find((_, index) => `scenario-${index}` === id),
  ];

  async function runOnFiles(
    signal: AbortSignal,
    onProgress: (share: number) => void,
  ): Promise<Transformed[]> {
    const values = refactoring!.fields.map(({ label }) => typed[label] ?? "");
    const [urls, readSource] = [await results.filesIn(wb, scope, doc), sourceReader(wb.project.load)];
    const files: Transformed[] = [];
    for (const url of urls) {
      onProgress(files.length / urls.length);
      await nextTask();
      signal.throwIfAborted();
      try {
        files.push(
          refactor(await readSource(url, await results.currentText(wb, url)), refactoring!, target, values),
        );
      } catch (error) {
        if (!(error instanceof XmlError)) throw error;
        files.push({ url, further: [], messages: [messageOf(error)] });
      }
    }
    return results.withNewErrors(wb, files, signal);
  }

  async function preview(): Promise<void> {
    const isDone = await (scenario
      ? results.runScenario(wb, doc, scenario, scenario.edits === "project" ? "project" : scope)
      : results.previewResults(wb, refactoring!.label, runOnFiles));
    if (isDone) close();
  }

  const labels = Object.fromEntries([
    ...Object.entries(REFACTORINGS).map(([id, { label }]) => [id, label]),
    ...scenarios.map(({ name }, index) => [`scenario-${index}`, name]),
  ]);
  return (
    <Dialog
      title="Refactor"
      size="medium"
      onSubmit={() => attempt(preview)}
      actions={<DialogButtons submit="Preview" close={close} />}
    >
      <div className="wb-field-row">
        <SelectField<string>
          label="Operation"
          options={labels}
          value={id}
          hint={scenario?.description}
          onChange={setId}
        />
        {scenario?.edits !== "project" && (
          <SelectField label="In" options={results.SCOPES} value={scope} onChange={setScope} />
        )}
      </div>
      {refactoring && (
        <>
          <TextField
            label="Elements"
            required
            autoFocus
            hint='A name, `*` for all, or an XPath such as `note[@type = "tip"]`.'
            value={target}
            onFocus={({ target }) => target.select()}
            onChange={setTarget}
          />
          <div className="wb-field-row">
            {refactoring.fields.map(({ label, isOptional }) => (
              <TextField
                key={label}
                label={label}
                required={!isOptional}
                value={typed[label] ?? ""}
                onChange={(value) => setTyped({ ...typed, [label]: value })}
              />
            ))}
          </div>
        </>
      )}
      {error && (
        <p role="alert" className="wb-danger">
          <Message text={error} />
        </p>
      )}
    </Dialog>
  );
}

export async function showRefactor(wb: Workbench, doc: TagwrightDocument): Promise<void> {
  const [results, storage] = await Promise.all([loadResults(), wb.project.storage]);
  const scenarios = storage.transform
    ? (await results.scenariosFor(wb, doc)).filter(({ edits }) => edits)
    : [];
  await showDialog(wb, (close) => (
    <RefactorDialog wb={wb} doc={doc} scenarios={scenarios} results={results} close={close} />
  ));
}
