import { codePointLabel, type XmlVersion } from "./characters.ts";

/**
 * XML 1.0 allows U+0080 to U+009F, but nobody types them. They are Windows' quotes and dashes, or pieces
 * of UTF-8, read as ISO-8859-1. Gives the first of them, with a message that speaks for all.
 */
export function findControlCharacters(
  text: string,
  version: XmlVersion,
): { offset: number; message: string } | undefined {
  // XML 1.1 forbids them, but for the one that ends a line.
  const offset = version === "1.0" ? text.search(/[\x80-\x9F]/) : -1;
  if (offset < 0) return undefined;
  const more = text.replace(/[^\x80-\x9F]+/g, "").length - 1;
  const message =
    `The control character ${codePointLabel(text.charCodeAt(offset))} stands here${more > 0 ? `, and ${more} more follow` : ""}. ` +
    "The file was probably saved in another encoding than it declares, such as windows-1252 or UTF-8.";
  return { offset, message };
}
