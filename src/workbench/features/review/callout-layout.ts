/** The arithmetic of the margin. Callouts come in the order of the lines that they belong to. */

export const GAP = 4;
/** The height of a callout that is cut to one line, with its gap. */
const LINE = 24 + GAP;
/** About that of one that is not. */
const CARD = 66 + GAP;
/** In a run of callouts, the last may end up this far from its text; a comment twice as far. */
const MOST_DRIFT = 520;
const MOST_DRIFT_OF_CARDS = 130;

interface Wish {
  /** Where its top would best be. */
  readonly top: number;
  readonly height: number;
}

/**
 * Tops at which no two overlap, and that are together as near their wishes as can be: callouts that
 * collide form a stack, which sits at the mean of what its members wish. The one at `pinned` gets
 * its own wish, unless those above it would then start above `ceiling`.
 */
export function arrange(wishes: readonly Wish[], pinned: number, ceiling: number): number[] {
  const stacks: { first: number; count: number; sum: number; height: number; pin?: number; top: number }[] =
    [];
  for (const [index, { top, height }] of wishes.entries()) {
    const pin = index === pinned ? top : undefined;
    let stack = {
      first: index,
      count: 1,
      sum: top,
      height: height + GAP,
      pin,
      top: Math.max(top, ceiling),
    } as (typeof stacks)[0];
    for (let above; (above = stacks.at(-1)) && above.top + above.height > stack.top; stack = stacks.pop()!) {
      above.sum += stack.sum - stack.count * above.height;
      if (stack.pin !== undefined) above.pin = stack.pin - above.height;
      above.count += stack.count;
      above.height += stack.height;
      above.top = Math.max(above.pin ?? above.sum / above.count, ceiling);
    }
    stacks.push(stack);
  }
  return stacks.flatMap(({ first, count, top }) => {
    let next = Math.round(top);
    return wishes.slice(first, first + count).map(({ height }) => (next += height + GAP) - height - GAP);
  });
}

/** Which callouts have too many neighbours to be shown as cards. */
export function crowded(tops: readonly number[]): boolean[] {
  const result: boolean[] = [];
  // A run is callouts that push on each other. These are where it would end as cards, and as lines.
  let [first, asCards, asLines] = [0, -Infinity, -Infinity];
  for (const [index, top] of tops.entries()) {
    if (top >= (result[first] ? asLines + LINE : asCards)) [first, asCards, asLines] = [index, top, top];
    result.push(result[first] ?? false);
    if (!result[first] && asCards - top > MOST_DRIFT_OF_CARDS) result.fill(true, first);
    asCards = Math.max(asCards, top) + CARD;
    asLines = Math.max(asLines, top) + LINE;
  }
  return result;
}

/** Which callouts there is no room for even as lines. */
export function overflowing(
  callouts: readonly { readonly top: number; readonly isComment: boolean }[],
): boolean[] {
  let free = -Infinity;
  return callouts.map(({ top, isComment }) => {
    if (free - top > (isComment ? 2 : 1) * MOST_DRIFT) return true;
    free = Math.max(free, top) + LINE;
    return false;
  });
}
