/** A run of one script over some files, as plain data, so that a page can hand it to its server. */
import { LineIndex } from "../../base/index.ts";
import type { Note, SourceText } from "../../query/index.ts";
import { codecForText, codecNamed, type Place, type XmlError } from "../../xml/index.ts";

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
  /** As `parameters`, but passed only to a script that declares them. */
  readonly optionalParameters?: Readonly<Record<string, string>>;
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

/** In the encoding that it declares, or that its stylesheet asks for. */
export function bytesOf({ text, encoding }: Output): Uint8Array {
  const isDeclared = !encoding || /^\uFEFF?<\?xml\s/.test(text);
  const codec = isDeclared ? codecForText(text) : codecNamed(encoding, /^utf-16$/i.test(encoding));
  return codec.encode(text.replace(/^\uFEFF/, ""));
}
