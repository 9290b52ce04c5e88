/**
 * Edits to the source of start tags, and the namespaces that they declare. Each leaves every other byte
 * alone.
 */

import { Fragment, type Node } from "prosemirror-model";
import {
  type Codec,
  type Dtd,
  escapeAttribute,
  extendScope,
  type NamespaceScope,
  parseStartTag,
  type StartTag,
  XMLNS_NAMESPACE,
} from "../xml/index.ts";
import { changeInRuns } from "./runs.ts";
import { isElement, tagOf, withAttrs } from "./schema.ts";

export interface WrittenAttribute {
  readonly name: string;
  readonly quote: '"' | "'";
  /** Where the whitespace before the name starts. */
  readonly start: number;
  readonly valueStart: number;
  readonly end: number;
}

/** With the two further line ends of XML 1.1. No name can hold either. */
const SPACE = " \\t\\r\\n\\x85\\u2028";
const ATTRIBUTE = new RegExp(`[${SPACE}]+([^${SPACE}=]+)[${SPACE}]*=[${SPACE}]*("[^"]*"|'[^']*')`, "g");
const NAME_END = new RegExp(`[${SPACE}/>]`);

export function writtenAttributes(raw: string): WrittenAttribute[] {
  const matches = raw.matchAll(ATTRIBUTE);
  return Array.from(matches, ({ 0: whole, 1: name, 2: quoted, index: start }) => {
    const end = start + whole.length;
    return { name: name!, quote: quoted![0] as '"' | "'", start, valueStart: end - quoted!.length + 1, end };
  });
}

export const nameEnd = (raw: string): number => raw.search(NAME_END);

export const isSelfClosing = (raw: string): boolean => raw.endsWith("/>");

/** `<a/>` as `<a>`. */
export const opened = (raw: string): string => raw.replace(/[ \t\r\n]*\/>$/, ">");

export const renamed = (raw: string, name: string): string => `<${name}${raw.slice(nameEnd(raw))}`;

/** A new attribute goes last, with the quotes that the one before it has. */
export function withAttribute(raw: string, name: string, value: string, codec?: Codec): string {
  const attributes = writtenAttributes(raw);
  const existing = attributes.find((attribute) => attribute.name === name);
  const quote = (existing ?? attributes.at(-1))?.quote ?? '"';
  const escaped = escapeAttribute(value, quote);
  const written = codec ? referToUnencodable(escaped, codec) : escaped;
  if (existing) return raw.slice(0, existing.valueStart) + written + raw.slice(existing.end - 1);
  const end = attributes.at(-1)?.end ?? nameEnd(raw);
  return `${raw.slice(0, end)} ${name}=${quote}${written}${quote}${raw.slice(end)}`;
}

export function withoutAttribute(raw: string, name: string): string {
  const existing = writtenAttributes(raw).find((attribute) => attribute.name === name);
  return existing ? raw.slice(0, existing.start) + raw.slice(existing.end) : raw;
}

/** Replaces each character that the encoding lacks by a character reference. */
export function referToUnencodable(
  text: string,
  codec: Codec,
  enclose: (reference: string) => string = (reference) => reference,
): string {
  if (codec.isUnicode) return text;
  return text.replace(/[^\0-\x7f]/gu, (character) => {
    const codePoint = character.codePointAt(0)!;
    return codec.canEncode(codePoint) ? character : enclose(`&#x${codePoint.toString(16).toUpperCase()};`);
  });
}

const declarationOf = (prefix: string): string => (prefix ? `xmlns:${prefix}` : "xmlns");

/**
 * Makes content mean the same in another scope, by declaring what its names need where the scope
 * lacks it. Content that needs nothing is returned as it is.
 */
export const declareNamespaces = (content: Fragment, scope: NamespaceScope, dtd?: Dtd): Fragment =>
  changeTags("declare", content, scope, (tag, outer) => declaring(tag, outer, dtd));

/** Gives each element the tag that `change` makes of its own, in document order. What does not change is kept as it is. */
export function changeTags(
  name: string,
  whole: Fragment,
  outermost: NamespaceScope,
  change: (tag: StartTag, outer: NamespaceScope) => StartTag,
): Fragment {
  const changed = (content: Fragment, scope: NamespaceScope): Fragment => {
    let nodes: Node[] | undefined;
    content.content.forEach((node, index) => {
      if (!isElement(node)) return;
      const tag = change(tagOf(node), scope);
      const inner = changed(node.content, extendScope(scope, tag));
      if (tag === tagOf(node) && inner === node.content) return;
      nodes ??= [...content.content];
      nodes[index] = tag === tagOf(node) ? node.copy(inner) : withAttrs(node, { tag }, inner);
    });
    return nodes ? Fragment.fromArray(nodes) : content;
  };
  return changeInRuns(name, whole, outermost, changed);
}

function declaring(tag: StartTag, outer: NamespaceScope, dtd?: Dtd): StartTag {
  if (tag.attributes.length === 0 && (outer[tag.prefix] ?? "") === tag.namespace) return tag;
  const scope = extendScope(outer, tag);
  const names = [
    tag,
    ...tag.attributes.filter(({ prefix, namespace }) => prefix && namespace !== XMLNS_NAMESPACE),
  ];
  const raw = names
    .filter(({ prefix, namespace }) => (scope[prefix] ?? "") !== namespace)
    .reduce(
      (source, { prefix, namespace }) => withAttribute(source, declarationOf(prefix), namespace),
      tag.raw,
    );
  return raw === tag.raw ? tag : parseStartTag(raw, outer, dtd);
}

/** Drops the declarations that the scope already makes, such as those that copying added. */
export function dropRepeatedNamespaces(content: Fragment, scope: NamespaceScope, dtd?: Dtd): Fragment {
  return changeTags("undeclare", content, scope, (written, outer) => {
    const raw = written.attributes
      .filter(({ namespace }) => namespace === XMLNS_NAMESPACE)
      .filter(({ prefix, localName, value }) => (outer[prefix ? localName : ""] ?? "") === value)
      .reduce((source, { name }) => withoutAttribute(source, name), written.raw);
    return raw === written.raw ? written : parseStartTag(raw, outer, dtd);
  });
}
