/**
 * Takes changes back in source text. Tracking only ever adds bytes inside a range, or moves bytes into
 * a deletion, so putting the deletions back and dropping the ranges gives the original exactly.
 */
import { asPart, forEachInBatches, type Progressing } from "../base/index.ts";
import type { Marker } from "../model/index.ts";
import type { Codec } from "../xml/index.ts";
import { attributeChangesOf, rejectAttributeChanges } from "./attribute-changes.ts";
import { markersIn } from "./conflicts.ts";
import {
  anchorOf,
  anchorPlaceholder,
  contentOf,
  edgeOf,
  groupOf,
  holdsChanges,
  type InsertionType,
  insertionTypeOf,
  isAnnotation,
  isLinked,
  isMoved,
  sourceOf,
} from "./markup.ts";
import { encodable, type Pairs, pairsOf, withPairs } from "./pairs.ts";
import { isPlaceholder, Relocation, TornPassage } from "./relocation.ts";
import {
  closeEmptied,
  isContent,
  isElementStart,
  isTag,
  joinInSlices,
  tagNameOf,
  type Token,
  tokenizeInSlices,
} from "./tokens.ts";

export interface Candidate {
  readonly kind: "insert" | "delete" | "attribute";
  readonly pairs: Pairs;
  /** How many review instructions precede its own: in the source, and in each deletion down to it. */
  readonly path: readonly number[];
  readonly attribute?: string;
  readonly layer?: number;
}

export interface RejectOptions {
  readonly codec: Codec;
  rejects(change: Candidate): boolean;
  /** Leaves split elements apart. */
  readonly neverJoins?: boolean;
  /** Reads linked moves as other programs do. With `neverJoins`, the result is then well-formed whatever the ranges hold. */
  readonly neverMoves?: boolean;
  /** The names of table cells. An empty one does not keep a rejected row alive. */
  readonly cells?: ReadonlySet<string>;
}

/** Throws a `TornPassage` if a move cannot be undone without other changes. */
export function* rejectInSlices(source: string, options: RejectOptions): Progressing<string> {
  const tokens = yield* asPart(rejected(source, options, []), 0, 0.8);
  returnAnchors(tokens);
  closeEmptied(tokens);
  return yield* asPart(joinInSlices(tokens), 0.8, 1);
}

function* rejected(
  source: string,
  options: RejectOptions,
  path: readonly number[],
  unlinked: readonly (string | undefined)[] = [],
): Progressing<Token[]> {
  const rejection = new Rejection(options, new Set(unlinked));
  const { relocation } = rejection;
  let tokens: Token[] = [];
  yield* asPart(rejection.expand(source, path, tokens), 0, 0.7);
  const unbounded = relocation.unbounded(tokens);
  if (unbounded.length > 0) return yield* rejected(source, options, path, [...unlinked, ...unbounded]);
  if (!relocation.isEmpty) tokens = yield* asPart(relocation.apply(tokens), 0.7, 0.7);
  yield* asPart(rejection.dropInsertions(tokens), 0.7, 1);
  rejection.restoreAttributes(tokens);
  return tokens;
}

/**
 * What a reader that knows only `content` should put back, with the layout still in it. Old and new wording
 * must not meet, so where another's deletion returns, the insertions go.
 */
export function flattenedSource(source: string, deletion: Pairs, codec: Codec): Progressing<string> {
  const isOwn = (pairs: Pairs): boolean => pairs.get("author") === deletion.get("author");
  const isReplaced = [...markersIn(source)].some(
    ({ marker }) => marker.kind === "delete" && !edgeOf(marker) && !isOwn(pairsOf(marker)),
  );
  const goes = (pairs: Pairs): boolean =>
    (isReplaced || isOwn(pairs)) && !pairs.has("type") && !pairs.has("tw_moved");
  return rejectInSlices(source, {
    codec,
    neverJoins: true,
    neverMoves: true,
    rejects: ({ kind, pairs }) =>
      kind === "insert" ? goes(pairs) : !pairs.get("tw_source")?.includes("<?tw_passage "),
  });
}

class Rejection {
  readonly relocation = new Relocation();
  private readonly paths = new Map<Token, readonly number[]>();
  /** The tokens that rejected insertions hold. */
  private readonly inserted = new Map<Token, InsertionType>();

