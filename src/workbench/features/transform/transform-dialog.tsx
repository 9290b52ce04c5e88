/** Chooses a saved scenario, or a script with its parameters and its destination, which may then be saved as one. */
import { findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import { type ReactNode, useId, useState } from "react";
import type { TagwrightDocument } from "../../../edit/index.ts";
import {
  languageOf,
  type Scenario,
  scenarioOf,
  type WrittenScenario,
} from "../../../features/transform/index.ts";
import { projectScenarios, SCENARIOS_KEY, SETTINGS_FILE } from "../../../framework/index.ts";
import { checkDisk, displayUrl, fileUrl, nameOf, type Workbench } from "../../services/index.ts";
import {
  askText,
  Dialog,
  DialogButtons,
  Message,
  SelectField,
  showDialog,
  TextField,
  useAttempt,
} from "../../ui/index.ts";
import { scenariosFor, settingsText } from "./jobs.ts";
import { runScenario } from "./run-scenario.ts";

const DESTINATIONS = {
  output: "Write a new file",
  document: "Edit this file",
  project: "Edit every file of the project",
};
const SCRIPT_NAME = /\.(xslt?|xq[lmuy]?|xquery)$/i;

interface Form {
  /** The saved scenario that it started from. */
  readonly scenario?: Scenario;
  readonly script: string;
  readonly parameters: string;
  readonly destination: keyof typeof DESTINATIONS;
  readonly output: string;
}

const formOf = (scenario: Scenario | undefined, script: string): Form => ({
  scenario,
  script: scenario?.script ?? script,
  parameters: Object.entries(scenario?.parameters ?? {})
    .map((pair) => pair.join("="))
    .join("\n"),
  destination: scenario?.edits ?? "output",
  output: scenario?.output ?? "out/${cfn}.html",
});

/** Throws if a line is no parameter. */
function writtenOf({ scenario, script, parameters, destination, output }: Form): WrittenScenario {
  const pairs = parameters
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => {
      const [, name, value] = /^\s*([^=\s]+)\s*=(.*)$/.exec(line) ?? [];
      if (!name) throw new Error(`Write the parameter \`${line.trim()}\` as NAME=VALUE.`);
      return [name, value!.trim()];
    });
  return {
    name: scenario?.name ?? nameOf(displayUrl(script)),
    [script === scenario?.script ? scenario.language : languageOf(script)]: displayUrl(script),
    ...(pairs.length > 0 && { parameters: Object.fromEntries(pairs) }),
    ...(destination === "output" ? { output: output.trim() } : { edits: destination }),
  };
}

/** The settings with a scenario in place of the one at an index, or else at the end of the list. */
function withScenario(settings: string, scenario: WrittenScenario, index: number): string {
  const tree = parseTree(settings, [], { allowTrailingComma: true })!;
  const list = findNodeAtLocation(tree, [SCENARIOS_KEY]);
  const [lineEnd, step] = [/\r?\n/.exec(settings)?.[0] ?? "\n", /^[ \t]+/m.exec(settings)?.[0] ?? "  "];
  const indented = (text: string, depth: number): string =>
    text.replaceAll("\n", lineEnd + step.repeat(depth));
  const append = ({ offset, children }: Node, text: string, depth: number): string => {
    const last = children!.at(-1);
    const end = last ? last.offset + last.length : offset + 1;
    return settings.slice(0, end) + indented(`${last ? "," : ""}\n${text}`, depth) + settings.slice(end);
  };
  const old = list?.children![index];
  const written = JSON.stringify(scenario, undefined, step);
  if (old)
    return settings.slice(0, old.offset) + indented(written, 2) + settings.slice(old.offset + old.length);
  return list
    ? append(list, written, 2)
    : append(tree, `"${SCENARIOS_KEY}": ${JSON.stringify([scenario], undefined, step)}`, 1);
}

/** It takes the place of the project's scenario of the same name. The rest of the settings stay as they are written. */
async function save(wb: Workbench, scenario: WrittenScenario): Promise<void> {
  const { text, etag } = await settingsText(wb);
  const index = projectScenarios(text, fileUrl("")).findIndex(({ name }) => name === scenario.name);
  const edited = withScenario(text.trim() ? text : '{\n  "version": 1\n}\n', scenario, index);
  await wb.project.writeFile(SETTINGS_FILE, new TextEncoder().encode(edited), etag);
  wb.folders.refreshAround(SETTINGS_FILE);
  await checkDisk(wb);
}

