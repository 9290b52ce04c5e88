import type { Command } from "commander";
import { SetupError } from "../../node/index.ts";
import { EXIT, projectOptions, tuneForShortRun } from "../common.ts";

interface Flags {
  readonly json?: boolean;
  readonly tracked?: boolean;
  readonly output?: string;
  readonly author?: string;
}

export function addDiffCommand(program: Command): void {
  program
    .command("diff")
    .description("say what differs between two files, folders, maps or books")
    .argument("<old>")
    .argument("<new>")
    .option("--json", "print the differences as JSON")
    .option("--tracked", "write the new version with the differences as tracked changes")
    .option("-o, --output <path>", "with --tracked: the file or folder to write")
    .option("--author <name>", "with --tracked: who signs the changes")
    .action(diff);
}

async function diff(oldPath: string, newPath: string, flags: Flags, command: Command): Promise<void> {
  const { json, tracked, output, author } = flags;
  if (!!tracked !== (output !== undefined)) throw new SetupError("Give --tracked and -o together.");
  tuneForShortRun();
  const { Comparison } = await import("../compare/comparison.ts");
  const { formatReport } = await import("../compare/report.ts");
  const comparison = await Comparison.open(oldPath, newPath, {
    ...projectOptions(command),
    author: tracked ? author : "",
  });
  const reports = await comparison.reports();
  if (output !== undefined) await (await import("../compare/redline.ts")).writeRedline(comparison, output);
  if (json) process.stdout.write(`${JSON.stringify(reports, undefined, 2)}\n`);
  else if (!tracked) process.stdout.write(reports.map(formatReport).join(""));
  for (const { problem } of reports) if (problem) console.error(problem);
  if (reports.length > 0)
    process.exitCode = reports.some(({ problem }) => problem) ? EXIT.couldNotRun : EXIT.errorsFound;
}
