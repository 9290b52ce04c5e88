/**
 * Lays out the merged text as pieces of the three versions.
 *
 * An element that either side moved is *sealed*: where it left and where it arrived it counts as one token, and
 * its inside is merged by itself. So the other side's edits in it go along. A move that cannot be followed,
 * because the other side deleted, parted or also moved the element, or because a conflict reaches it, is given
 * up. Its old and new places then become one conflict, and the plan is made again.
 */
import type { Alignment } from "../align/alignment.ts";
import { Kind, NONE, type Span, type Version } from "../version.ts";
import type { Dispute, Part, Piece, Sides } from "./edits.ts";
import { changesConditions, disputesOverIntentions } from "./intentions.ts";
import { MovedText } from "./moved-text.ts";
import { Scope } from "./scope.ts";
import { disputesOverSense } from "./sense.ts";
import { mergeInstruction, mergeStart, sourcesOf } from "./start-tags.ts";
import { disputesOverTables } from "./tables.ts";

export class Planner {
  private readonly both: readonly Alignment[];
  private readonly base: Version;
  private readonly disputes: Dispute[];
  private readonly movedText: MovedText;

  constructor(private readonly sides: Sides) {
    this.both = [sides.ours, sides.theirs];
    this.base = sides.ours.old;
    this.movedText = new MovedText(sides);
    this.disputes = [
      ...this.movedText.disputes([]),
      ...this.overTags(),
      ...this.overDeclarations(),
      ...disputesOverTables(sides),
      ...disputesOverSense(sides),
      ...disputesOverIntentions(sides),
    ];
  }

  dispute(disputes: readonly Dispute[]): void {
    for (const each of disputes) this.disputes.push(each);
  }

  plan(): Piece[] {
    for (;;) {
      const sealed = new Set(this.both.flatMap(({ moved }) => [...moved]));
      const isFollowed = (start: number): boolean =>
        !this.sides.lacksBase && this.both.every((side) => side.keepsWhole(start));
      let lost = [...sealed].filter((start) => !isFollowed(start));
      if (lost.length === 0) {
        const layout = new Layout(this.sides, sealed, this.disputes);
        lost = layout.lost;
        const further = lost.length === 0 ? this.movedText.disputes(layout.pieces) : [];
        if (lost.length === 0 && further.length === 0) return layout.pieces;
        this.dispute(further);
      }
      for (const start of lost) this.giveUpMove(start);
    }
  }

  private giveUpMove(start: number): void {
    const span = this.base.spanOf(start);
    const link = {};
    for (const side of this.both.filter(({ moved }) => moved.has(start))) {
      // What has moved out of it, or on within it, is given up with it.
      for (const inner of [...side.moved].filter((each) => each >= span.from && each < span.to))
        this.disputes.push({ parts: [{ side, span: side.current.spanOf(side.forward[inner]!) }], link });
      side.unlink(span);
    }
    if (this.both.some(({ forward }) => forward.subarray(span.from, span.to).some((each) => each !== NONE)))
      this.disputes.push({ parts: [{ span }], link });
  }

  /** Tags that cannot be merged, and those of an element that the other side split or joined. */
  private overTags(): Dispute[] {
    const { base, sides } = this;
    const isKept = (token: number): boolean => this.both.every(({ forward }) => forward[token] !== NONE);
    const starts = this.both.flatMap((side) => {
      const other = side === sides.ours ? sides.theirs : sides.ours;
      return side.retagged().filter((start) => {
        if (!isKept(start)) return false;
        // A condition on one half alone would leave the other half's text without it.
        const isForAllText = changesConditions(base.raw(start), side.current.raw(side.forward[start]!));
        const isParted = side.keepsWhole(start) && !other.keepsWhole(start);
        return (isParted && isForAllText) || !mergeStart(sourcesOf(sides, start), sides.lacksBase);
      });
    });
    const markers = base.outline.markers.filter(
      (marker) => isKept(marker) && !mergeInstruction(sourcesOf(sides, marker)),
    );
    return [...starts, ...markers].map((node) => ({ parts: [{ span: base.spanOf(node) }] }));
  }

