/** A run of one script over some files, as plain data, so that a page can hand it to its server. */
import type { Message, Transformed } from "../../patch/index.ts";

export type ScriptLanguage = "xslt" | "xquery";

/** A file, or with `text` what stands in for it. */
export interface JobFile {
  readonly url: string;
  readonly text?: string;
}

export interface TransformJob {
  readonly language: ScriptLanguage;
  readonly script: JobFile;
  readonly parameters?: Readonly<Record<string, string>>;
  /** As `parameters`, but the script need not declare them. */
  readonly optionalParameters?: Readonly<Record<string, string>>;
  readonly sources: readonly JobFile[];
  /**
   * `edit`: each result takes its source's place, and differs from it only where it must. `output`: it is a new file.
   * `fragment`: it is XML to be put into the source.
   */
  readonly mode: "edit" | "output" | "fragment";
  /** What `xsl:result-document` starts from. By default, each source. */
  readonly outputUrl?: string;
  /**
   * The path down to an element, by the index of each among its parent's elements. It is a query's context, and all
   * that a stylesheet sees.
   */
  readonly start?: readonly number[];
}

export interface JobOptions {
  readonly signal?: AbortSignal;
  /** Hears of each source before its turn. */
  readonly onStart?: (url: string, index: number) => void;
}

/** Rejects with a `ScriptError` if the script itself fails, as no result can then be trusted. */
export type RunJob = (job: TransformJob, options?: JobOptions) => Promise<Transformed[]>;

/** What a server says of a job: how far it is, then each result or else the script's fault. */
export interface TransformNews {
  readonly index?: number;
  readonly transformed?: Transformed;
  readonly faults?: readonly Message[];
}

/** `messages` are all that the run had to say, and end with the fault. */
export class ScriptError extends Error {
  override readonly name = "ScriptError";

  constructor(
    readonly messages: readonly Message[],
    /** It failed on a source, and not before it met any. */
    readonly hasRun = false,
  ) {
    super(messages.at(-1)!.message);
  }
}

export const languageOf = (name: string): ScriptLanguage => (/\.xsl\w*$/i.test(name) ? "xslt" : "xquery");
