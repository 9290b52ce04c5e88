import type { DeliverableSettings } from "../../framework/index.ts";

/** Its files are given as URLs, but for those of its theme. */
export interface Deliverable extends Omit<DeliverableSettings, "filter"> {
  readonly name: string;
  /** The name of a condition set. */
  readonly conditions?: string;
  /** Of two rules for one value, that of the earlier file counts. */
  readonly filters: readonly string[];
  readonly stylesheets?: readonly string[];
  /** Says that HTML goes into a folder, whatever its name. */
  readonly isSite?: boolean;
  /** Why it cannot be built. The others of its file still can. */
  readonly refusal?: string;
  /** What its file asks for and is not done, as a sentence. */
  readonly warning?: string;
}

/** Its message starts with the file. */
export class DeliverableError extends Error {
  override readonly name = "DeliverableError";
}
