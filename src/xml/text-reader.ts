/**
 * Cuts a text into events, and checks its syntax on the way. Each kind of markup has one scanner, which names the
 * first thing wrong. An entity with markup gets a reader of its own, which is what keeps its elements balanced.
 *
 * It is our own because a parser library reports only normalised content, and looks at every character in script.
 * Here the engine's own searches pass over text, and a start tag is scanned once however often it is written. Most
 * tags are only compared with the one that is expected.
 */
import { atOnce, type Progressing } from "../base/index.ts";
import { findIllegalCharacter, illegalCharacterCause, nameAt, skipSpace } from "./characters.ts";
import type { Entities, Replacement, Reporter, Unavailable } from "./entities.ts";
import { type Fail, LIMITS, type Problem, REFUSALS, Source } from "./errors.ts";
import type { NamespaceScope, StartTag, XmlSink } from "./events.ts";
import { doctypeEnd, referenceAt, referencedCharacter, scanComment, scanInstruction } from "./markup.ts";
import { copied, resolveStartTag, scanStartTag } from "./start-tag.ts";

/** A scope, with the start tags met in it by their raw text. */
interface Context {
  readonly scope: NamespaceScope;
  readonly tags: Map<string, InternedTag>;
}

interface InternedTag {
  readonly tag: StartTag;
  readonly inside: Context;
  readonly endTag: string;
  /** A tag with a problem is read again each time, so that each place is reported. */
  readonly isSound: boolean;
  /** What came last as its first child and as its next sibling, and so is likely to come again. */
  firstChild: InternedTag | undefined;
  nextSibling: InternedTag | undefined;
}

/** What a document's text and its entities share. */
export interface Reading {
  readonly source: Source;
  /** Whether `source` passes `isPlainText`. */
  readonly isPlain: boolean;
  readonly sink: XmlSink;
  readonly entities: Entities;
  readonly problems: Problem[];
  readonly outermost: Context;
  readonly open: InternedTag[];
  /** The offset of each open element's start tag, in the text that holds it. */
  readonly openedAt: number[];
}

const LESS_THAN = 0x3c;
const SLASH = 0x2f;
const EXCLAMATION_MARK = 0x21;
const QUESTION_MARK = 0x3f;

/** Reads one text: the document, a fragment, or an entity's replacement text. */
export class TextReader implements Reporter {
  private readonly baseDepth: number;
  /** Everything before it has been sent to the sink. */
  private cursor = 0;
  // The next `&` and `]]>`, remembered so that each stretch of text is searched once.
  private nextAmpersand = -1;
  private nextCdataEnd = -1;
  /** The text's length if it has no illegal character. */
  private readonly legalUntil: number;
  private doctypeStart: number | undefined;
  private rootName: string | undefined;
  private unavailableCount = 0;
  /** The last child of the open element, so far. */
  private previous: InternedTag | undefined;

  /** `referenceOffset` is where the outermost reference stands in the document; -1 outside entities. */
  constructor(
    private readonly reading: Reading,
    private readonly kind: "document" | "fragment" | "internal" | "external",
    private readonly text: string,
    readonly fail: Fail,
    private readonly referenceOffset = -1,
  ) {
    this.baseDepth = reading.open.length;
    // XML 1.1 lets character references put control characters into replacement text.
    const isLegal = kind === "internal" || (kind !== "external" && reading.isPlain);
    const illegal = isLegal ? -1 : findIllegalCharacter(text, reading.entities.version);
    this.legalUntil = illegal < 0 ? text.length : illegal;
  }

  read(start: number): void {
    atOnce(this.readInSlices(start, Infinity));
  }

  *readInSlices(start: number, sliceLength: number, doctypeStart?: number): Progressing<void> {
    const { length } = this.text;
    const { open, openedAt } = this.reading;
    this.cursor = start;
    this.doctypeStart = doctypeStart;
    while (this.readUntil(Math.min(this.cursor + sliceLength, length)) < length) yield this.cursor / length;
    if (open.length > this.baseDepth) this.fail(`${this.innermostOpen()} is never closed.`, openedAt.at(-1)!);
    if (this.kind === "document" && this.rootName === undefined)
      this.fail("The document has no root element.", length);
  }

  /** Returns where it has stopped. */
  private readUntil(pause: number): number {
    while (this.cursor < pause) {
      if (this.text.charCodeAt(this.cursor) === LESS_THAN) this.markup(this.cursor);
      else this.characters(this.find("<", this.cursor));
    }
    return this.cursor;
  }

  private markup(start: number): void {
    // An illegal character in markup is the cause of whatever else a scanner would find there.
    if (this.legalUntil < this.text.length) this.requireLegal(this.find("<", start + 1));
    const second = this.text.charCodeAt(start + 1);
    if (second === SLASH) this.endTag(start);
    else if (second === EXCLAMATION_MARK) this.declaration(start);
    else if (second === QUESTION_MARK) this.instruction(start);
    else this.startTag(start);
  }

