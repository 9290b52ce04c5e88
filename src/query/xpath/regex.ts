/** XPath's regular expressions, which are XML Schema's with a few additions, translated into JavaScript's. */
import { compile } from "xspattern";
import { TimedRegExp } from "../../base/index.ts";
import { fail } from "./fault.ts";
import { checkString, spend } from "./limits.ts";

type Ranges = readonly (readonly [number, number])[];

const LAST_CODE_POINT = 0x10ffff;

const rangesIn = (text: string): Ranges =>
  text.split(" ").map((range) => {
    const [from, to = from] = range.split("-").map((hex) => parseInt(hex, 16));
    return [from!, to!];
  });

const NAME_START =
  "3A 41-5A 5F 61-7A C0-D6 D8-F6 F8-2FF 370-37D 37F-1FFF 200C-200D 2070-218F 2C00-2FEF 3001-D7FF F900-FDCF FDF0-FFFD 10000-EFFFF";
const ESCAPED_RANGES: Readonly<Record<string, Ranges>> = {
  s: rangesIn("9-A D 20"),
  i: rangesIn(NAME_START),
  c: rangesIn(`${NAME_START} 2D-2E 30-39 B7 300-36F 203F-2040`).toSorted(([a], [b]) => a - b),
};
const ESCAPED_CLASSES: Readonly<Record<string, string>> = {
  d: String.raw`\p{Nd}`,
  D: String.raw`\P{Nd}`,
  w: String.raw`\p{L}\p{M}\p{N}\p{S}`,
  W: String.raw`\p{P}\p{Z}\p{C}`,
};
const CONTROLS: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

const escaped = (codePoint: number): string => `\\u{${codePoint.toString(16)}}`;
const literal = (character: string): string =>
  /\w/.test(character) ? character : escaped(character.codePointAt(0)!);

/** The inside of a class. `ranges` are in order. */
function spell(ranges: Ranges, isComplement: boolean): string {
  const gaps = [...ranges, [LAST_CODE_POINT + 1]].map(
    ([from], index) => [(ranges[index - 1]?.[1] ?? -1) + 1, from! - 1] as const,
  );
  return (isComplement ? gaps.filter(([from, to]) => from <= to) : ranges)
    .map(([from, to]) => `${escaped(from)}-${escaped(to)}`)
    .join("");
}

const blocks = new Map<string, Ranges>([["IsPrivateUse", rangesIn("E000-F8FF F0000-10FFFF")]]);
/** Every block starts and ends at a multiple of this. */
const BLOCK_UNIT = 16;

/** JavaScript knows no Unicode blocks. The library for XML Schema's patterns does, and is asked where one lies. */
function blockNamed(name: string): Ranges | undefined {
  if (!blocks.has(name)) {
    let isIn: (text: string) => boolean;
    try {
      isIn = compile(`\\p{${name}}`, { language: "xpath" });
    } catch {
      return undefined;
    }
    const holds = (codePoint: number): boolean =>
      codePoint <= LAST_CODE_POINT && isIn(String.fromCodePoint(codePoint));
    let from = 0;
    while (from <= LAST_CODE_POINT && !holds(from)) from += BLOCK_UNIT;
    let to = from;
    while (holds(to)) to += BLOCK_UNIT;
    blocks.set(name, to > from ? [[from, to - 1]] : []);
  }
  return blocks.get(name);
}

class Translator {
  /** For each capturing group, the number of the one around it. */
  readonly parents = [0];
  /** With `repeats`, bounds the ways to match at one place. */
  choices = 1;
  repeats = 0;
  /** The flag i must leave `\p{Lu}` as it is. JavaScript's does not, so then each letter is given in both cases. */
  readonly spellsCases: boolean;
  private readonly closed = new Set<number>();
  private readonly characters: string[];
  private index = 0;

