/**
 * Tells how alike two pieces of content are, at a cost that does not grow with them. The features of content
 * are its words, each three words in a row, and its attributes, all hashed. A sketch keeps the features whose
 * hash is under a limit, which is lower for larger content. Under the lower of their limits, two sketches
 * are samples of the same features.
 */
import { firstIndex } from "../../base/index.ts";
import { keyOfText } from "../hash.ts";
import { attributesOf } from "../tags.ts";
import { Kind, type Span, type Version, withoutChanges } from "../version.ts";
import { type Pair, uniquePairs } from "./sequence.ts";

/** Content of up to this many tokens keeps all its features. */
const SAMPLED_TOKENS = 96;
const HASHES = 2 ** 30;

export interface Sketch {
  /** Rising, and none twice. */
  readonly features: readonly number[];
  readonly limit: number;
}

function scrambled(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 2;
}

export function sketchOf(version: Version, ...spans: readonly Span[]): Sketch {
  const { kinds, keys } = version;
  const size = spans.reduce((sum, { from, to }) => sum + to - from, 0);
  const limit = Math.floor(HASHES * Math.min(1, SAMPLED_TOKENS / size));
  const features: number[] = [];
  const note = (value: number): void => {
    const feature = scrambled(value);
    if (feature < limit) features.push(feature);
  };
  for (const { from, to } of spans) {
    let [last, lastButOne] = [0, 0];
    for (let token = from; token < to; token++) {
      if (kinds[token] === Kind.word) {
        const word = keys[token]! | 0;
        note(word);
        if (lastButOne !== 0) note((word + Math.imul(last, 31) + Math.imul(lastButOne, 1009)) | 0);
        lastButOne = last;
        last = word;
      } else if (kinds[token] === Kind.start && size <= SAMPLED_TOKENS) {
        const tag = version.raw(token);
        for (const [name, { value }] of tag.includes("=") ? attributesOf(withoutChanges(tag)) : [])
          note(keyOfText(`${name}=${value}`) | 0);
      } else if (kinds[token] === Kind.end && token - version.mates[token]! === 1) {
        // An empty element, such as an entry of a map, says all in its tag.
        if (size > SAMPLED_TOKENS) note(keys[token]! | 0);
      }
    }
  }
  return { features: distinctRising(features), limit };
}

/** A typed array sorts fast, but is slow to make. */
let sorting = new Int32Array(1024);

function distinctRising(numbers: number[]): number[] {
  if (sorting.length < numbers.length) sorting = new Int32Array(numbers.length);
  sorting.set(numbers);
  const sorted = sorting.subarray(0, numbers.length).sort();
  let length = 0;
  for (let index = 0; index < sorted.length; index++)
    if (index === 0 || sorted[index] !== sorted[index - 1]) numbers[length++] = sorted[index]!;
  return numbers.slice(0, length);
}

/** How many features each has under the limit of both, and how many they share. */
function overlap(one: Sketch, other: Sketch): { ones: number; others: number; shared: number } {
  const limit = Math.min(one.limit, other.limit);
  const ones = countUnder(one, limit);
  const others = countUnder(other, limit);
  let shared = 0;
  // Hashes compare at random, so this does not branch on them.
  for (let a = 0, b = 0; a < ones && b < others;) {
    const own = one.features[a]!;
    const rival = other.features[b]!;
    shared += Number(own === rival);
    a += Number(own <= rival);
    b += Number(rival <= own);
  }
  return { ones, others, shared };
}

const countUnder = (sketch: Sketch, limit: number): number =>
  sketch.limit === limit
    ? sketch.features.length
    : firstIndex(sketch.features, (feature) => feature >= limit);

/** From 0 for nothing in common to 1 for everything. */
export function likeness(one: Sketch, other: Sketch): number {
  const { ones, others, shared } = overlap(one, other);
  return shared && (2 * shared) / (ones + others);
}

/** The share of `part` that `whole` has too. */
export function containment(part: Sketch, whole: Sketch): number {
  const { ones, shared } = overlap(part, whole);
  return shared && shared / ones;
}

/** Pairs that are worth a closer look, in any order of the second list: each feature that only two have votes for them. */
export function likelyPairs(one: readonly Sketch[], other: readonly Sketch[]): Pair[] {
  const [ones, others] = [one, other].map((sketches) => {
    const [features, owners] = [[] as number[], [] as number[]];
    sketches.forEach((sketch, owner) =>
      sketch.features.forEach((each) => features.push(each) + owners.push(owner)),
    );
    return { features, owners };
  });
  const votes = new Map<number, number>();
  for (const [a, b] of uniquePairs(ones!.features, others!.features)) {
    const pair = ones!.owners[a]! * other.length + others!.owners[b]!;
    votes.set(pair, (votes.get(pair) ?? 0) + 1);
  }
  const [taken, otherTaken] = [new Set<number>(), new Set<number>()];
  const pairs: Pair[] = [];
  for (const [pair] of [...votes].sort((a, b) => b[1] - a[1])) {
    const [a, b] = [Math.floor(pair / other.length), pair % other.length];
    if (taken.has(a) || otherTaken.has(b)) continue;
    taken.add(a);
    otherTaken.add(b);
    pairs.push([a, b]);
  }
  return pairs.sort((a, b) => a[0] - b[0]);
}
