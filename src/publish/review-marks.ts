/** To publish tracked changes and comments, their instructions are read as empty elements, which outlast expansion. */
import { markerFor, referToUnencodable } from "../model/index.ts";
import { pairsOf, parseTimestamp } from "../review/index.ts";
import {
  decodeXml,
  escapeAttribute,
  IGNORING_SINK,
  type LoadResource,
  readDocument,
  withoutIllegalCharacters,
  XmlError,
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

/** Deleted content is XML. A space keeps the texts of neighbouring elements apart. */
export function deletedText(mark: Part): string {
  const content = (mark.attribute("content") ?? "")
    .replace(/(?<=<\/[^>]*>)(?=<[^/])/g, " ")
    .replace(/<[^>]*>/g, "");
  let text = "";
  const add = (characters: string): void => void (text += characters);
  try {
    readDocument(`<d>${content.replace(/&(?!(#\w+|amp|lt|gt|quot|apos);)/g, "&amp;")}</d>`, {
      ...IGNORING_SINK,
      text: add,
      character: add,
    });
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    text = content;
  }
  return mark.parent!.style.preservesSpace ? text : text.replace(/[ \t\r\n]+/g, " ");
}
