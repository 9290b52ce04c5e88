/** Publishes a file of a project to a path. Whatever fails, what was at that path stays whole. */
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type ConditionSet, type ReferenceProblem, UnavailableFileError } from "../../assembly/index.ts";
import { isPaperSize, type PaperSettings, problemsOf, readEdition } from "../../publish/index.ts";
import { type LoadResource, XmlError } from "../../xml/index.ts";
import { conditionSetNamed, filterAt } from "../conditions.ts";
import { replaceFile } from "../disk/change-files.ts";
import { causeOf, codeOf, SetupError } from "../errors.ts";
import type { Project } from "../project.ts";
import { PublishedSources, urlOf } from "../published-sources.ts";
import { FORMATS, type Format, type FormatName } from "./formats.ts";
import { writeSite } from "./write-site.ts";

export interface PublishRequest extends PaperSettings {
  readonly to: FormatName;
  readonly output: string;
  /** Whether HTML goes into a folder. By default it does unless `output` ends in `.html`. */
  readonly site?: boolean;
  /** The path of the map or book that gives a part its keys and ids. */
  readonly rootMap?: string;
  /** The path of a filter file. */
  readonly ditaval?: string;
  /** A condition set, or the name of one in `tagwright.json`. */
  readonly conditions?: ConditionSet | string;
  /** Paths. */
  readonly css?: readonly string[];
  readonly review?: boolean;
}

/**
 * Resolves to what could not be published. Rejects with a `SetupError` if there is nothing to publish,
 * or nowhere to put it.
 */
export async function publish(
  project: Project,
  file: string,
  request: PublishRequest,
  onStep: (step: string) => void = () => {},
  signal = new AbortController().signal,
): Promise<readonly ReferenceProblem[]> {
  const { to, output, pageSize = "A4", css = [], ditaval, site = !/\.x?html?$/i.test(output) } = request;
  if (!isPaperSize(pageSize))
    throw new SetupError(`"${pageSize}" is not a page size. Give one such as A4, letter or "6in 9in".`);
  const format: Format = FORMATS[to];
  if (!format.extension.test(output) && existsSync(output))
    throw new SetupError(`${output} exists and is not named as ${format.name}, so it was left alone.`);
  const sources = new PublishedSources(project, [...css, ...(ditaval ? [ditaval] : [])]);
  const conditions = await conditionsFor(request, project, sources.load);
  const edition = await readEdition(urlOf(file), {
    load: sources.load,
    context: request.rootMap && urlOf(request.rootMap),
    conditions,
    stylesheets: css.map(urlOf),
    medium: format.medium,
    showsReview: request.review,
    onProgress: (done, total) => onStep(`Reading ${done}/${total}`),
  }).catch((error) => {
    throw asSetupError(error);
  });
  if (sources.includes(output))
    throw new SetupError(`${output} is a source of the publication, so it cannot be the output.`);

  if (to === "html" && site) {
    const selection = JSON.stringify([conditions?.rules, [...sources.filters].sort(), !!request.review]);
    const leftovers = await writeSite(edition, {
      folder: output,
      root: project.root,
      sources,
      selection,
      onStep,
    }).catch((error) => {
      throw codeOf(error) ? new SetupError(`Cannot write ${output}: ${causeOf(error)}.`) : error;
    });
    return [...problemsOf(edition), ...leftovers];
  }
  const bytes = await format.make(edition, { paper: request, signal, onStep });
  // Asked first, so that a long book's memory is free while the file is written.
  const problems = problemsOf(edition);
  await replaceFile(output, bytes);
  return problems;
}

function asSetupError(error: unknown): unknown {
  if (error instanceof UnavailableFileError) return new SetupError(error.message);
  if (!(error instanceof XmlError)) return error;
  const { line, column, message } = error.problem;
  return new SetupError(`${fileURLToPath(error.url)}:${line}:${column}: ${message}`);
}

async function conditionsFor(
  { ditaval, conditions }: PublishRequest,
  project: Project,
  load: LoadResource,
): Promise<ConditionSet | undefined> {
  if (ditaval !== undefined) return filterAt(ditaval, load);
  return typeof conditions === "string" ? conditionSetNamed(conditions, project.root) : conditions;
}
