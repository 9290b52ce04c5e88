/**
 * Reads XLIFF 1.2 or 2.x as translators' tools give it back. They may cut a unit into segments and reorder those, spell
 * a pair of codes as two ends, and add annotations, suggestions and namespaces of their own.
 */
import { percentDecoded } from "../../base/index.ts";
import {
  attributeOf,
  childOf,
  childrenOf,
  decodeXml,
  readTree,
  type TreeElement,
  XmlError,
} from "../../xml/index.ts";
import type { Passage, Tag } from "./passage.ts";
import { TranslationError } from "./sources.ts";
import type { Skeleton } from "./write-xliff.ts";

export interface ReturnedUnit {
  readonly id: string;
  /** The `original` of its file. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly source: Passage;
  /** Undefined unless all of it has one. */
  readonly target: Passage | undefined;
  /** The tool says that nobody has worked on it. Its target may be a mere copy. */
  readonly isUntouched: boolean;
}

export interface Xliff {
  readonly language: string | undefined;
  readonly skeleton: Skeleton | undefined;
  readonly units: readonly ReturnedUnit[];
}

const UNTOUCHED = /^(initial|new|needs-translation)$/;

/** A sentence's own codes, in either version. */
function passageOf(parent: TreeElement | undefined, starts = new Map<string, string>()): Passage {
  return (parent?.children ?? []).flatMap((child): Passage => {
    if (typeof child === "string") return [child];
    const id = attributeOf(child, "id") ?? attributeOf(child, "copyOf") ?? "";
    const pairing = attributeOf(child, "rid");
    const tag = (kind: Tag["kind"], own = id): Tag => ({ kind, id: own });
    switch (child.tag.localName) {
      case "pc":
      case "g":
        return [tag("open"), ...passageOf(child, starts), tag("close")];
      case "ph":
      case "x":
        return [tag("empty")];
      case "sc":
      case "bx":
      case "bpt":
        if (pairing) starts.set(pairing, id);
        return [tag("open")];
      case "ec":
      case "ex":
      case "ept":
        return [tag("close", attributeOf(child, "startRef") ?? starts.get(pairing ?? "") ?? id)];
      case "it":
        return [tag(attributeOf(child, "pos") === "open" ? "open" : "close")];
      case "cp": {
        const codePoint = parseInt(attributeOf(child, "hex") ?? "", 16);
        return [String.fromCodePoint(codePoint >= 0 && codePoint <= 0x10ffff ? codePoint : 0)];
      }
      default:
        // An annotation's text belongs to the sentence, unless the tool has tracked it as deleted.
        return /deleted/i.test(attributeOf(child, "mtype") ?? attributeOf(child, "type") ?? "")
          ? []
          : passageOf(child, starts);
    }
  });
}

const isBlank = (passage: Passage): boolean =>
  passage.every((piece) => typeof piece === "string" && !piece.trim());

/** In version 1 the unit is its own one part. */
function unitOf(unit: TreeElement, file: string): ReturnedUnit {
  const isWhole = unit.tag.localName === "trans-unit";
  const parts = isWhole
    ? [unit]
    : childrenOf(unit).filter(({ tag }) => /^(segment|ignorable)$/.test(tag.localName));
  const read = parts.map((part, index) => {
    const [source, target] = [passageOf(childOf(part, "source")), childOf(part, "target")];
    const isOptional = part.tag.localName === "ignorable" || isBlank(source);
    const hasGap = childrenOf(target, "mrk").some(
      (each) => attributeOf(each, "mtype") === "seg" && each.children.length === 0,
    );
    const own = passageOf(target);
    return {
      source,
      target: isOptional ? (target ? own : source) : isBlank(own) || hasGap ? undefined : own,
      order: Number(attributeOf(target, "order") ?? index + 1),
      isUntouched: isOptional || UNTOUCHED.test(attributeOf(isWhole ? target : part, "state") ?? ""),
    };
  });
  const inOrder = read.toSorted((a, b) => a.order - b.order);
  return {
    id: attributeOf(unit, "id") ?? "",
    file,
    line: unit.line,
    column: unit.column,
    source: read.flatMap(({ source }) => source),
    target: read.every(({ target }) => target) ? inOrder.flatMap(({ target }) => target!) : undefined,
    isUntouched: read.every(({ isUntouched }) => isUntouched),
  };
}

function unitsIn(parent: TreeElement, file: string): ReturnedUnit[] {
  return childrenOf(parent).flatMap((child) => {
    if (/^(trans-)?unit$/.test(child.tag.localName)) return unitOf(child, file);
    return /^(body|group)$/.test(child.tag.localName) ? unitsIn(child, file) : [];
  });
}

/** Whether a path stays under the folder that it starts from. */
const isPlainPath = (path: string): boolean =>
  !/^([/\\]|[a-z]:[/\\]|file:)|(^|[/\\])\.\.([/\\]|$)/i.test(path);

/** `name` is the file's, for messages. Throws a `TranslationError` if it is no XLIFF, or cannot be ours. */
export function readXliff(bytes: Uint8Array, name: string): Xliff {
  const refuse = ({ line, column }: { line: number; column: number }, cause: string): never => {
    throw new TranslationError(`${name}:${line}:${column}: ${cause} Nothing was imported.`);
  };
  let root: TreeElement;
  try {
    root = readTree(decodeXml(bytes).text);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return refuse(error.problem, error.problem.message);
  }
  if (root.tag.localName !== "xliff") refuse(root, "This is not an XLIFF file.");
  const files = childrenOf(root, "file");
  const languages = new Set(
    files.flatMap((file) => attributeOf(file, "target-language") ?? attributeOf(root, "trgLang") ?? []),
  );
  if (languages.size > 1)
    refuse(root, `It has several target languages: ${[...languages].join(", ")}. Ask for a file for each.`);

  let skeleton: Skeleton | undefined;
  for (const file of files) {
    const link =
      childOf(file, "skeleton") ?? childOf(childOf(childOf(file, "header"), "skl"), "external-file");
    const [, address, version, language, id] =
      /^(.*)#tagwright-(\d+)\/([\w-]+)\/([\da-f]+)$/.exec(attributeOf(link, "href") ?? "") ?? [];
    if (version && version !== "1") refuse(file, "It was exported by a newer Tagwright.");
    const path = address && percentDecoded(address);
    const outside = [attributeOf(file, "original"), path].find(
      (each) => each && !isPlainPath(percentDecoded(each)),
    );
    if (outside)
      refuse(file, `The path "${outside}" leads outside the publication. No export has such a path.`);
    if (path) skeleton ??= { path, language: language!, id: id! };
  }
  return {
    language: [...languages][0],
    skeleton,
    units: files.flatMap((file) => unitsIn(file, attributeOf(file, "original") ?? "")),
  };
}
