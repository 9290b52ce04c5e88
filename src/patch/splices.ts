import { align } from "./align.ts";

/** Offsets count characters of the old text. */
export interface Splice {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** What turns one text into another, as whole lines and in order. */
export function splicesBetween(old: string, next: string): Splice[] {
  const [olds, news] = [old, next].map((text) => text.split(/(?<=\n)/)) as [string[], string[]];
  const splices: Splice[] = [];
  let [from, oldDone, newDone] = [0, 0, 0];
  for (const [one, other] of [...align(olds, news), [olds.length, news.length] as const]) {
    const to = from + olds.slice(oldDone, one).join("").length;
    if (one > oldDone || other > newDone)
      splices.push({ from, to, insert: news.slice(newDone, other).join("") });
    [from, oldDone, newDone] = [to + (olds[one]?.length ?? 0), one + 1, other + 1];
  }
  return splices;
}
