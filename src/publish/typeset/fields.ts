/** Finishes the lines of one page: fills in their fields, puts their runs in the order of the eye, and aligns them. */
import Big from "big.js";
import type { Box, Field } from "../boxes/index.ts";
import type { PaperJob } from "../paper.ts";
import type { Page, Place } from "./pages.ts";
import type { Line, Run } from "./strips.ts";
import type { Type } from "./type.ts";

export interface PlacedRun extends Run {
  x: number;
  /** What each space gets more, in a justified line. */
  stretch: number;
}

export class Fields {
  constructor(
    private readonly page: Page,
    private readonly places: ReadonlyMap<string, Place>,
    private readonly type: Type,
    private readonly formatTotal: PaperJob["formatTotal"],
  ) {}

  /** In the order of the text. */
  place({ runs: unplaced, x, width, alignment }: Line): PlacedRun[] {
    const runs = unplaced
      .filter(({ box }) => this.shows(box) && this.shows(box.parent))
      .map((run): PlacedRun => {
        const { words, width } = run.field
          ? this.type.piece(run.box, this.textOf(run.field, run.box), 0)
          : run;
        return {
          kind: run.kind,
          box: run.box,
          size: run.size,
          level: run.level,
          atom: run.atom,
          words,
          width,
          x: 0,
          stretch: 0,
        };
      });
    let slack = runs.reduce((left, run) => left - run.width, width);
    const leader = runs.find(({ kind }) => kind === "leader");
    if (leader) [leader.width, slack] = [leader.width + slack, 0];
    else if (alignment === "justify" && slack > 0) {
      const spaces = runs.map(
        ({ words }, index) =>
          words.filter(({ text }, at) => text === " " && (index < runs.length - 1 || at < words.length - 1))
            .length,
      );
      const stretch = slack / spaces.reduce((sum, count) => sum + count, 0);
      if (Number.isFinite(stretch)) {
        for (const [index, run] of runs.entries())
          Object.assign(run, { stretch, width: run.width + stretch * spaces[index]! });
        slack = 0;
      }
    }
    let left = x + slack * (alignment === "right" ? 1 : alignment === "center" ? 0.5 : 0);
    for (const run of inVisualOrder(runs)) {
      run.x = left;
      left += run.width;
    }
    return runs;
  }

  private shows(box: Box | undefined): boolean {
    const target = box?.traits.unlessOnPageOf;
    return target === undefined || (this.places.get(target)?.page ?? this.page) !== this.page;
  }

  private textOf(field: Field, box: Box): string {
    const { label, sequence, broughtForward, carriedForward } = this.page;
    if (field.kind === "page-of") return this.places.get(field.target)?.page.label ?? "";
    if (!("total" in field))
      return field.kind === "page" ? label : String(sequence.start + sequence.count - 1);
    const [before, after] = [broughtForward, carriedForward].map(
      (totals) => totals.get(field.total) ?? Big(0),
    ) as [Big, Big];
    const total = (
      field.kind === "page-total" ? after.minus(before) : field.kind === "brought-forward" ? before : after
    ).toFixed();
    return this.formatTotal?.(total, box.source) ?? spelt(total, box.style.language);
  }
}

function spelt(total: string, language: string): string {
  const options = { minimumFractionDigits: 2, maximumFractionDigits: 20 };
  // A string is formatted exactly.
  return new Intl.NumberFormat(/^[a-z]{2,3}(-[a-z]{2})?$/i.test(language) ? language : "en", options).format(
    total as unknown as number,
  );
}

/** Rule L2 of Unicode's bidirectional algorithm: from the highest level down, each stretch at or above it is reversed. */
function inVisualOrder(runs: readonly PlacedRun[]): readonly PlacedRun[] {
  const highest = runs.reduce((most, { level }) => Math.max(most, level), 0);
  if (highest === 0) return runs;
  const order = [...runs];
  for (let level = highest; level > 0; level--)
    for (let start = 0, end = 0; start < order.length; start = ++end) {
      while (end < order.length && order[end]!.level >= level) end++;
      order.splice(start, end - start, ...order.slice(start, end).reverse());
    }
  return order;
}
