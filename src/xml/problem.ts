export type ProblemSource = "xml" | "grammar" | "id" | "reference" | "table" | "schematron";

/** Something wrong with a document. Lines and columns count from 1. */
export interface Problem {
  readonly line: number;
  readonly column: number;
  readonly severity: "error" | "warning";
  readonly source: ProblemSource;
  readonly message: string;
}
