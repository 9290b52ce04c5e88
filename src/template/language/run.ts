/** The state of one filling. Steps change it as they go down the template, and put it back as they come up. */
import { exceed } from "../../base/index.ts";
import {
  type Decimal,
  type DynamicContext,
  type FileCache,
  type Item,
  type Sequence,
  XPathNode,
} from "../../query/index.ts";
import type { Place } from "../../xml/index.ts";
import type { Formats } from "../formats/formats.ts";
import type { Conventions, Format } from "../formats/numbers.ts";
import type { Directives } from "./syntax.ts";

/**
 * What the markup is for. `html` is for a browser, and the others are XML: `xml` the template's own vocabulary, `paper`
 * that with what pages need, and `cells` with a note for each value.
 */
export type Target = "html" | "xml" | "paper" | "cells";

/** Items that have one key. `item` stands for them. */
export class Group {
  constructor(
    readonly item: Item,
    readonly items: Item[],
    readonly key: Sequence,
  ) {}
}

/** One turn of a repeat. */
export type Turn = Item | Group;

export interface Repeat {
  /** Running totals, by the call that keeps each. */
  totals?: Map<object, Decimal>;
  /** Each call of a sub-template has running totals of its own. */
  calls?: Map<Step, Repeat>;
  /** A turn has been written, so the next starts a page if the repeat asks for that. */
  hasBroken?: boolean;
}

/** What an output needs to know of an element beyond its text. The element has the note's index as `NOTE`. */
export interface Note {
  readonly directives: Directives;
  readonly place: Place;
  readonly record: XPathNode | undefined;
  readonly formats: Formats;
  value?: Sequence;
  format?: Format;
}

export const NOTE = "data-tw-note";

/** Markup that cannot be had while the template runs: a picture, or a total that is not yet complete.
 * What stands around a burst is asked for once for each of its files. */
export type Deferred = (around?: Burst) => string | Promise<string>;
export type Chunk = string | Deferred;

/** A stretch of the chunks that is a file of its own. */
export interface Burst {
  readonly name: string;
  readonly recipient: string | undefined;
  readonly place: Place;
  readonly record: XPathNode | undefined;
  readonly pageTotals: ReadonlyMap<string, Decimal>;
  readonly start: number;
  readonly end: number;
}

/** Appending makes a rope of many small pieces. Ending it early keeps them from outliving the young heap. */
const CHUNK_LENGTH = 16_384;
const FEWEST_TURNS = 3;
const LONGEST_OUTPUT = 400e6;

export class Run implements DynamicContext {
  item: Item;
  position = 1;
  size = 1;
  group: Sequence | undefined;
  key: Sequence | undefined;
  /** The innermost repeat over records has groups, so that a turn stands for all of `group`. */
  isGroup = false;
  repeat: Repeat = {};
  /** Whether a choice has found its branch. */
  hasChosen = false;
  /** Of the table that is being filled. */
  hiddenColumns: readonly boolean[] = [];
  crossTab: CrossTab | undefined;
  includeDepth = 0;
  /** Those of `set-variable`, and the running totals that have names. */
  stored = new Map<string, Sequence>();
  /** The page totals since numbering last started. */
  pageTotals = new Map<string, Decimal>();

  out = "";
  readonly chunks: Chunk[] = [];
  readonly notes: Note[] = [];
  readonly bursts: Burst[] = [];
  private written = 0;
  /** A preview shows only so many. */
  turnsLeft = Infinity;
  isCut = false;

  readonly host = this;
  readonly variables = new Map<string, Sequence>();

  constructor(
    data: XPathNode,
    public formats: Formats,
    readonly asked: Partial<Conventions>,
    readonly now: Date,
    readonly files: FileCache,
    readonly isBursting: boolean,
  ) {
    this.item = data;
  }

  variable(name: string): Sequence {
    return this.variables.get(name)!;
  }

  get record(): XPathNode | undefined {
    return this.item instanceof XPathNode ? this.item : undefined;
  }

  /** Half of what is left, so that the repeats inside and after it get their share. */
  allow(turns: readonly Turn[]): readonly Turn[] {
    const most = Math.max(Math.floor(this.turnsLeft / 2), FEWEST_TURNS);
    this.turnsLeft -= Math.min(turns.length, most);
    if (turns.length <= most) return turns;
    this.isCut = true;
    return turns.slice(0, most);
  }

  flushIfLong(): void {
    if (this.out.length > CHUNK_LENGTH) this.flush();
  }

  /** Gives the number of chunks so far. */
  flush(): number {
    const { out, chunks } = this;
    if ((this.written += out.length) > LONGEST_OUTPUT)
      exceed(`the output grows past the limit of ${LONGEST_OUTPUT / 1e6} million characters`);
    // Reading a rope as a number makes it one flat string.
    Number(out);
    if (out) chunks.push(out);
    this.out = "";
    return chunks.length;
  }

  defer(deferred: Deferred): void {
    this.flush();
    this.chunks.push(deferred);
  }
}

export interface CrossTab {
  readonly columns: readonly Group[];
  readonly columnOf: ReadonlyMap<Item, number>;
  /** The group around the table. In it, and in no row's own, a cell is of the whole column. */
  readonly group: Sequence | undefined;
  readonly item: Item;
}

export type Step = (run: Run) => void;
/** Fixed markup, or a step that writes some. */
export type Piece = string | Step;

/** Joins the fixed markup, so that a run only appends between its fields. */
export function stepOf(pieces: readonly Piece[]): Step {
  const steps: Step[] = [];
  const texts = [""];
  for (const piece of pieces) {
    if (typeof piece === "string") texts[steps.length] += piece;
    else texts[steps.push(piece)] = "";
  }
  return (run) => {
    for (let index = 0; index < steps.length; index++) {
      run.out += texts[index];
      steps[index]!(run);
    }
    run.out += texts[steps.length];
  };
}
