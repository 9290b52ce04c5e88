import { type Command, Option } from "commander";
import { addParameter, projectOptions } from "../common.ts";
import type { TransformFlags } from "../transform-files.ts";

export function addTransformCommand(program: Command): void {
  program
    .command("transform")
    .description("run an XSLT stylesheet or an XQuery script, and print the result")
    .argument("<file...>", "XML files and folders")
    .addOption(new Option("--xslt <file>", "an XSLT 1.0, 2.0 or 3.0 stylesheet").conflicts("xquery"))
    .option("--xquery <file>", "an XQuery script, which may use XQuery Update")
    .option("--param <name=value>", "give the script a parameter (repeatable)", addParameter)
    .option("-o, --output <file>", "write the result to this file")
    .addOption(
      new Option("--write", "edit each file, changing only what the script changed").conflicts("output"),
    )
    .addOption(new Option("--tracked", "with --write, make the changes tracked ones").conflicts("output"))
    .option("--author <name>", "who signs tracked changes")
    .action(async (paths: string[], flags: TransformFlags, command: Command) => {
      if (!flags.xslt && !flags.xquery) command.error("error: give a script, with --xslt or --xquery");
      if (flags.tracked && !flags.write) command.error("error: --tracked needs --write");
      const { transformFiles } = await import("../transform-files.ts");
      await transformFiles(paths, flags, projectOptions(command));
    });
}
