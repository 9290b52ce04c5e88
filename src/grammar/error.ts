/** A place in a grammar's source. Lines and columns count from 1. */
export interface Place {
  readonly url: string;
  readonly line: number;
  readonly column: number;
}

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
}
