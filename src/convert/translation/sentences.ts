/**
 * Cuts a line of text and markup into sentences, whatever its format.
 *
 * A sentence never ends inside a pair of tags, so each can be translated by itself. Tags around a whole sentence are
 * no part of it, and what they hold is cut again. A sentence is known by its words and the names of its codes alone:
 * it keeps its translation when it is moved or wrapped anew, and when a link in it gets another address.
 *
 * The rules for a sentence's end are our own because `Intl.Segmenter` cuts after "Dr." and "e.g.", and differs between
 * engines, which would make the page and the command disagree on what has been translated.
 */
import { digestOf } from "../../base/index.ts";
import { hasWords, type Passage, spell, type Tag, tidied } from "./passage.ts";

/** Offsets in a file's text. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Atom extends Range {
  /**
   * An `object` reads as a word, as code and images do. An `aside` is passed over in reading, as a footnote is. A `mark`
   * is a comment or the like, which the translator never sees.
   */
  readonly kind: "word" | "space" | "open" | "close" | "object" | "aside" | "mark";
  /** What it reads as. */
  readonly text: string;
  /** Of an element or entity. */
  readonly name?: string;
  /** The key that gives it its text. */
  readonly key?: string;
  /** As they are written. The translator must know which words come and go. */
  readonly conditions?: string;
  /** A mark that begins a range. */
  readonly isStart?: boolean;
}

export interface Code {
  readonly start: Atom;
  readonly end?: Atom;
}

/** Where a line stands. */
export interface Setting {
  /** Of the element or attribute that holds it. */
  readonly name: string;
  readonly keepsSpace: boolean;
  /** Spells text for that place. */
  readonly escape: (text: string) => string;
  /** Gets the spelling of each piece of a translation, and changes those that would mean something else side by side. */
  readonly mend?: (pieces: string[], target: Passage) => void;
}

export interface Sentence extends Range {
  readonly id: string;
  readonly setting: Setting;
  readonly source: Passage;
  /** Code "1" is the first. */
  readonly codes: readonly Code[];
  readonly marks: readonly Atom[];
  /** Where the next sentence starts, if nothing but space lies between the two. */
  readonly next?: number;
}

const WORD_OR_SPACE = /([ \t\r\n]+)|[^ \t\r\n。！？]*[。！？]+[」』）”’]*|[^ \t\r\n]+/g;

/** Of characters that are written as they read. */
export function atomsIn(text: string, at: number): Atom[] {
  return Array.from(text.matchAll(WORD_OR_SPACE), ({ 0: piece, 1: space, index }) => ({
    kind: space ? "space" : "word",
    text: space ? space.replace(/\r\n?/g, "\n") : piece,
    from: at + index,
    to: at + index + piece.length,
  }));
}

