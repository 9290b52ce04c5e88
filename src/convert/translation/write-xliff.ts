/** Writes XLIFF 2.1 or 1.2. No markup of the source is in it: a code has only its number, its name and what it reads as. */
import { escapeAttribute, escapeText, withoutIllegalCharacters } from "../../xml/index.ts";
import { isText, type Passage, type Tag } from "./passage.ts";
import type { Sentence } from "./sentences.ts";

export type XliffVersion = "2.1" | "1.2";

export interface ExportedUnit {
  readonly sentence: Sentence;
  /** What each code reads as, or "". */
  readonly labels: readonly string[];
  /** Its translation so far. */
  readonly target?: Passage;
}

export interface Export {
  readonly sourceLanguage: string;
  readonly language: string;
  /** The address by which an import finds the publication. */
  readonly skeleton: string;
  /** At least one. */
  readonly files: readonly { readonly path: string; readonly units: readonly ExportedUnit[] }[];
}

const attributes = (values: Readonly<Record<string, string | false>>): string =>
  Object.entries(values)
    .map(([name, value]) =>
      value ? ` ${name}="${escapeAttribute(withoutIllegalCharacters(value)).replaceAll(">", "&gt;")}"` : "",
    )
    .join("");

type WriteTag = (tag: Tag, name: string, label: string) => string;

function contentOf(passage: Passage, { sentence, labels }: ExportedUnit, writeTag: WriteTag): string {
  const pieces = passage.map((piece) => {
    if (isText(piece)) return escapeText(withoutIllegalCharacters(piece));
    const index = Number(piece.id) - 1;
    return writeTag(piece, sentence.codes[index]!.start.name!, labels[index]!);
  });
  return pieces.join("");
}

const space = ({ sentence }: ExportedUnit): string | false => sentence.setting.keepsSpace && "preserve";

const notesOn = ({ sentence }: ExportedUnit): string[] =>
  sentence.codes.flatMap(({ start: { conditions } }, index) =>
    conditions ? `<note>Code ${index + 1} is only in editions with ${escapeText(conditions)}.</note>` : [],
  );

function version2({ sourceLanguage, language, skeleton, files }: Export): string[] {
  const writeTag: WriteTag = ({ kind, id }, name, label) => {
    const fixed = { id, canCopy: "no", canDelete: "no" };
    if (kind === "close") return "</pc>";
    if (kind === "open")
      return `<pc${attributes({ ...fixed, dispStart: `<${name}>`, dispEnd: `</${name}>` })}>`;
    return `<ph${attributes({ ...fixed, disp: label || `<${name}/>`, equiv: label })}/>`;
  };
  const unit = (each: ExportedUnit): string[] => [
    `    <unit${attributes({ id: each.sentence.id, name: each.sentence.setting.name, "xml:space": space(each) })}>`,
    ...(notesOn(each).length > 0 ? [`      <notes>${notesOn(each).join("")}</notes>`] : []),
    `      <segment${attributes({ state: !!each.target && "translated" })}>`,
    `        <source>${contentOf(each.sentence.source, each, writeTag)}</source>`,
    ...(each.target ? [`        <target>${contentOf(each.target, each, writeTag)}</target>`] : []),
    "      </segment>",
    "    </unit>",
  ];
  return [
    `<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.1"${attributes({ srcLang: sourceLanguage, trgLang: language })}>`,
    ...files.flatMap(({ path, units }, index) => [
      `  <file${attributes({ id: `f${index + 1}`, original: path })}>`,
      `    <skeleton${attributes({ href: skeleton })}/>`,
      // A file may not be empty.
      ...(units.length > 0 ? units.flatMap(unit) : ['    <group id="nothing"/>']),
      "  </file>",
    ]),
  ];
}

function version1({ sourceLanguage, language, skeleton, files }: Export): string[] {
  const writeTag: WriteTag = ({ kind, id }, name, label) => {
    if (kind === "close") return "</g>";
    const named = { id, ctype: `x-${name}`, clone: "no" };
    return kind === "open"
      ? `<g${attributes(named)}>`
      : `<x${attributes({ ...named, "equiv-text": label })}/>`;
  };
  const unit = (each: ExportedUnit): string[] => [
    `      <trans-unit${attributes({ id: each.sentence.id, restype: `x-${each.sentence.setting.name}`, "xml:space": space(each) })}>`,
    `        <source>${contentOf(each.sentence.source, each, writeTag)}</source>`,
    ...(each.target
      ? [`        <target state="translated">${contentOf(each.target, each, writeTag)}</target>`]
      : []),
    ...notesOn(each).map((note) => `        ${note}`),
    "      </trans-unit>",
  ];
  return [
    '<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2" version="1.2">',
    ...files.flatMap(({ path, units }) => [
      `  <file${attributes({ original: path, datatype: "xml", "source-language": sourceLanguage, "target-language": language })}>`,
      `    <header><skl><external-file${attributes({ href: skeleton })}/></skl></header>`,
      "    <body>",
      ...units.flatMap(unit),
      "    </body>",
      "  </file>",
    ]),
  ];
}

export function writeXliff(content: Export, version: XliffVersion): string {
  const lines = version === "2.1" ? version2(content) : version1(content);
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...lines, "</xliff>", ""].join("\n");
}

/** The version of our use of XLIFF is in the skeleton's address. */
export const skeletonAddress = ({ path, language, id }: Skeleton): string =>
  `${path.split("/").map(encodeURIComponent).join("/")}#tagwright-1/${language}/${id}`;

export interface Skeleton {
  /** Of the root, from the project's folder. */
  readonly path: string;
  /** As the export was asked for. */
  readonly language: string;
  /** Stands for the root's whole path, which is no business of the translator's. */
  readonly id: string;
}
