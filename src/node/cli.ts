import { Command, CommanderError } from "commander";
import { description, version } from "../../package.json";
import { ResourceError } from "../xml/index.ts";
import { addProjectFlags, EXIT } from "./commands/common.ts";
import { addFrameworksCommand } from "./commands/frameworks.ts";
import { addPublishCommand } from "./commands/publish.ts";
import { addQueryCommand } from "./commands/query.ts";
import { addReviewCommand } from "./commands/review.ts";
import { addServeCommand, type Installation } from "./commands/serve.ts";
import { addValidateCommand } from "./commands/validate.ts";
import { causeOf, codeOf, SetupError } from "./errors.ts";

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
  addServeCommand(program, installation);
  addValidateCommand(program);
  addQueryCommand(program);
  addFrameworksCommand(program);
  addReviewCommand(program);
  addPublishCommand(program);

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
