import type { Command } from "commander";
import { SetupError } from "../../node/index.ts";
import { XmlError } from "../../xml/index.ts";
import { EXIT, formatProblem, formatXmlError, projectOptions } from "../common.ts";

export function addQueryCommand(program: Command): void {
  program
    .command("query")
    .description("print what an XPath 3.1 expression selects, one item to a line")
    .argument("<xpath>", "evaluated with the document node as its context")
    .argument("<file>", "an XML file")
    .action(async (xpath: string, file: string, _flags: unknown, command: Command) => {
      try {
        process.stdout.write((await query(xpath, file, command)).map((line) => `${line}\n`).join(""));
      } catch (error) {
        if (!(error instanceof XmlError)) throw error;
        console.error(formatXmlError(file, error));
        process.exitCode = EXIT.errorsFound;
      }
    });
}

async function query(xpath: string, file: string, command: Command): Promise<string[]> {
  const { formattedResults } = await import("../../query/model-query.ts");
  const { XPathError } = await import("../../query/xpath/xpath.ts");
  const { openDocument } = await import("../../node/open-document.ts");
  const { editor, notices } = await openDocument(file, projectOptions(command));
  for (const notice of notices) console.error(formatProblem(file, notice));
  try {
    return await formattedResults(xpath, editor.root, editor.nodes);
  } catch (error) {
    throw error instanceof XPathError ? new SetupError(error.message) : error;
  }
}
