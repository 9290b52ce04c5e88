/**
 * Moved words count as deleted and inserted. So what the other side did to them would not reach their new place, and
 * a choice in a conflict that holds only one of their places would lose or repeat them. In both cases all their
 * places become one conflict.
 */
import { addTo } from "../../base/index.ts";
import type { Alignment } from "../align/alignment.ts";
import { likelyPairs, likeness, sketchOf } from "../align/sketch.ts";
import { startsSentence } from "../align/slide.ts";
import { Kind, NONE, type Span, type Version } from "../version.ts";
import {
  bothWays,
  type Dispute,
  linked,
  ownEdits,
  type Part,
  type Piece,
  type Sides,
  TELLING_WORDS,
} from "./edits.ts";

/** A sentence that is this alike is the same one, reworded. */
const SAME_SENTENCE = 0.35;

/** Where words were in the base, and where one side has them. */
type Move = readonly [old: Span, current: Span];

export class MovedText {
  /** Those that are in no conflict so far. */
  private moves: { readonly side: Alignment; readonly other: Alignment; readonly move: Move }[];

  constructor(private readonly sides: Sides) {
    const edits = ownEdits(sides);
    this.moves = bothWays(sides).flatMap(([side, other]) => {
      const arrivals = edits.filter((edit) => edit.side === side).map(({ current }) => current);
      const moves =
        arrivals.length > 0 ? [...movedPhrases(side, arrivals), ...movedSentences(side, arrivals)] : [];
      return moves.map((move) => ({ side, other, move }));
    });
  }

  /** Over the moves that the other side has touched, or that a conflict among the pieces has. Each is given once. */
  disputes(pieces: readonly Piece[]): Dispute[] {
    const { ours, theirs } = this.sides;
    if (this.moves.length === 0) return [];
    const contested = new Map([ours, theirs].map((side) => [side, new Uint8Array(side.current.length)]));
    for (const piece of pieces.filter((each) => each.kind === "conflict")) {
      contested.get(ours)!.fill(1, piece.ours.from, piece.ours.to);
      contested.get(theirs)!.fill(1, piece.theirs.from, piece.theirs.to);
    }
    const places = new Map<number, Part[]>();
    this.moves = this.moves.filter(({ side, other, move: [old, span] }) => {
      const partners = other.forward.subarray(old.from, old.to);
      const isIntact = (partner: number, index: number): boolean =>
        partner !== NONE && partner === partners[0]! + index && !contested.get(other)![partner];
      if (partners.every(isIntact) && !contested.get(side)!.subarray(span.from, span.to).includes(1))
        return true;
      for (const part of [{ span: old }, { side, span }]) addTo(places, old.from, part);
      return false;
    });
    return [...places.values()].flatMap(linked);
  }
}

/** The same for the same words in any order, since the bounds of an edit may slide. */
function bagOf(version: Version, { from, to }: Span): number | undefined {
  let [bag, count] = [0, 0];
  for (let token = from; token < to; token++) {
    if (version.isBlock(token)) return undefined;
    if (version.kinds[token] === Kind.word)
      [bag, count] = [(bag + (version.keys[token]! | 0)) | 0, count + 1];
  }
  return count >= TELLING_WORDS ? bag : undefined;
}

/** One edit takes away just the words that another brings. */
function movedPhrases(side: Alignment, arrivals: readonly Span[]): Move[] {
  const byBag = new Map(arrivals.map((span) => [bagOf(side.current, span), span]));
  byBag.delete(undefined);
  return (byBag.size > 0 ? side.allHunks() : []).flatMap(({ old, current }): Move[] => {
    const span = byBag.get(bagOf(side.old, old));
    return span && span.from !== current.from ? [[old, span]] : [];
  });
}

/**
 * The alignment may have cut a sentence up for the sake of a few common words, so sentences are paired anew, by
 * likeness. One has moved if it is more like its new partner than either is like what the alignment gave it.
 */
function movedSentences(side: Alignment, arrivals: readonly Span[]): Move[] {
  const { old, current, forward, backward } = side;
  const gone = sentencesMeeting(
    old,
    side.allHunks().map((hunk) => hunk.old),
  );
  const come = sentencesMeeting(current, arrivals);
  const [olds, news] = [gone.map((span) => sketchOf(old, span)), come.map((span) => sketchOf(current, span))];
  return likelyPairs(olds, news).flatMap(([a, b]): Move[] => {
    const [was, is, alike] = [gone[a]!, come[b]!, likeness(olds[a]!, news[b]!)];
    if (alike < SAME_SENTENCE) return [];
    const isTelling = old.countWords(was) >= TELLING_WORDS || (alike === 1 && !old.isBlock(was.to));
    const [home, origin] = [
      counterpartOf(old, was, forward, current),
      counterpartOf(current, is, backward, old),
    ];
    const hasMoved =
      (!home || likeness(olds[a]!, sketchOf(current, home)) < alike) &&
      (!origin || likeness(sketchOf(old, origin), news[b]!) < alike);
    return isTelling && hasMoved ? [[was, is]] : [];
  });
}

function sentenceAt(version: Version, token: number): Span {
  let [from, to] = [token, token + 1];
  while (!startsSentence(version, from)) from--;
  while (to < version.length && !version.isBlock(to) && !startsSentence(version, to)) to++;
  return { from, to };
}

/** Those that have a word in one of the spans. */
function sentencesMeeting(version: Version, spans: readonly Span[]): Span[] {
  const sentences: Span[] = [];
  for (const { from, to } of spans.toSorted((a, b) => a.from - b.from))
    for (let token = from; token < to; token++)
      if (version.kinds[token] === Kind.word && token >= (sentences.at(-1)?.to ?? 0))
        sentences.push(sentenceAt(version, token));
  return sentences;
}

/** The sentence of the other version that has the partner of this one's middle word, of those that have partners. */
function counterpartOf(
  version: Version,
  { from, to }: Span,
  partners: Int32Array,
  other: Version,
): Span | undefined {
  const kept = partners
    .subarray(from, to)
    .filter((partner, index) => partner !== NONE && version.kinds[from + index] === Kind.word);
  return kept.length > 0 ? sentenceAt(other, kept[kept.length >> 1]!) : undefined;
}
