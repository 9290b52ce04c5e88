import { isSelfClosing, opened, referToUnencodable } from "../model/index.ts";
import { type Attribute, type NamespaceScope, sniff, XmlError, XMLNS_NAMESPACE } from "../xml/index.ts";
import { placeAsides, type Placed } from "./asides.ts";
import { CLOSE, FlatDocument, isMark, type Item, OPEN, type Span } from "./flat-document.ts";
import { withLayoutRestored } from "./layout.ts";
import { Matching } from "./matching.ts";
import { type Note, PatchError } from "./notes.ts";
import { doubtsAbout, type Origins, pairItems } from "./pairing.ts";
import { keepReferences, type KeptReference } from "./references.ts";
import { defaultsIn, TagWriter } from "./tags.ts";

export interface PatchOptions {
  /** The script did not see the source's indentation, so its absence from the result is no change. */
  readonly stripsSpace?: boolean;
  /** It comes from a script that may as well have been meant to make a report or an extract. */
  readonly mayBeOther?: boolean;
  readonly origins?: Origins;
}

export interface Patched {
  readonly text: string;
  readonly notes: readonly Note[];
}

/** The source's text, changed as little as makes it mean what `result` does. Throws a `PatchError`. */
export function patch(
  old: FlatDocument,
  result: string,
  { stripsSpace, mayBeOther, origins }: PatchOptions = {},
): Patched {
  const declaration = old.version === "1.1" ? '<?xml version="1.1"?>' : "";
  let next = readResult(old, declaration + result.replace(/^<\?xml\s[^>]*>/, ""));
  if (stripsSpace) next = readResult(old, withLayoutRestored(old, next, pairItems(old, next)));
  const matching = new Matching(old, next, pairItems(old, next, origins));
  if (mayBeOther && isOtherDocument(matching))
    throw new PatchError(
      `The result, \`<${next.root.name}>\`, is a part of this document or another one, so it does not take its place. Write it to a new file.`,
    );
  const notes = origins ? [] : doubtsAbout(old, matching.partners);
  const references = keepReferences(matching, notes);
  const ownMarkup = next.asides
    .filter(({ kind }) => kind !== "outer")
    .map((aside) => ({ aside, pos: aside.pos }));
  const asides = [...placeAsides(matching, notes), ...ownMarkup].sort((a, b) => a.pos - b.pos);
  const text = new Writer(matching, asides, references, notes).write();
  if (text !== old.source.text)
    check(old, text, [...references.values()].some(({ isOverruled }) => isOverruled) ? undefined : next);
  return { text, notes: notes.sort((a, b) => a.at - b.at) };
}

/** Its root was an inner element and the rest is gone, or its root has a new name and most of the source is gone. */
function isOtherDocument(matching: Matching): boolean {
  const { old, next, partners } = matching;
  const isExtract = partners.has(next.root) && partners.get(next.root) !== old.root;
  if (!isExtract && old.root.name === next.root.name) return false;
  let [kept, lost] = [0, 0];
  for (let pos = old.root.pos + 1; pos < old.root.end - 1; pos++) {
    if (!old.units[pos]!.trim()) continue;
    if (matching.survives(pos)) kept++;
    else lost++;
  }
  return lost > (isExtract ? 0 : kept);
}

function readResult({ source: { url, dtd } }: FlatDocument, text: string): FlatDocument {
  try {
    return new FlatDocument({ url, dtd, text });
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw new PatchError(
      `The result is no XML document, so it cannot take this one's place. ${error.problem.message}`,
    );
  }
}

/** The last guard of the file: what is about to be saved is read again, and must say what the result says. */
function check(old: FlatDocument, text: string, meant: FlatDocument | undefined): void {
  const { source } = old;
  for (const character of source.codec?.isUnicode === false ? new Set(text) : [])
    if (!source.codec!.canEncode(character.codePointAt(0)!))
      throw new PatchError(
        `The result has “${character}” in a name or a comment, and ${source.codec!.name} lacks that character.`,
      );
  let written: FlatDocument;
  try {
    written = new FlatDocument({ ...source, text });
  } catch (error) {
    throw error instanceof XmlError
      ? new PatchError(`The result cannot be written into this file. ${error.problem.message}`)
      : error;
  }
  const defaults = defaultsIn(old);
  const has = (attributes: readonly Attribute[], { name, value }: Attribute): boolean =>
    attributes.some((each) => each.name === name && each.value === value);
  const isAlike = ([pos, { name, tag, data, attributes }]: [number, Item]): boolean => {
    const other = written.items.get(pos)!;
    return (
      other.name === name &&
      other.tag?.namespace === tag?.namespace &&
      other.data === data &&
      attributes.every((each) => has(other.attributes, each) || defaults.has(`${each.name}=${each.value}`)) &&
      (other.tag?.attributes ?? []).every(
        (each) => each.namespace === XMLNS_NAMESPACE || has(attributes, each),
      )
    );
  };
  if (meant && !(written.units === meant.units && [...meant.items].every(isAlike)))
    throw new PatchError("The result would mean something else once written into this file.");
}

const ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

class Writer {
  private readonly old: FlatDocument;
  private readonly next: FlatDocument;
  private readonly pieces: string[] = [];
  private readonly tags: TagWriter;
  private readonly scopes: NamespaceScope[];
  /** By the source's positions. */
  private readonly sections = new Map<number, Span>();
  private openSection: Span | undefined;
  private asidesWritten = 0;

