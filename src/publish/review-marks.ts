/** To publish tracked changes and comments, their instructions are read as empty elements, which outlast expansion. */
import type { Verdict } from "../assembly/index.ts";
import { markerFor, referToUnencodable } from "../model/index.ts";
import { pairsOf, parseTimestamp } from "../review/index.ts";
import {
  decodeXml,
  escapeAttribute,
  IGNORING_SINK,
  type LoadResource,
  readDocument,
  type StartTag,
  withoutIllegalCharacters,
  XmlError,
  type XmlSink,
} from "../xml/index.ts";
import type { Part } from "./part.ts";

export const REVIEW_NAMESPACE = "urn:tagwright:review";

const MARKUP = /<!--[^]*?-->|<!\[CDATA\[[^]*?]]>|<\?([^\s?]+)[^]*?\?>|<[^!?](?:[^>"']|"[^"]*"|'[^']*')*>/g;
const SHOWN = ["insertStart", "insertEnd", "delete", "commentStart", "commentEnd"];
const KEPT = ["author", "timestamp", "comment", "content", "mid", "flag", "parentID"];

function withMarksAsElements(text: string): string {
  let depth = 0;
  return text.replace(MARKUP, (raw, target?: string) => {
    if (/^<[^!?]/.test(raw) && !raw.endsWith("/>")) depth += raw.startsWith("</") ? -1 : 1;
    const marker = target === undefined || depth === 0 ? undefined : markerFor(target, raw);
    if (!marker || !SHOWN.includes(marker.kind)) return raw;
    // As `id`, it would be one of the document's.
    const attributes = [...KEPT, "id"].map((name) => {
      const value = withoutIllegalCharacters(pairsOf(marker).get(name) ?? "");
      return ` ${name === "id" ? "thread" : name}="${escapeAttribute(value)}"`;
    });
    // The line breaks stay, so that problems keep their places.
    return `<${marker.kind} xmlns="${REVIEW_NAMESPACE}"${attributes.join("")}${raw.replace(/[^\n]/g, "")}/>`;
  });
}

export function showingReview(load: LoadResource): LoadResource {
  return async (request) => {
    const resource = await load(request);
    try {
      const { text, codec } = decodeXml(resource.bytes, { url: resource.url });
      if (!text.includes("<?oxy_")) return resource;
      const marked = withMarksAsElements(text).replace(/<\w+ xmlns="urn:tagwright:review"[^>]*>/g, (mark) =>
        referToUnencodable(mark, codec),
      );
      return { ...resource, bytes: codec.encode(marked) };
    } catch (error) {
      if (error instanceof XmlError) return resource;
      throw error;
    }
  };
}

export interface Revision {
  readonly author: string;
  readonly date: Date | undefined;
}

export interface Comment extends Revision {
  readonly text: string;
  readonly isDone: boolean;
  /** A reply names the `thread` of what it answers. Either may be "". */
  readonly thread: string;
  readonly answers: string;
  /** Whether its end is published too. */
  hasRange?: boolean;
}

export const revisionOf = (mark: Part): Revision => ({
  author: mark.attribute("author") ?? "",
  date: parseTimestamp(mark.attribute("timestamp") ?? ""),
});

/** A change may have one too. */
export function commentOf(mark: Part): Comment | undefined {
  const [text, flag, thread = "", answers = ""] = ["comment", "flag", "thread", "parentID"].map((name) =>
    mark.attribute(name),
  );
  return text ? { ...revisionOf(mark), text, isDone: flag === "done", thread, answers } : undefined;
}

export type Judge = (part: Part, written: StartTag) => Verdict;

/** Reads a deletion's content, inside one element more. `sinkFor` is given that text. False if it is ill-formed. */
export function readDeleted(mark: Part, sinkFor: (text: string) => Partial<XmlSink>): boolean {
  const content = mark.attribute("content") ?? "";
  const prefixes = Array.from(content.matchAll(/([\w.-]+):[\w.-]/g), ([, prefix]) => [
    prefix,
    "urn:any",
  ]).filter(([prefix]) => !/^xml(ns)?$/.test(prefix!));
  const text = `<d>${content.replace(/&(?!(#\w+|amp|lt|gt|quot|apos);)/g, "&amp;")}</d>`;
  try {
    readDocument(text, { ...IGNORING_SINK, ...sinkFor(text) }, { namespaces: Object.fromEntries(prefixes) });
    return true;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    mark.omit("The content of this deletion is not well-formed, so it is not shown.");
    return false;
  }
}

/**
 * Deleted content is XML that no filter has seen, so what its conditions exclude is left out here. A space keeps the
 * texts of neighbouring elements apart. If it cannot be read, nothing is shown.
 */
export function deletedText(mark: Part, judge: Judge): string {
  let [text, excluded, hasEnded] = ["", 0, false];
  const add = (characters: string): void => {
    if (excluded === 0) text += characters;
    hasEnded = false;
  };
  const sink = {
    startElement(tag: StartTag): void {
      if (hasEnded) add(" ");
      if (excluded > 0 || judge(mark, tag).isExcluded) excluded++;
    },
    endElement(): void {
      excluded = Math.max(excluded - 1, 0);
      hasEnded = true;
    },
    text: add,
    cdata: add,
    character: add,
  };
  if (!readDeleted(mark, () => sink)) return "";
  return mark.parent!.style.preservesSpace ? text : text.replace(/[ \t\r\n]+/g, " ");
}
