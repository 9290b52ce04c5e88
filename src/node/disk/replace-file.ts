/** Writing files for a command. Both functions reject with a `SetupError`. */
import { resolve } from "node:path";
import { causeOf, SetupError } from "../errors.ts";
import { resolveLinks } from "../paths.ts";
import { changeFiles, type Revision, WriteError } from "./change-files.ts";

export interface Replacement {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** What the file must still hold. */
  readonly expected?: Uint8Array;
}

/** Writes all of them or none, and makes their folders. A link stays a link, and a read-only file is refused. */
export async function replaceFiles(files: readonly Replacement[]): Promise<void> {
  const byTarget = new Map<string, Replacement>();
  for (const file of files)
    byTarget.set(await resolveLinks(resolve(file.path)).catch((error) => refuse(file.path, error)), file);
  const writes = [...byTarget].map(([path, { bytes, expected }]) => {
    const revise: Revision = (old) => {
      if (expected && !old?.equals(expected))
        throw new WriteError(path, "changed", "it was changed on disk after it was read");
      return [bytes];
    };
    return { path, revise };
  });
  await changeFiles({ writes }).catch((error) =>
    refuse(error instanceof WriteError ? (byTarget.get(error.path) ?? error).path : "the files", error),
  );
}

export const replaceFile = (path: string, bytes: Uint8Array, expected?: Uint8Array): Promise<void> =>
  replaceFiles([{ path, bytes, expected }]);

function refuse(name: string, error: unknown): never {
  throw new SetupError(`Cannot write ${name}: ${causeOf(error)}.`);
}
