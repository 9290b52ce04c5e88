import { readFileSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { LIMITS, ResourceError } from "../xml/index.ts";
import { causeOf, isMissing } from "./errors.ts";

/** Below this, five trips to the thread pool take far longer than the read itself. */
const SMALL_FILE_BYTES = 2 ** 20;

export const FILE_LIMIT_MESSAGE = `it is larger than the file size limit of ${LIMITS.fileBytes / 2 ** 20} MB`;

/** Reads a regular file within the size limit, or rejects with a `ResourceError` that calls it `name`. */
export async function readLimitedFile(path: string, name: string): Promise<Buffer> {
  try {
    const stats = statSync(path);
    // A pipe or a device would block the read for ever.
    if (!stats.isFile()) throw new ResourceError("unreadable", `Cannot read ${name}: it is not a file.`);
    if (stats.size > LIMITS.fileBytes) {
      throw new ResourceError("refused", `Cannot read ${name}: ${FILE_LIMIT_MESSAGE}.`);
    }
    return stats.size < SMALL_FILE_BYTES ? readFileSync(path) : await readFile(path);
  } catch (error) {
    throw asResourceError(error, name);
  }
}

export function asResourceError(error: unknown, name: string): ResourceError {
  if (error instanceof ResourceError) return error;
  return new ResourceError(
    isMissing(error) ? "missing" : "unreadable",
    `Cannot read ${name}: ${causeOf(error)}.`,
  );
}

/** The path of a `file:` URL. Any other is refused, and so is one with a host: that is a network share. */
export function localPath(url: string, name: string): string {
  const { protocol, host } = new URL(url);
  if (protocol === "file:" && host === "") return fileURLToPath(url);
  throw new ResourceError(
    "refused",
    `Cannot read ${name}: Tagwright does not use the network. Map it to a local file in a catalog.`,
  );
}
