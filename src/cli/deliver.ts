/** Hands filled files to a command that the project names, such as one that mails them. */
import { resolve } from "node:path";
import {
  type FilledFile,
  openProject,
  type ProjectOptions,
  readSettings,
  SetupError,
} from "../node/index.ts";
import { EXIT } from "./common.ts";

/** Rejects with a `SetupError` before anything is filled. One file that cannot be delivered does not hold up the rest. */
export async function deliveryBy(
  name: string,
  path: string,
  options: ProjectOptions,
): Promise<(files: readonly FilledFile[]) => Promise<void>> {
  const { root } = await openProject(path, options);
  const command = (await readSettings(root)).commands?.get(name);
  if (!command) throw new SetupError(`tagwright.json has no command "${name}".`);
  if (!options.trust)
    throw new SetupError(`"${name}" would run ${command.join(" ")}. If you trust the project, give --trust.`);
  const { runNamedCommand } = await import("../server/named-command.ts");
  return async (files) => {
    for (const { name: file, recipient = "" } of files) {
      try {
        const to = recipient.trim();
        if (command.some((word) => word.includes("${to}")) && !/^[^-][^\r\n]*$/.test(to))
          throw new SetupError(
            to
              ? `Its recipient, "${to}", could be taken for a flag or a second line.`
              : "It has no recipient.",
          );
        await runNamedCommand(command, {
          root,
          file: resolve(file),
          variables: { to },
          onOutput: (text) => process.stderr.write(text),
        });
      } catch (error) {
        if (!(error instanceof SetupError)) throw error;
        console.error(`${file} was not delivered. ${error.message}`);
        process.exitCode = EXIT.errorsFound;
      }
    }
  };
}