/** The end of a sentence in a script that puts no space after it. */
export const WIDE_END = /[。！？][」』）”’]*$/;
const END = /[.!?؟।]["'”’“»«)\]]*$/;
const START = /^["'“„‘«»([¿¡]*[\p{Lu}\p{Lt}\p{Lo}]/u;
const ABBREVIATION =
  /(^|[^\p{L}\p{N}])(\p{L}|Mrs?|Ms|Dr|Prof|St|vs|cf|Figs?|No|Nr|Vol|Sect?|Ch|approx|incl|bzw|ca|vgl|ggf|Abb|Mme|Sra?)\.$|^\d{1,2}\.$/u;

const isSilent = ({ kind }: Atom): boolean => kind === "space" || kind === "mark" || kind === "aside";

/** Whether a sentence that reads as `before` so far ends in front of the atom at `index`. */
function endsAt(atoms: readonly Atom[], index: number, before: string): boolean {
  if (WIDE_END.test(before.trimEnd())) return true;
  if (!before.endsWith(" ") || !END.test(before.trimEnd()) || ABBREVIATION.test(before.trimEnd()))
    return false;
  while (atoms[index] && (atoms[index]!.kind === "open" || isSilent(atoms[index]!))) index++;
  const next = atoms[index];
  return next?.kind === "object" || START.test(`${next?.text}${atoms[index + 1]?.text}`);
}

/** The stretches between the ends of sentences that lie outside every pair, without the silence around each. */
function stretchesOf(atoms: readonly Atom[], cuts: boolean): Atom[][] {
  const stretches: Atom[][] = [[]];
  let [depth, before] = [0, ""];
  for (const [index, atom] of atoms.entries()) {
    if (cuts && depth === 0 && !isSilent(atom) && endsAt(atoms, index, before)) {
      stretches.push([]);
      before = "";
    }
    stretches.at(-1)!.push(atom);
    if (atom.kind === "open") depth++;
    else if (atom.kind === "close") depth--;
    else if (atom.kind === "space") before = before && `${before.trimEnd()} `;
    else if (!isSilent(atom)) before = (before + (atom.kind === "word" ? atom.text : "xx")).slice(-24);
  }
  const isSpoken = (atom: Atom): boolean => !isSilent(atom);
  return stretches
    .filter((stretch) => stretch.some(({ kind, text }) => kind === "word" && hasWords(text)))
    .map((stretch) => stretch.slice(stretch.findIndex(isSpoken), stretch.findLastIndex(isSpoken) + 1));
}

function isOnePair(atoms: readonly Atom[]): boolean {
  let depth = 0;
  const end = atoms.findIndex(({ kind }) => (depth += kind === "open" ? 1 : kind === "close" ? -1 : 0) === 0);
  return end > 0 && end === atoms.length - 1;
}

/** Those with no letter in them are left out. `text` is the file's. */
export function sentencesOf(atoms: readonly Atom[], setting: Setting, text: string): Sentence[] {
  const stretches = stretchesOf(atoms, !setting.keepsSpace);
  return stretches.flatMap((stretch, index) => {
    if (isOnePair(stretch))
      return sentencesOf(stretch.slice(1, -1), { ...setting, name: stretch[0]!.name! }, text);
    const sentence = sentenceOf(stretch, setting);
    const next = stretches[index + 1]?.[0]!.from;
    return next !== undefined && !text.slice(sentence.to, next).trim() ? { ...sentence, next } : sentence;
  });
}

function sentenceOf(atoms: readonly Atom[], setting: Setting): Sentence {
  const codes: { start: Atom; end?: Atom }[] = [];
  const open: number[] = [];
  const pieces = atoms.map((atom): string | Tag => {
    if (atom.kind === "word" || atom.kind === "space") return atom.text;
    if (atom.kind === "mark") return "";
    if (atom.kind === "close") {
      codes[open.at(-1)! - 1]!.end = atom;
      return { kind: "close", id: String(open.pop()) };
    }
    codes.push({ start: atom });
    if (atom.kind === "open") open.push(codes.length);
    return { kind: atom.kind === "open" ? "open" : "empty", id: String(codes.length) };
  });
  const source = tidied(pieces, setting.keepsSpace);
  const spelt = spell(source);
  // "Open" may need one translation in a title and another on a button. A whole sentence has one everywhere.
  const context = END.test(spelt) || WIDE_END.test(spelt) ? "" : setting.name;
  const markup = codes.map(({ start }) => `${start.name} ${start.key ?? start.text}`);
  return {
    id: `s${digestOf([spelt, context, setting.keepsSpace, ...markup].join("\0"))}`,
    from: atoms[0]!.from,
    to: atoms.at(-1)!.to,
    setting,
    source,
    codes,
    marks: atoms.filter(({ kind }) => kind === "mark"),
  };
}

/** For a person: the words, with what each code reads as. */
export function readable(passage: Passage, { codes }: Sentence): string {
  const pieces = passage.map((piece) => {
    if (typeof piece === "string") return piece;
    return piece.kind === "empty" ? codes[Number(piece.id) - 1]?.start.text || "□" : "";
  });
  return pieces.join("").replace(/\s+/g, " ");
}
