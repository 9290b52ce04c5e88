/** The frameworks that apply in a project: the user's, read from their files, and the built-in ones. */
import type { LoadResource } from "../xml/index.ts";
import { BUILT_IN_FRAMEWORKS } from "./built-in.ts";
import type { FrameworkProblem } from "./definition/definition.ts";
import type { Framework } from "./framework.ts";
import { installedFrameworks } from "./host.ts";

export interface InstalledFrameworks {
  /** In the order in which they are tried. */
  readonly all: readonly Framework[];
  /** The faults of the files from which no framework could be made. */
  readonly failures: readonly FrameworkProblem[];
}

let known = new WeakMap<LoadResource, Promise<InstalledFrameworks>>();

const sources = new WeakMap<LoadResource, LoadResource>();

/** For a loader that wraps another, and so has the same frameworks. */
export function sharingFrameworks(source: LoadResource, wrapper: LoadResource): LoadResource {
  sources.set(wrapper, source);
  return wrapper;
}

/** They are read once for each `load`. */
export function frameworksOf(wrapper: LoadResource): Promise<InstalledFrameworks> {
  const load = sources.get(wrapper) ?? wrapper;
  if (!known.has(load)) known.set(load, read(load));
  return known.get(load)!;
}

/** Matches the names of the files that are taken for XML documents without a look inside. */
export async function documentNames(load: LoadResource): Promise<RegExp> {
  const extensions = (await frameworksOf(load)).all.flatMap(({ definition }) => definition.fileExtensions);
  return new RegExp(String.raw`\.(${["xml", ...extensions].join("|")})$`, "i");
}

/** Has the files read again, for the documents that are opened from now on. */
export function forgetFrameworks(): void {
  known = new WeakMap();
}

async function read(load: LoadResource): Promise<InstalledFrameworks> {
  const urls = await installedFrameworks(load);
  if (urls.length === 0) return { all: BUILT_IN_FRAMEWORKS, failures: [] };
  return (await import("./read-frameworks.ts")).readFrameworks(urls, load);
}
