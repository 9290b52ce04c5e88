/** What came of a script, a fix or a refactoring, as plain data for a preview or for the files. */
import { LineIndex } from "../base/index.ts";
import { codecForText, codecNamed, type Place, type XmlError } from "../xml/index.ts";
import { FlatDocument, type SourceText } from "./flat-document.ts";
import { type Note, PatchError } from "./notes.ts";
import { patch } from "./patch.ts";
import type { TreeChanges } from "./tree-changes.ts";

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

/** What a source becomes with the changes that `make` states, or if it is to mean the XML that it gives. A result that would lose something is a failure. */
export function edited(source: SourceText, make: () => TreeChanges | string): Transformed {
  const { url, text } = source;
  try {
    const made = make();
    const { xml, origins } = typeof made === "string" ? { xml: made, origins: undefined } : made.result();
    const { notes, ...patched } = patch(new FlatDocument(source), xml, { origins });
    return {
      url,
      source: text,
      result: { url, ...patched },
      further: [],
      messages: messagesAt(source, notes, "warning"),
    };
  } catch (error) {
    if (!(error instanceof PatchError)) throw error;
    return { url, source: text, further: [], messages: messagesAt(source, [error], "error") };
  }
}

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
