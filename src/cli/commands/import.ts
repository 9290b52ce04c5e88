import { type Command, InvalidArgumentError, Option } from "commander";
import { projectOptions } from "../common.ts";
import type { ImportFlags } from "../import-files.ts";

function locale(tag: string): string {
  try {
    return Intl.getCanonicalLocales(tag.replace("_", "-"))[0]!;
  } catch {
    throw new InvalidArgumentError("Give a language tag, such as en-US or de.");
  }
}

export function addImportCommand(program: Command): void {
  program
    .command("import")
    .description("make DITA, DocBook, XML records or a template of a Word, HTML, Markdown, CSV or Excel file")
    .argument("<file>", "a .docx, .html, .md, .csv, .tsv or .xlsx file")
    .addOption(
      new Option("--to <kind>", "what to make")
        .choices(["dita", "docbook", "records", "template"])
        .makeOptionMandatory(),
    )
    .requiredOption("-o, --output <path>", "a folder, or the main file; NAME.dita is one file of topics")
    .option(
      "--styles <file>",
      "the map from Word's styles to elements (default: the project's import-styles.json)",
    )
    .option("--sheet <name>", "the one sheet of a workbook to import")
    .option("--encoding <name>", "that of a text file that is not UTF-8")
    .option("--locale <tag>", "says what 1.234 and 01/02/2024 are in records", locale)
    .action(async (path: string, flags: ImportFlags, command: Command) => {
      const { runImport } = await import("../import-files.ts");
      await runImport(path, flags, projectOptions(command));
    });
}
