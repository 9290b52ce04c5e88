/**
 * Writes the pieces of a merge as text. Every token and gap is copied from a version, so what neither side
 * changed keeps its bytes, and what one side only respelt or reflowed gets that side's.
 */
import { firstIndex } from "../../base/index.ts";
import { opened } from "../../model/index.ts";
import type { Alignment } from "../align/alignment.ts";
import { conflictPairs, type Parties, writeConflict } from "../conflicts.ts";
import { Groups } from "../groups.ts";
import { keyOfText } from "../hash.ts";
import { NO_ATTRIBUTE_CHANGES, rangesOf, withAttributeChanges } from "../markup.ts";
import { differsInSpacing, Kind, NONE, type Span, type Version, withoutChanges } from "../version.ts";
import { wouldRunTogether } from "../words.ts";
import { bothWays, type Contested, type Piece, type Sides } from "./edits.ts";
import { mapThree, mergeInstruction, mergeStart, pick, sourcesOf, type Three } from "./start-tags.ts";

/** A token's index in the base, in ours and in theirs, where each has it. */
type Token = Three<number | undefined>;

/** From this offset on, the text is what a side has from this token on. */
interface Origin {
  readonly offset: number;
  readonly side: Alignment;
  readonly token: number;
}

export class MergeWriter {
  private readonly versions: Three<Version>;
  private readonly parts: string[] = [];
  private length = 0;
  private readonly origins: Origin[] = [];
  /** The token written last. Undefined if the gap after it is written too. */
  private last: Token | undefined = [-1, -1, -1];
  /** Whether that is a start of the form `<a/>`. */
  private isAfterEmptyTag = false;
  /** The marks of conflicts above the DOCTYPE, which wait for the first place where marks can stand. */
  private waiting = "";
  private readonly linked = new Groups<object>();
  private readonly ids = new Map<object, string>();
  private readonly prefix: string;
  readonly text: string;

  constructor(
    private readonly sides: Sides,
    pieces: readonly Piece[],
    private readonly parties: Parties,
  ) {
    this.versions = [sides.ours.old, sides.ours.current, sides.theirs.current];
    this.prefix = keyOfText(this.versions.map(({ text }) => text.length) + parties.timestamp)
      .toString(36)
      .slice(-4);
    for (const piece of pieces)
      if (piece.kind === "conflict") for (const link of piece.links) this.linked.join(piece, link);
    for (const piece of pieces) {
      if (piece.kind === "kept") this.kept(piece.span);
      else if (piece.kind === "conflict") this.conflict(piece);
      else {
        const { side, span, twin } = piece;
        const first: Token =
          side === sides.ours ? [undefined, span.from, twin] : [undefined, undefined, span.from];
        this.copy(side, first, span.to - span.from);
      }
    }
    this.add(this.gapBefore(mapThree(this.versions, ({ length }) => length)));
    this.text = this.parts.join("");
  }

  get conflictCount(): number {
    return this.ids.size;
  }

  /** The token of a side that stands at an offset of the text. */
  sourceAt(offset: number): { side: Alignment; token: number } | undefined {
    const origin = this.origins[Math.max(firstIndex(this.origins, (each) => each.offset > offset) - 1, 0)];
    if (!origin) return undefined;
    const { current } = origin.side;
    return {
      side: origin.side,
      token: current.tokenAt(current.starts[origin.token]! + offset - origin.offset),
    };
  }

  private add(text: string): void {
    if (text === "") return;
    this.parts.push(text);
    this.length += text.length;
  }

  private tokenOf(base: number): Token {
    return [base, this.sides.ours.forward[base], this.sides.theirs.forward[base]];
  }

  /** Halves the span until only one side has touched it. */
  private kept({ from, to }: Span): void {
    const { sides } = this;
    const first = this.tokenOf(from);
    const [base, ours, theirs] = this.versions.map((version, index) =>
      version.source({ from: first[index]!, to: first[index]! + to - from }),
    );
    if (theirs === ours || theirs === base) this.copy(sides.ours, first, to - from);
    else if (ours === base && !sides.lacksBase) this.copy(sides.theirs, first, to - from);
    else if (to - from === 1) this.copy(sides.ours, first, 1, this.mergedToken(from));
    else {
      const middle = (from + to) >> 1;
      this.kept({ from, to: middle });
      this.kept({ from: middle, to });
    }
  }

