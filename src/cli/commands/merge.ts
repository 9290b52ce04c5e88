import type { Command } from "commander";
import { replaceFiles } from "../../node/index.ts";
import { EXIT, projectOptions } from "../common.ts";

export function addMergeCommand(program: Command): void {
  program
    .command("merge")
    .description("put together what two people made of one file")
    .argument("<base>", "the version that both started from")
    .argument("<ours>")
    .argument("<theirs>")
    .option("-o, --output <file>", "write the result to this file")
    .action(merge);
}

async function merge(
  base: string,
  ours: string,
  theirs: string,
  { output }: { output?: string },
  command: Command,
): Promise<void> {
  const { mergeFiles } = await import("../compare/merge-files.ts");
  const request = {
    files: [base, ours, theirs],
    path: ours,
    names: { ours, theirs },
    shownAs: output ?? "merged",
  } as const;
  const { bytes, isClean } = await mergeFiles(request, projectOptions(command));
  if (output === undefined) process.stdout.write(bytes);
  else await replaceFiles([{ path: output, bytes }]);
  if (!isClean) process.exitCode = EXIT.errorsFound;
}
