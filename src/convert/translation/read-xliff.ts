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
import { hasWords, isText, type Passage, type Tag, textOf } from "./passage.ts";
import { TranslationError } from "./sources.ts";
import type { Skeleton } from "./write-xliff.ts";

export interface ReturnedUnit {
  readonly id: string;
  /** The `original` of its file. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly source: Passage;
  /** Undefined if none of it has one. */
  readonly target: Passage | undefined;
  /** It was cut into segments, and some of them have no target. */
  readonly isPartial: boolean;
  /** The state by which the tool says that no translator has confirmed it. Its target may be a copy, or a guess. */
  readonly draftState: string | undefined;
}

export interface Xliff {
  readonly language: string | undefined;
  readonly skeleton: Skeleton | undefined;
  readonly units: readonly ReturnedUnit[];
}

const UNFINISHED = /^(initial|new|needs-(translation|l10n)|x-.*(draft|reject).*)$/i;
const CONFIRMED = /^(translated|final|signed-off)$/;
/** What version 1 says of a target that was meant for another sentence, or that a reviewer turned down. */
const DOUBTFUL = /^(fuzzy-match|id-match|[a-z]+-suggestion|rejected-[a-z]+)$/;
/** Scripts that put no space between words, with their punctuation. */
const UNSPACED = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\uff00-\uffef]/u;

/** Gets each segment that version 1 marks inside a text, and gives what is to stand for it. */
type OnSegment = (mid: string, content: Passage) => Passage;

/** A sentence's own codes, in either version. */
function passageOf(
  parent: TreeElement | undefined,
  onSegment: OnSegment = (_, content) => content,
  starts = new Map<string, string>(),
): Passage {
  return (parent?.children ?? []).flatMap((child): Passage => {
    if (typeof child === "string") return [child];
    const id = attributeOf(child, "id") ?? attributeOf(child, "copyOf") ?? "";
    const pairing = attributeOf(child, "rid");
    const tag = (kind: Tag["kind"], own = id): Tag => ({ kind, id: own });
    switch (child.tag.localName) {
      case "pc":
      case "g":
        return [tag("open"), ...passageOf(child, onSegment, starts), tag("close")];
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
      default: {
        const type = attributeOf(child, "mtype") ?? attributeOf(child, "type") ?? "";
        // An annotation's text belongs to the sentence, unless the tool has tracked it as deleted.
        const content = /deleted/i.test(type) ? [] : passageOf(child, onSegment, starts);
        return type === "seg" ? onSegment(attributeOf(child, "mid") ?? "", content) : content;
      }
    }
  });
}

/** Where a tool takes no empty target, translators type a character that cannot be seen. */
const isBlank = (passage: Passage): boolean =>
  passage.every((piece) => isText(piece) && !/[^\s\p{Cf}]/u.test(piece));

/** A tool hides the space at a segment's ends from the translator, and may not put it back. */
function spacedAs(source: Passage, target: Passage): Passage {
  const edge = (passage: Passage, end: 0 | -1): string => {
    const piece = passage.at(end);
    return (piece && isText(piece) && piece.at(end)) || "x";
  };
  const spaceAt = (end: 0 | -1): Passage => {
    const [was, is] = [edge(source, end), edge(target, end)];
    return was === " " && is.trim() && !UNSPACED.test(is) ? [" "] : [];
  };
  return [...spaceAt(0), ...target, ...spaceAt(-1)];
}

type Content = Pick<ReturnedUnit, "source" | "target" | "isPartial" | "draftState">;

function transUnitOf(unit: TreeElement): Content {
  const element = childOf(unit, "target");
  const [sources, targets] = [new Map<string, Passage>(), new Map<string, Passage>()];
  passageOf(childOf(unit, "seg-source"), (mid, content) => (sources.set(mid, content), content));
  const target = passageOf(element, (mid, content) => {
    targets.set(mid, content);
    return spacedAs(sources.get(mid) ?? [], content);
  });
  const wanted =
    sources.size > 0
      ? [...sources].flatMap(([mid, each]) => (hasWords(textOf(each)) ? mid : []))
      : targets.keys();
  const [state = "", origin = ""] = ["state", "state-qualifier"].map((name) => attributeOf(element, name));
  const isConfirmed = attributeOf(unit, "approved") === "yes" || CONFIRMED.test(state);
  return {
    source: passageOf(childOf(unit, "source")),
    target: isBlank(target) ? undefined : target,
    isPartial: targets.size > 0 && [...wanted].some((mid) => isBlank(targets.get(mid) ?? [])),
    draftState: isConfirmed ? undefined : (UNFINISHED.exec(state) ?? DOUBTFUL.exec(origin))?.[0],
  };
}

function segmentedUnitOf(unit: TreeElement): Content {
  const parts = childrenOf(unit)
    .filter(({ tag }) => /^(segment|ignorable)$/.test(tag.localName))
    .map((part, index) => {
      const element = childOf(part, "target");
      const [source, target] = [passageOf(childOf(part, "source")), passageOf(element)];
      const isWanted = part.tag.localName === "segment" && hasWords(textOf(source));
      // Space may be translated as none. Digits and codes stay if they are given nothing.
      const otherwise = isWanted ? [] : element && isBlank(source) ? target : source;
      return {
        source,
        target: isBlank(target) ? otherwise : spacedAs(source, target),
        order: Number(attributeOf(element, "order") ?? index + 1),
        state: attributeOf(part, "state") ?? "",
        isWanted,
      };
    });
  const wanted = parts.filter(({ isWanted }) => isWanted);
  const done = wanted.filter(({ target }) => target.length > 0);
  const inOrder = parts.toSorted((a, b) => a.order - b.order);
  return {
    source: parts.flatMap(({ source }) => source),
    target: done.length > 0 ? inOrder.flatMap(({ target }) => target) : undefined,
    isPartial: done.length < wanted.length,
    draftState: done.find(({ state }) => UNFINISHED.test(state))?.state,
  };
}

function unitOf(unit: TreeElement, file: string): ReturnedUnit {
  const { line, column, tag } = unit;
  const content = tag.localName === "unit" ? segmentedUnitOf(unit) : transUnitOf(unit);
  return { id: attributeOf(unit, "id") ?? "", file, line, column, ...content };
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
