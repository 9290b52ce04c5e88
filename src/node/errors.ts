/** Failures of the disk, put as a user can act on them, and the reading of one file within the limit. */

import { readFileSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { LIMITS, ResourceError } from "../xml/index.ts";
import { pathOfUrl } from "./file-urls.ts";

/** Something the user can put right. The command prints its message, with no stack, and exits with 2. */
export class SetupError extends Error {
  override readonly name = "SetupError";
}

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EBUSY: "another program is using it",
  EDQUOT: "the disk quota is used up",
  EEXIST: "a file stands where a folder is needed",
  EFBIG: "it is larger than the system allows",
  EIO: "the disk reported an error",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "its name is too long",
  ENOENT: "it does not exist",
  ENOSPC: "the disk is full",
  ENOTDIR: "a file stands where a folder is needed",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
};

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

export function isMissing(error: unknown): boolean {
  const code = codeOf(error);
  return code === "ENOENT" || code === "ENOTDIR";
}

/** Why a file operation failed, as a clause to follow "Cannot read x: ". */
export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}

export function orSetupError<Result>(work: Promise<Result>, path: string): Promise<Result> {
  return work.catch((error) => {
    throw new SetupError(`Cannot open ${path}: ${causeOf(error)}.`);
  });
}

/** Answered as its status and `{ message }`. */
export class HttpError extends Error {
  override readonly name = "HttpError";

  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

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

/** The path of a `file:` URL. Any other is refused. It may be on a share, which `whyBeyond` checks. */
export function localPath(url: string, name: string): string {
  const path = pathOfUrl(url);
  if (path !== undefined) return path;
  if (url.startsWith("file:///"))
    throw new ResourceError("unreadable", `Cannot read ${name}: it is not a valid path.`);
  throw new ResourceError(
    "refused",
    `Cannot read ${name}: Tagwright does not use the network. Map it to a local file in a catalog.`,
  );
}
