import { type Command, Option } from "commander";
import { projectOptions } from "../common.ts";
import type { TranslateFlags } from "../translate-files.ts";

const ROOT = "a map, a book or a single document";
const OVERWRITE = "replace the files there that are out of date, even if they were changed by hand";

export function addTranslateCommand(program: Command): void {
  const translate = program
    .command("translate")
    .description("send a publication to translators, and take it back");
  const add = (name: "export" | "import" | "status" | "pseudo", description: string): Command =>
    translate
      .command(name)
      .description(description)
      .action(async (path: string, flags: TranslateFlags, command: Command) => {
        const { runTranslate } = await import("../translate-files.ts");
        await runTranslate(name, path, flags, projectOptions(command));
      });

  add("export", "write the sentences that have no translation yet as XLIFF")
    .argument("<root>", ROOT)
    .requiredOption("--lang <tag>", "the language to translate into, such as de or pt-BR")
    .requiredOption("-o, --output <file>", "the XLIFF file")
    .addOption(new Option("--xliff <version>", "the version of XLIFF").choices(["2.1", "1.2"]).default("2.1"))
    .option("--all", "also the sentences that have been translated, with their translations");
  add("import", "take in a translated XLIFF file, and write the publication in its language")
    .argument("<file>", "the XLIFF file")
    .requiredOption("-o, --output <folder>", "the folder for that language")
    .option("--source <root>", "the publication, if it is not where it was exported from")
    .option("--drafts", "also take the units whose state says that no translator has confirmed them")
    .option("--overwrite", OVERWRITE);
  add("status", "list what is untranslated or out of date")
    .argument("<root>", ROOT)
    .requiredOption("--lang <tag>", "the language")
    .option("--json", "print it as JSON, with each sentence");
  add("pseudo", "write the publication in longer, accented words, to test its layout")
    .argument("<root>", ROOT)
    .requiredOption("-o, --output <folder>", "the folder for it")
    .option("--lang <tag>", "the language that it claims to be in; ar tests right to left")
    .option("--overwrite", OVERWRITE);
}
