/**
 * Edits of different words merge, unless the words are read as one. `5 mg` made `500 mg` by one side and `5 g` by
 * the other must not become `500 g`. This finds the neighbouring edits of which each changes what the other says.
 */
import { expandCharacters } from "../../xml/index.ts";
import { isEmpty } from "../align/alignment.ts";
import { startsSentence } from "../align/slide.ts";
import { Gap, Kind, type Span, type Version } from "../version.ts";
import { type Dispute, type Edit, ownEdits, partOf, type Sides } from "./edits.ts";

/** In tokens. Edits that are further apart are not looked at together. */
const LONGEST_CLAUSE = 40;

const NUMBER = /^\p{N}/u;
const PUNCTUATION = /^[.,;:!?…"'。、，；：！？\p{Ps}\p{Pe}\p{Pi}\p{Pf}]/u;
/** English, German, Dutch, French, Spanish, Italian and Portuguese. */
const NEGATION =
  /^(not?|never|none|nor|neither|nothing|cannot|without|unless|.+n['’]t|nicht|nie(mals)?|kein(e[mnrs]?)?|ohne|niet|geen|nooit|zonder|ne|pas|jamais|aucune?|sans|nunca|non|mai|senza|não)$/i;

/** Two edits in one line, one of each side, with the base's text between them. */
interface Neighbours {
  readonly first: Edit;
  readonly second: Edit;
  readonly between: readonly string[];
}

export function disputesOverSense(sides: Sides): Dispute[] {
  const edits = ownEdits(sides).filter((edit) => changesText(edit) && !isTracked(edit));
  return edits.slice(1).flatMap((second, index) => {
    const pair = asNeighbours(edits[index]!, second);
    const isOne = pair && RULES.some((rule) => rule(pair));
    return isOne ? { parts: [partOf(pair.first), partOf(second)] } : [];
  });
}

function asNeighbours(first: Edit, second: Edit): Neighbours | undefined {
  const base = first.side.old;
  const span = { from: first.old.to, to: second.old.from };
  if (first.side === second.side || span.to < span.from || span.to - span.from > LONGEST_CLAUSE) return;
  const meetsBlock =
    tokensIn(span).some((token) => base.isBlock(token) || base.isRaw(token)) ||
    halvesOf(first).some(([version, { to }]) => version.isBlock(to - 1)) ||
    halvesOf(second).some(([version, { from }]) => version.isBlock(from));
  return meetsBlock ? undefined : { first, second, between: textsIn(base, span) };
}

const RULES: readonly ((pair: Neighbours) => boolean)[] = [
  /** Parts of what is written without a space: `-5`, `<=`, `10<sup>3</sup>`, or a word in Chinese. */
  function areJoined({ first, second, between }) {
    const gaps = [
      ...(isEmpty(first.old) ? [first.side.current.isSpaced(first.current.to)] : []),
      ...(isEmpty(second.old) ? [second.side.current.isSpaced(second.current.from)] : []),
    ];
    const inBase = tokensIn({
      from: first.old.to + Number(isEmpty(first.old)),
      to: second.old.from + Number(!isEmpty(second.old)),
    });
    return (
      between.length === 0 &&
      !gaps.includes(true) &&
      !inBase.some((gap) => first.side.old.isSpaced(gap)) &&
      lastTexts(first).some((text) => /^[^\s"'。、，\p{Ps}\p{Pi}]/u.test(text)) &&
      firstTexts(second).some((text) => /^\S/.test(text) && !PUNCTUATION.test(text))
    );
  },

  /** A number with its unit, its sign, its next digits or the other end of its range. */
  function areOneQuantity({ first, second, between }) {
    if (isEmpty(second.old) || !between.every(isSymbol)) return false;
    const [lasts, [next = ""]] = [lastTexts(first), firstTexts(second)];
    if (!isEmpty(first.old) && NUMBER.test(lasts[0] ?? ""))
      return /^\S/.test(next) && !PUNCTUATION.test(next);
    return NUMBER.test(next) && lasts.some((text) => /^\S/.test(text) && isSymbol(text));
  },

  /** A negation that came or went, with the words that it bears on, or with another in its clause. */
  function turnSense({ first, second, between }) {
    if (between.some((text) => PUNCTUATION.test(text) || /[\r\n]/.test(text))) return false;
    const turning = [first, second].filter(turnsNegation).length;
    const isApart = [first, second].some(addsSentences);
    return !isApart && (turning === 2 || (turning === 1 && between.filter(isWord).length <= 1));
  },

  /** Words added to words that are gone, or a figure given for what is now something else. */
  function areStranded({ first, second, between }) {
    const [added, other] = isEmpty(first.old) ? [first, second] : [second, first];
    if (between.length > 0 || !isEmpty(added.old) || addsSentences(added)) return false;
    const words = newTexts(added).filter(isWord);
    return (
      oldTexts(other).some(isWord) &&
      (newTexts(other).some(isWord) ? words.some((word) => NUMBER.test(word)) : words.length > 0)
    );
  },

  /** A new line of code, indented as the line beside it was until the other side changed that. */
  function areIndentedApart({ first, second }) {
    const indents = (edit: Edit): boolean =>
      [...oldTexts(edit), ...newTexts(edit)].every((text) => /^[ \t]+$/.test(text)) &&
      /[\r\n]/.test(edit.side.old.raw(edit.old.from - 1));
    const addsLine = (edit: Edit): boolean =>
      newTexts(edit).some((text) => /[\r\n]/.test(text)) &&
      newTexts(edit).some((text) => /^[ \t]/.test(text));
    const isCode = (first.side.old.gaps[first.old.to]! & Gap.preserved) !== 0;
    return (
      isCode &&
      second.old.from - first.old.to <= 1 &&
      ((indents(first) && addsLine(second)) || (indents(second) && addsLine(first)))
    );
  },
];

const tokensIn = ({ from, to }: Span): number[] =>
  Array.from({ length: Math.max(to - from, 0) }, (_, index) => from + index);

const textsIn = (version: Version, span: Span): string[] =>
  tokensIn(span).flatMap((token) => (version.isText(token) ? expandCharacters(version.raw(token)) : []));

const oldTexts = ({ side, old }: Edit): string[] => textsIn(side.old, old);
const newTexts = ({ side, current }: Edit): string[] => textsIn(side.current, current);

/** What an edit takes away and then what it adds, if it does. */
const halvesOf = ({ side, old, current }: Edit): (readonly [Version, Span])[] =>
  [[side.old, old] as const, [side.current, current] as const].filter(([, span]) => !isEmpty(span));

const firstTexts = (edit: Edit): string[] => [oldTexts(edit), newTexts(edit)].flatMap((all) => all[0] ?? []);
const lastTexts = (edit: Edit): string[] =>
  [oldTexts(edit), newTexts(edit)].flatMap((all) => all.at(-1) ?? []);

const isWord = (text: string): boolean => /^[\p{L}\p{N}]/u.test(text);
const isSymbol = (text: string): boolean => !isWord(text) && !PUNCTUATION.test(text) && !/[\r\n]/.test(text);

const changesText = (edit: Edit): boolean =>
  halvesOf(edit).some(([version, span]) => tokensIn(span).some((token) => version.isText(token)));

/** Somebody will read it in its new setting before it counts. */
const isTracked = ({ side: { current }, current: span }: Edit): boolean =>
  tokensIn(span).some(
    (token) => current.kinds[token] === Kind.marker && /^<\?oxy_(insert|delete)/.test(current.raw(token)),
  );

function turnsNegation(edit: Edit): boolean {
  const [before, after] = [oldTexts(edit), newTexts(edit)].map((all) =>
    all.filter((text) => NEGATION.test(text)),
  );
  return before!.length !== after!.length;
}

const addsSentences = ({ side: { current }, old, current: { from, to } }: Edit): boolean =>
  isEmpty(old) && startsSentence(current, from) && (startsSentence(current, to) || current.isBlock(to));
