import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { type Command, InvalidArgumentError, Option } from "commander";
import { type PublishRequest, SetupError } from "../../node/index.ts";
import { collect, EXIT, formatProblem, Progress, projectOptions } from "../common.ts";

/** A second filter must not quietly take the place of the first. */
function once(path: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError("A publication takes one filter file.");
  return path;
}

export function addPublishCommand(program: Command): void {
  program
    .command("publish")
    .description("make HTML or a PDF of a topic, a map or a book")
    .argument("<file>", "an XML file")
    .addOption(new Option("--to <format>", "what to make").choices(["html", "pdf"]).makeOptionMandatory())
    .requiredOption("-o, --output <path>", "a file; for HTML, NAME.html is one page and a folder is a site")
    .option("--root-map <file>", "the map or book that gives a topic or chapter its keys and ids")
    .option("--ditaval <file>", "filter and flag by this file", once)
    .addOption(
      new Option("--conditions <name>", "filter by a condition set of tagwright.json").conflicts("ditaval"),
    )
    .option("--css <file>", "restyle the output (repeatable)", collect)
    .option("--review", "show tracked changes and comments")
    .option("--page-size <size>", 'such as A4, letter or "6in 9in"', "A4")
    .option("--watermark <text>", "words to stand across every page")
    .action(async (path: string, request: PublishRequest, command: Command) => {
      // With memory to spare, V8 lets its heap grow to four times what is in use before it collects.
      setFlagsFromString("--heap-growing-percent=12");
      const [{ openProject }, { publish }] = await Promise.all([
        import("../../node/project.ts"),
        import("../../node/publish/publish.ts"),
      ]);
      const project = await openProject(path, projectOptions(command));
      if (!project.file) throw new SetupError(`Cannot publish ${path}: it is a folder.`);
      const progress = new Progress(process.stderr, 0);
      const problems = await publish(project, project.file, request, (step) => progress.say(step)).finally(
        () => progress.clear(),
      );
      for (const problem of problems) {
        const file = problem.url.startsWith("file:")
          ? relative(".", fileURLToPath(problem.url))
          : problem.url;
        console.error(
          formatProblem(file, {
            ...problem,
            message: (problem.severity === "warning" ? "warning: " : "") + problem.message,
          }),
        );
      }
      if (problems.some(({ severity }) => severity === "error")) process.exitCode = EXIT.errorsFound;
    });
}
