import { matchAt, NAME, nameAt, normalizeLineEnds, skipSpace, type XmlVersion } from "../characters.ts";
import { type Fail, LIMITS, type Place, REFUSALS, Source, XmlError } from "../errors.ts";
import { referenceAt, referencedCharacter } from "../markup.ts";
import type { EntityDeclaration, EntityFile } from "./declarations.ts";

/** One text on the stack of open parameter entities. Immutable, so a place to return to is a frame and an offset. */
export interface Frame {
  readonly text: string;
  /** Absent for the replacement text of an internal entity. */
  readonly source?: Source;
  readonly reference?: { readonly name: string; readonly frame: Frame; readonly start: number };
  /** Outside the document itself, where references may stand inside declarations. */
  readonly isExternal: boolean;
  /** Opened between declarations, so it must hold whole ones. */
  readonly isSelfContained: boolean;
}

export interface ParameterEntities {
  /** Undefined if the entity is not declared or its file is missing. May throw, to have a file fetched. */
  replacement(name: string, place: () => Place): EntityDeclaration["value"] | EntityFile;
}

/** A fault that no recovery may pass over. */
export class ExpansionError extends XmlError {}

const PARAMETER_REFERENCE = new RegExp(`%${NAME};`, "y");

/** Each reference costs at least this much, so that a flood of tiny entities is refused as promptly as large ones. */
const MINIMUM_CHARGE = 32;

/** The tokens of a DTD, with parameter entities opened and closed as they come. */
export class DtdInput {
  frame!: Frame;
  offset = 0;
  private expanded = 0;

  constructor(
    private readonly entities: ParameterEntities,
    private readonly version: XmlVersion,
  ) {}

  open(source: Source, offset: number, isExternal: boolean): void {
    this.frame = { text: source.text, source, isExternal, isSelfContained: true };
    this.offset = offset;
  }

  get atEnd(): boolean {
    return this.offset >= this.frame.text.length;
  }

  /** Inside an internal entity, the place of the reference to it. */
  place(offset = this.offset): Place {
    let { frame } = this;
    while (!frame.source) ({ frame, start: offset } = frame.reference!);
    return frame.source.place(offset);
  }

  readonly fail: Fail = (cause, offset) => {
    const { source, reference } = this.frame;
    throw new XmlError(
      source ? cause : `In the entity \`%${reference!.name};\`: ${cause}`,
      this.place(offset),
    );
  };

  expected(what: string): never {
    const word = matchAt(/\S{1,20}/y, this.frame.text, this.offset);
    const found = this.sees("\u00a0") ? "a no-break space" : word && `\`${word}\``;
    return this.fail(`The DTD needs ${what} here${found && `, not ${found}`}.`, this.offset);
  }

  sees(token: string): boolean {
    return this.frame.text.startsWith(token, this.offset);
  }

  accept(token: string): boolean {
    if (!this.sees(token)) return false;
    this.offset += token.length;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.expected(`\`${token}\``);
  }

  /** What the sticky pattern matches here, or "". */
  match(pattern: RegExp): string {
    const token = matchAt(pattern, this.frame.text, this.offset);
    this.offset += token.length;
    return token;
  }

  name(what: string): string {
    const name = nameAt(this.frame.text, this.offset) || this.expected(what);
    this.offset += name.length;
    return name;
  }

  get seesQuote(): boolean {
    return this.sees('"') || this.sees("'");
  }

  /** The text between a pair of quotes, with its line ends normalised. */
  literal(what: string): string {
    if (!this.seesQuote) this.expected(`${what} in quotes`);
    const { text, source } = this.frame;
    const close = text.indexOf(text[this.offset]!, this.offset + 1);
    if (close < 0) this.fail("This quote is never closed.", this.offset);
    const literal = text.slice(this.offset + 1, close);
    this.offset = close + 1;
    return source ? normalizeLineEnds(literal, this.version) : literal;
  }

