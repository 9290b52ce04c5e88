import { matchAt, skipSpace } from "./characters.ts";
import { afterBom } from "./declaration.ts";
import { type Doctype, type Dtd, EMPTY_DTD } from "./dtd.ts";
import { normalizePublicId } from "./dtd-syntax.ts";
import { XmlError } from "./errors.ts";
import type { StartTag } from "./events.ts";
import { doctypeEnd } from "./markup.ts";
import { BASE_SCOPE } from "./namespaces.ts";
import { parseStartTag } from "./start-tag.ts";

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
