import type { XPathNode } from "../node.ts";

/** An error that the XPath specifications name. Its message is a clause, to follow the expression. */
export class Fault extends Error {
  constructor(
    readonly code: string,
    message: string,
    /** Where in the expression, if it was found while that was read. */
    readonly offset?: number,
  ) {
    super(message);
  }
}

/** The fault is in a field of a record, and not in the expression. */
export class DatumFault extends Fault {
  constructor(
    message: string,
    readonly field: XPathNode,
  ) {
    super("FORG0001", message);
  }
}

export function fail(code: string, message: string): never {
  throw new Fault(code, message);
}

/** Undefined where the work ends in a `Fault`. */
export function unlessFaulty<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}