  /** Skips whitespace and the edges of parameter entities, and says whether there were any. */
  skipSpace(where: "inside" | "between" = "inside"): boolean {
    for (let skipped = false; ; skipped = true) {
      const before = this.offset;
      const { text, reference, isSelfContained, isExternal } = this.frame;
      this.offset = skipSpace(text, before, this.version);
      if (this.atEnd && reference && !isSelfContained) {
        this.close();
        continue;
      }
      const raw = text[this.offset] === "%" ? matchAt(PARAMETER_REFERENCE, text, this.offset) : "";
      if (!raw) return skipped || this.offset > before;
      if (where === "inside" && !isExternal) this.refuseInInternalSubset(raw, this.offset);
      if (!this.enter(raw.slice(1, -1), this.offset, where === "between")) this.offset += raw.length;
    }
  }

  requireSpace(): void {
    if (!this.skipSpace()) this.expected("a space");
  }

  /** Returns to just after the reference that opened the current entity. */
  close(): void {
    const { frame, start, name } = this.frame.reference!;
    this.frame = frame;
    this.offset = start + name.length + 2;
  }

  /** Reads an entity's quoted value, and gives its replacement text. */
  entityValue(): string {
    const start = this.offset;
    const literal = this.literal("a value");
    const end = this.offset;
    const value = this.expandLiteral(literal, start);
    this.offset = end;
    return value;
  }

  private expandLiteral(literal: string, at: number): string {
    const fail: Fail = (cause) => this.fail(cause, at);
    let value = "";
    let cursor = 0;
    for (const { index, 0: delimiter } of literal.matchAll(/[%&]/g)) {
      const raw =
        delimiter === "&" ? referenceAt(literal, index, fail) : matchAt(PARAMETER_REFERENCE, literal, index);
      if (!raw) fail("A bare `%` is not allowed in an entity's value. Write `&#37;`.", at);
      value += literal.slice(cursor, index);
      if (delimiter === "%") value += this.includeInLiteral(raw, at);
      else value += raw[1] === "#" ? referencedCharacter(raw, this.version, fail, at) : raw;
      cursor = index + raw.length;
    }
    return value + literal.slice(cursor);
  }

  private includeInLiteral(raw: string, at: number): string {
    if (!this.frame.isExternal) this.refuseInInternalSubset(raw, at);
    if (!this.enter(raw.slice(1, -1), at, false)) return "";
    const { text, source } = this.frame;
    const value = this.expandLiteral(
      source ? normalizeLineEnds(text.slice(this.offset), this.version) : text,
      this.offset,
    );
    this.close();
    return value;
  }

  private refuseInInternalSubset(raw: string, at: number): never {
    return this.fail(`In the DOCTYPE, \`${raw}\` may stand between declarations but not inside one.`, at);
  }

  /** Opens the entity referred to at `start`, if it has content. */
  private enter(name: string, start: number, isSelfContained: boolean): boolean {
    const replacement = this.entities.replacement(name, () => this.place(start));
    if (replacement === undefined) return false;
    const file = typeof replacement === "string" ? undefined : replacement;
    const text = typeof replacement === "string" ? replacement : replacement.text;
    const refusal = this.refusal(name, text);
    if (refusal) throw new ExpansionError(refusal, this.place(start));
    this.frame = {
      text,
      source: file && new Source(text, file.url),
      reference: { name, frame: this.frame, start },
      isExternal: this.frame.isExternal || file !== undefined,
      isSelfContained,
    };
    this.offset = file?.start ?? 0;
    return true;
  }

  private refusal(name: string, text: string): string | undefined {
    let depth = 1;
    for (let open = this.frame.reference; open; open = open.frame.reference, depth++) {
      if (open.name === name) return `The entity \`%${name};\` refers to itself.`;
    }
    if (depth > LIMITS.entityDepth) return REFUSALS.entityDepth;
    this.expanded += Math.max(text.length, MINIMUM_CHARGE);
    return this.expanded > LIMITS.entityExpansion ? REFUSALS.entityExpansion : undefined;
  }
}
