/** What stands before the root element: the XML declaration, and a quick look that tells the type. */

import { matchAt, nameAt, skipSpace, type XmlVersion } from "./characters.ts";
import { type Doctype, type Dtd, EMPTY_DTD } from "./dtd/declarations.ts";
import { normalizePublicId } from "./dtd/syntax.ts";
import { type Fail, XmlError } from "./errors.ts";
import { BASE_SCOPE, type StartTag } from "./events.ts";
import { doctypeEnd, expandCharacters } from "./markup.ts";
import { parseStartTag } from "./start-tag.ts";

const S = "[ \\t\\r\\n]";
const field = (name: string, value: string): string => `(?:${S}+${name}${S}*=${S}*(?:"${value}"|'${value}'))`;
const VERSION = field("version", "1\\.[0-9]+");
const ENCODING = field("encoding", "[A-Za-z][\\w.-]*");
const STANDALONE = field("standalone", "(?:yes|no)");
const XML_DECLARATION = new RegExp(`<\\?xml${VERSION}${ENCODING}?${STANDALONE}?${S}*\\?>`, "y");
const TEXT_DECLARATION = new RegExp(`<\\?xml${VERSION}?${ENCODING}${S}*\\?>`, "y");

export interface XmlDeclaration {
  /** The offset after it; where it would start, if there is none. */
  readonly end: number;
  readonly version: XmlVersion;
  readonly standalone: boolean;
}

/** The `name="value"` pairs of an instruction such as `xml-stylesheet`. The first of a name wins. */
export function pseudoAttributes(data: string): Record<string, string> {
  const pairs = new Map<string, string>();
  for (const [, name, double, single] of data.matchAll(/([^\s="']+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'))?/g)) {
    const value = double ?? single;
    if (value !== undefined && !pairs.has(name!)) pairs.set(name!, expandCharacters(value));
  }
  return Object.fromEntries(pairs);
}

export const afterBom = (text: string): number => (text.startsWith("\uFEFF") ? 1 : 0);

/** The encoding that the text's declaration names, even if the declaration has other faults. */
export function declaredEncoding(text: string): string | undefined {
  return pseudoAttributes(matchAt(/<\?xml\s[^>]*/y, text, afterBom(text))).encoding;
}

export function readXmlDeclaration(text: string, fail: Fail): XmlDeclaration {
  const example =
    '`<?xml version="1.0" encoding="UTF-8"?>`, with `standalone="yes"` or `"no"` last if at all';
  return read(XML_DECLARATION, example, text, afterBom(text), fail);
}

/** Where the content of an external entity or DTD file starts, in a document of this version. */
export function skipTextDeclaration(text: string, version: XmlVersion, fail: Fail): number {
  const example =
    '`<?xml version="1.0" encoding="UTF-8"?>`: here it needs an encoding and has no `standalone`';
  const declaration = read(TEXT_DECLARATION, example, text, 0, fail);
  if (declaration.version > version) fail("An XML 1.0 document cannot use a file in XML 1.1.", 0);
  return declaration.end;
}

function read(pattern: RegExp, example: string, text: string, start: number, fail: Fail): XmlDeclaration {
  const raw = matchAt(pattern, text, start);
  const first = skipSpace(text, start);
  if (!raw && text.startsWith("<?", first) && nameAt(text, first + 2) === "xml") {
    if (first === start) fail(`The XML declaration must have the form ${example}.`, start);
    fail(
      "The XML declaration must be at the very start of the file. Remove the blank lines or spaces before `<?xml`.",
      first,
    );
  }
  const { version, standalone } = pseudoAttributes(raw);
  return {
    end: start + raw.length,
    version: version === "1.1" ? "1.1" : "1.0",
    standalone: standalone === "yes",
  };
}

export interface Sniffed {
  readonly doctype?: Omit<Doctype, "internalSubset">;
  readonly root?: StartTag;
  /** The offset at which the root should start. */
  readonly prologEnd: number;
  /** Those before the root, without the XML declaration. */
  readonly instructions: { target: string; data: string }[];
}

const QUOTED = `(?:"[^"]*"|'[^']*')`;
const DOCTYPE_HEAD = new RegExp(
  String.raw`^<!DOCTYPE\s+([^\s[>]+)(?:\s+(?:SYSTEM|PUBLIC\s*(${QUOTED}))\s*(${QUOTED})?)?`,
);
const MISCELLANY = /<!--[^]*?-->|<\?[^]*?\?>/y;
const START_TAG = new RegExp(`<(?:[^"'<>]|${QUOTED}){1,10000}>`, "y");
const UNREAD_DTD: Dtd = { ...EMPTY_DTD, externalSubset: "skipped" };

/** What the prolog and the root's start tag say, as far as they make sense. Cheap, and never throws. */
export function sniff(text: string): Sniffed {
  const instructions: Sniffed["instructions"] = [];
  let doctype: Sniffed["doctype"];
  for (let offset = afterBom(text); ;) {
    offset = skipSpace(text, offset);
    const isDoctype = text.startsWith("<!DOCTYPE", offset);
    const raw = isDoctype ? text.slice(offset, doctypeEnd(text, offset)) : matchAt(MISCELLANY, text, offset);
    if (!raw)
      return { doctype, root: rootTag(matchAt(START_TAG, text, offset)), prologEnd: offset, instructions };
    if (isDoctype) doctype ??= doctypeHead(raw);
    const [, target, data = ""] = /^<\?([^\s?]+)\s*([^]*)\?>$/.exec(raw) ?? [];
    if (target && target !== "xml") instructions.push({ target, data });
    offset += raw.length;
  }
}

function doctypeHead(raw: string): Sniffed["doctype"] {
  const [, name, publicId, systemId] = DOCTYPE_HEAD.exec(raw) ?? [];
  if (!name) return undefined;
  return {
    name,
    publicId: publicId && normalizePublicId(publicId.slice(1, -1)),
    systemId: systemId?.slice(1, -1),
  };
}

function rootTag(raw: string): StartTag | undefined {
  // The DTD may yet declare the prefixes that the tag does not; until then they have no namespace.
  const scope = Object.create(null);
  for (const [, prefix] of raw.matchAll(/[<\s]([^\s<:="']+):/g)) scope[prefix!] = "";
  try {
    return parseStartTag(raw, Object.assign(scope, BASE_SCOPE), UNREAD_DTD);
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}
