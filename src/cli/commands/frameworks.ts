import type { Command } from "commander";
import type { FrameworkProblem, FrameworkReport } from "../../framework/index.ts";
import { openProject, shownPath } from "../../node/index.ts";
import { EXIT, projectOptions } from "../common.ts";

export function addFrameworksCommand(program: Command): void {
  program
    .command("frameworks")
    .description("list the installed frameworks, with what in each is broken or not supported")
    .argument("[dir...]", "frameworks, or folders of them, besides the project's own")
    .option("--json", "print the report as JSON")
    .action(report);
}

async function report(dirs: string[], { json }: { json?: boolean }, command: Command): Promise<void> {
  const { frameworks = [], ...options } = projectOptions(command);
  const { load } = await openProject(".", { ...options, author: "", frameworks: [...dirs, ...frameworks] });
  const { reportOnFrameworks } = await import("../../framework/report.ts");
  const reports = await reportOnFrameworks(load);
  const text = json ? JSON.stringify(reports.map(asJson), undefined, 2) : reports.map(asText).join("\n\n");
  process.stdout.write(`${text || "Only the built-in frameworks are installed."}\n`);
  const problems = reports.flatMap((each) => each.problems);
  if (problems.some(({ kind }) => kind === "error")) process.exitCode ??= EXIT.errorsFound;
}

export const formatFrameworkProblem = ({ url, line, column, kind, message }: FrameworkProblem): string =>
  `${shownPath(url)}:${line}:${column}: ${kind}: ${message}`;

function asJson({ name, url, actions, problems }: FrameworkReport): object {
  const placed = problems.map(({ url, ...problem }) => ({ file: shownPath(url), ...problem }));
  return { name: name ?? null, file: shownPath(url), actions, problems: placed };
}

function asText({ name, url, actions: { declared, usable }, problems }: FrameworkReport): string {
  const summary = declared > 0 ? `: ${usable} of ${declared} actions can run` : "";
  return [
    name === undefined ? `${shownPath(url)} cannot be loaded` : `${name} (${shownPath(url)})${summary}`,
    ...problems.map(formatFrameworkProblem),
  ].join("\n");
}
