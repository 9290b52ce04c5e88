/**
 * Takes changes back in source text. Tracking only ever adds bytes inside a range, or moves bytes into
 * a deletion, so putting the deletions back and dropping the ranges gives the original exactly.
 */
import type { Codec } from "../xml/index.ts";
import { attributeChangesOf, rejectAttributeChanges, withoutAttributeChanges } from "./attribute-changes.ts";
import { anchorOf, anchorPlaceholder, type InsertionType, insertionTypeOf, sourceOf } from "./markup.ts";
import { type Pairs, pairsOf, withPairs } from "./pairs.ts";
import {
  closeEmptied,
  isContent,
  isElementStart,
  isTag,
  joinTokens,
  tagNameOf,
  type Token,
  tokenize,
} from "./tokens.ts";

export interface Candidate {
  readonly kind: "insert" | "delete" | "attribute";
  readonly pairs: Pairs;
  /** How many review instructions precede its own; undefined for a change that a deletion held. */
  readonly ordinal: number | undefined;
  readonly attribute?: string;
}

export interface RejectOptions {
  readonly codec: Codec;
  rejects(change: Candidate): boolean;
  /** Leaves split elements apart. The result is then well-formed whatever the ranges hold. */
  readonly neverJoins?: boolean;
}

export function rejectInSource(source: string, options: RejectOptions): string {
  const rejection = new Rejection(options);
  const tokens = rejection.expand(source, false);
  rejection.dropInsertions(tokens);
  rejection.restoreAttributes(tokens);
  returnAnchors(tokens);
  closeEmptied(tokens);
  return joinTokens(tokens);
}

class Rejection {
  private readonly ordinals = new Map<Token, number>();
  /** The tokens that rejected insertions hold. */
  private readonly inserted = new Map<Token, InsertionType>();

  constructor(private readonly options: RejectOptions) {}

  /** Tokenizes, drops the rejected markers, and puts the content of rejected deletions in their place. */
  expand(source: string, isNested: boolean): Token[] {
    const tokens = tokenize(source);
    const surrounded = new Set<Token>();
    let ordinal = 0;
    return tokens.flatMap((token) => {
      const { marker, insertion } = token;
      if (marker && !isNested) this.ordinals.set(token, ordinal++);
      if (marker?.kind === "insertStart") token.isDropped = this.rejects("insert", token);
      if (marker?.kind === "insertEnd") token.isDropped = insertion?.isDropped;
      if (marker?.kind === "delete" && this.rejects("delete", token)) {
        token.isDropped = true;
        return [token, ...this.expand(sourceOf(marker), true)];
      }
      if (!insertion?.isDropped || !isContent(token)) return token;
      // Some writers put a whole surrounding element in the range, but only its start tag is new.
      const type = insertionTypeOf(insertion.marker!);
      if (!surrounded.has(insertion)) this.inserted.set(token, type);
      if (type === "surround" && isElementStart(token)) surrounded.add(insertion);
      return token;
    });
  }

  dropInsertions(tokens: readonly Token[]): void {
    if (!this.options.neverJoins) this.joinHalves(tokens);
    // These go first: one may end between two halves that have just been joined, and so no longer nest.
    for (const [token, type] of this.inserted)
      if (type === "surround" && token.kind === "start" && token.mate)
        token.isDropped = token.mate.isDropped = true;
    const holdsContent = [false];
    for (const token of tokens) {
      if (token.isDropped || !isContent(token)) continue;
      if (token.kind === "start") {
        holdsContent.push(false);
        continue;
      }
      let survives = !this.inserted.has(token);
      if (token.kind === "end" && token.mate) {
        // A new element that someone has filled since stays. A lone start tag takes its end tag with it.
        const isFilled = holdsContent.pop()!;
        const isWhole = this.inserted.get(token.mate) === "plain" && this.inserted.has(token);
        token.isDropped = token.mate.isDropped = this.inserted.has(token.mate) && !(isWhole && isFilled);
        survives = isFilled || !token.isDropped;
      } else {
        token.isDropped = !survives;
      }
      if (survives) holdsContent[holdsContent.length - 1] = true;
    }
  }

  /** The tags of splits nest like brackets turned round. Each pair goes, and makes one element of two. */
  private joinHalves(tokens: readonly Token[]): void {
    const partsElement = (token: Token): boolean => {
      const type = this.inserted.get(token);
      return type === "split" || (type === "plain" && !this.inserted.has(token.mate!));
    };
    const ends: Token[] = [];
    for (const token of tokens.filter((each) => isTag(each) && each.mate && partsElement(each))) {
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
    const ordinal = this.ordinals.get(holder);
    const rejected = attributeChangesOf(holder.marker!).filter(({ name, pairs }) =>
      rejects({ kind: "attribute", pairs, ordinal, attribute: name }),
    );
    if (tag?.isDropped) holder.isDropped = true;
    if (rejected.length === 0) return;
    if (tag) tag.raw = rejectAttributeChanges(tag.raw, rejected, codec);
    const names = rejected.map(({ name }) => name);
    holder.raw = withoutAttributeChanges(holder.marker!, names)?.raw ?? "";
    holder.isDropped ||= holder.raw === "";
  }

  private rejects(kind: Candidate["kind"], token: Token): boolean {
    return this.options.rejects({ kind, pairs: pairsOf(token.marker!), ordinal: this.ordinals.get(token) });
  }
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
