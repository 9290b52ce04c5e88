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
