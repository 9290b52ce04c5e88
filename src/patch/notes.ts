/** Something that the user should know about a result. `at` is an offset in the source text. */
export interface Note {
  readonly at: number;
  readonly message: string;
}

/** A result cannot be applied to its source without a loss. `at` is an offset in the source text. */
export class PatchError extends Error {
  override readonly name = "PatchError";

  constructor(
    message: string,
    readonly at = 0,
  ) {
    super(message);
  }
}
