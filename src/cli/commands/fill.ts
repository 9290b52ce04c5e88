import { setFlagsFromString } from "node:v8";
import { type Command, Option } from "commander";
import { type FillOptions, openTemplate } from "../../node/index.ts";
import { addParameter, projectOptions } from "../common.ts";

interface Flags extends FillOptions {
  readonly param?: Record<string, string>;
  readonly deliver?: string;
}

export function addFillCommand(program: Command): void {
  program
    .command("fill")
    .description("fill a template from data")
    .argument("<template>", "a document with template attributes, or a PDF form")
    .option("--data <file>", 'an XML, JSON, CSV, Excel or SQLite file, or "postgres"')
    .addOption(
      new Option("--to <format>", "what to make")
        .choices(["html", "pdf", "docx", "xlsx", "text", "xml", "data"])
        .makeOptionMandatory(),
    )
    .requiredOption("-o, --output <path>", "a file, or a folder for a template that bursts")
    .option("--param <name=value>", "give the template a parameter (repeatable)", addParameter)
    .option("--locale <tag>", "the language and the formats, such as de-DE")
    .option("--time-zone <zone>", "such as Europe/Paris")
    .option("--page-size <size>", "such as A4 or letter, unless the template sets it")
    .option("--data-locale <tag>", "the locale that a CSV file was written in")
    .option("--encoding <name>", "the encoding of a CSV or JSON file, if it is not UTF-8")
    .option("--sheet <name>", "the one sheet of a workbook to read")
    .option("--deliver <name>", "hand each file to this command of tagwright.json")
    .action(async (path: string, flags: Flags, command: Command) => {
      // All the data stays until the end, so collecting the young heap often would only copy it.
      setFlagsFromString("--semi-space-growth-factor=16");
      const options = projectOptions(command);
      const template = await openTemplate(path, options);
      const deliver =
        flags.deliver && (await (await import("../deliver.ts")).deliveryBy(flags.deliver, path, options));
      const files = await template.fill({
        ...flags,
        params: flags.param,
        onNote: (note) => console.error(note),
      });
      if (files.length === 0) console.error("The data has no records, so no file was made.");
      if (deliver) await deliver(files);
    });
}
