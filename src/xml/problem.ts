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
