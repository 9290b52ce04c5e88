/** The format of `tagwright.json`, which the command and the page both read. */
import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { type ProfilingSettings, readProfilingSettings } from "../assembly/index.ts";
import { TAG_MODES, type TagMode } from "../edit/index.ts";
import type { Phrases } from "../style/index.ts";
import { decodeText, XmlError } from "../xml/index.ts";
import { PUBLISHING_SETTINGS, type PublishingSettings } from "./deliverables.ts";

export const SETTINGS_FILE = "tagwright.json";
const VERSION = 1;
/** `author` is accepted and unused: a name in a shared file would sign everyone's changes. */
const KEYS = [
  "version",
  "author",
  "catalogs",
  "frameworks",
  "preferences",
  "profiling",
  "commands",
  "rules",
  "transformations",
  "words",
  ...Object.keys(PUBLISHING_SETTINGS),
];

/** The workbench's preferences that a project can set for everyone who works on it. */
export interface ProjectPreferences {
  readonly tagMode?: TagMode;
  readonly schemaAware?: boolean;
  readonly enterOpensCompletion?: boolean;
  readonly spelling?: boolean;
  readonly drafts?: boolean;
}

const SWITCH = [true, false];
const PREFERENCE_VALUES: Readonly<Record<keyof ProjectPreferences, readonly unknown[]>> = {
  tagMode: TAG_MODES,
  schemaAware: SWITCH,
  enterOpensCompletion: SWITCH,
  spelling: SWITCH,
  drafts: SWITCH,
};

/** A Schematron file that the project's documents are checked against. */
export interface NamedRules {
  /** From the project's root. */
  readonly path: string;
  readonly phase?: string;
  /** Glob patterns for the documents that it applies to. Without them, it applies to all. */
  readonly files?: readonly string[];
}

export interface Settings extends PublishingSettings {
  readonly catalogs: readonly string[];
  readonly frameworks: readonly string[];
  readonly preferences: ProjectPreferences;
  readonly profiling?: ProfilingSettings;
  readonly rules?: readonly NamedRules[];
  /** Generated words that the project changes or adds, by language. */
  readonly words?: Readonly<Record<string, Phrases>>;
  /** By name: a program and its arguments. */
  readonly commands?: ReadonlyMap<string, readonly string[]>;
}

/** Its message starts with the line and the column: `3:14: …`. */
export class SettingsError extends Error {
  override readonly name = "SettingsError";
}

/** Turns a path in the settings into the host's own, and says whether anything is there. */
export type LocatePath = (path: string) => { readonly path: string; readonly exists: boolean };

