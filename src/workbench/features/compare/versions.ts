/** Hands the texts of a project's file to `src/diff`, whatever kind of file it is. */
import {
  type Dialect,
  type Merged,
  type MergeInput,
  type MergeOptions,
  mergeVersions,
  readVersion,
} from "../../../diff/index.ts";
import { dialectOf } from "../../../framework/index.ts";
import { decodeXml, XmlError } from "../../../xml/index.ts";
import {
  type DiskFile,
  editableOf,
  fileTextOf,
  fileUrl,
  kindByName,
  replaceText,
  showText,
  type Tab,
  textOf,
  type Workbench,
} from "../../services/index.ts";

export interface Version {
  readonly label: string;
  readonly text: string;
}

export interface Versions {
  /** Where the file belongs, which decides its styles and its images. */
  readonly path: string;
  readonly old: Version;
  readonly current: Version;
  /** Given if `current` is being edited. Makes it say a text, and gives what it then says. */
  readonly edit?: (text: string) => string;
}

/** Bytes that do not fit their encoding can still be shown. */
export function readable(bytes: Uint8Array, encoding?: string): string {
  try {
    return decodeXml(bytes, { encoding }).text;
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

/** What a tab holds. Taking a difference into it is the writer's own edit, and so is tracked like any other. */
export function presentVersion(wb: Workbench, { file }: Tab, label = "Yours"): Omit<Versions, "old"> {
  const editable = editableOf(wb.tabOf(file))!;
  const edit = (text: string): string => {
    const content = wb.tabOf(file)?.content;
    const refusal =
      content?.kind === "document"
        ? content.view.withoutFocus(() => content.doc.replaceSource(text))
        : undefined;
    if (refusal) throw new Error(refusal);
    if (content?.kind === "source") content.replaceAll(text, [Math.min(content.caret, text.length)]);
    return textOf(editableOf(wb.tabOf(file))!);
  };
  return { path: file.path, current: { label, text: textOf(editable) }, edit };
}

/** Makes a tab hold a text, untracked. If that names another DTD or encoding, the tab is read afresh. */
export async function putText(wb: Workbench, file: DiskFile, text: string): Promise<void> {
  const wanted = { ...fileTextOf(editableOf(wb.tabOf(file))!), text, pageText: undefined };
  if (!replaceText(wb, file, wanted)) await file.inTurn(() => showText(wb, file, wanted));
}

export interface Reading extends Pick<MergeOptions, "dialect" | "check"> {
  readonly isXml: boolean;
  /** From a file's text to the XML that is compared, and back. */
  readonly toXml: (text: string) => string;
  readonly fromXml: (xml: string) => string;
}

const [PLAIN_START, PLAIN_END] = ['<text xml:space="preserve">', "</text>"];

/** What is not well-formed XML is compared as the content of one element, in which every space counts. */
const PLAIN: Reading = {
  isXml: false,
  toXml: (text) =>
    PLAIN_START + text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`) + PLAIN_END,
  fromXml: (xml) =>
    xml
      .slice(PLAIN_START.length, -PLAIN_END.length)
      .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
};

/** The last text decides the kind of document. */
export async function readingFor(wb: Workbench, path: string, texts: readonly string[]): Promise<Reading> {
  if (kindByName(path) === "text") return PLAIN;
  try {
    const kind = await dialectOf(texts.findLast(Boolean) ?? "", {
      url: fileUrl(path),
      load: wb.project.load,
    });
    for (const text of texts) readVersion(text, { ...kind.dialect, cascade: undefined } satisfies Dialect);
    return { ...kind, isXml: true, toXml: (text) => text, fromXml: (xml) => xml };
  } catch (error) {
    if (error instanceof XmlError) return PLAIN;
    throw error;
  }
}

/** Undefined if the edits conflict in a file that cannot hold review markup. */
export async function mergeTexts(
  wb: Workbench,
  path: string,
  input: MergeInput,
  names: MergeOptions["names"],
): Promise<Merged | undefined> {
  const { base, ours, theirs } = input;
  const reading = await readingFor(wb, path, [base ?? "", theirs, ours]);
  const { toXml, fromXml } = reading;
  try {
    const { text, conflicts } = await mergeVersions(
      { base: base === undefined ? base : toXml(base), ours: toXml(ours), theirs: toXml(theirs) },
      { ...reading, names },
    );
    return reading.isXml || conflicts === 0 ? { text: fromXml(text), conflicts } : undefined;
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}
