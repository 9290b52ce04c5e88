/** Binary search: the first index below `length` that passes a test which all later ones pass too, or `length`. */
export function firstIndexWhere(length: number, test: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** As `firstIndexWhere`, with a test of the items. */
export const firstIndex = <Item>(items: ArrayLike<Item>, test: (item: Item) => boolean): number =>
  firstIndexWhere(items.length, (index) => test(items[index]!));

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
