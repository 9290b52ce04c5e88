import type { Place } from "./dtd.ts";
import { LineIndex } from "./lines.ts";
import type { Problem } from "./problem.ts";

/** The text is not well-formed, or is past a limit. `url` is the file that holds the fault. */
export class XmlError extends Error {
  override readonly name: string = "XmlError";
  readonly problem: Problem;
  readonly url: string;

  constructor(cause: string, { url, line, column }: Place) {
    super(`Line ${line}, column ${column}: ${cause}`);
    this.problem = { line, column, severity: "error", source: "xml", code: "ill-formed", message: cause };
    this.url = url;
  }
}

/** The bytes are not in the `declared` encoding. Reopening them as `suggested` may work. */
export class EncodingError extends XmlError {
  override readonly name = "EncodingError";

  constructor(
    cause: string,
    place: Place,
    readonly declared: string,
    readonly suggested: string,
  ) {
    super(cause, place);
  }
}

/** Throws an `XmlError` for an offset in the text being read. */
export type Fail = (cause: string, offset: number) => never;

/** A file's text, with the means to point into it. */
export class Source {
  private readonly lines: LineIndex;

  constructor(
    readonly text: string,
    readonly url = "",
  ) {
    this.lines = new LineIndex(text);
  }

  place(offset: number): Place {
    return { url: this.url, ...this.lines.locate(offset) };
  }

  readonly fail: Fail = (cause, offset) => {
    throw new XmlError(cause, this.place(offset));
  };
}