  private mergedToken(token: number): string {
    const [base] = this.versions;
    const sources = sourcesOf(this.sides, token);
    if (base.kinds[token] === Kind.marker) return mergeInstruction(sources)!;
    if (base.isEnd(token)) {
      const names = this.tokenOf(token).map((each, index) => this.versions[index]!.nameOf(each!));
      return names[1] === names[0] && names[2] !== names[0] ? `</${names[2]}>` : sources[1];
    }
    if (!base.isStart(token)) return sources[1];
    const { changes, tag, contested } = mergeStart(sources, this.sides.lacksBase)!;
    if (contested.length === 0) return changes + tag;
    const { ours, theirs, timestamp } = this.parties;
    const marked = withAttributeChanges(
      changes || NO_ATTRIBUTE_CHANGES,
      [withoutChanges(sources[2]), tag],
      contested,
      () => ({
        ...conflictPairs(this.idFor({}), ours, timestamp),
        tw_theirs: theirs,
      }),
    );
    return marked + tag;
  }

  private idFor(conflict: object): string {
    const leader = this.linked.leaderOf(conflict);
    if (!this.ids.has(leader)) this.ids.set(leader, `${this.prefix}${this.ids.size}`);
    return this.ids.get(leader)!;
  }

  /** Writes tokens that follow each other in every version that has the first. `text` is in place of the side's. */
  private copy(side: Alignment, first: Token, count: number, text?: string): void {
    const { current } = side;
    const from = first[side === this.sides.ours ? 1 : 2]!;
    const inProlog = current.outline.bodyStart - from;
    if (this.waiting && inProlog > 0 && inProlog < count) {
      this.copy(side, first, inProlog);
      return this.copy(side, shifted(first, inProlog), count - inProlog);
    }
    if (inProlog <= 0) this.addWaiting();
    const gap = this.gapBefore(first);
    const source = text ?? current.source({ from, to: from + count });
    const isImplied = text ? false : current.isImplied(from);
    const staysEmpty = isImplied && this.isAfterEmptyTag && gap === "";
    if (!staysEmpty) this.openEmptyTag();
    this.add(gap);
    if (isImplied && !staysEmpty) this.add(`</${current.nameOf(from)}>`);
    this.origins.push({ offset: this.length, side, token: from });
    this.add(source);
    this.isAfterEmptyTag = current.isStart(from + count - 1) && source.endsWith("/>");
    this.last = shifted(first, count - 1);
  }

  /** One side may have emptied an element that the other has filled. */
  private openEmptyTag(): void {
    if (!this.isAfterEmptyTag) return;
    const part = this.parts.pop()!;
    const tagStart = part.lastIndexOf("<");
    this.length -= part.length;
    this.add(part.slice(0, tagStart) + opened(part.slice(tagStart)));
    this.isAfterEmptyTag = false;
  }

  private addWaiting(): void {
    this.add(this.waiting);
    this.waiting = "";
  }

  private conflict(piece: Contested): void {
    const [, one, other] = this.versions;
    const id = this.idFor(piece);
    const [ourBody, theirBody] = [
      [one, piece.ours],
      [other, piece.theirs],
    ].map((pair) => {
      const [version, { from, to }] = pair as [Version, Span];
      return Math.min(Math.max(version.outline.bodyStart, from), to);
    }) as [number, number];
    const isInProlog = piece.ours.from < one.outline.bodyStart || piece.theirs.from < other.outline.bodyStart;
    if (isInProlog)
      this.prologConflict(id, { ...piece.ours, to: ourBody }, { ...piece.theirs, to: theirBody });
    const hunk = { old: { ...piece.ours, from: ourBody }, current: { ...piece.theirs, from: theirBody } };
    if (isInProlog && ourBody === piece.ours.to && theirBody === piece.theirs.to) return;

    const [ours, theirs] = rangesOf(one, other, hunk);
    this.addWaiting();
    this.openEmptyTag();
    if (this.last) this.add(one.text.slice(one.gapStart(hunk.old.from), ours.from));
    const sides = [one.text.slice(ours.from, ours.to), other.text.slice(theirs.from, theirs.to)] as const;
    const marked = writeConflict(id, sides, this.parties);
    const offset = this.length + marked.indexOf("?>") + 2 + one.starts[hunk.old.from]! - ours.from;
    if (hunk.old.from < hunk.old.to)
      this.origins.push({ offset, side: this.sides.ours, token: hunk.old.from });
    this.add(marked);
    // Beside a block the next piece brings its own indentation.
    const isLayout = one.isLayout(hunk.old.to) && other.isLayout(hunk.current.to);
    if (!isLayout) this.add(one.text.slice(ours.to, one.starts[hunk.old.to]));
    this.last = isLayout ? [undefined, hunk.old.to - 1, undefined] : undefined;
  }

