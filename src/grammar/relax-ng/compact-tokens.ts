import { LineIndex } from "../../base/index.ts";
import { type Place, withoutIllegalCharacters } from "../../xml/index.ts";
import { GrammarError } from "../source.ts";
import { isSchemaName } from "./syntax.ts";

/**
 * A `name` has no prefix, a `prefixed` name has one, and `nsName` is `prefix:*`, with the prefix as its
 * text. A `keyword` becomes a `name` when a backslash precedes it.
 */
export interface Token {
  readonly kind: "name" | "keyword" | "prefixed" | "nsName" | "literal" | "documentation" | "symbol" | "end";
  readonly text: string;
  readonly offset: number;
}

const KEYWORDS = new Set(
  `attribute default datatypes div element empty external grammar include inherit list mixed namespace
   notAllowed parent start string text token`.split(/\s+/),
);

/** An escaped line end is data, not layout. These characters, illegal in a grammar, stand in for it. */
const STAND_INS: Record<string, string> = { "\n": "\x0e", "\r": "\x0f" };

const NAME = String.raw`[A-Za-z_\x80-\uffff][\w.\-\x80-\uffff]*`;
const TOKEN = new RegExp(
  [
    String.raw`[ \t\r\n]+`,
    String.raw`#[^\r\n]*`,
    `"""[^]*?"""|'''[^]*?'''|"(?!"")[^"\\r\\n]*"|'(?!'')[^'\\r\\n]*'`,
    String.raw`\\${NAME}|${NAME}(?::(?:\*|${NAME}))?`,
    String.raw`[|&]=|>>|[=(){}[\],&|?*+~-]`,
  ].join("|"),
  "y",
);

/** The tokens of a file in the compact syntax, and a cursor over them. */
export class Tokens {
  index = 0;
  private readonly tokens: Token[] = [];
  private readonly lines: LineIndex;
  /** From each of these offsets on, the source is this much longer than the unescaped text. */
  private readonly shifts: { from: number; by: number }[] = [];

  constructor(
    source: string,
    private readonly url: string,
  ) {
    this.lines = new LineIndex(source);
    const legal = withoutIllegalCharacters(source);
    if (legal.length < source.length) {
      const offset = source.split("").findIndex((unit, index) => unit !== legal[index]);
      throw new GrammarError("This character is not allowed in a grammar.", this.placeAt(offset));
    }
    this.scan(this.unescape(source));
  }

  get current(): Token {
    return this.peek(0);
  }

  get place(): Place {
    return this.placeAt(this.current.offset);
  }

  peek(ahead: number): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)]!;
  }

  /** Whether that token is this symbol or keyword. */
  is(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === "symbol" || token.kind === "keyword");
  }

  next(): Token {
    const token = this.current;
    this.index++;
    return token;
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.index++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(`\`${text}\``);
  }

  /** A name without a prefix, where a keyword will do too. */
  word(what: string): string {
    if (this.current.kind !== "name" && this.current.kind !== "keyword") this.expected(what);
    return this.next().text;
  }

  /** Quoted strings, joined by `~`. */
  literal(): string {
    let text = "";
    do {
      if (this.current.kind !== "literal") this.expected("a quoted string");
      text += this.next().text;
    } while (this.accept("~"));
    return text;
  }

  expected(what: string): never {
    const { kind, text } = this.current;
    const found = { end: "the end of the file", literal: "a quoted string", documentation: "a `##` comment" };
    return this.fail(`Expected ${what}, but found ${found[kind as keyof typeof found] ?? `\`${text}\``}.`);
  }

  fail(message: string, place = this.place): never {
    throw new GrammarError(message, place);
  }

  private placeAt(offset: number): Place {
    const shift = this.shifts.findLast(({ from }) => from <= offset)?.by ?? 0;
    return { url: this.url, ...this.lines.locate(offset + shift) };
  }

  private unescape(source: string): string {
    let by = 0;
    return source.replace(
      /\\x+\{(?:([0-9a-f]+)\})?/gi,
      (escape, digits: string | undefined, offset: number) => {
        if (escape.includes("X")) return escape;
        const codePoint = parseInt(digits ?? "0", 16);
        const character =
          codePoint <= 0x10ffff ? withoutIllegalCharacters(String.fromCodePoint(codePoint)) : "";
        if (!character)
          this.fail("This `\\x{…}` does not name a character of XML.", this.placeAt(offset - by));
        by += escape.length - character.length;
        this.shifts.push({ from: offset + escape.length - by, by });
        return STAND_INS[character] ?? character;
      },
    );
  }

  private scan(text: string): void {
    for (let offset = 0; offset < text.length;) {
      TOKEN.lastIndex = offset;
      if (!TOKEN.test(text)) {
        const isQuote = `"'`.includes(text[offset]!);
        const message = isQuote ? "This string is never closed." : `\`${text[offset]}\` cannot stand here.`;
        this.fail(message, this.placeAt(offset));
      }
      const token = this.classify(text.slice(offset, TOKEN.lastIndex), offset);
      if (token) this.tokens.push(token);
      offset = TOKEN.lastIndex;
    }
    this.tokens.push({ kind: "end", text: "", offset: text.length });
  }

  private classify(text: string, offset: number): Token | undefined {
    const first = text[0]!;
    if (first <= " ") return undefined;
    if (first === "#") {
      if (text[1] !== "#") return undefined;
      return { kind: "documentation", text: restoreLineEnds(text.replace(/^#+ ?/, "")), offset };
    }
    if (first === '"' || first === "'") {
      const quotes = text.length >= 6 && text[1] === first ? 3 : 1;
      return { kind: "literal", text: restoreLineEnds(text.slice(quotes, -quotes)), offset };
    }
    if ("|&>=(){}[],?*+~-".includes(first)) return { kind: "symbol", text, offset };
    if (KEYWORDS.has(text)) return { kind: "keyword", text, offset };
    const isWildcard = text.endsWith("*");
    const name = text.slice(first === "\\" ? 1 : 0, isWildcard ? -2 : undefined);
    if (!isSchemaName(name))
      this.fail(
        `\`${name}\` is not a name.${name.includes("\u00a0") ? " It has a no-break space." : ""}`,
        this.placeAt(offset),
      );
    return { kind: isWildcard ? "nsName" : name.includes(":") ? "prefixed" : "name", text: name, offset };
  }
}

function restoreLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n").replaceAll("\x0e", "\n").replaceAll("\x0f", "\r");
}
