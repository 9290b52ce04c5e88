/** Turns a file's bytes into what its tab shows. */
import type { TagwrightDocument } from "../../edit/index.ts";
import { parseDocument, presentationOf } from "../../framework/index.ts";
import { type Codec, decodeXml, EncodingError, XmlError } from "../../xml/index.ts";
import { withProgressDialog } from "../controls/progress.tsx";
import { chosenStyles } from "../frameworks/chosen-styles.ts";
import { trustsModule } from "../frameworks/module-trust.ts";
import { askQuestions } from "../frameworks/questions.tsx";
import { projectFiles } from "../linking/project-files.ts";
import { references } from "../linking/project.ts";
import { loadSourceEditor } from "../source/load.ts";
import { useWorkbench } from "../store.ts";
import type { Fault, Tab, Unopened } from "../tab.ts";
import { kindByName, kindOf, nameOf } from "./file-kind.ts";
import { OpenDocument } from "./open-document.ts";
import { displayUrl, fileUrl, loadResource, readProject } from "./project.ts";

export type Reading = Pick<Tab, "content" | "fault" | "notices">;

const NO_STYLESHEET =
  "This document has no stylesheet, so it opens in Full Tags. To style it, add an `xml-stylesheet` instruction that names a CSS file.";

export async function readContent(
  path: string,
  bytes: Uint8Array,
  encoding?: string,
  onProgress?: (share: number) => void,
): Promise<Reading> {
  const kind = kindOf(path, bytes);
  if (kind === "binary") throw new Error(`${nameOf(path)} is not text, and not an image that can be shown.`);
  const parsed = kind === "xml" ? await parse(path, bytes, encoding, onProgress) : undefined;
  if (parsed?.doc) return readingOf(parsed.doc, true);

  const { text, codec } = decodeXml(bytes, { encoding, url: fileUrl(path) });
  return sourceReading(path, text, codec, kind === "xml", parsed?.fault);
}

/** For text that is not on disk. What its encoding cannot hold is shown as source, to be mended there. */
export async function readText(path: string, text: string, codec: Codec): Promise<Reading> {
  try {
    return await readContent(path, codec.encode(text), codec.name);
  } catch {
    return sourceReading(path, text, codec, kindByName(path) !== "text", undefined);
  }
}

async function sourceReading(
  path: string,
  text: string,
  codec: Codec,
  isXml: boolean,
  fault: Fault | undefined,
): Promise<Reading> {
  const content = (await loadSourceEditor())(path, { text, codec }, isXml);
  if (fault) content.markFault(fault);
  content.goToProblem();
  return { content, fault, notices: [] };
}

export async function parse(
  path: string,
  input: Uint8Array | string,
  encoding: string | undefined,
  onProgress?: (share: number) => void,
): Promise<{ doc?: TagwrightDocument; fault?: Fault }> {
  const url = fileUrl(path);
  const { author } = await readProject();
  try {
    return {
      doc: await parseDocument(input, {
        url,
        load: loadResource,
        author,
        encoding,
        references,
        files: projectFiles,
        trustsModule,
        styles: chosenStyles(),
        onProgress,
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

export function readingOf(doc: TagwrightDocument, isOnDisk: boolean): Reading {
  const { schemaAware, tagMode } = useWorkbench.getState().preferences;
  const isStyled = presentationOf(doc).stylesheet !== "fitted";
  doc.schemaAware = schemaAware;
  doc.ask = askQuestions;
  doc.pace = withProgressDialog;
  if (isStyled) doc.tagMode = tagMode;
  const notices = doc.notices.map(({ line, column, message }) =>
    line + column > 2 ? `Line ${line}: ${message}` : message,
  );
  return {
    content: new OpenDocument(doc, isOnDisk),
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

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
