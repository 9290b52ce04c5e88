/** How two versions of a text differ: by lines, and within changed lines by words. */
import { diffArrays } from "diff";
import { sharedEnds } from "../../../base/index.ts";

export interface Part {
  readonly text: string;
  /** Undefined for what both versions have. */
  readonly only?: "left" | "right";
}

export interface Hunk {
  /** Where it starts in each version, counted from 1. */
  readonly lines: Readonly<Record<"left" | "right", number>>;
  readonly parts: readonly Part[];
}

/** Aligning costs the square of this. Past it, the stretch is shown as replaced whole. */
const MAX_EDIT_LENGTH = 1500;
/** In characters: what is kept on each side of a change, and of the ends of a long one. */
const CONTEXT = 90;
const LONGEST_CHANGE = 4000;

const linesOf = (text: string): string[] => text.replace(/\r\n?/g, "\n").match(/[^\n]*\n|[^\n]+/g) ?? [];
const wordsOf = (text: string): string[] => text.match(/(?:<\/?)?[\p{L}\p{M}\p{N}]+|[^]/gu) ?? [];

/** Line ends do not count. */
export function differences(left: string, right: string): Hunk[] {
  const runs = aligned(linesOf(left), linesOf(right));
  const hunks: Hunk[] = [];
  const lines = { left: 1, right: 1 };
  for (const [index, run] of runs.entries()) {
    if (!run.isSame) {
      const before = runs[index - 1]?.left.at(-1) ?? "";
      const after = runs[index + 1]?.left[0] ?? "";
      const [one, other] = [run.left, run.right].map((own) => wordsOf(before + own.join("") + after));
      hunks.push({ lines: { ...lines }, parts: aligned(one!, other!).flatMap(partsOf) });
    }
    lines.left += run.left.length;
    lines.right += run.right.length;
  }
  return hunks;
}

interface Run {
  readonly isSame: boolean;
  left: string[];
  right: string[];
}

/** Runs that are the same and runs that are not, in turn. */
export function aligned(left: string[], right: string[]): Run[] {
  const { head, tail } = sharedEnds(left, right);
  const [one, other] = [left.slice(head, left.length - tail), right.slice(head, right.length - tail)];
  const changes = [
    { value: left.slice(0, head) },
    ...(diffArrays(one, other, { maxEditLength: MAX_EDIT_LENGTH }) ?? [
      { value: one, removed: true },
      { value: other, added: true },
    ]),
    { value: left.slice(left.length - tail) },
  ] as { value: string[]; added?: boolean; removed?: boolean }[];

  const runs: Run[] = [];
  for (const { value, added, removed } of changes.filter((change) => change.value.length > 0)) {
    const isSame = !added && !removed;
    if (runs.at(-1)?.isSame !== isSame) runs.push({ isSame, left: [], right: [] });
    const run = runs.at(-1)!;
    if (!added) run.left = run.left.concat(value);
    if (!removed) run.right = run.right.concat(value);
  }
  return runs;
}

function partsOf(run: Run, index: number, { length }: readonly Run[]): Part[] {
  if (run.isSame)
    return [{ text: abridged(run.left.join(""), index > 0 ? CONTEXT : 0, index < length - 1 ? CONTEXT : 0) }];
  return (["left", "right"] as const)
    .filter((only) => run[only].length > 0)
    .map((only) => ({ only, text: abridged(run[only].join(""), LONGEST_CHANGE, CONTEXT) }));
}

/** Keeps so many characters at each end of a text that is much longer. */
export function abridged(text: string, head: number, tail: number): string {
  if (text.length <= 1.5 * (head + tail)) return text;
  return `${text.slice(0, head)}…${text.slice(text.length - tail)}`.replace(/\p{Surrogate}/gu, "");
}
