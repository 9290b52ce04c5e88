/** Publishes a file of a project to a path. Whatever fails, what was at that path stays whole. */
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type ReferenceProblem, UnavailableFileError } from "../../assembly/index.ts";
import { type Edition, problemsOf, readEdition } from "../../publish/index.ts";
import { XmlError } from "../../xml/index.ts";
import { replaceFile } from "../disk/change-files.ts";
import { causeOf, codeOf, SetupError } from "../errors.ts";
import { urlOf } from "../file-urls.ts";
import type { Project } from "../project.ts";
import { PublishedSources } from "../published-sources.ts";
import { FORMATS, type Format } from "./formats.ts";
import { check, conditionsFor, isSite, type PublishRequest, siteSettingsFor, themeFor } from "./request.ts";
import { SiteFolder } from "./site-folder.ts";

export interface Watching {
  readonly onStep: (step: string) => void;
  /** Aborting it stops the run before anything is replaced. It then rejects with the signal's reason. */
  readonly signal: AbortSignal;
}

/**
 * Resolves to what could not be published. Rejects with a `SetupError` if there is nothing to publish,
 * or nowhere to put it.
 */
export const publish = (
  project: Project,
  file: string,
  request: PublishRequest,
  onStep: Watching["onStep"] = () => {},
  signal = new AbortController().signal,
): Promise<readonly ReferenceProblem[]> => new Build(project, file, request, { onStep, signal }).run();

interface State {
  readonly sources: PublishedSources;
  readonly edition: Edition;
  readonly folder?: SiteFolder;
}

/** One output, which can be made again after a change to its sources. */
export class Build {
  private state: State | undefined;

  /** `onAsk` hears the URL of each file before it is read. Only with it can the build be revised. */
  constructor(
    private readonly project: Project,
    private readonly file: string,
    private readonly request: PublishRequest,
    private readonly watching: Watching,
    private readonly onAsk?: (url: string) => void,
  ) {}

  /** As `publish`. */
  async run(): Promise<readonly ReferenceProblem[]> {
    check(this.request);
    return this.write(await this.read().catch(rethrowAsSetupError));
  }

  /**
   * After a run, redoes only what depends on these files, with the same bytes as a new run would give. Resolves to
   * undefined, having written nothing, if it takes a new build.
   */
  async revise(urls: readonly string[]): Promise<readonly ReferenceProblem[] | undefined> {
    const { state } = this;
    this.state = undefined;
    const edition = await state?.edition.revised(urls);
    return edition && this.write({ ...state!, edition });
  }

  /** The file on disk that a browser is shown for a path from the top of the output. */
  readonly shown = (path: string): string | undefined => {
    const { to, output } = this.request;
    if (isSite(this.request)) return this.folder?.has(path) ? resolve(output, path) : undefined;
    return path === (to === "pdf" ? "output.pdf" : "index.html") ? output : undefined;
  };

  private folder: SiteFolder | undefined;

  private step(step: string): void {
    this.watching.onStep(step);
    this.watching.signal.throwIfAborted();
  }

  private async read(): Promise<State> {
    const { project, request, onAsk } = this;
    const { to, output, ditaval = [], rootMap, review } = request;
    const theme = await themeFor(request, project);
    const css = [...theme.css!, ...(request.css ?? [])];
    const sources = new PublishedSources(project, [...css, ...[ditaval].flat().filter(Boolean)], (url) => {
      this.watching.signal.throwIfAborted();
      onAsk?.(url);
    });
    this.step("Reading");
    const conditions = await conditionsFor(request, project, sources.load);
    const edition = await readEdition(urlOf(this.file), {
      load: sources.load,
      context: rootMap && urlOf(rootMap),
      conditions,
      stylesheets: css.map(urlOf),
      theme: { ...theme, logo: theme.logo && urlOf(theme.logo), cover: theme.cover && urlOf(theme.cover) },
      date: sourceDate(),
      medium: (FORMATS[to] as Format).medium,
      showsReview: review,
      isRevisable: !!onAsk,
      onProgress: (done, total) => this.step(done > total ? "Reading" : `Reading ${done}/${total}`),
    });
    if (!isSite(request)) return { sources, edition };
    const { Site } = await import("../../publish/site/index.ts");
    const folder = new SiteFolder(new Site(siteSettingsFor(request, project), !!onAsk), {
      folder: output,
      root: project.root,
      sources,
      selection: JSON.stringify([conditions?.rules, [...sources.filters].sort(), !!review]),
      onStep: (step) => this.step(step),
    });
    return { sources, edition, folder };
  }

  private async write(state: State): Promise<ReferenceProblem[]> {
    const { sources, edition, folder } = state;
    const { request, watching } = this;
    const { to, output } = request;
    if (sources.includes(output))
      throw new SetupError(`${output} is a source of the publication, so it cannot be the output.`);
    let problems: ReferenceProblem[];
    if (folder) {
      const leftovers = await folder.write(edition).catch((error) => {
        watching.signal.throwIfAborted();
        throw codeOf(error) ? new SetupError(`Cannot write ${output}: ${causeOf(error)}.`) : error;
      });
      problems = [...problemsOf(edition), ...leftovers];
    } else {
      const bytes = await (FORMATS[to] as Format).make(edition, { paper: request, ...watching });
      problems = problemsOf(edition);
      this.step(`Writing ${output}`);
      await replaceFile(output, bytes);
    }
    if (this.onAsk) [this.state, this.folder] = [state, folder];
    return problems;
  }
}

/** As reproducible builds give it, in seconds. */
function sourceDate(): Date | undefined {
  const seconds = process.env.SOURCE_DATE_EPOCH;
  if (!seconds) return undefined;
  if (!/^\d{1,11}$/.test(seconds))
    throw new SetupError(`SOURCE_DATE_EPOCH must be a number of seconds, and is "${seconds}".`);
  return new Date(Number(seconds) * 1000);
}

function rethrowAsSetupError(error: unknown): never {
  if (error instanceof UnavailableFileError) throw new SetupError(error.message);
  if (!(error instanceof XmlError)) throw error;
  const { line, column, message } = error.problem;
  throw new SetupError(`${fileURLToPath(error.url)}:${line}:${column}: ${message}`);
}
