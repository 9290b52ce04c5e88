/** An edit that cannot be made. The message is for the writer, and the document is unchanged. */
export class InvalidEditException extends Error {
  override readonly name = "InvalidEditException";
}

export function refuse(reason: string): never {
  throw new InvalidEditException(reason);
}

/** Undefined when the edit was made; else the reason why it was refused. */
export type Outcome = string | undefined;

export function outcomeOf(action: () => void): Outcome {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof InvalidEditException) return error.message;
    throw error;
  }
}
