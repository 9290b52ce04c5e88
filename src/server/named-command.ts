/**
 * Runs a command that `tagwright.json` names. There is no shell, so a file's name stays one argument. A `.bat` file
 * on Windows needs one, and `cross-spawn` quotes for it.
 */
import { createHash } from "node:crypto";
import { once } from "node:events";
import { basename, dirname, extname } from "node:path";
import spawn from "cross-spawn";
import { replaceVariables } from "../framework/index.ts";
import { causeOf, codeOf, etagOf, findProgram, SetupError } from "../node/index.ts";
import type { ServedFiles } from "./routes.ts";

export interface CommandContext {
  readonly root: string;
  /** Absolute, so that it cannot be taken for a flag. */
  readonly file: string;
  /** Beside those of the file and the root. */
  readonly variables?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
  onOutput(text: string): void;
}

/** It changes with the command's words, and with each file of the project that they name, such as a script. */
export async function digestOfCommand(command: readonly string[], files: ServedFiles): Promise<string> {
  const versionOf = (word: string): Promise<string> =>
    files.read(word.replace("${pd}/", "")).then(etagOf, () => "");
  const versions = await Promise.all(command.map(versionOf));
  return createHash("sha256")
    .update(JSON.stringify([command, versions]))
    .digest("hex");
}

/** Rejects with a `SetupError` unless the command ends with status 0. */
export async function runNamedCommand(command: readonly string[], context: CommandContext): Promise<void> {
  const { root, file, variables, signal, onOutput } = context;
  const values = new Map(
    Object.entries({
      ...variables,
      cf: file,
      cfd: dirname(file),
      cfn: basename(file, extname(file)),
      pd: root,
    }),
  );
  const [program = "", ...rest] = command;
  const args = rest.map((word) => replaceVariables(word, (name) => values.get(name)));
  async function run(): Promise<unknown[]> {
    const child = spawn(findProgram(program), args, { cwd: root, signal, stdio: ["ignore", "pipe", "pipe"] });
    for (const stream of [child.stdout, child.stderr]) stream!.setEncoding("utf8").on("data", onOutput);
    return once(child, "close");
  }
  const [status, killer] = await run().catch((error) => {
    throw new SetupError(
      `Cannot run ${program}: ${codeOf(error) === "ENOENT" ? "it is not on PATH" : causeOf(error)}.`,
    );
  });
  if (status !== 0) throw new SetupError(`${program} ended with ${killer ?? `status ${status}`}.`);
}