  constructor(
    private readonly pattern: string,
    private readonly flags: string,
  ) {
    this.spellsCases = /^[^q]*i[^q]*$/.test(flags) && /\\[pP]\{L[ult]\}/.test(pattern);
    this.characters = flags.includes("x") && !flags.includes("q") ? withoutSpace(pattern) : [...pattern];
  }

  translate(): string {
    if (this.flags.includes("q")) return this.characters.map(literal).join("");
    const source = this.branches(0);
    return this.index < this.characters.length ? this.invalid("a ) closes nothing") : source;
  }

  private invalid(why: string): never {
    return fail("FORX0002", `"${this.pattern}" is not a regular expression of XPath: ${why}`);
  }

  private peek(ahead = 0): string {
    return this.characters[this.index + ahead] ?? "";
  }

  private take(character: string): boolean {
    return this.peek() === character && ++this.index > 0;
  }

  private upTo(end: string): string {
    const at = this.characters.indexOf(end, this.index);
    if (at < 0) this.invalid(`a ${end} is missing`);
    const text = this.characters.slice(this.index, at).join("");
    this.index = at + 1;
    return text;
  }

  private branches(group: number): string {
    const branches = [""];
    while (this.peek() !== "" && this.peek() !== ")") {
      if (this.take("|")) branches.push("");
      else branches[branches.length - 1] += this.piece(group);
    }
    this.choices *= branches.length;
    return branches.join("|");
  }

