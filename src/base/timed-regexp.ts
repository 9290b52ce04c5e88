/**
 * A regular expression that keeps to the time limit. The built-in engine cannot be stopped while it
 * backtracks, and the linear ones have no lookaround or back references. So the built-in engine checks
 * the syntax and matches single characters, and the backtracking is done here, after ECMA-262's
 * "Pattern Semantics": each piece is a matcher that is told how to go on.
 */
import { exceed, tick } from "./time-limit.ts";

/** Says whether the rest of the pattern matches from an offset. */
type Next = (at: number) => boolean;
type Matcher = (at: number, next: Next) => boolean;

const TOKEN = String.raw`\[(?:\\[^]|[^\]\\])*\]|\\(?:[1-9]\d*|k<[^>]+>|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|[^])|\((?:\?(?:<?[=!]|<[^>]+>|:))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|[^]`;
const TOKENS = {
  plain: new RegExp(TOKEN, "g"),
  unicode: new RegExp(String.raw`\\[pPu]\{[^}]*\}|${TOKEN}`, "gu"),
};

/** The pieces of a pattern: characters, escapes, classes, quantifiers, and the openings and ends of groups. */
export const patternTokens = ({ source, unicode }: RegExp): string[] =>
  source.match(unicode ? TOKENS.unicode : TOKENS.plain)!;

const QUANTIFIER = /^(?:([*+?])|\{(\d+)(,?)(\d*)\})(\??)$/;
const STEPS_PER_TICK = 1024;

/** `test`, `replace`, `match` and the like all go through `exec`. Call them within `withinTimeLimit`. */
export class TimedRegExp extends RegExp {
  #pattern: Pattern | undefined;

  override exec(text: string): RegExpExecArray | null {
    const pattern = (this.#pattern ??= new Pattern(this));
    const resumes = this.global || this.sticky;
    for (let at = resumes ? this.lastIndex : 0; at <= text.length; at++) {
      const match = pattern.matchAt(text, at);
      if (match && resumes) this.lastIndex = at + match[0].length;
      if (match) return match;
      if (this.sticky) break;
      if (this.unicode && text.codePointAt(at)! > 0xffff) at++;
    }
    this.lastIndex = 0;
    return null;
  }
}

class Pattern {
  private readonly tokens: string[];
  private readonly flags: string;
  private readonly names = new Map<string, number>();
  private readonly whole: Matcher;
  private read = 0;
  private groupCount = 0;
  private steps = 0;
  private text = "";
  private captures: (string | undefined)[] = [];

  constructor(expression: RegExp) {
    this.tokens = patternTokens(expression);
    this.flags = `${expression.flags.replace(/[gy]/g, "")}y`;
    this.whole = this.capturing(0, this.choice());
  }

  matchAt(text: string, index: number): RegExpExecArray | null {
    this.text = text;
    this.captures = new Array(this.groupCount + 1).fill(undefined);
    try {
      if (!this.whole(index, () => true)) return null;
    } catch (error) {
      // Firefox calls a full stack an InternalError.
      if (!/^(Range|Internal)Error/.test(String(error))) throw error;
      exceed("it repeats a group past the limit on memory");
    }
    const named = [...this.names].map(([name, number]) => [name, this.captures[number]]);
    const groups = named.length > 0 ? Object.fromEntries(named) : undefined;
    return Object.assign(this.captures, { index, input: text, groups }) as RegExpExecArray;
  }

  private step(): void {
    if (++this.steps % STEPS_PER_TICK === 0) tick();
  }

  /** Reads up to the end of a group, and past it. */
  private choice(): Matcher {
    const branches = [this.sequence()];
    while (this.tokens[this.read++] === "|") branches.push(this.sequence());
    return (at, next) => {
      this.step();
      return branches.some((branch) => branch(at, next));
    };
  }

  private sequence(): Matcher {
    const terms: Matcher[] = [];
    while (!/^[|)]$/.test(this.tokens[this.read] ?? ")")) terms.push(this.term());
    return terms.reduceRight(
      (rest, term) => (at, next) => term(at, (after) => rest(after, next)),
      (at, next) => next(at),
    );
  }

