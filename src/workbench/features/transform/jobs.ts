/** Finds the scripts and the files to run them on, and has the server run them. */
import type { TagwrightDocument } from "../../../edit/index.ts";
import {
  type JobFile,
  type JobOptions,
  type Scenario,
  ScriptError,
  type TransformJob,
} from "../../../features/transform/index.ts";
import type { Message, Transformed } from "../../../patch/index.ts";
import {
  newErrors,
  presentationOf,
  projectScenarios,
  SchemaStore,
  SETTINGS_FILE,
} from "../../../framework/index.ts";
import { decodeText, decodeXml } from "../../../xml/index.ts";
import { editableOf, fileUrl, pathOfUrl, textOf, type Workbench } from "../../services/index.ts";

export const SCOPES = { document: "This file", folder: "This file's folder", project: "The whole project" };
export type Scope = keyof typeof SCOPES;

export async function filesIn(wb: Workbench, scope: Scope, { url }: TagwrightDocument): Promise<string[]> {
  if (scope === "document") return [url];
  const folder = scope === "folder" ? new URL(".", url).href : "";
  return [...new Set([url, ...(await wb.project.urls()).filter((each) => each.startsWith(folder))])];
}

/** Undefined unless the file is open. */
export function textInTab(wb: Workbench, url: string): string | undefined {
  const editable = editableOf(wb.tabAt(pathOfUrl(url)));
  return editable && textOf(editable);
}

/** As its tab has it, or else as it is saved. */
export async function currentText(wb: Workbench, url: string): Promise<string> {
  return (
    textInTab(wb, url) ?? decodeXml((await wb.project.load({ href: url, base: url })).bytes, { url }).text
  );
}

export async function settingsText(wb: Workbench): Promise<{ text: string; etag?: string }> {
  const saved = await wb.project.readIfPresent(SETTINGS_FILE);
  return saved ? { text: decodeText(saved.bytes).text, etag: saved.etag } : { text: "" };
}

/** The project's, and then those of the document's framework. */
export async function scenariosFor(wb: Workbench, doc: TagwrightDocument): Promise<Scenario[]> {
  const own = projectScenarios((await settingsText(wb)).text, fileUrl(""));
  return [...own, ...(presentationOf(doc).framework?.definition.transformations ?? [])];
}

/** Open files, the script among them, count as their tabs have them. */
export async function runJob(
  wb: Workbench,
  job: TransformJob,
  { signal, onStart }: JobOptions = {},
): Promise<Transformed[]> {
  const storage = await wb.project.storage;
  if (!storage.transform) throw new Error("Running a script needs the `tagwright` command.");
  const asEdited = ({ url, text = textInTab(wb, url) }: JobFile): JobFile => ({ url, text });
  const results: Transformed[] = [];
  let failure: readonly Message[] | undefined;
  await storage.transform(
    { ...job, script: asEdited(job.script), sources: job.sources.map(asEdited) },
    ({ index, transformed, faults }) => {
      if (index !== undefined) onStart?.(job.sources[index]!.url, index);
      if (transformed) results.push(transformed);
      failure ??= faults;
    },
    signal,
  );
  if (failure) throw new ScriptError(failure);
  return results;
}

/** Adds to each edit the errors against the grammar that it would bring. They stand at the file's start, as their lines are not there yet. */
export async function withNewErrors(
  wb: Workbench,
  results: readonly Transformed[],
  signal?: AbortSignal,
): Promise<Transformed[]> {
  const { load } = wb.project;
  const store = new SchemaStore(load);
  const checked: Transformed[] = [];
  for (const each of results) {
    const { url, source, result } = each;
    signal?.throwIfAborted();
    const errors =
      result?.url === url && result.text !== source
        ? await newErrors(source!, result.text, { url, load, store })
        : [];
    const messages = [
      ...new Set(errors.map(({ message }) => `This would make the file invalid. ${message}`)),
    ];
    checked.push({
      ...each,
      messages: [
        ...each.messages,
        ...messages.map((message): Message => ({ url, line: 1, column: 1, severity: "error", message })),
      ],
    });
  }
  return checked;
}