  private piece(group: number): string {
    const { choices, repeats } = this;
    const atom = this.atom(group);
    let quantifier = ["?", "*", "+"].find((each) => this.take(each)) ?? "";
    if (!quantifier && this.take("{")) {
      const [counts, least, most] =
        /^(\d+)(?:,(\d*))?$/.exec(this.upTo("}")) ?? this.invalid("a count is malformed");
      if (most && Number(most) < Number(least)) this.invalid("a count runs backwards");
      quantifier = `{${counts}}`;
    }
    if (!quantifier) return atom;
    // A huge count costs time even where what it repeats is empty.
    const isAmbiguous = this.choices !== choices || this.repeats !== repeats || /\d{4}/.test(quantifier);
    if (quantifier === "?") this.choices *= 2;
    else this.repeats += isAmbiguous ? Infinity : 1;
    return (/^(\^|\$|\(\?<?!)/.test(atom) ? `(?:${atom})` : atom) + quantifier + (this.take("?") ? "?" : "");
  }

  private atom(group: number): string {
    const character = this.characters[this.index++]!;
    const isMultiline = this.flags.includes("m");
    switch (character) {
      case "(":
        return this.group(group);
      case "[":
        return this.characterClass();
      case ".":
        return this.flags.includes("s") ? "[^]" : String.raw`[^\n\r]`;
      case "^":
        return isMultiline ? String.raw`(?:^|(?<=\n)(?!$))` : "^";
      case "$":
        return isMultiline ? String.raw`(?:(?=\n)|(?<!\n)$|^$)` : "$";
      case "\\":
        if (/[1-9]/.test(this.peek())) return this.backReference();
        return `[${this.classEscape() ?? literal(this.escapedCharacter())}]`;
      default:
        return "?*+{}]".includes(character)
          ? this.invalid(`a ${character} needs a \\ before it here`)
          : this.spellsCases
            ? `[${this.range(character, character)}]`
            : literal(character);
    }
  }

  private group(parent: number): string {
    const isPlain = this.take("?");
    if (isPlain && !this.take(":")) this.invalid("it has no lookaround, and no flags inside it");
    const number = isPlain ? parent : this.parents.push(parent) - 1;
    const inside = this.branches(number);
    if (!this.take(")")) this.invalid("a ) is missing");
    if (!isPlain) this.closed.add(number);
    return `(${isPlain ? "?:" : ""}${inside})`;
  }

  /** `\12` is the twelfth group only if there is one. */
  private backReference(): string {
    let number = Number(this.characters[this.index++]);
    while (/\d/.test(this.peek()) && number * 10 + Number(this.peek()) < this.parents.length)
      number = number * 10 + Number(this.characters[this.index++]);
    this.repeats++;
    return this.closed.has(number)
      ? `(?:\\${number})`
      : this.invalid(`no group ${number} comes before \\${number}`);
  }

  /** After a backslash: the inside of a class, if what follows stands for several characters. */
  private classEscape(): string | undefined {
    const letter = this.peek();
    if (!/^[dwsicp]$/i.test(letter)) return undefined;
    this.index++;
    const isComplement = letter < "a";
    if (/[sic]/i.test(letter)) return spell(ESCAPED_RANGES[letter.toLowerCase()]!, isComplement);
    if (letter in ESCAPED_CLASSES) return ESCAPED_CLASSES[letter];
    const name = this.take("{") ? this.upTo("}") : "";
    if (CATEGORY.test(name)) return `\\${letter}{${name}}`;
    const block = /^Is[\w-]+$/.test(name) ? blockNamed(name) : undefined;
    return block ? spell(block, isComplement) : this.invalid(`there is no category or block "${name}"`);
  }

  private escapedCharacter(): string {
    const character = this.characters[this.index++] ?? "";
    if (/^[\\|.?*+(){}[\]^$-]$/.test(character)) return character;
    return CONTROLS[character] ?? this.invalid(`it has no \\${character}`);
  }

  private characterClass(): string {
    const negation = this.take("^") ? "^" : "";
    let inside = "";
    let count = 0;
    for (; !(count > 0 && (this.peek() === "]" || (this.peek() === "-" && this.peek(1) === "["))); count++)
      inside += this.classPart();
    const subtracted = this.take("-") && this.take("[") ? this.characterClass() : undefined;
    if (!this.take("]")) this.invalid("a ] is missing");
    return subtracted ? `(?:(?!${subtracted})[${negation}${inside}])` : `[${negation}${inside}]`;
  }

  private classPart(): string {
    if (this.peek() === "\\" && /^[dwsicp]$/i.test(this.peek(1))) return (this.index++, this.classEscape()!);
    const isBareHyphen = this.peek() === "-";
    const from = this.classCharacter();
    if (this.peek() !== "-" || /^[[\]]$/.test(this.peek(1)) || (this.peek(1) === "-" && this.peek(2) === "["))
      return this.range(from, from);
    this.index++;
    if (isBareHyphen || this.peek() === "-") this.invalid("a - at the end of a range needs a \\ before it");
    const to = this.classCharacter();
    if (to.codePointAt(0)! < from.codePointAt(0)!) this.invalid(`the range ${from}-${to} runs backwards`);
    return this.range(from, to);
  }

  private range(from: string, to: string): string {
    let inside = from === to ? literal(from) : `${literal(from)}-${literal(to)}`;
    for (
      let codePoint = from.codePointAt(0)!;
      this.spellsCases && codePoint <= to.codePointAt(0)!;
      codePoint++, spend()
    ) {
      const letter = String.fromCodePoint(codePoint);
      for (const other of [letter.toLowerCase(), letter.toUpperCase()])
        if (other !== letter && other.length === letter.length) inside += literal(other);
    }
    return inside;
  }

  private classCharacter(): string {
    const character = this.characters[this.index++] ?? this.invalid("a ] is missing");
    if (character === "[" || character === "]") this.invalid(`a ${character} needs a \\ before it here`);
    return character === "\\" ? this.escapedCharacter() : character;
  }
}

/** The flag x drops whitespace, except in a class. */
function withoutSpace(pattern: string): string[] {
  let depth = 0;
  let isEscaped = false;
  return [...pattern].filter((character) => {
    if (depth === 0 && " \t\n\r".includes(character)) return false;
    if (!isEscaped) depth += character === "[" ? 1 : character === "]" ? -1 : 0;
    isEscaped = !isEscaped && character === "\\";
    return true;
  });
}

/** About what the built-in engine does in a tenth of a second. */
const MOST_UNWATCHED_STEPS = 50_000_000;

export class Regex {
  /** For each capturing group, the number of the one around it. */
  readonly parents: readonly number[];
  private readonly native: RegExp;
  private readonly timed: RegExp;
  private readonly worstCase: (length: number) => number;
  private withOffsets: RegExp | undefined;

