/** A run of one script over some files, as plain data, so that a page can hand it to its server. */
import { LineIndex } from "../../base/index.ts";
import type { Note, SourceText } from "../../query/index.ts";
import type { Place, XmlError } from "../../xml/index.ts";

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
  readonly sources: readonly JobFile[];
  /** `edit`: each result takes its source's place, and differs from it only where it must. `output`: it is a new file. */
  readonly mode: "edit" | "output";
  /** What `xsl:result-document` starts from. By default, each source. */
  readonly outputUrl?: string;
  /** The path from the document down to the element to start at, by the index of each among its parent's elements. */
  readonly start?: readonly number[];
}

export interface Message extends Place {
  readonly severity: "info" | "warning" | "error";
  readonly message: string;
}

export interface Output {
  readonly url: string;
  readonly text: string;
  /** That of its bytes, unless the text declares its own. */
  readonly encoding?: string;
}

/** What came of one source. */
export interface Transformed {
  readonly url: string;
  /** The source's text as the script met it. */
  readonly source?: string;
  /** Absent if it failed, and then `messages` say why. */
  readonly result?: Output;
  /** From `xsl:result-document`. Nothing has been written. */
  readonly further: readonly Output[];
  readonly messages: readonly Message[];
}

export interface JobOptions {
  readonly signal?: AbortSignal;
  /** Hears of each source before its turn. */
  readonly onStart?: (url: string, index: number) => void;
}

/** Rejects with a `ScriptError` if the script itself fails, as no result can then be trusted. */
export type RunJob = (job: TransformJob, options?: JobOptions) => Promise<Transformed[]>;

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

export function messagesAt(
  { url, text }: SourceText,
  notes: readonly Note[],
  severity: Message["severity"],
): Message[] {
  const lines = new LineIndex(text);
  return notes.map(({ at, message }) => ({ url, ...lines.locate(at), severity, message }));
}

export function messageOf({ url, problem: { line, column, message } }: XmlError): Message {
  return { url, line, column, severity: "error", message };
}
