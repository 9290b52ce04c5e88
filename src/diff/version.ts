/**
 * One version of a file as a row of tokens: words, tags and instructions. The whitespace between two tokens
 * is their *gap*. It is no token, so reflowing a paragraph changes none, and every byte of the file is
 * still in one token or one gap. Where whitespace is content, as in a code block, it is tokens too.
 *
 * A book has millions of tokens, so each is an index into columns of numbers.
 */
import { firstIndexWhere } from "../base/index.ts";

export const Kind = {
  word: 0,
  /** Punctuation, a symbol or an entity reference. */
  sign: 1,
  /** Spaces or one line end, where whitespace is content. */
  blank: 2,
  /** Comments and CDATA sections have a start and an end too, with words between. */
  start: 3,
  /** Has no characters after `<a/>`. */
  end: 4,
  instruction: 5,
  /** Review markup. */
  marker: 6,
  /** The XML declaration, or a piece of the DOCTYPE. */
  declaration: 7,
} as const;

/** What a start and its end bound. */
export const Role = { inline: 0, cdata: 1, comment: 2, block: 3, table: 4, row: 5, cell: 6 } as const;

/** Facts about a gap, as bits. */
export const Gap = {
  spaced: 1,
  /** It borders a block, so nobody sees whether it has whitespace. */
  layout: 2,
  /** It lies where whitespace is content. */
  preserved: 4,
} as const;

/** From one token up to, but without, another. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export const NONE = -1;

export interface Columns {
  readonly kinds: Uint8Array;
  readonly roles: Uint8Array;
  /** Of the gap before each token, and of the one after the last. */
  readonly gaps: Uint8Array;
  /** Offsets in the text. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** A hash of what the token means, however it is spelt. An end has that of its whole element. */
  readonly keys: Float64Array;
  /** The other tag of an element, or the other marker of a range. */
  readonly mates: Int32Array;
  /** The start of the element around it. */
  readonly parents: Int32Array;
}

export interface Outline {
  readonly length: number;
  /** The first token after the XML declaration and the DOCTYPE. */
  readonly bodyStart: number;
  /** False for the content of an entity, which may have any number of roots. */
  readonly isDocument: boolean;
  /** By the start that has the id. */
  readonly ids: ReadonlyMap<number, string>;
  /** The starts of the elements that show reused content in place of their own. */
  readonly replaced: ReadonlySet<number>;
  readonly markers: readonly number[];
}

export class Version {
  readonly length: number;
  readonly kinds: Uint8Array;
  readonly roles: Uint8Array;
  readonly gaps: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly keys: Float64Array;
  readonly mates: Int32Array;
  readonly parents: Int32Array;
  /** By the key of a start. */
  private readonly names = new Map<number, string>();

  constructor(
    readonly text: string,
    columns: Columns,
    readonly outline: Outline,
  ) {
    this.length = outline.length;
    this.kinds = columns.kinds.subarray(0, outline.length + 1);
    this.roles = columns.roles;
    this.gaps = columns.gaps;
    this.starts = columns.starts;
    this.ends = columns.ends;
    this.keys = columns.keys;
    this.mates = columns.mates;
    this.parents = columns.parents;
  }

  get whole(): Span {
    return { from: 0, to: this.length };
  }

  isStart(token: number): boolean {
    return this.kinds[token] === Kind.start;
  }

  isEnd(token: number): boolean {
    return this.kinds[token] === Kind.end;
  }

  isTag(token: number): boolean {
    return this.isStart(token) || this.isEnd(token);
  }

  isText(token: number): boolean {
    return this.kinds[token]! <= Kind.blank;
  }

  /** Whether it is a tag of an element that takes lines of its own. */
  isBlock(token: number): boolean {
    return this.roles[token]! >= Role.block;
  }

  /** Whether it bounds a comment or a CDATA section, in which no markup can stand. */
  isRaw(token: number): boolean {
    return this.roles[token] === Role.cdata || this.roles[token] === Role.comment;
  }

  /** Whether it is the end that `<a/>` does not spell. */
  isImplied(token: number): boolean {
    return this.isEnd(token) && this.starts[token] === this.ends[token];
  }

  /** The token after a *node*, which is a whole element or else one token. */
  after(node: number): number {
    return (this.isStart(node) ? this.mates[node]! : node) + 1;
  }

  /** The first start from a token on, or `length`. It passes over text far faster than a loop does. */
  nextStart(from: number): number {
    const found = this.kinds.indexOf(Kind.start, from);
    return found < 0 ? this.length : found;
  }

  spanOf(node: number): Span {
    return { from: node, to: this.after(node) };
  }

  inside(start: number): Span {
    return { from: start + 1, to: this.mates[start]! };
  }

  /** The nodes that lie wholly in a span. A tag whose mate is outside stands for itself. */
  nodesIn({ from, to }: Span): number[] {
    const nodes: number[] = [];
    for (let token = from; token < to; token = this.after(token) <= to ? this.after(token) : token + 1)
      nodes.push(token);
    return nodes;
  }

  /** A hash of the whole node. */
  digestOf(node: number): number {
    return this.keys[this.after(node) - 1]!;
  }

  /** The start of the nearest element with this role that holds the token, or that the token starts. */
  closest(token: number, role: number): number {
    let element = token;
    while (element !== NONE && this.roles[element] !== role) element = this.parents[element]!;
    return this.isEnd(element) ? this.mates[element]! : element;
  }

  countWords({ from, to }: Span): number {
    let count = 0;
    for (let token = from; token < to; token++) if (this.kinds[token] === Kind.word) count++;
    return count;
  }

  raw(token: number): string {
    return this.text.slice(this.starts[token], this.ends[token]);
  }

  /** Without the gaps around it. */
  source({ from, to }: Span): string {
    return from < to ? this.text.slice(this.starts[from], this.ends[to - 1]) : "";
  }

  /** The offset at which the gap before a token starts. */
  gapStart(token: number): number {
    return token === 0 ? 0 : this.ends[token - 1]!;
  }

  gapBefore(token: number): string {
    return this.text.slice(this.gapStart(token), this.starts[token]);
  }

  isSpaced(token: number): boolean {
    return (this.gaps[token]! & Gap.spaced) !== 0;
  }

  isLayout(token: number): boolean {
    return (this.gaps[token]! & Gap.layout) !== 0;
  }

  /** The first token that ends after an offset. */
  tokenAt(offset: number): number {
    return firstIndexWhere(this.length - 1, (token) => this.ends[token]! > offset);
  }

  /** The name in a tag; `#comment` or `#cdata` for those. */
  nameOf(tag: number): string {
    if (this.isRaw(tag)) return this.roles[tag] === Role.comment ? "#comment" : "#cdata";
    const start = this.isEnd(tag) ? this.mates[tag]! : tag;
    let name = this.names.get(this.keys[start]!);
    if (name === undefined) {
      name = /<([^?\s/>][^\s/>]*)/.exec(withoutChanges(this.raw(start)))![1]!;
      this.names.set(this.keys[start]!, name);
    }
    return name;
  }
}

/** The instruction that records an element's changed attributes is part of its start. This is the tag alone. */
export const withoutChanges = (start: string): string =>
  start.startsWith("<?") ? start.slice(start.indexOf("?>") + 2).trimStart() : start;

/** Whether one gap has a space that a reader would see, and the other has none. */
export const differsInSpacing = (one: Version, token: number, other: Version, otherToken: number): boolean =>
  one.isSpaced(token) !== other.isSpaced(otherToken) && !one.isLayout(token) && !other.isLayout(otherToken);
