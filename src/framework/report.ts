/** Says what in the user's frameworks is broken, and what is not supported. */
import { LineIndex } from "../base/index.ts";
import { GrammarError } from "../grammar/index.ts";
import { type Operation, xpathFault } from "../oxygen/index.ts";
import type { LoadResource, Place } from "../xml/index.ts";
import { actionsIn, SEQUENCE } from "./actions/declared-action.ts";
import { whyUnsupported } from "./actions/unsupported.ts";
import { unknownVariables } from "./actions/variables.ts";
import { BUILT_IN_FRAMEWORKS, isBuiltIn, withBuiltIns } from "./built-in.ts";
import {
  type ActionMode,
  type FrameworkProblem,
  type Item,
  type ReportProblem,
  SEPARATOR,
} from "./definition/definition.ts";
import type { Framework } from "./framework.ts";
import { folderEntries } from "./host.ts";
import { frameworksOf } from "./installed.ts";
import { parseDocument } from "./parse-document.ts";
import { SchemaStore } from "./schema-store.ts";
import { loadFrameworkSheet } from "./stylesheets.ts";

export interface FrameworkReport {
  /** Undefined for a file from which no framework could be made. */
  readonly name: string | undefined;
  readonly url: string;
  /** Of the actions that it declares, how many there are, and how many of them can run. */
  readonly actions: { readonly declared: number; readonly usable: number };
  readonly problems: readonly FrameworkProblem[];
}

export async function reportOnFrameworks(load: LoadResource): Promise<FrameworkReport[]> {
  const { all, failures } = await frameworksOf(load);
  const failed = [...new Set(failures.map(({ url }) => url))].map((url) => ({
    name: undefined,
    url,
    actions: { declared: 0, usable: 0 },
    problems: failures.filter((problem) => problem.url === url),
  }));
  const own = all.filter(({ url }) => !isBuiltIn(url));
  const reports = await Promise.all(own.map((framework) => reportOn(framework, load)));
  return [...failed, ...reports].sort((a, b) => a.url.localeCompare(b.url));
}

async function reportOn(framework: Framework, load: LoadResource): Promise<FrameworkReport> {
  const { url, definition } = framework;
  const found = new Map(framework.problems.map((problem) => [JSON.stringify(problem), problem]));
  const report: ReportProblem = (kind, { url, line, column }, message) => {
    const problem = { kind, url, line, column, message };
    found.set(JSON.stringify(problem), problem);
  };
  const placeOf = await mentionsIn(framework, withBuiltIns(load));
  await checkFiles(framework, load, placeOf, report);
  const usable = await checkActions(framework, placeOf, report);
  const problems = [...found.values()].sort((a, b) => a.url.localeCompare(b.url) || a.line - b.line);
  return { name: definition.name, url, actions: { declared: definition.actions.length, usable }, problems };
}

/** The place where the framework's file first has a text, such as a file's name or an action's id. */
type PlaceOf = (text: string) => Place;

async function mentionsIn({ url }: Framework, load: LoadResource): Promise<PlaceOf> {
  const bytes = isBuiltIn(url) ? undefined : (await load({ href: url, base: url })).bytes;
  const source = new TextDecoder().decode(bytes);
  const lines = new LineIndex(source);
  return (text) => ({ url, ...lines.locate(Math.max(source.indexOf(text), 0)) });
}

async function checkFiles(
  framework: Framework,
  load: LoadResource,
  placeOf: PlaceOf,
  report: ReportProblem,
): Promise<void> {
  const { definition, url } = framework;
  const folder = new URL(".", url).href;
  const mention = (file: string): Place => placeOf(decodeURIComponent(file.replace(folder, "")));
  const store = new SchemaStore(load);
  const exists = async (file: string): Promise<boolean> => {
    const isThere =
      (await store.locate({ href: file, base: url })) ?? (await folderEntries(file, withBuiltIns(load)));
    if (!isThere)
      report("error", mention(file), `${decodeURIComponent(file.replace(folder, ""))} cannot be read.`);
    return !!isThere;
  };

  const grammars = [definition, ...definition.documentTypes].flatMap(({ grammar }) => grammar ?? []);
  for (const file of [...grammars, ...definition.schematron].filter((each) => !isBuiltIn(each))) {
    try {
      if (await exists(file)) await store.given({ href: file, base: url });
    } catch (error) {
      if (!(error instanceof GrammarError)) throw error;
      report("error", error, error.message);
    }
  }
  for (const file of [...definition.catalogs, ...definition.templates]) await exists(file);
  for (const { href } of definition.stylesheets) {
    const sheet = (await exists(href)) ? await loadFrameworkSheet(href, framework, load) : undefined;
    for (const problem of sheet?.problems ?? []) report("error", problem, problem.message);
  }
  for (const file of definition.extensions.filter((each) => !isBuiltIn(each))) await exists(file);
}

/** Returns how many of the declared actions have a mode that can run. */
async function checkActions(framework: Framework, placeOf: PlaceOf, report: ReportProblem): Promise<number> {
  const { actions: common } = await parseDocument("<a/>");
  const { definition, operations = {} } = framework;
  const idsIn = (items: readonly Item[]): string[] =>
    items.flatMap((item) => (typeof item === "string" ? item : idsIn(item.items)));
  const isKnown = (id: string): boolean =>
    id === SEPARATOR ||
    definition.removedActions.includes(id) ||
    common.has(id) ||
    /^(table|image|id)\./.test(id) ||
    [framework, ...BUILT_IN_FRAMEWORKS].some(({ actions }) => actions.some((action) => action.id === id));
  const named = [
    ...idsIn([...definition.toolbar, ...definition.menu, ...definition.contextMenu]),
    ...definition.completion.map(({ action }) => action),
    ...definition.actions.flatMap(({ modes }) => modes.flatMap(actionsIn)),
  ];
  for (const id of named.filter((each) => !isKnown(each)))
    report("unsupported", placeOf(id), `There is no action \`${id}\`, so it is left out.`);

  return definition.actions.filter(({ label, modes }) => {
    const reasons = new Set<string>();
    const usable = modes.filter((mode) => {
      const faults = faultsOf(mode, operations);
      for (const [kind, message] of faults) {
        if (!reasons.has(message)) report(kind, mode.place, `“${label}”: ${message}`);
        reasons.add(message);
      }
      return faults.length === 0;
    });
    return usable.length > 0;
  }).length;
}

function faultsOf(
  { when, operation: name, arguments: args = {} }: ActionMode,
  operations: Readonly<Record<string, Operation>>,
): [FrameworkProblem["kind"], string][] {
  const operation = Object.hasOwn(operations, name) ? operations[name] : undefined;
  if (!operation && name !== SEQUENCE) return [["unsupported", whyUnsupported(name)]];
  const locations = Object.entries(args).flatMap(([key, value]) => (/Locations?$/.test(key) ? value : []));
  const xpaths = [when ?? "", ...locations].filter((xpath) => xpath.trim() && !xpath.includes("${"));
  const errors = [
    ...xpaths.flatMap((xpath) => xpathFault(xpath) ?? []),
    ...(operation?.requires ?? []).flatMap((key) =>
      key in args ? [] : `The argument \`${key}\` is missing.`,
    ),
  ];
  const variables = Object.values(args).flatMap(unknownVariables);
  return [
    ...errors.map((message): ["error", string] => ["error", message]),
    ...variables.map((each): ["unsupported", string] => [
      "unsupported",
      `\`\${${each}}\` has no value here.`,
    ]),
  ];
}
