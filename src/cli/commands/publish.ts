import { relative } from "node:path";
import { setFlagsFromString } from "node:v8";
import { type Command, InvalidArgumentError, Option } from "commander";
import { DELIVERABLE_FORMATS } from "../../framework/index.ts";
import {
  findRoot,
  openProject,
  type Outcome,
  type Project,
  type PublishRequest,
  SetupError,
  shownPath,
  type Target,
} from "../../node/index.ts";
import type { LoadResource } from "../../xml/index.ts";
import {
  collect,
  EXIT,
  formatProblem,
  parsePort,
  Progress,
  projectOptions,
  STOP_SIGNALS,
} from "../common.ts";

interface Flags extends Partial<PublishRequest> {
  readonly deliverable?: string[];
  readonly project?: string;
  readonly watch?: boolean;
  readonly port?: number;
}

/** As a shell reports a program that was interrupted. */
const CANCELLED = 130;
/** The flags that go with deliverables. Any other would say what a deliverable says for itself. */
const FOR_DELIVERABLES = ["deliverable", "project", "watch", "port"];

/** A second filter must not quietly take the place of the first. */
function once(path: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError("A publication takes one filter file.");
  return path;
}

export function addPublishCommand(program: Command): void {
  program
    .command("publish")
    .description("publish a topic, a map or a book; with no file, the project's deliverables")
    .argument("[file]", "an XML file")
    .addOption(new Option("--to <format>", "what to make").choices(DELIVERABLE_FORMATS))
    .option("-o, --output <path>", "a file; for HTML, NAME.html is one page and a folder is a site")
    .option("--root-map <file>", "the map or book that gives a topic or chapter its keys and ids")
    .option("--ditaval <file>", "filter and flag by this file", once)
    .addOption(
      new Option("--conditions <name>", "filter by a condition set of tagwright.json").conflicts("ditaval"),
    )
    .option("--theme <name>", "use a theme of tagwright.json")
    .option("--css <file>", "restyle the output (repeatable)", collect)
    .option("--review", "show tracked changes and comments")
    .option("--site-url <url>", "where a site will be served, for its sitemap")
    .option("--edit-url <url>", "link each page to this address, with {path} for its source")
    .option("--page-size <size>", 'such as A4 (the default), letter or "6in 9in"')
    .option("--watermark <text>", "words to stand across every page")
    .option("--deliverable <name>", "build only this deliverable (repeatable)", collect)
    .option("--project <file>", "take the deliverables from a DITA-OT project file")
    .option("--watch", "build again after each change, and show a preview")
    .option("--port <number>", "the port of the preview", parsePort)
    .action(run);
}

async function run(path: string | undefined, flags: Flags, command: Command): Promise<void> {
  checkFlags(path, flags, command);
  tuneEngine(flags);
  // Nothing is signed, so git need not be asked for a name.
  const options = { ...projectOptions(command), author: "" };
  const project = await openProject(
    path ?? flags.project ?? options.root ?? findRoot(`${process.cwd()}/file`),
    options,
  );
  if (path !== undefined && !project.file) throw new SetupError(`Cannot publish ${path}: it is a folder.`);
  const { buildAll, watchAll } = await import("../../node/publish/session.ts");
  const plan = async (current: Project, load?: LoadResource): Promise<Target[]> => {
    const request = flags as PublishRequest;
    if (path !== undefined) return [{ name: "", resolve: async () => ({ file: project.file!, request }) }];
    const { targetsOf } = await import("../../node/publish/deliverables.ts");
    const { deliverable: names, output: outputFolder } = flags;
    return targetsOf(current, { names, projectFile: flags.project && project.file, outputFolder }, load);
  };

  const [progress, cancelling] = [new Progress(process.stderr, 0), new AbortController()];
  // A second Ctrl+C finds no listener, and ends the process at once.
  const cancel = (): void => cancelling.abort();
  for (const signal of STOP_SIGNALS) process.once(signal, cancel);
  let drawnAt = 0;
  const listener = {
    signal: cancelling.signal,
    onStep(step: string): void {
      if (performance.now() - drawnAt < 80) return;
      drawnAt = performance.now();
      progress.say(step);
    },
    onOutcome(outcome: Outcome): void {
      progress.clear();
      const status = report(outcome, !!flags.watch);
      if (!flags.watch) process.exitCode = Math.max(status, Number(process.exitCode ?? EXIT.fine));
    },
  };
  try {
    if (flags.watch)
      await watchAll(project, { ...listener, plan, port: flags.port, onIdle: onceOnly(WATCHING) });
    else await buildAll(project, await plan(project), listener);
  } catch (error) {
    progress.clear();
    if (!cancelling.signal.aborted) throw error;
    if (flags.watch) return;
    console.error("Cancelled. What was not finished is as it was.");
    process.exitCode = CANCELLED;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, cancel);
  }
}

function tuneEngine({ to, watch }: Flags): void {
  // With memory to spare, V8 lets its heap grow to four times what is in use before it collects.
  if (to !== "html" || watch) return setFlagsFromString("--heap-growing-percent=100");
  // That alone would take the site of a 40 MB table to 2 GB.
  setFlagsFromString("--heap-growing-percent=15");
  // HTML is made so soon that a quarter of the time would go into optimising code that then hardly runs.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=150");
  // Later versions have no such flag.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=500000");
}

const WATCHING = "Watching for changes. Press Ctrl+C to stop.";

function onceOnly(line: string): () => void {
  let isSaid = false;
  return () => void (isSaid || (console.log(line), (isSaid = true)));
}

function checkFlags(path: string | undefined, flags: Flags, command: Command): void {
  const spell = (name: string): string =>
    command.options.find((each) => each.attributeName() === name)!.long!;
  if (flags.port !== undefined && !flags.watch) throw new SetupError("--port is for the preview of --watch.");
  if (path === undefined) {
    const allowed = [...FOR_DELIVERABLES, ...(flags.project ? ["output"] : [])];
    const other = Object.keys(flags).find((name) => !allowed.includes(name));
    if (other)
      throw new SetupError(`${spell(other)} needs a file to publish. A deliverable has its own settings.`);
  } else if (flags.deliverable ?? flags.project)
    throw new SetupError("Give either a file to publish, or --deliverable and --project, but not both.");
  else if (flags.to === undefined || flags.output === undefined)
    throw new SetupError(
      `To publish ${path}, give --to with the format and -o with the output. For a DITA-OT project file, write --project ${path}.`,
    );
}

/** Gives the exit status. A single file that is published once has no line of its own. */
function report(outcome: Outcome, isWatching: boolean): number {
  const { name, output, problems, failure, warning, milliseconds, previewUrl } = outcome;
  const label = name && `${name}: `;
  if (warning) console.error(warning);
  for (const problem of problems) {
    const file = shownPath(problem.url);
    const message = (problem.severity === "warning" ? "warning: " : "") + problem.message;
    console.error(formatProblem(file, { ...problem, message }));
  }
  if (failure !== undefined) {
    console.error(label + failure);
    return EXIT.couldNotRun;
  }
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const lacking = errors > 0 ? `, but for ${errors === 1 ? "one thing" : `${errors} things`}` : "";
  const preview = previewUrl ? ` Preview: ${previewUrl}` : "";
  if (name || isWatching)
    console.log(
      `${label}Published ${relative(".", output!)} in ${(milliseconds / 1000).toFixed(2)} s${lacking}.${preview}`,
    );
  return errors > 0 ? EXIT.errorsFound : EXIT.fine;
}