/** No bytes give the defaults. Throws a `SettingsError`. */
export function parseSettings(
  bytes: Uint8Array,
  locate: LocatePath = (path) => ({ path, exists: true }),
): Settings {
  const text = textOf(bytes);

  function fail(offset: number, message: string): never {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    throw new SettingsError(`${lines.length}:${lines.at(-1)!.length + 1}: ${message}`);
  }

  function string(node: Node, message: string): string {
    return node.type === "string" && node.value.trim() !== "" ? node.value : fail(node.offset, message);
  }

  function properties(node: Node, message: string): [key: Node, value: Node][] {
    if (node.type !== "object") fail(node.offset, message);
    return node.children!.map((property) => property.children as [Node, Node]);
  }

  function paths(key: string, node: Node): string[] {
    const message = `"${key}" must be a list of paths.`;
    if (node.type !== "array") fail(node.offset, message);
    return node.children!.map((item) => {
      const { path, exists } = locate(string(item, message).replaceAll("\\", "/"));
      return exists ? path : fail(item.offset, `"${key}" names ${path}, which does not exist.`);
    });
  }

  function preference([{ value: name, offset }, value]: [Node, Node]): [string, unknown] {
    const names = Object.keys(PREFERENCE_VALUES);
    if (!names.includes(name))
      fail(offset, `"${name}" is not a preference that a project can set. Those are: ${names.join(", ")}.`);
    const allowed = PREFERENCE_VALUES[name as keyof ProjectPreferences];
    const spelt = allowed.map((each) => JSON.stringify(each)).join(", ");
    if (!allowed.includes(value.value)) fail(value.offset, `"${name}" must be one of: ${spelt}.`);
    return [name, value.value];
  }

  function command([{ value: name }, words]: [Node, Node]): [string, string[]] {
    const message = `"${name}" must be a list: the program, and then each argument.`;
    if (words.type !== "array" || !words.children?.length) fail(words.offset, message);
    return [name, words.children.map((word) => string(word, message))];
  }

  function rules(node: Node): NamedRules {
    const message =
      'Each of "rules" must be a path, or an object with "path" and perhaps "phase" and "files".';
    const entries = node.type === "string" ? [] : properties(node, message);
    const unknown = entries.find(([key]) => !["path", "phase", "files"].includes(key.value));
    if (unknown) fail(unknown[0].offset, message);
    const [named = node, phase, files] = ["path", "phase", "files"].map(
      (name) => entries.find(([key]) => key.value === name)?.[1],
    );
    const path = string(named, message).replaceAll("\\", "/");
    const located = locate(path);
    if (!located.exists) fail(named.offset, `"rules" names ${located.path}, which does not exist.`);
    return {
      path,
      phase: phase && string(phase, '"phase" must be the id of a phase.'),
      files:
        files &&
        oneOrMore(files).map((each) => string(each, '"files" must be a pattern, or a list of them.')),
    };
  }

  function words(node: Node): Record<string, Phrases> {
    const message = '"words" must give the words of each language, as in { "de": { "Note": "Hinweis" } }.';
    for (const [language, phrases] of properties(node, message)) {
      if (!/^[a-z]{2,3}([-_][a-z\d]{1,8})*$/i.test(language.value)) fail(language.offset, message);
      for (const [{ value: english }, phrase] of properties(phrases, message)) {
        const isMarks = /^(Inner q|Q)uotation$/.test(english);
        if (!string(phrase, `"${english}" must be given as text.`).includes("%") && isMarks)
          fail(phrase.offset, `"${english}" must have a % between its marks, as in "«%»".`);
      }
    }
    return getNodeValue(node);
  }

  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) fail(errors[0].offset, `This is not valid JSON: ${describeSyntaxError(errors[0])}.`);
  const found = tree ? properties(tree, "The settings must be a JSON object.") : [];

  // The version comes first: a later format's keys should not be reported as typing mistakes.
  const version = found.find(([key]) => key.value === "version")?.[1];
  if (version && getNodeValue(version) !== VERSION) {
    fail(version.offset, `"version" must be ${VERSION}; a later one needs a newer Tagwright.`);
  }

  let settings: Settings = { catalogs: [], frameworks: [], preferences: {} };
  for (const [{ value: key, offset }, value] of found) {
    if (!KEYS.includes(key)) fail(offset, `"${key}" is not a setting. The settings are: ${KEYS.join(", ")}.`);
    if (key === "catalogs" || key === "frameworks") settings = { ...settings, [key]: paths(key, value) };
    if (key === "profiling") settings = { ...settings, profiling: readProfilingSettings(value, fail) };
    if (Object.hasOwn(PUBLISHING_SETTINGS, key))
      settings = {
        ...settings,
        [key]: PUBLISHING_SETTINGS[key as keyof PublishingSettings](value, key, fail),
      };
    if (key === "words") settings = { ...settings, words: words(value) };
    if (key === "rules") settings = { ...settings, rules: oneOrMore(value).map(rules) };
    if (key === "commands")
      settings = {
        ...settings,
        commands: new Map(properties(value, '"commands" must be a JSON object.').map(command)),
      };
    if (key === "preferences") {
      const entries = properties(value, '"preferences" must be a JSON object.').map(preference);
      settings = { ...settings, preferences: Object.fromEntries(entries) };
    }
  }
  return settings;
}

const oneOrMore = (node: Node): Node[] => (node.type === "array" ? node.children! : [node]);

function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes).text;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const { line, column, message } = error.problem;
    throw new SettingsError(`${line}:${column}: ${message}`);
  }
}

function describeSyntaxError({ error }: ParseError): string {
  return printParseErrorCode(error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
}
