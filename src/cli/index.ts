/**
 * The `tagwright` command. A command is one file in `commands/` and one line in the list below. It reports what
 * the user can put right by throwing a `SetupError`, and what it found by `process.exitCode`.
 */

import { Command, CommanderError } from "commander";
import { description, version } from "../../package.json";
import { causeOf, codeOf, SetupError } from "../node/index.ts";
import { ResourceError } from "../xml/index.ts";
import { addDiffCommand } from "./commands/diff.ts";
import { addFillCommand } from "./commands/fill.ts";
import { addFrameworksCommand } from "./commands/frameworks.ts";
import { addGitSetupCommand } from "./commands/git-setup.ts";
import { addImportCommand } from "./commands/import.ts";
import { addMergeCommand } from "./commands/merge.ts";
import { addPublishCommand } from "./commands/publish.ts";
import { addQueryCommand } from "./commands/query.ts";
import { addReviewCommand } from "./commands/review.ts";
import { addServeCommand, type Installation } from "./commands/serve.ts";
import { addTeamCommands } from "./commands/team.ts";
import { addTransformCommand } from "./commands/transform.ts";
import { addTranslateCommand } from "./commands/translate.ts";
import { addValidateCommand } from "./commands/validate.ts";
import { addProjectFlags, EXIT } from "./common.ts";

/** In the order of the help. Each imports what is slow to load only when it runs. */
const COMMANDS: readonly ((program: Command, installation: Installation) => void)[] = [
  addServeCommand,
  addTeamCommands,
  addValidateCommand,
  addQueryCommand,
  addFrameworksCommand,
  addReviewCommand,
  addPublishCommand,
  addDiffCommand,
  addMergeCommand,
  addGitSetupCommand,
  addTransformCommand,
  addTranslateCommand,
  addImportCommand,
  addFillCommand,
];

/** Runs `tagwright` with these arguments and sets the exit status. */
export async function runCommand(args: readonly string[], installation: Installation): Promise<void> {
  process.stdout.on("error", onOutputError);
  const program = new Command("tagwright")
    .description(description)
    .version(version)
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run "tagwright --help" for the usage.')
    .exitOverride();
  addProjectFlags(program);
  for (const addCommand of COMMANDS) addCommand(program, installation);

  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = report(error);
  }
}

function report(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.couldNotRun;
  const expected = error instanceof SetupError || error instanceof ResourceError;
  console.error(expected ? error.message : error);
  return EXIT.couldNotRun;
}

function onOutputError(error: Error): void {
  // A reader that has seen enough, such as `head`, closes the pipe.
  if (codeOf(error) === "EPIPE") return;
  console.error(`Cannot write the output: ${causeOf(error)}.`);
  process.exitCode = EXIT.couldNotRun;
}