  constructor(
    readonly pattern: string,
    readonly flags: string,
  ) {
    if (/[^smixq]/.test(flags)) fail("FORX0001", `"${flags}" are not flags of a regular expression`);
    const translator = new Translator(pattern, flags);
    this.native = new RegExp(
      translator.translate(),
      flags.includes("i") && !translator.spellsCases ? "gui" : "gu",
    );
    this.timed = new TimedRegExp(this.native.source, this.native.flags);
    const { parents, choices, repeats } = translator;
    this.parents = parents;
    this.worstCase = (length) => pattern.length * choices * (length + 2) ** (repeats + 1);
  }

  test(text: string): boolean {
    return this.find(text, 0) !== null;
  }

  /** For the functions that take a text apart, which an empty match would never finish. */
  *matchesIn(text: string): Generator<RegExpExecArray> {
    if (this.test("")) fail("FORX0003", `the pattern "${this.pattern}" matches an empty string`);
    for (let from = 0, match; (match = this.find(text, from)); from = match.index + (match[0].length || 1))
      yield match;
  }

  /** Where each group of a match starts and ends. */
  offsetsOf({ input, index }: RegExpExecArray): RegExpIndicesArray {
    this.withOffsets ??= new RegExp(this.native.source, `${this.native.flags}d`);
    this.withOffsets.lastIndex = index;
    return this.withOffsets.exec(input)!.indices!;
  }

  /** The built-in engine cannot be stopped, so it is used only where it is sure to end soon. */
  private find(text: string, from: number): RegExpExecArray | null {
    const steps = this.worstCase(text.length - from);
    const engine = steps <= MOST_UNWATCHED_STEPS ? this.native : this.timed;
    spend(1 + Math.min(steps, MOST_UNWATCHED_STEPS) / 1024);
    engine.lastIndex = from;
    return engine.exec(text);
  }
}

const compiled = new Map<string, Map<string, Regex>>();
const MOST_COMPILED = 1000;

/** Throws a `Fault`. */
export function compileRegex(pattern: string, flags = ""): Regex {
  const known = compiled.get(pattern)?.get(flags);
  if (known) return known;
  const regex = new Regex(pattern, flags);
  if (compiled.size === MOST_COMPILED) compiled.clear();
  compiled.set(pattern, (compiled.get(pattern) ?? new Map()).set(flags, regex));
  return regex;
}

/** As `fn:replace`. */
export function replaceMatches(text: string, regex: Regex, replacement: string): string {
  const isLiteral = regex.flags.includes("q") || !/[\\$]/.test(replacement);
  if (!isLiteral && /[\\$]/.test(replacement.replace(/\\[\\$]|\$\d/g, "")))
    fail("FORX0004", "in a replacement, a $ needs a digit after it, and a \\ needs a $ or another \\");
  let result = "";
  let end = 0;
  for (const match of regex.matchesIn(text)) {
    result += text.slice(end, match.index) + (isLiteral ? replacement : filledIn(replacement, match));
    end = match.index + match[0].length;
    checkString(result.length);
  }
  return result + text.slice(end);
}

/** `$12` is the twelfth group only if there is one. */
function filledIn(replacement: string, groups: RegExpExecArray): string {
  return replacement.replace(/\\(.)|\$(\d+)/g, (_, character: string | undefined, digits: string) => {
    if (character) return character;
    let length = digits.length;
    while (length > 1 && Number(digits.slice(0, length)) >= Math.max(groups.length, 10)) length--;
    return (groups[Number(digits.slice(0, length))] ?? "") + digits.slice(length);
  });
}