  /** Of two declarations of one entity the first counts, and the other would be lost without a word. */
  private overDeclarations(): Dispute[] {
    const [ours, theirs] = this.both.map((side) => {
      const { current, backward } = side;
      const added = new Map<string, number>();
      for (let token = 0; token < current.outline.bodyStart; token++) {
        const head = /^<(\?xml\s|!DOCTYPE|!(ENTITY|ELEMENT|NOTATION)\s+(%\s+)?\S+)/.exec(
          current.raw(token),
        )?.[0];
        if (head && current.kinds[token] === Kind.declaration && backward[token] === NONE)
          added.set(head.replace(/\s+/g, " "), token);
      }
      return { side, added };
    });
    const partFor = ({ side, added }: NonNullable<typeof ours>, head: string): Part => ({
      side,
      span: side.current.spanOf(added.get(head)!),
    });
    const keyOf = ({ side, span }: Part): number => side!.current.keys[span.from]!;
    return [...ours!.added.keys()]
      .filter((head) => theirs!.added.has(head))
      .map((head) => ({ parts: [partFor(ours!, head), partFor(theirs!, head)] }))
      .filter(({ parts }) => keyOf(parts[0]!) !== keyOf(parts[1]!));
  }
}

/** One try at a plan. */
class Layout {
  readonly pieces: Piece[] = [];
  /** The moves that it could not follow. If there are any, its pieces are of no use. */
  readonly lost: number[];
  private readonly placed = new Set<number>();
  private readonly entangled = new Set<number>();
  private readonly disputes = new Map<number, Dispute[]>();

  constructor(
    private readonly sides: Sides,
    private readonly sealed: ReadonlySet<number>,
    disputes: readonly Dispute[],
  ) {
    for (const dispute of disputes) {
      const scopes = new Set(dispute.parts.flatMap((part) => this.scopesOf(part)));
      const [scope] = scopes as unknown as [number];
      if (scopes.size > 1) for (const each of scopes) this.entangled.add(each);
      else if (!this.disputes.get(scope)?.push(dispute)) this.disputes.set(scope, [dispute]);
    }
    this.entangled.delete(NONE);
    if (this.entangled.size === 0) this.addScope(NONE);
    this.lost =
      this.entangled.size > 0 ? [...this.entangled] : [...sealed].filter((start) => !this.placed.has(start));
  }

  /** Those of its first and its last token. */
  private scopesOf({ side, span }: Part): number[] {
    const { parents } = side?.current ?? this.sides.ours.old;
    const inBase = (token: number): number => (side ? side.backward[token]! : token);
    return [span.from, span.to - 1].map((token) => {
      let parent = parents[token]!;
      while (parent !== NONE && !this.sealed.has(inBase(parent))) parent = parents[parent]!;
      return parent === NONE ? NONE : inBase(parent);
    });
  }

  private addScope(element: number): void {
    const scope = new Scope(this.sides, element, this.sealed);
    const pieces = scope.merge(this.disputes.get(element) ?? []);
    for (const start of scope.entangled) this.entangled.add(start);
    for (const piece of pieces) {
      if (piece.kind === "conflict" || this.sealed.size === 0) this.pieces.push(piece);
      else this.addOpened(piece);
    }
  }

  /** Adds a piece, with each sealed element in it merged. */
  private addOpened(piece: Exclude<Piece, { kind: "conflict" }>): void {
    const base = this.sides.ours.old;
    const version = piece.kind === "kept" ? base : piece.side.current;
    const addPart = (span: Span): void => {
      const isWhole = span.from === piece.span.from && span.to === piece.span.to;
      if (span.from < span.to)
        this.pieces.push(
          isWhole || piece.kind === "kept" ? { ...piece, span } : { ...piece, span, twin: undefined },
        );
    };
    let done = piece.span.from;
    for (let token = done; token < piece.span.to; token++) {
      if (!version.isStart(token)) continue;
      const start = piece.kind === "kept" ? token : piece.side.backward[token]!;
      if (!this.sealed.has(start)) continue;
      addPart({ from: done, to: token });
      done = version.after(token);
      token = done - 1;
      if (this.placed.has(start)) {
        this.entangled.add(start);
        continue;
      }
      this.placed.add(start);
      this.pieces.push({ kind: "kept", span: { from: start, to: start + 1 } });
      this.addScope(start);
      this.pieces.push({ kind: "kept", span: { from: base.mates[start]!, to: base.after(start) } });
    }
    addPart({ from: done, to: piece.span.to });
  }
}
