import { differsInSpacing, NONE, type Span, type Version } from "../version.ts";

/** Tokens of the old version that give way to tokens of the new. Either span may be empty. */
export interface Hunk {
  readonly old: Span;
  readonly current: Span;
}

/**
 * Which token of one version is which of another. Partners stand in the same order in both, except that a
 * moved element has left that order, with all that it holds.
 *
 * Tags have partners as words do, so changes of structure need no terms of their own. A wrap is a new start
 * and a new end around old words. A split is a new end followed by a new start.
 */
export class Alignment {
  /** By old token: its partner, or `NONE`. */
  readonly forward: Int32Array;
  readonly backward: Int32Array;
  /** The old starts of moved elements. */
  readonly moved = new Set<number>();
  /** The new starts that a split made, and the old ones that a join took away, each with the start of the first half. */
  readonly splits = new Map<number, number>();
  readonly joins = new Map<number, number>();

  constructor(
    readonly old: Version,
    readonly current: Version,
  ) {
    this.forward = new Int32Array(old.length).fill(NONE);
    this.backward = new Int32Array(current.length).fill(NONE);
  }

  get whole(): Hunk {
    return { old: this.old.whole, current: this.current.whole };
  }

  link(old: number, current: number): void {
    this.forward[old] = current;
    this.backward[current] = old;
  }

  linkRun(old: number, current: number, length: number): void {
    for (let step = 0; step < length; step++) this.link(old + step, current + step);
  }

  /** Makes old tokens count as deleted, and their partners as inserted. */
  unlink({ from, to }: Span): void {
    for (let token = from; token < to; token++) {
      if (this.forward[token] !== NONE) this.backward[this.forward[token]!] = NONE;
      this.forward[token] = NONE;
      if (this.old.isStart(token)) this.moved.delete(token);
    }
  }

  /** Whether an old element is one element in the new version too. */
  keepsWhole(start: number): boolean {
    const partner = this.forward[start]!;
    return partner !== NONE && this.forward[this.old.mates[start]!] === this.current.mates[partner];
  }

  /** The content of an element that it keeps whole. */
  inside(start: number): Hunk {
    return { old: this.old.inside(start), current: this.current.inside(this.forward[start]!) };
  }

  /**
   * What differs in a scope, which is the whole or the inside of an element. A moved element is deleted in one
   * hunk and inserted in another. It does not look into those, nor into the elements that are `sealed`.
   */
  hunksIn(scope: Hunk, sealed: ReadonlySet<number> = this.moved): Hunk[] {
    const { old, current, forward, moved } = this;
    const hunks: Hunk[] = [];
    // Where a run of partners must be looked at, since it may be a moved or sealed element.
    let stop = moved.size + sealed.size === 0 ? scope.old.to : NONE;
    const isIn = (set: ReadonlySet<number>, token: number): boolean =>
      set.size > 0 && old.isStart(token) && set.has(token);
    let [from, start] = [scope.old.from, scope.current.from];
    while (from < scope.old.to || start < scope.current.to) {
      if (stop < from) stop = Math.min(scope.old.to, old.nextStart(from));
      const run = runLength(forward, from, stop, start);
      [from, start] = [from + run, start + run];
      if (from === scope.old.to && start === scope.current.to) break;
      if (from < scope.old.to && forward[from] === start && !isIn(moved, from)) {
        const isSealed = isIn(sealed, from);
        from = isSealed ? old.after(from) : from + 1;
        start = isSealed ? current.after(start) : start + 1;
        continue;
      }
      let to = from;
      while (to < scope.old.to && (forward[to] === NONE || isIn(moved, to)))
        to = forward[to] === NONE ? to + 1 : old.after(to);
      const end = to < scope.old.to ? forward[to]! : scope.current.to;
      hunks.push({ old: { from, to }, current: { from: start, to: end } });
      [from, start] = [to, end];
    }
    return hunks;
  }

  /** The old starts whose partners have another name or other attributes. */
  retagged(): number[] {
    const { old, current, forward } = this;
    const starts: number[] = [];
    for (let token = old.nextStart(0); token < old.length; token = old.nextStart(token + 1))
      if (forward[token] !== NONE && old.keys[token] !== current.keys[forward[token]!]) starts.push(token);
    return starts;
  }

  /** Empty hunks at the gaps that have only gained or lost a space. */
  respaced(): Hunk[] {
    const { old, current, forward } = this;
    const hunks: Hunk[] = [];
    for (let from = 1, { length, gaps } = old; from < length; from++) {
      const start = forward[from]!;
      if (start === NONE || gaps[from] === current.gaps[start]) continue;
      if (start > 0 && forward[from - 1] === start - 1 && differsInSpacing(old, from, current, start))
        hunks.push({ old: { from, to: from }, current: { from: start, to: start } });
    }
    return hunks;
  }

  /** Whether a new tag, whose element holds old content, is one of a wrap. If not, it is one of a split. */
  isWrap(tag: number): boolean {
    const start = this.current.isStart(tag) ? tag : this.current.mates[tag]!;
    return this.backward[start] === NONE && !this.splits.has(start);
  }

  /** Those of the whole, and those in moved elements. */
  allHunks(): Hunk[] {
    return [this.whole, ...[...this.moved].map((start) => this.inside(start))].flatMap((scope) =>
      this.hunksIn(scope),
    );
  }
}

/** How many tokens in a row have the partners that follow from `partner` on. */
function runLength(partners: Int32Array, from: number, to: number, partner: number): number {
  let token = from;
  while (token < to && partners[token] === partner + token - from) token++;
  return token - from;
}

export const isEmpty = ({ from, to }: Span): boolean => from >= to;
