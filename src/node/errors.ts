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
