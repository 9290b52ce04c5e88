/** Publishes a file of a project to a path. Whatever fails, what was at that path stays whole. */
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { projectReferences } from "../framework/index.ts";
import {
  isPaperSize,
  type Manuscript,
  onePage,
  problemsOf,
  readManuscript,
  siteFiles,
} from "../publish/index.ts";
import { type ConditionSet, type ReferenceProblem, UnavailableFileError } from "../references/index.ts";
import type { LoadResource } from "../xml/index.ts";
import { causeOf, codeOf, SetupError } from "./errors.ts";
import type { Project } from "./project.ts";
import { writeAtomically } from "./server/atomic-write.ts";
import { readSettings } from "./settings.ts";

export interface PublishRequest {
  readonly to: "html" | "pdf";
  /** HTML goes into one file if this ends in `.html`, and else into a folder. */
  readonly output: string;
  /** The path of the map or book that gives a part its keys and ids. */
  readonly rootMap?: string;
  /** The path of a filter file. */
  readonly ditaval?: string;
  /** A condition set, or the name of one in `tagwright.json`. */
  readonly conditions?: ConditionSet | string;
  /** Paths. */
  readonly css?: readonly string[];
  readonly review?: boolean;
  readonly pageSize?: string;
  readonly browser?: string;
}

/** Marks a folder as our output, which a later run may replace. */
const SITE_MARK = ".tagwright-site";

/** Resolves to the broken references. Rejects with a `SetupError` if there is nothing to publish, or nowhere to put it. */
export async function publish(
  project: Project,
  file: string,
  request: PublishRequest,
  onStep: (step: string) => void = () => {},
): Promise<readonly ReferenceProblem[]> {
  const { to, output, pageSize = "A4", css = [] } = request;
  if (!isPaperSize(pageSize))
    throw new SetupError(`"${pageSize}" is not a page size. Give one such as A4, letter or "6in 9in".`);
  if (resolve(output) === resolve(file))
    throw new SetupError(`${output} is the file to publish, so it cannot be the output.`);
  if (to === "pdf" && !/\.pdf$/i.test(output) && existsSync(output))
    throw new SetupError(`${output} exists and is not named as a PDF, so it was left alone.`);
  const load = alsoReading([...css, ...(request.ditaval ? [request.ditaval] : [])], project.load);
  const manuscript = await readManuscript(urlOf(file), {
    load,
    context: request.rootMap && urlOf(request.rootMap),
    conditions: await conditionsFor(request, project, load),
    stylesheets: css.map(urlOf),
    showsReview: request.review,
    onProgress: (done, total) => onStep(`Reading ${done}/${total}`),
  }).catch((error) => {
    throw error instanceof UnavailableFileError ? new SetupError(error.message) : error;
  });

  let bytes: Uint8Array | undefined;
  if (to === "pdf")
    bytes = await (
      await import("./pdf.ts")
    ).printPdf(manuscript, { pageSize, browser: request.browser, onStep });
  else if (/\.x?html?$/i.test(output)) bytes = new TextEncoder().encode(onePage(manuscript));
  try {
    await mkdir(dirname(resolve(output)), { recursive: true });
    if (bytes) await writeAtomically(output, bytes, await stat(output).catch(() => undefined));
    else await writeSite(manuscript, resolve(output), onStep);
  } catch (error) {
    throw codeOf(error) ? new SetupError(`Cannot write ${output}: ${causeOf(error)}.`) : error;
  }
  return problemsOf(manuscript);
}

const urlOf = (path: string): string => pathToFileURL(resolve(path)).href;

/** The user named these files, so they may lie outside the root. */
function alsoReading(paths: readonly string[], load: LoadResource): LoadResource {
  const named = new Map(paths.map((path) => [urlOf(path), path]));
  return async (request) => {
    const path = named.get(request.href);
    if (path === undefined) return load(request);
    const bytes = await readFile(path).catch((error) => {
      throw new SetupError(`Cannot read ${path}: ${causeOf(error)}.`);
    });
    return { url: request.href, bytes };
  };
}

async function conditionsFor(
  { ditaval, conditions }: PublishRequest,
  project: Project,
  load: LoadResource,
): Promise<ConditionSet | undefined> {
  if (ditaval !== undefined) {
    const [filter] = await projectReferences(load).filters([urlOf(ditaval)]);
    if (!filter) throw new SetupError(`${ditaval} is not a well-formed filter file.`);
    return filter;
  }
  if (typeof conditions !== "string") return conditions;
  const conditionSets = (await readSettings(project.root)).profiling?.conditionSets ?? [];
  const named = conditionSets.find(({ name }) => name === conditions);
  if (named) return named;
  const known = conditionSets.map(({ name }) => `"${name}"`).join(", ") || "none";
  throw new SetupError(`tagwright.json has no condition set "${conditions}". It has ${known}.`);
}

/** The site is written beside its place, and then takes it. A folder of other files is added to, and never emptied. */
async function writeSite(
  manuscript: Manuscript,
  folder: string,
  onStep: (step: string) => void,
): Promise<void> {
  const staging = await mkdtemp(join(dirname(folder), `.${basename(folder)}-`));
  const [fresh, old] = [join(staging, "new"), join(staging, "old")];
  try {
    await mkdir(join(fresh, "images"), { recursive: true });
    const paths: string[] = [];
    for (const [path, content] of siteFiles(manuscript)) {
      onStep(`Writing ${path}`);
      await writeFile(join(fresh, path), content);
      paths.push(path);
    }
    await writeFile(join(fresh, SITE_MARK), paths.join("\n"));
    if (!existsSync(folder)) return await rename(fresh, folder);
    const earlier = (await readFile(join(folder, SITE_MARK), "utf8").catch(() => "")).split("\n");
    const ours = new Set([...earlier, SITE_MARK, "images"]);
    const present = (await readdir(folder, { recursive: true })).map((path) => path.replaceAll("\\", "/"));
    if (present.every((path) => ours.has(path))) {
      await rename(folder, old);
      return await rename(fresh, folder).catch(async (error) => {
        await rename(old, folder);
        throw error;
      });
    }
    await mkdir(join(folder, "images"), { recursive: true });
    for (const path of [...paths, SITE_MARK]) await rename(join(fresh, path), join(folder, path));
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