  /** The moves of the `unlinked` groups are read as other programs do. */
  constructor(
    private readonly options: RejectOptions,
    private readonly unlinked: ReadonlySet<string | undefined>,
  ) {}

  /** Adds the source's tokens to `all`, with the rejected markers dropped, and the content of rejected deletions after them. */
  *expand(source: string, path: readonly number[], all: Token[], deletion?: Marker): Progressing<void> {
    const tokens = yield* asPart(tokenizeInSlices(source), 0, 0.5);
    const surrounded = new Set<Token>();
    let ordinal = 0;
    for (let index = 0; index < tokens.length; index++) {
      const [token, done] = [tokens[index]!, 0.5 + (0.5 * index) / tokens.length];
      const { marker, insertion } = token;
      if (all.push(token) % 2048 === 0) yield done;
      if (marker) this.paths.set(token, [...path, ordinal++]);
      if (marker?.kind === "insertStart") token.isDropped = this.rejects("insert", token);
      if (marker?.kind === "insertEnd") token.isDropped = insertion?.isDropped;
      if (marker?.kind === "delete") yield* asPart(this.expandDeletion(token, marker, all), done, done);
      if (deletion && isPlaceholder(token)) this.relocation.notePlace(token, deletion);
      if (!insertion?.isDropped || !isContent(token)) continue;
      if (isMoved(insertion.marker!) && this.moves(insertion.marker!)) continue;
      // Some writers put a whole surrounding element in the range, but only its start tag is new.
      const type = insertionTypeOf(insertion.marker!);
      if (!surrounded.has(insertion)) this.inserted.set(token, type);
      if (type === "surround" && isElementStart(token)) surrounded.add(insertion);
    }
  }

  private *expandDeletion(token: Token, marker: Marker, all: Token[]): Progressing<void> {
    if (!this.rejects("delete", token)) {
      if (holdsChanges(marker)) yield* this.rejectHeld(token, marker);
      return;
    }
    token.isDropped = true;
    if (edgeOf(marker)) this.relocation.noteEdge(token);
    const isFlat = isLinked(marker) && !this.moves(marker);
    yield* this.expand(isFlat ? contentOf(marker) : sourceOf(marker), this.paths.get(token)!, all, marker);
  }

  /** A deletion that is left with nothing goes. */
  private *rejectHeld(token: Token, deletion: Marker): Progressing<void> {
    const { codec } = this.options;
    const tokens = yield* rejected(sourceOf(deletion), this.options, this.paths.get(token)!);
    closeEmptied(tokens);
    const source = yield* joinInSlices(tokens);
    if (source === sourceOf(deletion)) return;
    const flat = isLinked(deletion)
      ? contentOf(deletion)
      : yield* flattenedSource(source, pairsOf(deletion), codec);
    const shown = yield* joinInSlices((yield* tokenizeInSlices(flat)).filter(isContent));
    const content = shown.replace(/(?<=^|>)[ \t]*[\r\n]\s*(?=<|$)/g, "");
    token.raw = withPairs(
      deletion,
      { content, tw_source: source === content ? undefined : source },
      codec,
    ).raw;
    token.isDropped = tokens.every(({ isDropped, kind }) => isDropped || kind === "anchor");
  }

  private moves(part: Marker): boolean {
    return !this.options.neverMoves && !this.unlinked.has(groupOf(part));
  }

  *dropInsertions(tokens: readonly Token[]): Progressing<void> {
    if (!this.options.neverJoins) yield* asPart(this.joinHalves(tokens), 0, 0);
    // These go first: one may end between two halves that have just been joined, and so no longer nest.
    for (const [token, type] of this.inserted)
      if (type === "surround" && token.kind === "start" && token.mate)
        token.isDropped = token.mate.isDropped = true;
    if (!this.relocation.isEmpty) pairAgain(tokens);
    const open = [{ start: -1, isFilled: false }];
    yield* forEachInBatches(tokens, (token, index) => {
      if (token.isDropped || !isContent(token)) return;
      if (token.kind === "start") return void open.push({ start: index, isFilled: false });
      let fills = !this.inserted.has(token);
      if (token.kind === "end" && token.mate) {
        // A new element that someone has filled since stays. A lone start tag takes its end tag with it.
        const { start, isFilled } = open.pop()!;
        const isWhole = this.inserted.get(token.mate) === "plain" && this.inserted.has(token);
        token.isDropped = token.mate.isDropped = this.inserted.has(token.mate) && !(isWhole && isFilled);
        fills = isFilled || (!token.isDropped && !this.isCell(token));
        if (isWhole && !isFilled) dropWithin(tokens.slice(start, index));
      } else {
        token.isDropped = !fills;
        fills &&= token.kind === "text" ? !/^[ \t]*[\r\n]\s*$/.test(token.raw) : !this.isCell(token);
      }
      open.at(-1)!.isFilled ||= fills;
    });
  }

