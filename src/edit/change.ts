import type { Range } from "./primitives.ts";
import type { Node } from "prosemirror-model";
import { Mapping, ReplaceStep, type Step, StepMap } from "prosemirror-transform";
import { applyStep, type Markers, markersOf, withAttrs } from "../model/index.ts";
import { type EditData, writeEdit } from "./edit-data.ts";
import { isVerbatim, type Primitive, primitiveFor, type Verbatim } from "./primitives.ts";
import type { Stamp } from "./recorder.ts";

export interface AppliedStep {
  readonly step: Step;
  readonly before: Node;
  readonly after: Node;
}

/** What an edit was told to do, from which its steps and its review markup were derived. */
export interface Intent {
  readonly primitives: readonly Primitive[];
  readonly stamp?: Stamp;
  readonly seed?: number;
}

/** With more steps than this, it is quicker to swap the two documents than to take the steps back. */
const MOST_SHORT_STEPS = 100;

/**
 * An edit that has been made: the document before it and after it, and the ProseMirror steps between them.
 * The documents in between are not kept, and are made again for whoever asks.
 */
export class Change {
  /** Set if it was made elsewhere: the changes that it consists of. */
  parts: readonly Change[] | undefined;
  private knownSteps: readonly Step[] | undefined;
  private knownMapping: Mapping | undefined;

  /** `source` is its steps, or the change that it takes back. */
  constructor(
    readonly before: Node,
    readonly doc: Node,
    private readonly source: readonly Step[] | Change = [],
    private readonly told?: Intent,
  ) {}

  /** Changes that followed each other, as one. A burst of typing becomes a single step. */
  static joining(changes: readonly Change[]): Change {
    if (changes.length === 1) return changes[0]!;
    const steps: Step[] = [];
    for (const step of changes.flatMap((change) => change.steps)) {
      const last = steps.at(-1);
      const merged = last && isFlat(last) && isFlat(step) && last.merge(step);
      if (merged) steps[steps.length - 1] = merged;
      else steps.push(step);
    }
    return new Change(changes[0]!.before, changes.at(-1)!.doc, steps);
  }

  /** What others have done, with the writer's unconfirmed edits taken back before it and made again after it. */
  static fromElsewhere(before: Node, parts: readonly Change[], mapping?: Mapping): Change {
    const steps = parts.flatMap((part) => part.steps);
    return Object.assign(new Change(before, parts.at(-1)!.doc, steps), { parts, knownMapping: mapping });
  }

  /** False if only the selection changed. */
  get docChanged(): boolean {
    return this.before !== this.doc;
  }

  get intent(): Intent {
    return this.told ?? { primitives: this.verbatim };
  }

  /** Whether any of it says what the bytes become, so that no recorder has had a say. */
  get isVerbatim(): boolean {
    return this.told?.primitives.some(isVerbatim) ?? true;
  }

  get isLong(): boolean {
    return this.source instanceof Change ? this.source.isLong : this.source.length > MOST_SHORT_STEPS;
  }

  /** Takes a position in `before` to its place in `doc`. */
  get mapping(): Mapping {
    const { source } = this;
    return (this.knownMapping ??= source instanceof Change ? source.mapping.invert() : mappingOf(source));
  }

  get steps(): readonly Step[] {
    const { source } = this;
    if (!(source instanceof Change)) return source;
    return (this.knownSteps ??= Array.from(source.replay(), ({ step, before }) =>
      step.invert(before),
    ).reverse());
  }

  *replay(): Generator<AppliedStep> {
    const { steps } = this;
    let { before } = this;
    for (const [index, step] of steps.entries()) {
      const after = index === steps.length - 1 ? this.doc : applyStep(before, step).doc!;
      yield { step, before, after };
      before = after;
    }
  }

  invert(): Change {
    return this.source instanceof Change ? this.source : new Change(this.doc, this.before, this);
  }

  /** Its steps, and then the review markup wherever that is not simply what the steps have carried along. */
  get verbatim(): Verbatim[] {
    const { steps } = this;
    const carried = steps.reduce((markers, step) => markers.mapped(step.getMap()), markersOf(this.before));
    const gaps = markersOf(this.doc).gapsUnlike(carried);
    return [...steps.map(primitiveFor), ...(gaps.length > 0 ? [{ op: "markup", gaps } as const] : [])];
  }

  /** The part of `before` outside which no step changes anything. */
  get extent(): Range {
    const { size } = this.before.content;
    let [from, tail, current] = [size, size, size];
    for (const step of this.steps) {
      const [start, end] = rangeOf(step, current);
      [from, tail] = [Math.min(from, start), Math.min(tail, current - end)];
      current = step.getMap().map(current);
    }
    return { from, to: Math.max(from, size - tail) };
  }

  /** As `extent`, with the review markup that has changed. */
  get reach(): Range {
    const [old, current] = [markersOf(this.before), markersOf(this.doc)];
    const { size } = this.before.content;
    const growth = this.doc.content.size - size;
    let { from, to } = this.extent;
    if (from === size && growth === 0) to = 0;
    const isSame = (one: number, other: number, shift: number): boolean =>
      old.items[one]!.raw === current.items[other]!.raw &&
      old.positions[one]! + shift === current.positions[other];
    const most = Math.min(old.length, current.length);
    let [head, tail] = [0, 0];
    while (head < most && isSame(head, head, 0)) head++;
    while (head + tail < most && isSame(old.length - 1 - tail, current.length - 1 - tail, growth)) tail++;
    for (const [{ length, positions }, shift] of [[old, 0] as const, [current, growth] as const]) {
      if (head + tail === length) continue;
      from = Math.min(from, positions[head]!);
      to = Math.max(to, positions[length - 1 - tail]! - shift);
    }
    return { from, to: Math.min(Math.max(from, to), size) };
  }

  /** The same steps, with other review markup as their result. */
  withMarkers(markers: Markers): Change {
    if (markers === markersOf(this.doc)) return this;
    return new Change(this.before, withAttrs(this.doc, { markers }), this.steps);
  }

  /** What `Editor.apply` makes the same change from, on another copy of the document. */
  toJSON(): EditData {
    return writeEdit(this.intent, this.before, this.extent);
  }
}

const isFlat = (step: Step): boolean =>
  step.constructor === ReplaceStep &&
  (step as ReplaceStep).slice.content.content.every(({ isText }) => isText);

function rangeOf(step: Step, size: number): [from: number, to: number] {
  const primitive = primitiveFor(step);
  if (primitive.op === "splice") return [primitive.from, primitive.to];
  return "pos" in primitive ? [primitive.pos, primitive.pos + 1] : [size, 0];
}

/** Steps that work from the end backwards, as those of Replace All do, share one map. */
function mappingOf(steps: readonly Step[]): Mapping {
  const runs: number[][][] = [];
  for (const step of steps) {
    const ranges: number[][] = [];
    step.getMap().forEach((from, to, newFrom, newTo) => ranges.unshift([from, to - from, newTo - newFrom]));
    if (ranges.length === 0) continue;
    const [from, size] = ranges[0]!;
    const run = runs.at(-1);
    if (run && from! + size! < run.at(-1)![0]!) run.push(...ranges);
    else runs.push(ranges);
  }
  return new Mapping(runs.map((run) => new StepMap(run.reverse().flat())));
}
