/** What to look for, in any text. */
import { escapeRegExp } from "../../base/index.ts";

export interface PatternOptions {
  readonly matchCase?: boolean;
  readonly wholeWord?: boolean;
  /** The text is a JavaScript regular expression, and a replacement may name its groups. */
  readonly regex?: boolean;
}

export class PatternError extends Error {
  override readonly name = "PatternError";
}

const WORD_CHARACTER = String.raw`[\p{L}\p{N}\p{M}_]`;
const STARTS_WORD = new RegExp(`^${WORD_CHARACTER}`, "u");
const ENDS_WORD = new RegExp(`${WORD_CHARACTER}$`, "u");

const ESCAPES: Readonly<Record<string, string>> = { $$: "$", "\\n": "\n", "\\t": "\t", "\\\\": "\\" };
const REFERENCE = /\$(?:(\d\d?|&)|<([^>]+)>)|\$\$|\\[nt\\]|\\u([\da-fA-F]{4})/g;

export class Pattern {
  readonly expression: RegExp;

  /** Throws a `PatternError` for a bad regular expression. */
  constructor(
    text: string,
    private readonly options: PatternOptions = {},
  ) {
    const source = options.regex ? text : escapeRegExp(text);
    const flags = options.matchCase ? "gm" : "gmi";
    // Unicode mode refuses harmless escapes such as `\-`, which people write from habit.
    const lenient = source.replace(/\\(.)/gs, (escape, character: string) =>
      /[ !"#%&',\-:;<=>@_`~]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : escape,
    );
    try {
      const { source: checked } = new RegExp(lenient, `${flags}u`);
      const endsWord = options.wholeWord && options.regex;
      this.expression = new RegExp(endsWord ? `(?:${checked})(?!${WORD_CHARACTER})` : checked, `${flags}u`);
    } catch (error) {
      const reason = (error as Error).message.split(": ").at(-1)!;
      throw new PatternError(`This is not a regular expression: ${reason.toLowerCase()}.`);
    }
  }

  /** The first match at or after an index. A match is never empty. */
  next(text: string, from = 0): RegExpExecArray | undefined {
    const { expression } = this;
    expression.lastIndex = from;
    for (let found = expression.exec(text); found; found = expression.exec(text)) {
      if (found[0] && (!this.options.wholeWord || isWholeWord(found))) return found;
      expression.lastIndex = found.index + (text.codePointAt(found.index)! > 0xffff ? 2 : 1);
    }
    return undefined;
  }

  *all(text: string): Generator<RegExpExecArray> {
    for (let found = this.next(text); found; found = this.next(text, endOf(found))) yield found;
  }

  /** The text that takes a match's place. */
  expand(template: string, found: RegExpExecArray): string {
    if (!this.options.regex) return template;
    return template.replace(REFERENCE, (whole, number?: string, name?: string, code?: string) => {
      if (code) return String.fromCharCode(parseInt(code, 16));
      if (name) return found.groups && name in found.groups ? (found.groups[name] ?? "") : whole;
      if (!number) return ESCAPES[whole]!;
      const group = number === "&" ? 0 : Number(number);
      if (group < found.length) return found[group] ?? "";
      return group > 9 && Number(number[0]) < found.length
        ? (found[Number(number[0])] ?? "") + number[1]
        : whole;
    });
  }
}

export const endOf = (found: RegExpExecArray): number => found.index + found[0].length;

/** Neither end lies between two characters of a word. */
function isWholeWord(found: RegExpExecArray): boolean {
  const { input, index } = found;
  const isInWord = (at: number): boolean =>
    ENDS_WORD.test(input.slice(Math.max(at - 2, 0), at)) && STARTS_WORD.test(input.slice(at, at + 2));
  return !isInWord(index) && !isInWord(endOf(found));
}
