import { LineIndex } from "../base/index.ts";
import { escapeAttribute, escapeText } from "../xml/index.ts";
import type { FlatDocument, Item } from "./flat-document.ts";

export interface PlainOptions {
  /** An element to write as if it were the root. */
  readonly root?: Item;
  /** Gives XML to put at the start of an element's content. */
  readonly opening?: (element: Item, line: number) => string;
}

/**
 * The document's meaning, as XML that needs no DTD: entities are expanded, and defaults are written out. Each start
 * tag is on the line that it has in the source, so that another parser's line numbers are true of the source.
 */
export function plainXml(
  { units, top, version, source }: FlatDocument,
  { root = top, opening }: PlainOptions = {},
): string {
  const lines = new LineIndex(source.text);
  const pieces = version === "1.1" ? ['<?xml version="1.1"?>'] : [];
  let line = 1;

  function writeContent({ pos, end, children }: Item): void {
    let from = pos + 1;
    for (const child of children) {
      pieces.push(referToControls(escapeText(units.slice(from, child.pos))));
      write(child);
      from = child.end;
    }
    pieces.push(referToControls(escapeText(units.slice(from, end - 1))));
  }

  function write(item: Item): void {
    const { name, tag, raw, scope, parent } = item;
    if (!tag) {
      line += raw.match(/\r\n?|\n/g)?.length ?? 0;
      return void pieces.push(raw);
    }
    const outer = parent === top || item === root ? {} : parent!.scope;
    const attributes = item.attributes.map(({ name, value }) => [name, value] as const);
    for (const prefix of scope === outer ? [] : new Set(["", ...Object.keys(scope)]))
      if (prefix !== "xml" && scope[prefix] !== outer[prefix])
        attributes.push([prefix ? `xmlns:${prefix}` : "xmlns", scope[prefix] ?? ""]);
    const behind = Math.max(lines.locate(item.at).line - line, 0);
    line += behind;
    const written = attributes.map(
      ([name, value]) => ` ${name}="${referToControls(escapeAttribute(value))}"`,
    );
    pieces.push(`<${name}${"\n".repeat(behind)}${written.join("")}>`);
    if (opening) pieces.push(opening(item, line));
    writeContent(item);
    pieces.push(`</${name}>`);
  }

  if (root === top) writeContent(top);
  else write(root);
  return pieces.join("");
}

/** Line ends too, so that only the padding in tags counts lines. */
const referToControls = (text: string): string =>
  text.replace(/[\p{Cc}\u2028]/gu, (character) => `&#${character.charCodeAt(0)};`);
