export interface Ends {
  readonly head: number;
  readonly tail: number;
}

/** How many items two lists have in common at the start, and then, of the rest, at the end. */
export function sharedEnds<Item>(one: readonly Item[], other: readonly Item[]): Ends {
  const most = Math.min(one.length, other.length);
  let [head, tail] = [0, 0];
  while (head < most && one[head] === other[head]) head++;
  while (head + tail < most && one[one.length - 1 - tail] === other[other.length - 1 - tail]) tail++;
  return { head, tail };
}