  private term(): Matcher {
    const token = this.tokens[this.read++]!;
    const firstGroup = this.groupCount + 1;
    const simple = /^(\(|\\[1-9]|\\k<)/.test(token) ? undefined : this.simple(token);
    const atom: Matcher = simple
      ? (at, next) => (at = simple(at)) >= 0 && next(at)
      : token[0] === "("
        ? this.group(token)
        : this.backReference(token);
    const [quantifier, sign, least, comma, most, lazy] = QUANTIFIER.exec(this.tokens[this.read] ?? "") ?? [];
    if (!quantifier) return atom;
    this.read++;
    const min = sign ? Number(sign === "+") : Number(least);
    const max = sign === "?" ? 1 : sign || (comma && !most) ? Infinity : Number(most || least);
    return simple
      ? this.run(simple, min, max, !lazy)
      : this.repetition(atom, min, max, !lazy, [firstGroup, this.groupCount + 1]);
  }

  /** A character, a class or an anchor. Gives the offset after it, or -1. */
  private simple(token: string): (at: number) => number {
    const native = new RegExp(token, this.flags);
    return (at) => {
      this.step();
      native.lastIndex = at;
      return native.test(this.text) ? native.lastIndex : -1;
    };
  }

  /** Repeats one character in a loop, so that a long text does not fill the stack. */
  private run(character: (at: number) => number, min: number, max: number, isGreedy: boolean): Matcher {
    return (start, next) => {
      const ends: number[] = [];
      for (let at = start, count = 0; at >= 0 && count <= max; at = character(at), count++) {
        if (count < min) continue;
        if (isGreedy) ends.push(at);
        else if (next(at)) return true;
      }
      return ends.findLastIndex((end) => next(end)) >= 0;
    };
  }

  /** Each turn starts with the groups inside it unset, and one past `min` must not be empty. */
  private repetition(atom: Matcher, min: number, max: number, isGreedy: boolean, inner: number[]): Matcher {
    const from = (count: number, at: number, next: Next): boolean => {
      const again = (): boolean =>
        count < max &&
        this.attempt(() => {
          this.captures.fill(undefined, ...inner);
          return atom(at, (after) => (after > at || count < min) && from(count + 1, after, next));
        });
      return count < min ? again() : isGreedy ? again() || next(at) : next(at) || again();
    };
    return (at, next) => from(0, at, next);
  }

  /** If it fails, the captures are as before. */
  private attempt(match: () => boolean): boolean {
    const before = this.captures;
    this.captures = [...before];
    if (match()) return true;
    this.captures = before;
    return false;
  }

  private group(opening: string): Matcher {
    if (opening === "(?:") return this.choice();
    if (/[=!]$/.test(opening)) return this.lookaround(this.choice(), opening);
    const number = ++this.groupCount;
    if (opening !== "(") this.names.set(opening.slice("(?<".length, -1), number);
    return this.capturing(number, this.choice());
  }

  private capturing(number: number, inside: Matcher): Matcher {
    return (at, next) =>
      inside(at, (end) =>
        this.attempt(() => {
          this.captures[number] = this.text.slice(at, end);
          return next(end);
        }),
      );
  }

  /** Looking behind tries each start, the nearest first, as Java does. */
  private lookaround(inside: Matcher, opening: string): Matcher {
    const holds = (at: number): boolean => {
      if (!opening.includes("<")) return inside(at, () => true);
      for (let start = at; start >= 0; start--) if (inside(start, (end) => end === at)) return true;
      return false;
    };
    return (at, next) => this.attempt(() => holds(at) === opening.endsWith("=") && next(at));
  }

  private backReference(token: string): Matcher {
    const fold = (text: string): string => (this.flags.includes("i") ? text.toLowerCase() : text);
    return (at, next) => {
      const earlier = this.captures[this.names.get(token.slice(3, -1)) ?? Number(token.slice(1))] ?? "";
      return fold(this.text.slice(at, at + earlier.length)) === fold(earlier) && next(at + earlier.length);
    };
  }
}

/** The source of an expression that matches this very text. */
export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
