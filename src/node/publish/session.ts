/** Builds some outputs, once or after each change, and tells how each went. One that fails does not stop the others. */
import { join } from "node:path";
import type { ReferenceProblem } from "../../assembly/index.ts";
import { canonicalUrl } from "../../base/index.ts";
import { SETTINGS_FILE } from "../../framework/index.ts";
import { type LoadResource, ResourceError } from "../../xml/index.ts";
import { SetupError } from "../errors.ts";
import { urlOf } from "../file-urls.ts";
import type { Project } from "../project.ts";
import { PublishedSources } from "../published-sources.ts";
import type { Target } from "./deliverables.ts";
import { Preview } from "./preview.ts";
import { Build, type Watching } from "./publish.ts";
import { FileWatcher } from "./watch.ts";

export interface Outcome {
  /** "" for a file that is published by itself. */
  readonly name: string;
  readonly output?: string;
  readonly problems: readonly ReferenceProblem[];
  /** Why nothing was written. */
  readonly failure?: string;
  readonly warning?: string;
  readonly milliseconds: number;
  readonly previewUrl?: string;
}

export interface Listener extends Watching {
  onOutcome(outcome: Outcome): void;
}

type Result = Pick<Outcome, "output" | "problems" | "warning">;

async function outcomeOf(name: string, work: () => Promise<Result>): Promise<Outcome> {
  const start = performance.now();
  const result = await work().catch((error) => {
    if (!(error instanceof SetupError || error instanceof ResourceError)) throw error;
    return { problems: [], failure: error.message };
  });
  return { name, ...result, milliseconds: performance.now() - start };
}

const watchingFor = ({ name }: Target, { signal, onStep }: Watching): Watching => ({
  signal,
  onStep: (step) => onStep(name ? `${name}: ${step}` : step),
});

export async function buildAll(
  project: Project,
  targets: readonly Target[],
  listener: Listener,
): Promise<void> {
  for (const target of targets) {
    const outcome = await outcomeOf(target.name, async () => {
      const { file, request } = await target.resolve();
      const problems = await new Build(project, file, request, watchingFor(target, listener)).run();
      return { output: request.output, problems, warning: target.warning };
    });
    listener.onOutcome(outcome);
  }
}

export interface WatchOptions extends Listener {
  /** Finds what to build, reading with `load`. It is asked again when the settings or a file that it read changes. */
  plan(project: Project, load: LoadResource): Promise<readonly Target[]>;
  /** Of the first preview. By default, any free one. */
  readonly port?: number;
  /** All that was changed has been built. */
  onIdle?(): void;
}

/** Ends only by rejecting: when it is aborted, or with a `SetupError` if it cannot start. */
export async function watchAll(project: Project, options: WatchOptions): Promise<never> {
  const watcher = new FileWatcher(project.root);
  const previews = new Map<string, Preview>();
  const planned = new Set<string>();
  const noting =
    (urls: Set<string>) =>
    (url: string): void => {
      urls.add(canonicalUrl(url));
      watcher.add(canonicalUrl(url));
    };
  async function previewFor(name: string): Promise<Preview> {
    if (!previews.has(name))
      previews.set(name, await Preview.open(previews.size === 0 ? (options.port ?? 0) : 0));
    return previews.get(name)!;
  }

  /** Gives what builds it, after these changes or from the start. */
  function builderOf(target: Target): (changed?: readonly string[]) => Promise<void> {
    const inputs = new Set<string>();
    let last: { build: Build; output: string; preview?: Preview } | undefined;
    async function run(changed: readonly string[] | undefined): Promise<Result> {
      const revised = changed && (await last?.build.revise(changed));
      if (revised) return { output: last!.output, problems: revised };
      const { file, request } = await target.resolve();
      // A project keeps what it has read of its frameworks and catalogs.
      const fresh = changed ? await project.reopened() : project;
      const build = new Build(fresh, file, request, watchingFor(target, options), noting(inputs));
      const preview =
        request.to === "html" || request.to === "pdf" ? await previewFor(target.name) : undefined;
      last = { build, output: request.output, preview };
      return {
        output: request.output,
        problems: await build.run(),
        warning: changed ? undefined : target.warning,
      };
    }
    return async (all) => {
      const changed = all?.filter((url) => inputs.has(url));
      if (changed?.length === 0) return;
      const outcome = await outcomeOf(target.name, () => run(changed));
      if (!outcome.failure) last!.preview?.show(last!.build.shown);
      options.onOutcome({ ...outcome, previewUrl: last?.preview?.url });
    };
  }

  async function plan(): Promise<ReturnType<typeof builderOf>[]> {
    const { load } = new PublishedSources(project, [], noting(planned));
    return (await options.plan(project, load)).map(builderOf);
  }

  try {
    noting(planned)(urlOf(join(project.root, SETTINGS_FILE)));
    let builders = await plan();
    // A port that is taken stops the command, and not just one build.
    if (options.port) (await Preview.open(options.port)).close();
    for (let changed: string[] | undefined; ; changed = await watcher.next(options.signal)) {
      if (changed?.some((url) => planned.has(url))) {
        [builders, changed] = [[], undefined];
        noting(planned)(urlOf(join(project.root, SETTINGS_FILE)));
        const outcome = await outcomeOf("", async () => {
          project = await project.reopened();
          builders = await plan();
          return { problems: [] };
        });
        if (outcome.failure) options.onOutcome(outcome);
      }
      for (const build of builders) await build(changed);
      options.onIdle?.();
    }
  } finally {
    watcher.close();
    for (const preview of previews.values()) preview.close();
  }
}
