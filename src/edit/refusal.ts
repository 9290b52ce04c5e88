import { atOnce, type Progressing, slicesOf, type Work } from "../base/index.ts";
import { XmlError } from "../xml/index.ts";

/** Says that what an edit was given is at fault, and not the place where it was to be made. */
export type RefusalCode = "ill-formed" | "bad-xpath" | "bad-argument";

/** An edit that cannot be made. The message is for the writer, and the document is unchanged. */
export class InvalidEditException extends Error {
  override readonly name = "InvalidEditException";
  /** @internal */
  code: RefusalCode | undefined;
}

export const CHANGED_MEANWHILE = "The document was changed in the meantime. Try again.";

export function refuse(reason: string, code?: RefusalCode): never {
  throw Object.assign(new InvalidEditException(reason), { code });
}

/** Undefined when the edit was made; else the reason why it was refused. */
export type Outcome = string | undefined;

export const outcomeOf = (action: () => void): Outcome => atOnce(outcomeInSlices(action));

export function* outcomeInSlices(action: () => Work<unknown>): Progressing<Outcome> {
  try {
    yield* slicesOf(action());
    return undefined;
  } catch (error) {
    if (error instanceof InvalidEditException) return error.message;
    throw error;
  }
}

export function refusingBadXml<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof XmlError) refuse(`That is not well-formed XML. ${error.message}`, "ill-formed");
    throw error;
  }
}
