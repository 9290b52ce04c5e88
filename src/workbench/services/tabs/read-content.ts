/** Turns a file's bytes into what its tab shows. */
import type { TagwrightDocument } from "../../../edit/index.ts";
import { openableStart } from "../../../features/source/index.ts";
import { parseDocument, presentationOf } from "../../../framework/index.ts";
import { withProgress } from "../../../view/index.ts";
import { type Codec, decodeXml, EncodingError, XmlError } from "../../../xml/index.ts";
import { messageOf } from "../../ui/index.ts";
import { chosenStyles } from "../choices.ts";
import { kindByName, kindOf, nameOf } from "../files/paths.ts";
import { displayUrl } from "../files/project.ts";
import type { OpenSource, Origin } from "../source/open-source.ts";
import { fileUrl } from "../storage/storage.ts";
import type { Workbench } from "../workbench.ts";
import { addedParseOptions } from "./ahead-of-shell.ts";
import { OpenDocument } from "./open-document.ts";
import type { Fault, Tab, Unopened } from "./tab.ts";

export type Reading = Pick<Tab, "content" | "fault" | "notices">;

const NO_STYLESHEET =
  "This document has no stylesheet, so it opens in Full Tags. To style it, add an `xml-stylesheet` instruction that names a CSS file.";

export async function readContent(
  wb: Workbench,
  path: string,
  bytes: Uint8Array,
  encoding?: string,
  onProgress?: (share: number) => void,
): Promise<Reading> {
  const kind = kindOf(path, bytes);
  if (kind === "binary") throw new Error(`${nameOf(path)} is not text, and not an image that can be shown.`);
  const parsed = kind === "xml" ? await parse(wb, path, bytes, encoding, onProgress) : undefined;
  if (parsed?.doc) return readingOf(wb, parsed.doc, true);

  const { text, codec } = decodeXml(bytes, { encoding, url: fileUrl(path) });
  return sourceReading(wb, path, text, codec, kind === "xml", parsed?.fault);
}

/** For text that is not on disk. What its encoding cannot hold is shown as source, to be mended there. */
export async function readText(wb: Workbench, path: string, text: string, codec: Codec): Promise<Reading> {
  try {
    return await readContent(wb, path, codec.encode(text), codec.name);
  } catch {
    return sourceReading(wb, path, text, codec, kindByName(path) !== "text", undefined);
  }
}

async function sourceReading(
  wb: Workbench,
  path: string,
  text: string,
  codec: Codec,
  isXml: boolean,
  fault: Fault | undefined,
): Promise<Reading> {
  const content = (await loadSourceEditor(wb))(path, { text, codec }, isXml);
  if (fault) content.markFault(fault);
  content.goToProblem();
  return { content, fault, notices: [] };
}

export async function parse(
  wb: Workbench,
  path: string,
  input: Uint8Array | string,
  encoding: string | undefined,
  onProgress?: (share: number) => void,
): Promise<{ doc?: TagwrightDocument; fault?: Fault }> {
  const url = fileUrl(path);
  const { author } = await wb.project.describe();
  for (const feature of wb.features) if (feature.beforeReading) await feature.beforeReading(wb);
  try {
    return {
      doc: await parseDocument(input, {
        url,
        load: wb.project.load,
        author,
        encoding,
        references: wb.references,
        onProgress,
        styles: chosenStyles(wb).titles,
        ...addedParseOptions(wb),
      }),
    };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return { fault: faultOf(error, url) };
  }
}

export function faultOf(error: XmlError, documentUrl: string): Fault {
  return { ...error.problem, file: error.url === documentUrl ? undefined : displayUrl(error.url) };
}

export function readingOf(wb: Workbench, doc: TagwrightDocument, isOnDisk: boolean): Reading {
  const { schemaAware, tagMode } = wb.state.preferences;
  const isStyled = presentationOf(doc).stylesheet !== "fitted";
  doc.schemaAware = schemaAware;
  doc.ask = async (title, questions) => (await wb.needShell()).ask(title, questions);
  doc.pace = (title, work) => withProgress(wb, title, work);
  if (isStyled) doc.tagMode = tagMode;
  const notices = doc.notices.map(({ line, column, message }) =>
    line + column > 2 ? `Line ${line}: ${message}` : message,
  );
  return {
    content: new OpenDocument(wb, doc, isOnDisk),
    fault: undefined,
    notices: [...new Set(notices), ...(isStyled ? [] : [NO_STYLESHEET])],
  };
}

export function unopened(error: unknown): Reading & { content: Unopened } {
  const suggestedEncoding = error instanceof EncodingError ? error.suggested : undefined;
  return {
    content: { kind: "unopened", message: messageOf(error), suggestedEncoding },
    fault: undefined,
    notices: [],
  };
}

/** Fetches CodeMirror on first use, and resolves to a function that makes an editor. */
export async function loadSourceEditor(
  wb: Workbench,
): Promise<(path: string, origin: Origin, isXml: boolean) => OpenSource> {
  const { OpenSource } = await import("../source/open-source.ts");
  return (path, origin, isXml) => {
    let last: { readonly start: string; readonly doc: Promise<TagwrightDocument | undefined> } | undefined;
    const grammarFor = (text: string): Promise<TagwrightDocument | undefined> => {
      const start = openableStart(text);
      if (last?.start !== start)
        last = {
          start,
          doc: parse(wb, path, new TextEncoder().encode(start), "utf-8").then(
            ({ doc }) => doc,
            () => undefined,
          ),
        };
      return last.doc;
    };
    return new OpenSource(origin, { host: wb, isXml, label: `Source of ${nameOf(path)}`, grammarFor });
  };
}
