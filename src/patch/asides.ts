/** Finds the places in a result for what the script never saw: the prolog, review markup and empty entities. */
import { markerFor } from "../model/index.ts";
import { type Aside, isMark, OPEN, type Span } from "./flat-document.ts";
import type { Matching } from "./matching.ts";
import type { Note } from "./notes.ts";

export interface Placed {
  /** A position in the result. */
  readonly pos: number;
  readonly aside: Aside;
}

interface Ranked extends Placed {
  /** It belongs with the unit before it, and so comes ahead of those in the same gap that belong with the next. */
  readonly leansBack: boolean;
}

const kindOf = ({ kind, raw }: Aside): string | undefined =>
  kind === "review" ? markerFor(/^<\?([^\s?]+)/.exec(raw)![1]!, raw)?.kind : undefined;

/** In the order in which they are written. Those that went with their content are told in `notes`. */
export function placeAsides(matching: Matching, notes: Note[]): Placed[] {
  const { asides } = matching.old;
  const ends = rangeEnds(asides);
  const inRanges = new Set(ends.values());
  const placed: Ranked[] = [];
  const insertions: [Ranked, Ranked][] = [];
  const place = (
    aside: Aside,
    pos: number,
    leansBack = pos === matching.afterSurvivor(aside.pos),
  ): Ranked => ({
    aside,
    pos,
    leansBack,
  });
  const drop = ({ at }: Aside, what: string): void =>
    void notes.push({ at, message: `${what} was removed along with the content that it stood in.` });

  for (const aside of asides) {
    const [kind, end] = [kindOf(aside), ends.get(aside)];
    if (inRanges.has(aside)) continue;
    if (aside.kind === "outer") {
      const pos = outerPlace(matching, aside);
      if (pos !== undefined) placed.push(place(aside, pos, true));
    } else if (end && kind === "insertStart") {
      const runs = survivingRuns(matching, aside.pos, end.pos);
      if (runs.length === 0) drop(aside, "A tracked insertion");
      for (const run of runs)
        insertions.push(
          runs.length > 1
            ? [place(aside, run.pos, false), place(end, run.end, true)]
            : [place(aside, run.pos), place(end, run.end)],
        );
    } else if (end) {
      const runs = survivingRuns(matching, aside.pos, end.pos);
      const from = runs[0]?.pos ?? matching.afterSurvivor(aside.pos);
      placed.push(
        place(aside, from),
        runs.length > 0 ? place(end, runs.at(-1)!.end) : place(end, from, true),
      );
    } else {
      const pos = kind === "attributes" ? placeBeforeTag(matching, aside) : pointPlace(matching, aside);
      if (pos !== undefined) placed.push(place(aside, pos));
      else if (kind === "attributes") drop(aside, "A tracked change of attributes");
      else if (kind === "delete") drop(aside, "A tracked deletion");
      else if (kind) placed.push(place(aside, matching.afterSurvivor(aside.pos)));
      else if (aside.raw.startsWith("&")) drop(aside, `The reference \`${aside.raw}\``);
    }
  }

  // Insertions never overlap, though two may both claim the text that replaced their neighbouring ends.
  let reached = 0;
  for (const [start, end] of insertions.sort(([a], [b]) => a.pos - b.pos)) {
    if (end.pos > reached)
      placed.push(start.pos < reached ? { ...start, pos: reached, leansBack: false } : start, end);
    reached = Math.max(reached, end.pos);
  }
  const order = new Map(asides.map((aside, index) => [aside, index]));
  return placed.sort(
    (a, b) =>
      a.pos - b.pos || Number(b.leansBack) - Number(a.leansBack) || order.get(a.aside)! - order.get(b.aside)!,
  );
}

/** The end of each insertion, comment and highlight that covers something, by its start. */
function rangeEnds(asides: readonly Aside[]): Map<Aside, Aside> {
  const ends = new Map<Aside, Aside>();
  const open = new Map<string, Aside[]>();
  for (const aside of asides) {
    const [, type, edge] = /^(\w+)(Start|End)$/.exec(kindOf(aside) ?? "") ?? [];
    if (!type) continue;
    const key = `${type} ${/\smid=["'](.*?)["']/.exec(aside.raw)?.[1]}`;
    if (edge === "Start") open.set(key, type === "insert" ? [aside] : [...(open.get(key) ?? []), aside]);
    const start = edge === "End" ? open.get(key)?.pop() : undefined;
    if (start && start.pos < aside.pos) ends.set(start, aside);
  }
  return ends;
}

/**
 * The stretches of the result that hold what lay between two gaps of the source, and nothing from elsewhere in it.
 * What replaced the range's first or last words is taken in, unless it replaced words outside the range too.
 */
function survivingRuns(matching: Matching, from: number, to: number): Span[] {
  const { targets, old } = matching;
  const runs: { pos: number; end: number }[] = [];
  const overNew = (pos: number, step: 1 | -1): number => {
    while (matching.isNew(step > 0 ? pos : pos - 1)) pos += step;
    return pos;
  };
  for (const pos of targets
    .slice(from, to)
    .filter((target) => target >= 0)
    .sort()) {
    const last = runs.at(-1);
    if (last && overNew(last.end, 1) === pos) last.end = pos + 1;
    else runs.push({ pos, end: pos + 1 });
  }
  const isReplaced = (inside: number, outside: number): boolean =>
    !matching.survives(inside) && matching.survives(outside) && !isMark(old.units[inside]);
  const [atStart, atEnd] = [isReplaced(from, from - 1), isReplaced(to - 1, to)];
  if (runs.length === 0) {
    const [pos, end] = [targets[from - 1]! + 1, targets[to]!];
    return atStart && atEnd && pos < end && overNew(pos, 1) === end ? [{ pos, end }] : [];
  }
  if (atStart) runs[0]!.pos = overNew(runs[0]!.pos, -1);
  if (atEnd) runs.at(-1)!.end = overNew(runs.at(-1)!.end, 1);
  return runs;
}

/** Undefined if nothing is left of the element that it stood in. */
function pointPlace(matching: Matching, { pos, parent }: Aside): number | undefined {
  if (matching.survives(pos - 1)) return matching.targets[pos - 1]! + 1;
  if (matching.survives(pos)) return matching.targets[pos];
  const isLeft =
    !parent.parent || matching.targets.subarray(parent.pos, parent.end).some((target) => target >= 0);
  return isLeft ? matching.afterSurvivor(pos) : undefined;
}

/** The record of an element's changed attributes stands before its start tag, perhaps with whitespace between. */
function placeBeforeTag(matching: Matching, aside: Aside): number | undefined {
  const { old, targets } = matching;
  const tag = old.units.indexOf(OPEN, aside.pos);
  if (tag < 0 || old.units.slice(aside.pos, tag).trim()) return pointPlace(matching, aside);
  if (!matching.survives(tag)) return undefined;
  return targets[tag]! - targets[aside.pos]! === tag - aside.pos && matching.survives(aside.pos)
    ? targets[aside.pos]
    : targets[tag];
}

/** It stays on its side of the root. The line of a comment or an instruction that is gone goes with it. */
function outerPlace(matching: Matching, { pos, raw }: Aside): number | undefined {
  const { old, next } = matching;
  if (!raw.trim() && old.units[pos - 1] === OPEN && !matching.survives(pos - 1)) return undefined;
  const wanted = matching.afterSurvivor(pos);
  const { root } = next;
  if (pos > old.root.pos) return Math.max(wanted, root.end);
  return Math.min(wanted, root.pos);
}
