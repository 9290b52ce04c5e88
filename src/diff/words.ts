/** Cuts text into words. A word keeps the signs inside it, so that no merge of `2.0` and `1.1` gives `2.1`. */
import { expandCharacters } from "../xml/index.ts";
import { FIRST, Hash, keyOfText, nextHigh, nextLow } from "./hash.ts";
import { Kind } from "./version.ts";

const LETTER = 1;
/** Part of a word where letters stand on both sides. */
const JOINER = 2;
const SIGN = 3;
/** A word by itself, as in scripts that have no spaces. */
const SYLLABLE = 4;
/** An accent or a selector, which stays with whatever it follows. */
const MARK = 5;

/** As in `://`. */
const MOST_JOINERS = 3;
const AMPERSAND = 0x26;
const SPACE = 0x20;
const TAB = 0x09;
const LINE_FEED = 0x0a;

const classes = new Uint8Array(0x10000);

function classOf(code: number): number {
  if (code < 0) return SIGN;
  if (classes[code]) return classes[code];
  const character = String.fromCodePoint(code);
  let found = SIGN;
  if (/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u.test(character)) found = SYLLABLE;
  else if (/[\p{L}\p{N}]/u.test(character)) found = LETTER;
  else if (/\p{M}|\u200d/u.test(character)) found = MARK;
  else if (/[.,:'’_\-/\\@+=?&#%~\u00ad]/.test(character)) found = JOINER;
  if (code < classes.length) classes[code] = found;
  return found;
}

/** Whether two words would read as one if nothing stood between them. */
export const wouldRunTogether = (one: string, other: string): boolean =>
  classOf(one.codePointAt(one.length - 1) ?? -1) === LETTER && classOf(other.codePointAt(0) ?? -1) === LETTER;

/** The character that a reference stands for. An entity gets a negative number of its own. */
function codeOf(reference: string): number {
  const character = expandCharacters(reference);
  return character === reference ? ~(keyOfText(reference) & 0x7fffffff) : character.codePointAt(0)!;
}

/** Reads one token at a time, and leaves what it found in its fields. */
export class WordScanner {
  kind: number = Kind.word;
  readonly hash = new Hash();

  constructor(private readonly text: string) {}

  /**
   * Gives the end of the token that starts at `start`, which is no whitespace. `salt` is 0 in ordinary text.
   * In a comment or CDATA it is not, since `&` is a plain character there and its words match no others.
   */
  scan(start: number, limit: number, salt: number): number {
    const { text } = this;
    let high = FIRST.high ^ salt;
    let low = FIRST.low + salt;
    let at = start;
    let code = 0;
    // Most tokens are plain letters with a space or a sign after them.
    for (; at < limit && classes[(code = text.charCodeAt(at))] === LETTER; at++) {
      high = nextHigh(high, code);
      low = nextLow(low, code);
    }
    this.hash.high = high;
    this.hash.low = low;
    this.kind = Kind.word;
    const isOver = code <= SPACE || at === limit || classes[code] === SIGN;
    return at > start && isOver ? at : this.scanAny(start, limit, salt);
  }

  private scanAny(start: number, limit: number, salt: number): number {
    const { text } = this;
    const hash = this.hash.reset(salt);
    let first = 0;
    let end = start;
    let joiners = 0;
    let { high, low } = hash;
    for (let at = start; at < limit;) {
      let code = text.codePointAt(at)!;
      let next = at + (code > 0xffff ? 2 : 1);
      if (code === AMPERSAND && salt === 0) code = codeOf(text.slice(at, (next = text.indexOf(";", at) + 1)));
      const found = classOf(code);
      const extend =
        first === 0 || (found === MARK && joiners === 0) || (first === LETTER && found === LETTER);
      if (!extend && !(first === LETTER && found === JOINER && ++joiners <= MOST_JOINERS)) break;
      first ||= found;
      hash.add(code);
      at = next;
      if (!extend) continue;
      end = next;
      joiners = 0;
      ({ high, low } = hash);
    }
    hash.high = high;
    hash.low = low;
    this.kind = first === LETTER || first === SYLLABLE ? Kind.word : Kind.sign;
    return end;
  }

  /** The same for whitespace that is content: one line end of any spelling, or a run of spaces and tabs. */
  scanBlank(start: number, limit: number, salt: number): number {
    const { text } = this;
    const hash = this.hash.reset(salt);
    this.kind = Kind.blank;
    let end = start;
    for (
      let code = text.charCodeAt(end);
      end < limit && (code === SPACE || code === TAB);
      code = text.charCodeAt(++end)
    )
      hash.add(code);
    if (end > start) return end;
    hash.add(LINE_FEED);
    return start + (text.startsWith("\r\n", start) ? 2 : 1);
  }
}
