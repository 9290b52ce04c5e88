/** Runs the user's own git. Arguments go to it as they are, never through a shell. */
import { execFile } from "node:child_process";
import { LIMITS } from "../xml/index.ts";
import { causeOf, codeOf, SetupError } from "./errors.ts";
import { findProgram } from "./programs.ts";

export interface GitResult {
  readonly status: number;
  readonly output: Buffer;
  /** What it wrote to standard error. */
  readonly complaint: string;
}

export interface GitOptions {
  readonly input?: string;
  readonly env?: Readonly<Record<string, string>>;
  readonly timeoutMs?: number;
}

const NOT_INSTALLED = "it is not installed";
const cannotRun = (cause: string): SetupError => new SetupError(`Cannot run git: ${cause}.`);

/** Rejects with a `SetupError` only if git could not be run, or did not end by itself. */
export function runGit(
  folder: string,
  args: readonly string[],
  options: GitOptions = {},
): Promise<GitResult> {
  const { input, env, timeoutMs: timeout } = options;
  return new Promise((resolve, reject) => {
    const settings = { cwd: folder, env: { ...process.env, ...env }, maxBuffer: LIMITS.fileBytes, timeout };
    const child = execFile(
      findGit(),
      args,
      { ...settings, encoding: "buffer" },
      (error, output, complaint) => {
        if (!error || typeof error.code === "number")
          return resolve({ status: Number(error?.code ?? 0), output, complaint: String(complaint).trim() });
        const cause =
          codeOf(error) === "ENOENT"
            ? NOT_INSTALLED
            : error.killed
              ? "it did not end in time"
              : causeOf(error);
        reject(cannotRun(cause));
      },
    );
    // It may end without reading.
    child.stdin!.on("error", () => {}).end(input);
  });
}

function findGit(): string {
  try {
    return findProgram("git");
  } catch {
    throw cannotRun(NOT_INSTALLED);
  }
}

/** What git prints, without the last line end. Rejects with a `SetupError` in git's own words. */
export async function askGit(folder: string, args: readonly string[], options?: GitOptions): Promise<string> {
  const { status, output, complaint } = await runGit(folder, args, options);
  if (status !== 0) throw new SetupError(complaint || String(output).trim() || `git ${args[0]} failed.`);
  return String(output).replace(/\r?\n$/, "");
}

/** The settings that make git hand XML files to this installation. Git runs them through a shell, so the paths are quoted. */
export function driverSettings(): Readonly<Record<string, string>> {
  const quoted = (path: string): string => `'${path.replaceAll("'", String.raw`'\''`)}'`;
  const tagwright = `${quoted(process.execPath)} ${quoted(process.argv[1] ?? "")}`;
  return {
    "merge.tagwright.name": "Tagwright's merge of XML",
    "merge.tagwright.driver": `${tagwright.replaceAll("%", "%%")} git-merge -- %O %A %B %P`,
    "diff.tagwright.command": `${tagwright} git-diff --`,
  };
}
