/** The transformations that a document is offered, and the job that one comes to for it. */
import { findNodeAtLocation, getNodeValue, parseTree } from "jsonc-parser";
import { LineIndex } from "../base/index.ts";
import type { TagwrightDocument } from "../edit/index.ts";
import {
  faultOfScenario,
  type Scenario,
  scenarioOf,
  type TransformJob,
} from "../features/transform/index.ts";
import { pathTo } from "../query/index.ts";
import { decodeText } from "../xml/index.ts";
import { scopeOf } from "./actions/declared-action.ts";
import { Interview } from "./actions/interview.ts";
import { expandVariables } from "./actions/variables.ts";
import { isBuiltIn, loadBuiltIn } from "./built-in.ts";
import { resolvePath } from "./definition/own-format.ts";
import { SETTINGS_FILE, SettingsError } from "./project-settings.ts";

export const SCENARIOS_KEY = "transformations";

/** Those of `tagwright.json`, whose text this is. Throws a `SettingsError`. */
export function projectScenarios(settings: string, rootUrl: string): Scenario[] {
  const tree = parseTree(settings, [], { allowTrailingComma: true });
  const list = tree && findNodeAtLocation(tree, [SCENARIOS_KEY]);
  const fail = (offset: number, message: string): never => {
    const { line, column } = new LineIndex(settings).locate(offset);
    throw new SettingsError(`${SETTINGS_FILE}:${line}:${column}: ${message}`);
  };
  if (list && list.type !== "array") fail(list.offset, `"${SCENARIOS_KEY}" must be a list.`);
  return (list?.children ?? []).map((node) => {
    const written = getNodeValue(node);
    const fault = faultOfScenario(written);
    return fault ? fail(node.offset, fault) : scenarioOf(written, (path) => resolvePath(path, rootUrl));
  });
}

/** Puts the scenario's questions to the writer. Undefined if they cancel; rejects with the reason if it cannot run. */
export async function jobOf(
  scenario: Scenario,
  doc: TagwrightDocument,
  rootUrl: string,
): Promise<Omit<TransformJob, "sources"> | undefined> {
  const { name, language, script, edits, output = "out/${cfn}.html" } = scenario;
  const interview = new Interview(name, doc.ask);
  let expanded: Pick<TransformJob, "optionalParameters" | "outputUrl"> | undefined;
  const refusal = await interview.conduct(() => {
    const expand = (text: string): string => expandVariables(text, scopeOf(doc, interview), false);
    const own = Object.entries(scenario.parameters).map(([name, value]) => [name, expand(value)]);
    const outputUrl = edits ? undefined : resolvePath(expand(output), rootUrl);
    interview.requireAnswers();
    const here = { currentFileURL: doc.url, currentElementLocation: pathTo(doc.structure.current().cursor) };
    expanded = { optionalParameters: { ...here, ...Object.fromEntries(own) }, outputUrl };
  });
  if (refusal) throw new Error(refusal);
  // A built-in script is part of the page, and no file of the server's.
  const file = isBuiltIn(script)
    ? {
        url: new URL(script.replace(/.*\//, ""), rootUrl).href,
        text: decodeText((await loadBuiltIn({ href: script, base: script })).bytes).text,
      }
    : { url: script };
  return expanded && { language, script: file, mode: edits ? "edit" : "output", ...expanded };
}
