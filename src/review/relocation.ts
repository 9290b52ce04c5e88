/**
 * Takes the passages of a linked move back to the places that its deletion has kept for them.
 *
 * A move may have changed a passage's indentation. Its placeholder lists each tag of the passage with the
 * whitespace before it, now and then. Later changes may have cut the passage up or taken from it, so that
 * list is aligned with the tags that are left by a diff, and the old whitespace returns wherever they match.
 */
import { diffArrays } from "diff";
import { forEachInBatches, LONG, type Progressing } from "../base/index.ts";
import { type Marker, withEmptyTag } from "../model/index.ts";
import { edgeOf, groupOf, insertionTypeOf, isLinked, passagesOf } from "./markup.ts";
import { createMarker, formatPairs, pairsOf, parsePairs } from "./pairs.ts";
import { isContent, tagNameOf, type Token, tokenizeInSlices } from "./tokens.ts";

/** Later changes cross the ends of a passage, so it cannot go back as it is. */
export class TornPassage extends Error {}

export const isPlaceholder = ({ raw }: Token): boolean => raw.startsWith("<?tw_passage ");

/** A tag or the end of a passage, with the mere whitespace in front of it; or such whitespace with no tag after it. */
interface Gap {
  readonly name: string;
  readonly blank: Token | undefined;
  readonly next: Token;
}

/** A tag's name, the whitespace before it in the copy, and that in the original if it was other. */
type Indent = [name: string, current: string, old?: string];

const NO_TAG = "#text";

const isBlank = ({ raw }: Token): boolean => /^[ \t\r\n]+$/.test(raw);
const textOf = ({ blank }: Gap): string => blank?.raw ?? "";

/** Of the tags and whitespace that the move itself brought, whatever was inserted or deleted among them before or since. */
function* gapsIn(tokens: readonly Token[], id: string): Progressing<Gap[]> {
  const gaps: Gap[] = [];
  let blank: Token | undefined;
  let end: Token | undefined;
  yield* forEachInBatches(tokens, (token) => {
    const { kind, insertion, marker, raw } = token;
    if (!insertion || !passagesOf(insertion.marker!).includes(id)) return;
    if (marker?.kind === "insertEnd") end = token;
    if (token.isDropped || !isContent(token)) return;
    if (kind !== "text") {
      const name = tagNameOf(token);
      gaps.push({ name: kind === "end" ? `/${name}` : name, blank, next: token });
      // It may have been opened since.
      if (raw.endsWith("/>")) gaps.push({ name: `/${name}`, blank: undefined, next: token });
    } else if (blank) {
      // A change parts a line's indentation from its first words, or from the next line break.
      gaps.push({ name: NO_TAG, blank, next: token });
    }
    blank = isBlank(token) ? token : undefined;
  });
  return end ? [...gaps, { name: "", blank, next: end }] : gaps;
}

/** For each token, how many that are no mere whitespace come before it. A passage and its copy agree on those. */
function* placesOf(tokens: readonly Token[]): Progressing<Map<Token, number>> {
  const places = new Map<Token, number>();
  let count = 0;
  yield* forEachInBatches(tokens, (token) => places.set(token, isBlank(token) ? count : count++));
  return places;
}

/** Stands for a passage in a deletion's source. `ending` is that of the `<p/>` which its markers had opened. */
export function* placeholderFor(
  id: string,
  old: string,
  current: string,
  ending: string | undefined,
): Progressing<string> {
  if (old.length > LONG && old === current) return `<?tw_passage${formatPairs({ id, ending })}?>`;
  const tokens = yield* tokenizeInSlices(current);
  const places = yield* placesOf(tokens);
  const oldBlanks = new Map<number | undefined, string>();
  let count = 0;
  yield* forEachInBatches(yield* tokenizeInSlices(old), (token) =>
    isBlank(token) ? oldBlanks.set(count, token.raw) : count++,
  );
  const indents: Indent[] = [];
  yield* forEachInBatches(yield* gapsIn(tokens, id), (gap) => {
    const place = places.get(gap.blank ?? gap.next);
    const [now, was] = [textOf(gap), oldBlanks.get(place) ?? ""];
    oldBlanks.delete(place);
    indents.push(now === was ? [gap.name, now] : [gap.name, now, was]);
  });
  const isOther = indents.some(([, , was]) => was !== undefined);
  const layout = isOther ? JSON.stringify(indents).replaceAll('"', "'") : undefined;
  return `<?tw_passage${formatPairs({ id, layout, ending })}?>`;
}

function indentsOf(layout: string): Indent[] {
  try {
    const indents: unknown = JSON.parse(layout.replaceAll("'", '"'));
    return Array.isArray(indents) ? indents.filter((each): each is Indent => Array.isArray(each)) : [];
  } catch {
    // It is only indentation.
    return [];
  }
}

/** A chain of tokens, in which any stretch moves in one step. */
class Chain {
  private readonly next = new Map<Token | undefined, Token | undefined>();
  private readonly previous = new Map<Token | undefined, Token | undefined>();

  *take(tokens: readonly Token[]): Progressing<void> {
    yield* forEachInBatches(tokens, (token, index) => this.link(tokens[index - 1], token));
    this.link(tokens.at(-1), undefined);
  }

  *after(token: Token | undefined): Generator<Token> {
    for (let each = this.next.get(token); each; each = this.next.get(each)) yield each;
  }

