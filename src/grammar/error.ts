import type { Diagnosis, Place } from "../xml/index.ts";

export type { Place };

/** A grammar is missing, broken, cyclic or too ambiguous to use. The message leaves the place out. */
export class GrammarError extends Error implements Place {
  override readonly name = "GrammarError";
  readonly url: string;
  readonly line: number;
  readonly column: number;

  constructor(message: string, place: Place) {
    super(message);
    this.url = place.url;
    this.line = place.line;
    this.column = place.column;
  }

  /** With the file's name, line and column, for a report that is placed in a document. */
  get placedMessage(): string {
    return `${this.url.replace(/.*\//, "")}:${this.line}:${this.column}: ${this.message}`;
  }

  asProblem(): Diagnosis {
    return {
      severity: "error",
      source: "grammar",
      code: "unusable-schema",
      message: `The schema cannot be used. ${this.placedMessage}`,
    };
  }
}
