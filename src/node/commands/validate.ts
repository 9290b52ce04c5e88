import type { Command } from "commander";
import type { Problem } from "../../xml/index.ts";
import { findDocuments } from "../find-documents.ts";
import { Progress } from "../progress.ts";
import { EXIT, formatProblem, projectOptions } from "./common.ts";
import { formatFrameworkProblem } from "./frameworks.ts";

interface Flags {
  readonly json?: boolean;
  readonly schema?: string;
}

interface Result {
  readonly file: string;
  readonly problems: readonly Problem[];
}

export function addValidateCommand(program: Command): void {
  program
    .command("validate")
    .description("check the grammar and references of files, folders, maps and books")
    .argument("<path...>", "files and folders")
    .option("--json", "print the problems as JSON")
    .option("--schema <file>", "use this DTD, RELAX NG, XML Schema or Schematron file")
    .action(validate);
}

async function validate(paths: string[], { json, schema }: Flags, command: Command): Promise<void> {
  const documents = await findDocuments(paths);
  const { FileValidator } = await import("../file-validator.ts");
  const validator = await FileValidator.open(paths[0]!, projectOptions(command), schema);
  const { planValidation } = await import("../validation-plan.ts");
  const plan = await planValidation(documents, validator);
  for (const fault of await validator.frameworkFaults()) console.error(formatFrameworkProblem(fault));
  const progress = new Progress(process.stderr, plan.length);
  const results: Result[] = [];
  try {
    for (const planned of plan) {
      const { file } = planned;
      progress.show(results.length + 1, file);
      const problems = await planned.problems();
      results.push({ file, problems });
      if (json || problems.length === 0) continue;
      progress.clear();
      process.stdout.write(problems.map((problem) => `${formatProblem(file, labelled(problem))}\n`).join(""));
    }
  } finally {
    progress.clear();
  }
  if (json) process.stdout.write(`${JSON.stringify(results, undefined, 2)}\n`);
  const all = results.flatMap(({ problems }) => problems);
  const errors = all.filter(({ severity }) => severity === "error").length;
  progress.conclude(
    `${count(results.length, "file")}: ${count(errors, "error")}, ${count(all.length - errors, "warning")}.`,
  );
  if (errors > 0) process.exitCode ??= EXIT.errorsFound;
}

const labelled = (problem: Problem): Problem =>
  problem.severity === "warning" ? { ...problem, message: `warning: ${problem.message}` } : problem;

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
