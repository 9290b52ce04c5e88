/**
 * saxes checks the syntax and says where each piece of markup ends. It reports only normalised
 * content, so the events are cut from the source instead: markup runs from the next `<` to the
 * parser's position, and what lies before that `<` is text and references. An entity with markup
 * gets a parser of its own, which is also what keeps its elements balanced.
 *
 * Most of a book needs no parser, so saxes is spared the text between markup, and each start tag that
 * is plainly sound or that it has passed before, with its end tag. What it does see is still balanced.
 */
import { SaxesParser } from "saxes";
import { atOnce, type Progressing } from "../base/index.ts";
import {
  findIllegalCharacter,
  illegalCharacterCause,
  nameAt,
  skipSpace,
  type XmlVersion,
} from "./characters.ts";
import type { Entities, Replacement, Reporter, Unavailable } from "./entities.ts";
import { type Fail, LIMITS, type Problem, REFUSALS, Source } from "./errors.ts";
import type { NamespaceScope, StartTag, XmlSink } from "./events.ts";
import { doctypeEnd, referenceAt, referencedCharacter, scanComment, scanInstruction } from "./markup.ts";
import { resolveStartTag, scanStartTag } from "./start-tag.ts";

/** A scope, with the start tags met in it by their raw text. */
interface Context {
  readonly scope: NamespaceScope;
  readonly tags: Map<string, InternedTag>;
}

interface InternedTag {
  readonly tag: StartTag;
  readonly inside: Context;
  readonly endTag: string;
}

/** What a document's text and its entities share. */
export interface Reading {
  readonly source: Source;
  readonly sink: XmlSink;
  readonly entities: Entities;
  readonly problems: Problem[];
  readonly outermost: Context;
  readonly open: InternedTag[];
  /** The offset of each open element's start tag, in the text that holds it. */
  readonly openedAt: number[];
}

/** V8 makes a slice point into its source, so a tag that a grammar remembers would keep a closed book in memory. */
const copied = (slice: string): string => ` ${slice}`.slice(1);

const SLASH = 0x2f;
/** ASCII names, and values in double quotes with no reference in them. */
const PLAIN_START_TAG = /^<[A-Za-z][\w.:-]*(?:[ \t\r\n]+[A-Za-z][\w.:-]*="[^"<&]*")*\/?>$/;

