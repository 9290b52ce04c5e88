/** A script with its parameters and its destination, saved under a name: in `tagwright.json`, or in a framework. */
import type { ScriptLanguage } from "./job.ts";

/** Its parameters and its output may hold editor variables, such as `${cfn}` and `${ask('Name?')}`. */
export interface Scenario {
  readonly name: string;
  readonly description?: string;
  readonly language: ScriptLanguage;
  /** A URL. */
  readonly script: string;
  readonly parameters: Readonly<Record<string, string>>;
  /** Which files it edits. Without this it makes a new file. */
  readonly edits?: "document" | "project";
  /** The new file's path, from the project's root, or its URL. */
  readonly output?: string;
}

/** As it is written in JSON, with the script's path under the name of its language. */
export interface WrittenScenario
  extends
    Partial<Record<ScriptLanguage, string>>,
    Pick<Scenario, "name" | "description" | "edits" | "output"> {
  readonly parameters?: Readonly<Record<string, string | number | boolean>>;
}

export function scenarioOf(
  { xslt, xquery, parameters = {}, ...rest }: WrittenScenario,
  urlOf: (path: string) => string,
): Scenario {
  return {
    ...rest,
    language: xslt === undefined ? "xquery" : "xslt",
    script: urlOf(xslt ?? xquery ?? ""),
    parameters: Object.fromEntries(Object.entries(parameters).map(([name, value]) => [name, String(value)])),
  };
}

const KEYS = ["name", "description", "xslt", "xquery", "parameters", "edits", "output"];

/** Why a value is no `WrittenScenario`; undefined if it is one. */
export function faultOfScenario(value: unknown): string | undefined {
  const isObject = (each: unknown): each is Record<string, unknown> =>
    typeof each === "object" && each !== null && !Array.isArray(each);
  if (!isObject(value)) return "A transformation must be a JSON object.";
  const { parameters = {}, ...texts } = value;
  const unknown = Object.keys(value).find((key) => !KEYS.includes(key));
  if (unknown) return `"${unknown}" is not a key of a transformation. Those are: ${KEYS.join(", ")}.`;
  const notText = Object.keys(texts).find((key) => typeof texts[key] !== "string");
  if (notText) return `"${notText}" must be text.`;
  if (!value.name) return 'A transformation needs a "name".';
  if (!value.xslt === !value.xquery) return 'A transformation names its script as either "xslt" or "xquery".';
  if (value.edits !== undefined && value.edits !== "document" && value.edits !== "project")
    return '"edits" must be "document" or "project".';
  if (value.edits && value.output) return 'A transformation either "edits" or has an "output".';
  if (!isObject(parameters) || Object.values(parameters).some((each) => typeof each === "object"))
    return '"parameters" must be a JSON object of names and values.';
  return undefined;
}