  private requireLegal(end: number): void {
    if (this.legalUntil < end) this.fail(illegalCharacterCause(this.text, this.legalUntil), this.legalUntil);
  }

  private moveTo(end: number): void {
    this.requireLegal(end);
    this.cursor = end;
  }

  private at(offset: number): number {
    return this.referenceOffset < 0 ? offset : this.referenceOffset;
  }

  private get isOutsideRoot(): boolean {
    return this.reading.open.length === 0 && this.kind === "document";
  }

  /** V8 compares two strings faster than it answers `startsWith`. */
  private isAt(markup: string, offset: number): boolean {
    return this.text.slice(offset, offset + markup.length) === markup;
  }

  private find(needle: string, from: number): number {
    const found = this.text.indexOf(needle, from);
    return found < 0 ? this.text.length : found;
  }

  private startTag(start: number): void {
    const { text } = this;
    const { open, openedAt, sink } = this.reading;
    const parent = open.length > 0 ? open[open.length - 1] : undefined;
    const likely = parent && (this.previous ? this.previous.nextSibling : parent.firstChild);
    const interned = likely && this.isAt(likely.tag.raw, start) ? likely : this.tagAt(start, parent);
    const end = start + interned.tag.raw.length;
    this.moveTo(end);
    if (open.length === LIMITS.nesting) this.fail(REFUSALS.nesting, start);
    sink.startElement(interned.tag, interned.inside.scope, this.at(start));
    this.previous = text.charCodeAt(end - 2) === SLASH ? interned : undefined;
    if (this.previous) return sink.endElement("", this.at(end));
    open.push(interned);
    openedAt.push(start);
  }

  private tagAt(start: number, parent: InternedTag | undefined): InternedTag {
    const { text, previous } = this;
    if (this.isOutsideRoot && nameAt(text, start + 1)) this.enterRoot(start);
    const context = parent?.inside ?? this.reading.outermost;
    const interned =
      context.tags.get(text.slice(start, this.find(">", start) + 1)) ?? this.intern(start, context);
    if (!parent || !interned.isSound) return interned;
    return previous ? (previous.nextSibling = interned) : (parent.firstChild = interned);
  }

  private enterRoot(start: number): void {
    if (this.rootName !== undefined) {
      this.fail(`A document has only one root element, and \`<${this.rootName}>\` has already ended.`, start);
    }
    this.rootName = nameAt(this.text, start + 1);
    this.reading.entities.admit(this.text, start, this.fail);
  }

  private intern(start: number, context: Context): InternedTag {
    const { entities } = this.reading;
    const unavailableBefore = this.unavailableCount;
    const written = scanStartTag(this.text, start, entities, this);
    const raw = copied(this.text.slice(start, written.end));
    // It is known only by its whole text if a value has `>` in it.
    const known = context.tags.get(raw);
    if (known) return known;
    const { tag, scope } = resolveStartTag(written, raw, context.scope, entities, this.fail);
    const inside = scope === context.scope ? context : { scope, tags: new Map() };
    const isSound = this.unavailableCount === unavailableBefore;
    const interned = {
      tag,
      inside,
      endTag: `</${tag.name}>`,
      isSound,
      firstChild: undefined,
      nextSibling: undefined,
    };
    if (isSound) context.tags.set(raw, interned);
    return interned;
  }

  private endTag(start: number): void {
    const { open, openedAt, sink } = this.reading;
    const due = open.length > this.baseDepth ? open[open.length - 1]!.endTag : undefined;
    const raw = due !== undefined && this.isAt(due, start) ? due : this.scanEndTag(start);
    this.previous = open.pop();
    openedAt.pop();
    this.cursor = start + raw.length;
    sink.endElement(raw, this.at(start));
  }

  private scanEndTag(start: number): string {
    const { text, fail } = this;
    const { open, entities } = this.reading;
    const name = nameAt(text, start + 2);
    if (!name) fail("An end tag needs the element's name right after `</`.", start);
    const close = skipSpace(text, start + 2 + name.length, entities.version);
    if (text[close] !== ">") fail(`The end tag \`</${name}\` needs \`>\` after its name.`, start);
    if (open.length === this.baseDepth) fail(`\`</${name}>\` has no start tag.`, start);
    const expected = open.at(-1)!;
    if (name !== expected.tag.name) {
      fail(
        `${this.innermostOpen()} is not closed: expected \`${expected.endTag}\` but found \`</${name}>\`.`,
        start,
      );
    }
    return text.slice(start, close + 1);
  }

  private instruction(start: number): void {
    const { entities, sink } = this.reading;
    const { target, gap, data, end } = scanInstruction(this.text, start, entities.version, this.fail);
    this.moveTo(end);
    sink.instruction(target, gap, data, this.at(start));
  }