/** Reads one text: the document, a fragment, or an entity's replacement text. */
export class TextReader implements Reporter {
  private readonly baseDepth: number;
  /** Everything before it has been sent to the sink. */
  private cursor = 0;
  // The next `&` and `]]>`, remembered so that each stretch of text is searched once.
  private nextAmpersand = -1;
  private nextCdataEnd = -1;
  private readonly firstIllegal: number;
  /** For each element that this text has open, whether saxes was spared its start tag. */
  private readonly wasFamiliar: boolean[] = [];
  private rootName: string | undefined;
  private unavailableCount = 0;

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
    this.firstIllegal = kind === "internal" ? -1 : findIllegalCharacter(text, reading.entities.version);
  }

  read(start: number): void {
    atOnce(this.readInSlices(start, Infinity));
  }

  *readInSlices(start: number, sliceLength: number, doctypeStart?: number): Progressing<void> {
    const { text } = this;
    this.cursor = start;
    if (this.kind !== "internal" || text.includes("<")) yield* this.tokenize(sliceLength, doctypeStart);
    this.characters(text.length);
  }

  private *tokenize(sliceLength: number, doctypeStart: number | undefined): Progressing<void> {
    const { text } = this;
    const parser = this.tokenizer();
    if (this.kind === "document") parser.feed(0, this.cursor);
    if (doctypeStart !== undefined) {
      // saxes 6 can misjudge where an instruction in the internal subset ends, so it sees `<!DOCTYPE>`.
      parser.feed(this.cursor, doctypeStart + "<!DOCTYPE".length);
      this.feedMarkup(parser, doctypeEnd(text, doctypeStart) - 1);
    }
    while (this.readUntil(parser, this.cursor + sliceLength)) yield this.cursor / text.length;
    parser.close();
    if (this.reading.open.length > this.baseDepth) this.explain("unclosed tag.", text.length);
  }

  private tokenizer(): Tokenizer {
    const parser: Tokenizer = new Tokenizer(
      this.text,
      this.kind !== "document",
      this.reading.entities.version,
      (message, offset) => this.explain(message, offset),
    );
    parser.on("opentag", () => this.startTag(parser.offset));
    parser.on("closetag", (tag) => this.endTag(parser.offset, tag.isSelfClosing));
    parser.on("comment", () => this.comment());
    parser.on("processinginstruction", () => this.instruction());
    parser.on("cdata", () => this.cdata(parser.offset));
    parser.on("doctype", () => this.doctype(parser.offset));
    return parser;
  }

  /** Says whether any text is left. */
  private readUntil(parser: Tokenizer, pause: number): boolean {
    const { length } = this.text;
    while (this.cursor < length && parser.fedTo < length) {
      if (this.cursor > pause) return true;
      if (this.isOutsideRoot) this.feedMarkup(parser, this.cursor);
      else if (this.reachMarkup() < length && !this.readFamiliarTag()) this.feedMarkup(parser, this.cursor);
    }
    return false;
  }

  /** Lets saxes read until it reports the end of some markup. */
  private feedMarkup(parser: Tokenizer, from: number): void {
    do {
      parser.feed(from, this.afterNextBracket(from));
      from = parser.fedTo;
    } while (this.cursor < from && from < this.text.length);
  }

  /** Reads a start tag that saxes need not see, or the end tag of one. Says whether one is here. */
  private readFamiliarTag(): boolean {
    const { text, cursor } = this;
    const end = this.afterNextBracket(cursor);
    if (text.charCodeAt(cursor + 1) === SLASH) {
      if (!this.wasFamiliar.at(-1)) return false;
      this.endTag(end, false);
      return true;
    }
    const raw = text.slice(cursor, end);
    const interned = this.context.tags.get(raw) ?? this.plainTag(raw, end);
    if (!interned) return false;
    this.enter(interned, end, true);
    if (text.charCodeAt(end - 2) === SLASH) this.endTag(end, true);
    return true;
  }

  private plainTag(raw: string, end: number): InternedTag | undefined {
    const isLegal = this.firstIllegal < 0 || this.firstIllegal >= end;
    return isLegal && PLAIN_START_TAG.test(raw) ? this.intern(raw, this.cursor, this.context) : undefined;
  }

  private afterNextBracket(from: number): number {
    return this.text.indexOf(">", from) + 1 || this.text.length;
  }

  private get context(): Context {
    const { open, outermost } = this.reading;
    return open.length > 0 ? open[open.length - 1]!.inside : outermost;
  }

  private at(offset: number): number {
    return this.referenceOffset < 0 ? offset : this.referenceOffset;
  }

  private get isOutsideRoot(): boolean {
    return this.reading.open.length === 0 && this.kind === "document";
  }

  private find(needle: string, from: number): number {
    const found = this.text.indexOf(needle, from);
    return found < 0 ? this.text.length : found;
  }

  /** Sends the text before the next markup, and returns where that starts. */
  private reachMarkup(): number {
    if (this.text.charCodeAt(this.cursor) !== 0x3c) this.characters(this.find("<", this.cursor));
    return this.cursor;
  }

  private startTag(end: number): void {
    const start = this.reachMarkup();
    const { context } = this;
    const raw = this.text.slice(start, end);
    if (this.isOutsideRoot) this.enterRoot(start);
    this.enter(context.tags.get(raw) ?? this.intern(raw, start, context), end, false);
  }

  private enter(interned: InternedTag, end: number, isFamiliar: boolean): void {
    const start = this.cursor;
    const { open, openedAt, sink } = this.reading;
    if (open.length === LIMITS.nesting) this.fail(REFUSALS.nesting, start);
    open.push(interned);
    openedAt.push(start);
    this.wasFamiliar.push(isFamiliar);
    this.cursor = end;
    sink.startElement(interned.tag, interned.inside.scope, this.at(start));
  }

  private enterRoot(start: number): void {
    if (this.rootName !== undefined) {
      this.fail(`A document has only one root element, and \`<${this.rootName}>\` has already ended.`, start);
    }
    this.rootName = nameAt(this.text, start + 1);
    this.reading.entities.admit(this.text, start, this.fail);
  }

  private intern(raw: string, start: number, context: Context): InternedTag {
    const { entities } = this.reading;
    const unavailableBefore = this.unavailableCount;
    const written = scanStartTag(this.text, start, entities, this);
    const attributes = written.attributes.map((each) => ({
      ...each,
      name: copied(each.name),
      value: copied(each.value),
    }));
    const own = { ...written, name: copied(written.name), attributes };
    const { tag, scope } = resolveStartTag(own, copied(raw), context.scope, entities, this.fail);
    const inside = scope === context.scope ? context : { scope, tags: new Map() };
    const interned = { tag, inside, endTag: `</${tag.name}>` };
    // A tag with a problem is read again each time, so that each place is reported.
    if (this.unavailableCount === unavailableBefore) context.tags.set(raw, interned);
    return interned;
  }

  private endTag(end: number, isSelfClosing: boolean): void {
    const { open, openedAt, sink } = this.reading;
    const start = isSelfClosing ? end : this.reachMarkup();
    let raw = isSelfClosing ? "" : open[open.length - 1]!.endTag;
    if (!this.text.startsWith(raw, start)) {
      this.checkEndTag(start);
      raw = this.text.slice(start, end);
    }
    open.pop();
    openedAt.pop();
    this.wasFamiliar.pop();
    this.cursor = end;
    sink.endElement(raw, this.at(start));
  }

  private comment(): void {
    const start = this.reachMarkup();
    this.cursor = scanComment(this.text, start, this.fail);
    this.reading.sink.comment(this.text.slice(start + 4, this.cursor - 3), this.at(start));
  }

  private instruction(): void {
    const start = this.reachMarkup();
    const { target, gap, data, end } = scanInstruction(
      this.text,
      start,
      this.reading.entities.version,
      this.fail,
    );
    this.cursor = end;
    this.reading.sink.instruction(target, gap, data, this.at(start));
  }

  private cdata(end: number): void {
    const start = this.reachMarkup();
    this.cursor = end;
    this.reading.sink.cdata(this.text.slice(start + 9, end - 3), this.at(start));
  }

  private doctype(end: number): void {
    const start = this.reachMarkup();
    const raw = this.text.slice(start, end);
    const illegal = findIllegalCharacter(raw, this.reading.entities.version);
    if (illegal >= 0) this.fail(illegalCharacterCause(raw, illegal), start + illegal);
    this.cursor = end;
    this.reading.sink.doctype(raw);
  }

  /** Sends the text and references from the cursor to `end`. */
  private characters(end: number): void {
    if (this.firstIllegal >= 0 && this.firstIllegal < end) this.refuseIllegal();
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

  private refuseIllegal(): never {
    return this.fail(illegalCharacterCause(this.text, this.firstIllegal), this.firstIllegal);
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

  /**
   * saxes notices some faults long after their cause (a bare `&`, at the next `;`) and words them
   * for programmers. So read again from the last good place, and name the first thing wrong.
   */
  private explain(message: string, position: number): void {
    const { text, fail } = this;
    const { entities, open } = this.reading;
    if (message === "disallowed character." && text[position - 1] !== "<") {
      if (this.kind === "internal") return;
      this.refuseIllegal();
    }
    const start = this.reachMarkup();
    if (start === text.length) {
      if (open.length > this.baseDepth)
        fail(`${this.innermostOpen()} is never closed.`, this.reading.openedAt.at(-1)!);
      fail("The document has no root element.", start);
    }
    if (text.startsWith("</", start)) this.checkEndTag(start);
    else if (text.startsWith("<?", start)) scanInstruction(text, start, entities.version, fail);
    else if (text.startsWith("<!", start)) this.checkDeclaration(start);
    else {
      if (this.isOutsideRoot && nameAt(text, start + 1)) this.enterRoot(start);
      this.intern("", start, this.context);
    }
    fail(`This markup is not well-formed: ${message}`, start);
  }

  private checkDeclaration(start: number): void {
    const { text, fail } = this;
    if (text.startsWith("<!--", start)) {
      scanComment(text, start, fail);
    } else if (text.startsWith("<![CDATA[", start)) {
      if (this.isOutsideRoot) fail("A CDATA section is not allowed outside the root element.", start);
      fail("This CDATA section is never closed with `]]>`.", start);
    } else if (text.startsWith("<!DOCTYPE", start)) {
      fail("A document has one DOCTYPE, which ends with `>` and stands before the root element.", start);
    } else {
      fail("`<!` must begin `<!--`, `<![CDATA[` or `<!DOCTYPE`, in capitals.", start);
    }
  }

  private checkEndTag(start: number): void {
    const { text, fail } = this;
    const { open, entities } = this.reading;
    const name = nameAt(text, start + 2);
    if (!name) fail("An end tag needs the element's name right after `</`.", start);
    if (text[skipSpace(text, start + 2 + name.length, entities.version)] !== ">") {
      fail(`The end tag \`</${name}\` needs \`>\` after its name.`, start);
    }
    if (open.length === this.baseDepth) fail(`\`</${name}>\` has no start tag.`, start);
    const expected = open.at(-1)!;
    if (name === expected.tag.name) return;
    fail(
      `${this.innermostOpen()} is not closed: expected \`${expected.endTag}\` but found \`</${name}>\`.`,
      start,
    );
  }

  private innermostOpen(): string {
    const { open, openedAt } = this.reading;
    const element = `The element \`<${open.at(-1)!.tag.name}>\``;
    if (this.kind === "internal") return element;
    return `${element}, opened on line ${new Source(this.text).place(openedAt.at(-1)!).line},`;
  }
}

/** saxes, reading chosen stretches of one text. */
class Tokenizer extends SaxesParser {
  /** Where the last stretch ended. */
  fedTo = 0;
  private withheld = 0;

  constructor(
    private readonly whole: string,
    fragment: boolean,
    version: XmlVersion,
    private readonly onFault: (message: string, offset: number) => void,
  ) {
    super({ fragment, position: false, defaultXMLVersion: version, forceXMLVersion: true });
  }

  /** During an event, how far the whole text has been read. */
  get offset(): number {
    return this.withheld + this.position;
  }

  feed(from: number, to: number): void {
    this.withheld += from - this.fedTo;
    this.fedTo = to;
    this.write(this.whole.slice(from, to));
  }

  /** Hands over faults as plain strings: an `Error` for each entity that saxes does not know would be slow. */
  override fail(message: string): this {
    if (message !== "undefined entity.") this.onFault(message, this.offset);
    return this;
  }
}
