/** What the page asks the server to publish or run, and what it hears back. Paths run from the project's root. */
import type { ConditionSet } from "../assembly/index.ts";
import type { DeliverableSettings } from "../framework/index.ts";

export interface PublishJob {
  readonly path: string;
  readonly to: DeliverableSettings["format"];
  readonly output: string;
  /** Whether HTML goes into a folder. By default it does unless `output` ends in `.html`. */
  readonly site?: boolean;
  readonly rootMap?: string;
  readonly conditions?: ConditionSet;
  /** The name of one in the settings. */
  readonly theme?: string;
  readonly css?: string;
  readonly review?: boolean;
  readonly pageSize?: string;
}

export interface DeliverablesJob {
  /** Their names. With none, all are built. */
  readonly deliverables: readonly string[];
}

/** Fills a template from its sample, and writes nothing. */
export interface FillJob {
  readonly path: string;
  /** As its tab has it. */
  readonly text: string;
  readonly to: "html" | "pdf" | "docx" | "xlsx" | "text";
  readonly params: Readonly<Record<string, string>>;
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
  /** The path of an output that has been written. */
  readonly published?: string;
  /** What a template was filled to. */
  readonly file?: { readonly name: string; readonly base64: string };
  readonly failure?: string;
  readonly isDone?: boolean;
}
