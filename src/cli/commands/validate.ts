import type { Command } from "commander";
import { shownPath } from "../../node/index.ts";
import type { Problem } from "../../xml/index.ts";
import { collect, EXIT, formatProblem, Progress, projectOptions, tuneForShortRun } from "../common.ts";
import type { FileValidator } from "../validation/file-validator.ts";
import { findDocuments } from "../validation/find-documents.ts";
import type { Filters } from "../validation/validation-plan.ts";
import { formatFrameworkProblem } from "./frameworks.ts";

interface Flags extends Filters {
  readonly json?: boolean;
  readonly schema?: string;
  readonly fix?: boolean;
}

interface Result {
  readonly file: string;
  readonly problems: readonly Problem[];
}

interface Checked {
  readonly results: readonly Result[];
  readonly validator: FileValidator;
  readonly progress: Progress;
}

export function addValidateCommand(program: Command): void {
  program
    .command("validate")
    .description("check the grammar and references of files, folders, maps and books")
    .argument("<path...>", "files and folders")
    .option("--json", "print the problems as JSON")
    .option("--schema <file>", "use this DTD, RELAX NG, XML Schema or Schematron file")
    .option(
      "--ditaval <file>",
      "check what is left under this filter (repeatable: each is checked in turn)",
      collect,
    )
    .option("--conditions <name>", "check what is left under a condition set of tagwright.json")
    .option("--fix", "apply each default or only quick fix that needs no answer, and list what was done")
    .action(validate);
}

async function check(
  paths: string[],
  { schema, ditaval, conditions }: Flags,
  command: Command,
): Promise<Checked> {
  const filters = { ditaval, conditions };
  const { FileValidator } = await import("../validation/file-validator.ts");
  const validator = await FileValidator.open(paths[0]!, projectOptions(command), schema);
  const documents = await findDocuments(paths, (folder) => validator.documentNamesIn(folder));
  const { planValidation } = await import("../validation/validation-plan.ts");
  const progress = new Progress(process.stderr, documents.length);
  const results: Result[] = [];
  const broken = new (await import("../../rules/index.ts")).BrokenRules();
  try {
    const plan = await planValidation(documents, validator, filters, (file, index) =>
      progress.show(index + 1, file),
    );
    for (const { file, problems } of plan)
      results.push({ file, problems: broken.sift(await problems(), file) });
  } finally {
    progress.clear();
  }
  for (const [url, problems] of broken.byFile) results.push({ file: shownPath(url), problems });
  return { results, validator, progress };
}

async function validate(paths: string[], flags: Flags, command: Command): Promise<void> {
  tuneForShortRun();
  const { json, fix } = flags;
  let { results, validator, progress } = await check(paths, flags, command);
  if (fix) {
    const { Fixer } = await import("../validation/fixing.ts");
    const fixer = new Fixer((file, problem, news) =>
      (json ? console.error : console.log)(formatProblem(file, { ...problem, message: news })),
    );
    while (await fixer.fixAll(results, validator, paths))
      ({ results, validator, progress } = await check(paths, flags, command));
    if (fixer.unwritable.size > 0) process.exitCode = EXIT.errorsFound;
  }
  for (const fault of await validator.frameworkFaults()) console.error(formatFrameworkProblem(fault));
  for (const { file, problems } of json ? [] : results)
    process.stdout.write(problems.map((problem) => `${formatProblem(file, labelled(problem))}\n`).join(""));
  if (json) process.stdout.write(`${JSON.stringify(results, withoutSubjects, 2)}\n`);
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

/** A subject may list hundreds of names, and the message says enough of it. */
const withoutSubjects = (key: string, value: unknown): unknown => (key === "subject" ? undefined : value);