interface TransformProps {
  readonly wb: Workbench;
  readonly doc: TagwrightDocument;
  readonly saved: readonly Scenario[];
  /** URLs. */
  readonly scripts: readonly string[];
  readonly close: () => void;
}

function TransformDialog({ wb, doc, saved, scripts, close }: TransformProps): ReactNode {
  const [scenarios, setScenarios] = useState(saved);
  const [form, setForm] = useState(() =>
    formOf(
      saved.find(({ script }) => scripts.includes(script)) ?? (scripts[0] ? undefined : saved[0]),
      scripts[0] ?? "",
    ),
  );
  const { error, isBusy, attempt } = useAttempt();
  const id = useId();
  const change = (part: Partial<Form>): void => setForm({ ...form, ...part });
  const isOwn = scripts.includes(form.script);

  async function run(): Promise<void> {
    const scenario = scenarioOf(writtenOf(form), () => form.script);
    const isTyped = form.parameters !== formOf(form.scenario, "").parameters;
    if (await runScenario(wb, doc, scenario, scenario.edits ?? "document", isTyped)) close();
  }

  async function saveAs(): Promise<void> {
    const written = writtenOf(form);
    const accept = async (name: string): Promise<string | void> =>
      name.trim() ? save(wb, { ...written, name: name.trim() }) : "Give it a name.";
    const hint = `It is saved in \`${SETTINGS_FILE}\`, for everyone who works on the project.`;
    const name = await askText(wb, {
      title: "Save the scenario",
      label: "Name",
      submit: "Save",
      value: written.name,
      hint,
      accept,
    });
    if (name === undefined) return;
    const all = await scenariosFor(wb, doc);
    setScenarios(all);
    change({ scenario: all.find((each) => each.name === name.trim()) });
  }

  const names = { "": "None", ...Object.fromEntries(scenarios.map(({ name }) => [name, name])) };
  const paths = Object.fromEntries(
    [...scripts, form.script].map((url) => [url, scripts.includes(url) ? displayUrl(url) : nameOf(url)]),
  );
  return (
    <Dialog
      title="Transform"
      size="medium"
      onSubmit={() => attempt(run)}
      actions={
        <>
          <button type="button" className="wb-button" disabled={!isOwn} onClick={() => attempt(saveAs)}>
            Save as scenario…
          </button>
          <DialogButtons submit="Preview" focusesSubmit isDisabled={!form.script} close={close} />
        </>
      }
    >
      <div className="wb-field-row" aria-busy={isBusy}>
        <SelectField<string>
          label="Scenario"
          options={names}
          value={form.scenario?.name ?? ""}
          hint={form.scenario?.description}
          onChange={(name) =>
            setForm(
              formOf(
                scenarios.find((each) => each.name === name),
                scripts[0] ?? "",
              ),
            )
          }
        />
        <SelectField<string>
          label="Script"
          options={paths}
          value={form.script}
          hint={scripts.length === 0 ? "The project has no .xsl or .xq file of its own." : undefined}
          onChange={(script) => change({ script })}
        />
      </div>
      <div className="wb-field">
        <label htmlFor={id}>Parameters</label>
        <textarea
          id={id}
          rows={3}
          spellCheck={false}
          placeholder="NAME=VALUE, one to a line"
          value={form.parameters}
          onChange={({ target }) => change({ parameters: target.value })}
        />
      </div>
      <div className="wb-field-row">
        <SelectField
          label="Result"
          options={DESTINATIONS}
          value={form.destination}
          onChange={(destination) => change({ destination })}
        />
        {form.destination === "output" && (
          <TextField
            label="New file"
            required
            hint="`${cfn}` is this file's name."
            value={form.output}
            onChange={(output) => change({ output })}
          />
        )}
      </div>
      {error && (
        <p role="alert" className="wb-danger">
          <Message text={error} />
        </p>
      )}
    </Dialog>
  );
}

export async function showTransform(wb: Workbench, doc: TagwrightDocument): Promise<string | void> {
  if (!(await wb.project.storage).transform) return "Transforming needs the `tagwright` command.";
  const [saved, scripts] = await Promise.all([scenariosFor(wb, doc), wb.project.urls(SCRIPT_NAME)]);
  await showDialog(wb, (close) => (
    <TransformDialog wb={wb} doc={doc} saved={saved} scripts={scripts} close={close} />
  ));
}
