/** What the page asks the server to publish or run, and what it hears back. Paths run from the project's root. */
import type { ConditionSet } from "../assembly/index.ts";

export interface PublishJob {
  readonly path: string;
  readonly to: "html" | "pdf";
  readonly output: string;
  /** Whether HTML goes into a folder. By default it does unless `output` ends in `.html`. */
  readonly site?: boolean;
  readonly rootMap?: string;
  readonly conditions?: ConditionSet;
  readonly css?: string;
  readonly review?: boolean;
  readonly pageSize?: string;
}

export interface CommandJob {
  readonly path: string;
  readonly name: string;
  /** What the writer saw and trusted. If the settings now say otherwise, nothing runs. */
  readonly command: readonly string[];
}

/** One line of the answer. A job that could not be done ends with a `failure`, and any other with `isDone`. */
export interface JobNews {
  readonly step?: string;
  readonly output?: string;
  /** The `output` names something that could not be published. */
  readonly isOmission?: boolean;
  readonly failure?: string;
  readonly isDone?: boolean;
}
