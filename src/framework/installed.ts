/** The frameworks that apply in a project: the user's, read from their files, and the built-in ones. */
import { cached } from "../base/index.ts";
import { loadLanguagesFor, Words } from "../style/index.ts";
import type { LoadResource } from "../xml/index.ts";
import { BUILT_IN_FRAMEWORKS } from "./built-in.ts";
import type { FrameworkProblem } from "./definition/definition.ts";
import type { Framework } from "./framework.ts";
import { installedFrameworks, projectWords } from "./host.ts";

export interface InstalledFrameworks {
  /** In the order in which they are tried. */
  readonly all: readonly Framework[];
  /** The faults of the files from which no framework could be made. */
  readonly failures: readonly FrameworkProblem[];
}

let known = new WeakMap<LoadResource, Promise<InstalledFrameworks>>();
let knownWords = new WeakMap<LoadResource, Promise<Words>>();

const sources = new WeakMap<LoadResource, LoadResource>();

/** For a loader that wraps another, and so has the same frameworks. */
export function sharingFrameworks(source: LoadResource, wrapper: LoadResource): LoadResource {
  sources.set(wrapper, sources.get(source) ?? source);
  return wrapper;
}

/** They are read once for each `load`. */
export function frameworksOf(wrapper: LoadResource): Promise<InstalledFrameworks> {
  const load = sources.get(wrapper) ?? wrapper;
  return cached(known, load, () => read(load));
}

/** The project's generated words, ready for the languages that a document's text names. */
export async function wordsFor(text: string, wrapper: LoadResource): Promise<Words> {
  const load = sources.get(wrapper) ?? wrapper;
  const [words] = await Promise.all([
    cached(knownWords, load, async () => new Words(await projectWords(load))),
    loadLanguagesFor(text),
  ]);
  return words;
}

/** Of the files that are taken for XML documents without a look inside. */
export async function documentExtensions(load: LoadResource): Promise<string[]> {
  const extensions = (await frameworksOf(load)).all.flatMap(({ definition }) => definition.fileExtensions);
  return [...new Set(["xml", ...extensions])];
}

/** Matches the names of those files. */
export async function documentNames(load: LoadResource): Promise<RegExp> {
  return new RegExp(String.raw`\.(${(await documentExtensions(load)).join("|")})$`, "i");
}

/** Has the files read again, for the documents that are opened from now on. */
export function forgetFrameworks(): void {
  known = new WeakMap();
  knownWords = new WeakMap();
}

async function read(load: LoadResource): Promise<InstalledFrameworks> {
  const urls = await installedFrameworks(load);
  if (urls.length === 0) return { all: BUILT_IN_FRAMEWORKS, failures: [] };
  return (await import("./read-frameworks.ts")).readFrameworks(urls, load);
}