  private declaration(start: number): void {
    const { text } = this;
    if (text.startsWith("<!--", start)) this.comment(start);
    else if (text.startsWith("<![CDATA[", start)) this.cdata(start);
    else if (text.startsWith("<!DOCTYPE", start)) this.doctype(start);
    else this.fail("`<!` must begin `<!--`, `<![CDATA[` or `<!DOCTYPE`, in capitals.", start);
  }

  private comment(start: number): void {
    this.moveTo(scanComment(this.text, start, this.fail));
    this.reading.sink.comment(this.text.slice(start + 4, this.cursor - 3), this.at(start));
  }

  private cdata(start: number): void {
    if (this.isOutsideRoot) this.fail("A CDATA section is not allowed outside the root element.", start);
    const close = this.text.indexOf("]]>", start + 9);
    if (close < 0) this.fail("This CDATA section is never closed with `]]>`.", start);
    this.moveTo(close + 3);
    this.reading.sink.cdata(this.text.slice(start + 9, close), this.at(start));
  }

  /** Its syntax is the business of whoever reads the DTD. */
  private doctype(start: number): void {
    const raw = start === this.doctypeStart ? this.text.slice(start, doctypeEnd(this.text, start)) : "";
    if (!raw.endsWith(">"))
      this.fail("A document has one DOCTYPE, which ends with `>` and stands before the root element.", start);
    this.moveTo(start + raw.length);
    this.reading.sink.doctype(raw);
  }

  /** Sends the text and references from the cursor to `end`. */
  private characters(end: number): void {
    this.requireLegal(end);
    if (this.isOutsideRoot) {
      const stray = skipSpace(this.text, this.cursor, this.reading.entities.version);
      if (stray < end) this.fail("Text is not allowed outside the root element.", stray);
    }
    if (this.nextCdataEnd < this.cursor) this.nextCdataEnd = this.find("]]>", this.cursor);
    if (this.nextCdataEnd < end) this.fail("Text cannot contain `]]>`. Write `]]&gt;`.", this.nextCdataEnd);
    while (this.cursor < end) {
      if (this.nextAmpersand < this.cursor) this.nextAmpersand = this.find("&", this.cursor);
      if (this.nextAmpersand === this.cursor) this.reference();
      else this.literal(Math.min(end, this.nextAmpersand));
    }
  }

  private literal(end: number): void {
    const { sink } = this.reading;
    const raw = this.text.slice(this.cursor, end);
    const at = this.at(this.cursor);
    this.cursor = end;
    if (this.kind !== "internal" || !raw.includes("\r")) return sink.text(raw, at);
    // In replacement text a CR came from a reference, and must not be taken for a line end.
    for (const part of raw.split(/(\r)/)) {
      if (part === "\r") sink.character(part, "&#13;", at);
      else if (part) sink.text(part, at);
    }
  }

  private reference(): void {
    const { sink, entities } = this.reading;
    const start = this.cursor;
    const raw = referenceAt(this.text, start, this.fail);
    this.cursor += raw.length;
    const character = referencedCharacter(raw, entities.version, this.fail, start);
    if (character !== undefined) return sink.character(character, raw, this.at(start));

    const name = raw.slice(1, -1);
    const replacement = entities.resolve(name, this.fail, start);
    if (this.referenceOffset >= 0) return this.expand(raw, replacement, start);
    sink.startEntity(name, replacement.kind === "unavailable" ? replacement.message : undefined, start);
    this.expand(raw, replacement, start);
    sink.endEntity();
  }

  private expand(raw: string, replacement: Replacement, start: number): void {
    const at = this.at(start);
    switch (replacement.kind) {
      case "literal":
        return this.reading.sink.text(replacement.text, at);
      case "unavailable":
        return this.unavailable(replacement, start, false);
      case "internal": {
        const fail: Fail = (cause) => this.fail(`In the entity \`${raw}\`: ${cause}`, start);
        return new TextReader(this.reading, "internal", replacement.text, fail, at).read(0);
      }
      case "external": {
        const { text, url, start: contentStart } = replacement.file;
        return new TextReader(this.reading, "external", text, new Source(text, url).fail, at).read(
          contentStart,
        );
      }
    }
  }

  unavailable({ message, severity }: Unavailable, offset: number, isInTag = true): void {
    this.reading.sink.gap?.(message, this.at(offset), isInTag);
    if (!severity) return;
    this.unavailableCount++;
    const { source, problems } = this.reading;
    const problem = source.problem(this.at(offset), "unavailable-entity", message, severity);
    const last = problems.at(-1);
    if (last?.line !== problem.line || last.column !== problem.column || last.message !== message)
      problems.push(problem);
  }

  private innermostOpen(): string {
    const { open, openedAt } = this.reading;
    const element = `The element \`<${open.at(-1)!.tag.name}>\``;
    if (this.kind === "internal") return element;
    return `${element}, opened on line ${new Source(this.text).place(openedAt.at(-1)!).line},`;
  }
}
