/** What can be wrong with a document, where, and the limits past which it is refused. */

import { LineIndex } from "../base/index.ts";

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

  get place(): Place {
    return { url: this.url, line: this.problem.line, column: this.problem.column };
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

  /** A problem that does not keep the text from being read. */
  problem(offset: number, code: string, message: string, severity: Problem["severity"] = "warning"): Problem {
    return { ...this.lines.locate(offset), severity, source: "xml", code, message };
  }

  readonly fail: Fail = (cause, offset) => {
    throw new XmlError(cause, this.place(offset));
  };
}

export type ProblemSource = "xml" | "grammar" | "id" | "reference" | "table" | "schematron";

/** Something wrong with a document. Lines and columns count from 1. */
export interface Problem {
  readonly line: number;
  readonly column: number;
  readonly severity: "error" | "warning";
  readonly source: ProblemSource;
  /** The kind of problem, such as `missing-attribute`. Programs decide by this, since messages get reworded. */
  readonly code: string;
  readonly message: string;
  /** Given for what a grammar finds. */
  readonly subject?: ProblemSubject;
}

/** What a problem is about. Names are spelt as the document would spell them at that place. */
export interface ProblemSubject {
  readonly element?: string;
  readonly attribute?: string;
  /** The attribute's value, the text or the id, in full. */
  readonly value?: string;
  /** The elements, attributes or values of which any one would be right there. */
  readonly allowed?: readonly string[];
  /** The fewest elements, in order, or the attributes, that would have to be added. */
  readonly missing?: readonly string[];
}

/** What a problem says, wherever it is. */
export type Diagnosis = Omit<Problem, "line" | "column">;

/** Without its place, and without whatever else the one who found it keeps on it. */
export function diagnosisOf({ severity, source, code, message, subject }: Diagnosis): Diagnosis {
  return subject ? { severity, source, code, message, subject } : { severity, source, code, message };
}

const MEGABYTE = 1024 * 1024;

/** A document is untrusted: past these it is refused, before it can exhaust memory or the stack. */
export const LIMITS = {
  fileBytes: 100 * MEGABYTE,
  /** Elements inside one another; also groups in a content model. */
  nesting: 500,
  entityDepth: 40,
  /** Characters of replacement text in one document. */
  entityExpansion: 50 * MEGABYTE,
  /** Tags and references that entities add by being used more than once. Each costs far more than its text. */
  entityMarkup: 500_000,
} as const;

export const REFUSALS: Record<keyof typeof LIMITS, string> = {
  fileBytes: `The file is larger than the file size limit of ${LIMITS.fileBytes / MEGABYTE} MB.`,
  nesting: `The markup goes deeper than the nesting limit of ${LIMITS.nesting} levels.`,
  entityDepth: `Entities refer to one another past the entity depth limit of ${LIMITS.entityDepth} levels.`,
  entityExpansion: `Entities would grow past the entity expansion limit of ${LIMITS.entityExpansion / MEGABYTE} MB.`,
  entityMarkup: `Entities would multiply past the limit of ${LIMITS.entityMarkup / 1000},000 tags and references.`,
};

/** Where something starts in a file. Lines and columns count from 1. */
export interface Place {
  readonly url: string;
  readonly line: number;
  readonly column: number;
}
