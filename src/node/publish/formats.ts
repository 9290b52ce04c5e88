/** The formats that are one file. Each is loaded only when it is used. */
import { type Edition, onePage, type PaperJob } from "../../publish/index.ts";

export interface FormatJob extends PaperJob {
  /** Once it is aborted, the format stops what it has started, and rejects. */
  readonly signal: AbortSignal;
  readonly onStep: (step: string) => void;
}

export interface Format {
  /** What to call it, after "named as". */
  readonly name: string;
  /** A file of another name is never replaced. */
  readonly extension: RegExp;
  readonly medium: "screen" | "print";
  /**
   * Gives the same bytes for the same input. What it cannot publish, it notes with `Part.omit`. Rejects with a
   * `SetupError` if it can make nothing.
   */
  make(edition: Edition, job: FormatJob): Promise<Uint8Array>;
}

export const FORMATS = {
  html: {
    name: "HTML",
    extension: /(?:)/,
    medium: "screen",
    make: async (edition) => new TextEncoder().encode(onePage(edition)),
  },
  pdf: {
    name: "a PDF",
    extension: /\.pdf$/i,
    medium: "print",
    make: async (edition, job) => (await import("./print/index.ts")).makePdf(edition, job),
  },
  epub: {
    name: "an EPUB",
    extension: /\.epub$/i,
    medium: "screen",
    make: async (edition, job) => (await import("../../publish/epub/index.ts")).epubOf(edition, job),
  },
  docx: {
    name: "a Word file",
    extension: /\.docx$/i,
    medium: "print",
    make: async (edition, job) => (await import("./print/index.ts")).makeDocx(edition, job),
  },
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;