  move(first: Token, last: Token, before: Token): void {
    if (this.previous.has(first)) this.link(this.previous.get(first), this.next.get(last));
    this.link(this.previous.get(before), first);
    this.link(last, before);
  }

  private link(one: Token | undefined, other: Token | undefined): void {
    this.next.set(one, other);
    this.previous.set(other, one);
  }
}

const edgeKey = (group: string | undefined, id: string | undefined, side: string): string =>
  `${group} ${id} ${side}`;

/**
 * What is known to be of the passage that a placeholder waits for: the insertions that say so, with their markers, and
 * the new elements that start or end between those.
 */
function piecesOf({ raw }: Token, tokens: readonly Token[]): Token[] {
  const id = parsePairs(raw).get("id")!;
  const isPiece = (token: Token): boolean => {
    const start = token.marker?.kind === "insertStart" ? token : token.insertion;
    return !!start && passagesOf(start.marker!).includes(id);
  };
  const between = tokens.slice(Math.max(tokens.findIndex(isPiece), 0), tokens.findLastIndex(isPiece) + 1);
  const isSplit = ({ insertion }: Token): boolean =>
    !!insertion && insertionTypeOf(insertion.marker!) === "split";
  const known = new Set(
    between.flatMap((token) => (token.mate?.insertion && !isSplit(token) ? [token, token.mate] : token)),
  );
  return tokens.filter((token) => known.has(token));
}

function addEdge(chain: Chain, before: Token): Token {
  const marker = createMarker("oxy_delete");
  const edge: Token = { kind: "marker", raw: marker.raw, marker, isDropped: true };
  chain.move(edge, edge, before);
  return edge;
}

/** The passages that go back in one rejection. */
export class Relocation {
  private readonly edges = new Map<string, Token>();
  private readonly places: { readonly token: Token; readonly group: string | undefined }[] = [];

  get isEmpty(): boolean {
    return this.places.length === 0;
  }

  noteEdge(token: Token): void {
    const { id, side } = edgeOf(token.marker!)!;
    this.edges.set(edgeKey(groupOf(token.marker!), id, side), token);
  }

  notePlace(token: Token, deletion: Marker): void {
    token.isDropped = true;
    this.places.push({ token, group: groupOf(deletion) });
  }

  /** The operations that have lost an edge, as they may in another program, and have no piece to tell where it was. */
  unbounded(tokens: readonly Token[]): (string | undefined)[] {
    return this.places.flatMap(({ token, group }) =>
      this.edgesOf(token, group).every(Boolean) || piecesOf(token, tokens).length > 0 ? [] : [group],
    );
  }

  /** The latest move is undone first. */
  *apply(tokens: readonly Token[]): Progressing<Token[]> {
    const chain = new Chain();
    yield* chain.take(tokens);
    const idOf = (place: Token): number => Number(pairsOf(place).get("id"));
    for (const { token: place, group } of this.places.sort((a, b) => idOf(b.token) - idOf(a.token))) {
      const [opens, closes] = this.edgesOf(place, group);
      const pieces = opens && closes ? [] : piecesOf(place, [...chain.after(undefined)]);
      const [first, last] = [opens ?? addEdge(chain, pieces[0]!), closes ?? pieces.at(-1)!];
      const passage: Token[] = [];
      for (const token of chain.after(first)) if (passage.push(token) && token === last) break;
      if (passage.at(-1) !== last || passage.includes(place)) throw new TornPassage();
      const pairs = pairsOf(place);
      const [layout, ending] = [pairs.get("layout"), pairs.get("ending")];
      if (ending) {
        const raw = withEmptyTag(createMarker("oxy_delete").raw, ending);
        const opener: Token = { ...first, raw };
        chain.move(opener, opener, place);
      }
      // The first edge stays, since it may have opened a `<p/>` that now closes.
      chain.move(passage[0]!, last, place);
      // A later move may have taken some of it elsewhere, and will bring that back as it finds it.
      const isScattered = passage.some(({ marker }) => marker?.kind === "delete" && isLinked(marker));
      const around = isScattered ? [...chain.after(undefined)] : passage;
      yield 1;
      if (layout) yield* indent(chain, around, pairs.get("id")!, indentsOf(layout));
    }
    return [...chain.after(undefined)];
  }

  private edgesOf(place: Token, group: string | undefined): (Token | undefined)[] {
    return ["opens", "closes"].map((side) => this.edges.get(edgeKey(group, pairsOf(place).get("id"), side)));
  }
}

/** Gives a passage its old indentation wherever it still has that of the copy. */
function* indent(
  chain: Chain,
  passage: readonly Token[],
  id: string,
  indents: readonly Indent[],
): Progressing<void> {
  const gaps = yield* gapsIn(passage, id);
  const runs = diffArrays(
    indents.map(([name, current]) => `${name} ${current}`),
    gaps.map((gap) => `${gap.name} ${textOf(gap)}`),
  );
  yield 1;
  let [known, found] = [0, 0];
  for (const { added, removed, count } of runs) {
    for (let step = 0; !added && !removed && step < count; step++) {
      const [{ blank, next }, [, , old]] = [gaps[found + step]!, indents[known + step]!];
      if (typeof old !== "string" || old.trim()) continue;
      const token = Object.assign(blank ?? ({ kind: "text", insertion: next.insertion } as const), {
        raw: old,
        isDropped: old === "",
      });
      if (!blank) chain.move(token, token, next);
    }
    if (!added) known += count;
    if (!removed) found += count;
  }
}
