import type { Place, Problem } from "../xml/index.ts";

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

  /** As a problem of the document that uses the grammar, so the place in the grammar is part of the message. */
  asProblem(): Omit<Problem, "line" | "column"> {
    const place = `${this.url.replace(/.*\//, "")}:${this.line}:${this.column}`;
    return {
      severity: "error",
      source: "grammar",
      message: `The grammar cannot be used. ${place}: ${this.message}`,
    };
  }
}
