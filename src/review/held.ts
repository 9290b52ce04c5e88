/** A deletion holds the changes that were in the content it took. They stay pending in its source. */
import { type Marker, Markers } from "../model/index.ts";
import { insertionTypeOf, isLinked, sourceOf, type Span } from "./markup.ts";
import { parsePairs, withPairs } from "./pairs.ts";
import { isPlaceholder } from "./relocation.ts";
import { isTag, joinTokens, type Token, tokenize } from "./tokens.ts";

/** `change` says what becomes of each marker that the deletion holds. */
export function withHeldMarkers(
  deletion: Marker,
  change: (held: Markers) => readonly (Marker | undefined)[],
): Marker {
  const tokens = tokenize(sourceOf(deletion));
  const held = tokens.filter(({ marker }) => marker);
  change(Markers.of(held.map(({ marker }, pos) => ({ pos, marker: marker! })))).forEach((marker, index) =>
    Object.assign(held[index]!, { raw: marker?.raw, isDropped: !marker }),
  );
  return withPairs(deletion, { tw_source: joinTokens(tokens) });
}

const isSplit = ({ insertion }: Token): boolean =>
  !!insertion && insertionTypeOf(insertion.marker!) === "split";

/** An element whose start tag lies in an insertion that its end tag does not. */
export interface OpenedElement {
  readonly opener: number;
  /** The splits that have parted it since. */
  readonly splits: readonly number[];
  /** The markers in it and in its other halves. `end` is the first beyond them. */
  readonly content: Span;
}

/** Those in a deletion. A marker is named by how many review instructions come before it there. */
export function openedElements(deletion: Marker): OpenedElement[] {
  const tokens = tokenize(sourceOf(deletion));
  const ordinals = new Map<Token, number>();
  let count = 0;
  for (const token of tokens) ordinals.set(token, token.marker ? count++ : count);
  const nextHalves = new Map<Token | undefined, Token>();
  const ends: Token[] = [];
  for (const tag of tokens.filter((token) => isTag(token) && isSplit(token)))
    if (tag.kind === "end") ends.push(tag);
    else nextHalves.set(ends.pop(), tag);
  return tokens.flatMap((start) => {
    const { kind, insertion, mate } = start;
    if (kind !== "start" || !insertion || !mate || mate.insertion === insertion || isSplit(start)) return [];
    const splits: number[] = [];
    let end: Token = mate;
    while (isSplit(end)) {
      splits.push(ordinals.get(end.insertion!)!);
      const next = nextHalves.get(end)?.mate;
      if (!next) break;
      end = next;
    }
    const content = { start: ordinals.get(start)!, end: ordinals.get(end)! };
    return { opener: ordinals.get(insertion)!, splits, content };
  });
}

/** The places that a deletion keeps for passages, each with the marker that follows it. */
export function placesIn(deletion: Marker): { readonly id: string; readonly slot: number }[] {
  let slot = 0;
  return (isLinked(deletion) ? tokenize(sourceOf(deletion)) : []).flatMap((token) => {
    if (token.marker) slot++;
    return isPlaceholder(token) ? { id: parsePairs(token.raw).get("id")!, slot } : [];
  });
}