  constructor(
    private readonly matching: Matching,
    private readonly asides: readonly Placed[],
    private readonly references: ReadonlyMap<number, KeptReference>,
    notes: Note[],
  ) {
    const { old, next } = matching;
    [this.old, this.next] = [old, next];
    this.tags = new TagWriter(old, next, notes);
    this.scopes = [old.top.scope];
    for (const section of old.cdataSections)
      for (let pos = section.pos; pos < section.end; pos++) this.sections.set(pos, section);
  }

  write(): string {
    const { units } = this.next;
    for (let pos = 0; pos < units.length;) {
      this.writeAsides(pos);
      const reference = this.references.get(pos);
      if (reference) pos = this.markup(`&${reference.name};`, reference.end);
      else if (units[pos] === OPEN) pos = this.open(this.next.items.get(pos)!);
      else if (units[pos] === CLOSE) pos = this.close(this.next.items.get(pos)!);
      else pos = this.character(pos);
    }
    this.writeAsides(units.length);
    return this.pieces.join("");
  }

  /** Each of these methods gives the position that it has reached. */
  private markup(raw: string, end: number): number {
    this.enter(undefined);
    this.pieces.push(raw);
    return end;
  }

  private hasAsideBy(pos: number): boolean {
    return (this.asides[this.asidesWritten]?.pos ?? Infinity) <= pos;
  }

  private writeAsides(pos: number): void {
    while (this.hasAsideBy(pos)) {
      const { raw } = this.asides[this.asidesWritten++]!.aside;
      this.markup(raw.startsWith("<!DOCTYPE") ? this.doctype(raw) : raw, pos);
    }
  }

  /** It follows the root's name, and takes the identifiers that the script asks for if they name another DTD. */
  private doctype(raw: string): string {
    const { old, next } = this;
    const [own, asked] = [sniff(raw).doctype!, sniff(next.source.text).doctype];
    const named =
      own.name === old.root.name ? raw.replace(/(?<=^<!DOCTYPE\s+)[^\s[>]+/, () => next.root.name) : raw;
    if (!asked?.systemId || (asked.publicId ?? asked.systemId) === (own.publicId ?? own.systemId))
      return named;
    const identifiers = asked.publicId ? `PUBLIC "${asked.publicId}"` : "SYSTEM";
    const head = /^(<!DOCTYPE\s+[^\s[>]+)(?:\s+(?:SYSTEM|PUBLIC)(?:\s*(?:"[^"]*"|'[^']*'))+)?/;
    return named.replace(head, (_, start) => `${start} ${identifiers} "${asked.systemId}"`);
  }

  private open(item: Item): number {
    const origin = this.matching.partners.get(item);
    const { lineEnd } = this.old;
    if (!item.tag) {
      const raw = origin?.data === item.data ? origin.raw : item.raw.replace(/\r?\n/g, lineEnd);
      return this.markup(!origin && item.parent === this.next.top ? raw + lineEnd : raw, item.end);
    }
    if (item === this.next.root && !this.old.source.dtd.doctype) {
      const doctype = this.next.asides.find(({ raw }) => raw.startsWith("<!DOCTYPE"));
      if (doctype) this.markup(doctype.raw.replace(/\s+/g, " ") + lineEnd, item.pos);
    }
    const { raw, scope } = this.tags.write(item, origin, this.scopes.at(-1)!);
    const isEmpty = item.end === item.pos + 2 && !this.hasAsideBy(item.pos + 1);
    if (isEmpty && isSelfClosing(raw)) return this.markup(raw, item.end);
    this.scopes.push(scope);
    return this.markup(opened(raw), item.pos + 1);
  }

  private close(item: Item): number {
    const origin = this.matching.partners.get(item);
    this.scopes.pop();
    return this.markup(`</${item.name}${origin?.endTag.slice(2 + origin.name.length) || ">"}`, item.end);
  }

  private character(pos: number): number {
    const { old, next, matching } = this;
    const character = String.fromCodePoint(next.units.codePointAt(pos)!);
    const origin = matching.origins[pos]!;
    const isNew = origin < 0;
    const { codec } = old.source;
    // Only a reference can spell these.
    const reference = isNew && /[^\P{Cc}\t\n]/u.test(character) ? `&#${character.charCodeAt(0)};` : character;
    const literal = codec && !codec.isUnicode ? referToUnencodable(reference, codec) : reference;
    this.enter(
      literal === character ? (isNew ? this.sectionForNew(pos) : this.sections.get(origin)) : undefined,
    );

    let written = old.spellings.get(origin) ?? (character === "\n" ? old.lineEnd : literal);
    if (character === ">" && written === ">") {
      const endsSection = this.pieces.at(-1) === "]" && this.pieces.at(-2) === "]";
      if (endsSection) written = this.openSection ? "]]><![CDATA[>" : "&gt;";
    } else if (!this.openSection && written === character) written = ESCAPES[character] ?? written;
    this.pieces.push(written);
    return pos + character.length;
  }

  /** New text stays in the CDATA section that it follows, or goes into the one that it leads up to. */
  private sectionForNew(pos: number): Span | undefined {
    if (this.openSection || this.sections.size === 0) return this.openSection;
    if (this.matching.isNew(pos - 1) && !isMark(this.next.units[pos - 1])) return undefined;
    while (this.matching.isNew(pos) && !isMark(this.next.units[pos])) pos++;
    return this.sections.get(this.matching.origins[pos]!);
  }

  private enter(section: Span | undefined): void {
    if (section === this.openSection) return;
    this.pieces.push(`${this.openSection ? "]]>" : ""}${section ? "<![CDATA[" : ""}`);
    this.openSection = section;
  }
}
