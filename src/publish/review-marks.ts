/** To publish tracked changes and comments, their instructions are read as empty elements, which outlast expansion. */
import { markerFor, referToUnencodable } from "../model/index.ts";
import { pairsOf } from "../review/index.ts";
import {
  decodeXml,
  escapeAttribute,
  type LoadResource,
  withoutIllegalCharacters,
  XmlError,
} from "../xml/index.ts";

export const REVIEW_NAMESPACE = "urn:tagwright:review";

const MARKUP = /<!--[^]*?-->|<!\[CDATA\[[^]*?]]>|<\?([^\s?]+)[^]*?\?>|<[^!?](?:[^>"']|"[^"]*"|'[^']*')*>/g;
const SHOWN = ["insertStart", "insertEnd", "delete", "commentStart"];

function withMarksAsElements(text: string): string {
  let depth = 0;
  return text.replace(MARKUP, (raw, target?: string) => {
    if (/^<[^!?]/.test(raw) && !raw.endsWith("/>")) depth += raw.startsWith("</") ? -1 : 1;
    const marker = target === undefined || depth === 0 ? undefined : markerFor(target, raw);
    if (!marker || !SHOWN.includes(marker.kind)) return raw;
    const attributes = ["author", "comment", "content"].map((name) => {
      const value = withoutIllegalCharacters(pairsOf(marker).get(name) ?? "");
      return ` ${name}="${escapeAttribute(value)}"`;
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