  private isCell(token: Token): boolean {
    return this.options.cells?.has(tagNameOf(token)) ?? false;
  }

  /** The tags of splits nest like brackets turned round. Each pair goes, and makes one element of two. */
  private *joinHalves(tokens: readonly Token[]): Progressing<void> {
    const partsElement = (token: Token): boolean => {
      const type = this.inserted.get(token);
      return type === "split" || (type === "plain" && !this.inserted.has(token.mate!));
    };
    const ends: Token[] = [];
    const parting: Token[] = [];
    yield* forEachInBatches(
      tokens,
      (each) => void (isTag(each) && each.mate && partsElement(each) && parting.push(each)),
    );
    for (const token of parting) {
      const end = ends.at(-1);
      if (token.kind === "end") {
        ends.push(token);
      } else if (end && tagNameOf(end) === tagNameOf(token)) {
        const [first, last] = [ends.pop()!.mate!, token.mate!];
        [first.mate, last.mate] = [last, first];
        end.isDropped = token.isDropped = true;
      }
    }
  }

  restoreAttributes(tokens: readonly Token[]): void {
    let holder: Token | undefined;
    for (const token of tokens) {
      if (token.marker?.kind === "attributes") {
        if (holder) this.restore(holder, undefined);
        holder = token;
      } else if (holder && isContent(token) && token.raw.trim()) {
        this.restore(holder, isElementStart(token) ? token : undefined);
        holder = undefined;
      }
    }
    if (holder) this.restore(holder, undefined);
  }

  private restore(holder: Token, tag: Token | undefined): void {
    const { rejects, codec } = this.options;
    const path = this.paths.get(holder)!;
    const rest = rejectAttributeChanges(
      holder.marker!,
      tag?.raw ?? "<none>",
      ({ name, layer, pairs }) => rejects({ kind: "attribute", pairs, path, attribute: name, layer }),
      codec,
    );
    if (tag) tag.raw = rest.tag;
    holder.isDropped ||= tag?.isDropped || (!rest.marker && attributeChangesOf(holder.marker!).length > 0);
    if (rest.marker) holder.raw = encodable(rest.marker, codec).raw;
  }

  private rejects(kind: Candidate["kind"], token: Token): boolean {
    return this.options.rejects({ kind, pairs: pairsOf(token.marker!), path: this.paths.get(token)! });
  }
}

/** A passage that was split takes its tags along, and there they close and open other elements. */
function pairAgain(tokens: readonly Token[]): void {
  const open: Token[] = [];
  for (const token of tokens.filter((each) => isTag(each) && !each.isDropped)) {
    const start = token.kind === "end" ? open.pop() : void open.push(token);
    if (token.kind === "start") continue;
    if (!start || tagNameOf(start) !== tagNameOf(token)) throw new TornPassage();
    [start.mate, token.mate] = [token, start];
  }
}

/** Only comments and highlights outlast the element that they were in. */
function dropWithin(tokens: readonly Token[]): void {
  for (const token of tokens)
    token.isDropped ||= token.marker ? !isAnnotation(token.marker) : token.kind !== "anchor";
}

/** Moves each annotation that waited outside a deletion back to its place in the restored content. */
function returnAnchors(tokens: readonly Token[]): void {
  const placeholders = new Map(
    tokens.filter(({ kind }) => kind === "anchor").map((token) => [token.raw, token]),
  );
  for (const placeholder of placeholders.values()) placeholder.isDropped = true;
  for (const token of placeholders.size > 0 ? tokens : []) {
    const id = token.marker && anchorOf(token.marker);
    const home = id ? placeholders.get(anchorPlaceholder(id)) : undefined;
    if (!home) continue;
    const marker = withPairs(token.marker!, { tw_anchor: undefined, tw_emptyTag: undefined });
    Object.assign(home, { marker, raw: marker.raw, isDropped: false });
    token.isDropped = true;
  }
}