  /** Ours stays, and the mark holds both. It finds ours again by its text, with the tokens before it if it has none. */
  private prologConflict(id: string, ours: Span, theirs: Span): void {
    const [, one, other] = this.versions;
    const lead = ours.from < ours.to ? "" : this.parts.join("");
    if (ours.from < ours.to)
      this.copy(this.sides.ours, [undefined, ours.from, undefined], ours.to - ours.from);
    const theirText = (lead && other.gapBefore(theirs.from)) + other.source(theirs);
    this.waiting += writeConflict(id, ["", ""], this.parties, [lead + one.source(ours), lead + theirText]);
  }

  /** What stands between the last token and the next: as a version has it in which they are neighbours. */
  private gapBefore(next: Token): string {
    const { last, versions } = this;
    if (!last) return "";
    const [base, ours, theirs] = versions.map((version, index) =>
      next[index] !== undefined && last[index] === next[index] - 1
        ? version.gapBefore(next[index])
        : undefined,
    );
    if (ours === undefined || theirs === undefined)
      return this.respacedGap(last, next) ?? ours ?? theirs ?? this.newGap(last, next);
    if (base === undefined || this.sides.lacksBase) return ours;
    return differsInSpacing(versions[0], next[0]!, versions[2], next[2]!)
      ? theirs
      : pick([base, ours, theirs]);
  }

  /** A space that one side put in or took out, beside a word that the other side replaced. */
  private respacedGap(last: Token, next: Token): string | undefined {
    const gap = next[0] ?? (last[0] === undefined ? undefined : last[0] + 1);
    if (gap === undefined || (next[0] !== undefined && last[0] !== undefined)) return undefined;
    for (const [{ old, current, forward }, other] of bothWays(this.sides)) {
      const own = forward[gap]!;
      const isReplaced = other.forward[next[0] === undefined ? gap : gap - 1] === NONE;
      if (isReplaced && own > 0 && forward[gap - 1] === own - 1 && differsInSpacing(old, gap, current, own))
        return current.gapBefore(own);
    }
    return undefined;
  }

  /** For two tokens that have become neighbours only now. Each brings the gap that it had on that side. */
  private newGap(last: Token, next: Token): string {
    const [left, right] = [last, next].map((token) => (token[1] === undefined ? 2 : 1));
    const [one, other] = [this.versions[left!], this.versions[right!]];
    const [a, b] = [last[left!]!, next[right!]!];
    const [after, before] = [one.gapBefore(a + 1), other.gapBefore(b)];
    if (a < 0) return after;
    if (other.isBlock(b) || b === other.length) return other.isLayout(b) ? before : "";
    if (one.isBlock(a)) return one.isLayout(a + 1) ? after : other.isLayout(b) ? before : "";
    if (closes(other, b)) return before;
    // Review markup takes no room, so a space before it is enough.
    if (opens(one, a) || (one.kinds[a] === Kind.marker && one.isSpaced(a))) return after;
    return before || after || (wouldRunTogether(one.raw(a), other.raw(b)) ? " " : "");
  }
}

const shifted = (token: Token, by: number): Token =>
  mapThree(token, (index) => (index === undefined ? index : index + by));

/** Whether a token clings to what is before it, or to what is after it. */
const closes = (version: Version, token: number): boolean =>
  version.isText(token)
    ? /^[.,;:!?…\p{Pe}\p{Pf}]/u.test(version.raw(token))
    : version.mates[token]! >= 0 && version.mates[token]! < token;
const opens = (version: Version, token: number): boolean =>
  version.isText(token) ? /^[¿¡\p{Ps}\p{Pi}]/u.test(version.raw(token)) : version.mates[token]! > token;
