/** The children of one node in the outline, with running totals. Immutable, and cut into blocks that an edit mostly keeps. */

const BLOCK_LENGTH = 128;

interface Sibling {
  readonly size: number;
  /** 0 if it is not shown. */
  readonly rows: number;
  readonly matches: boolean;
}

/** What some siblings add up to. */
interface Totals {
  count: number;
  size: number;
  rows: number;
  shown: number;
  matching: number;
}

interface Block<Item> {
  readonly items: readonly Item[];
  readonly totals: Totals;
}

const nothing = (): Totals => ({ count: 0, size: 0, rows: 0, shown: 0, matching: 0 });

const totalsOf = ({ size, rows, matches }: Sibling): Totals => ({
  count: 1,
  size,
  rows,
  shown: Number(rows > 0),
  matching: Number(matches),
});

function add(sum: Totals, more: Totals): Totals {
  sum.count += more.count;
  sum.size += more.size;
  sum.rows += more.rows;
  sum.shown += more.shown;
  sum.matching += more.matching;
  return sum;
}

function blocksOf<Item extends Sibling>(all: readonly Item[]): Block<Item>[] {
  const count = Math.ceil(all.length / BLOCK_LENGTH);
  const edge = (index: number): number => Math.round((index * all.length) / count);
  return Array.from({ length: count }, (_, index) => {
    const items = all.slice(edge(index), edge(index + 1));
    return { items, totals: items.reduce((sum, item) => add(sum, totalsOf(item)), nothing()) };
  });
}

export class Siblings<Item extends Sibling> {
  readonly totals: Totals;

  private constructor(private readonly blocks: readonly Block<Item>[]) {
    this.totals = blocks.reduce((sum, block) => add(sum, block.totals), nothing());
  }

  static of<Item extends Sibling>(items: readonly Item[]): Siblings<Item> {
    return new Siblings(blocksOf(items));
  }

  /** The sibling that takes a total past a value, and the totals before it. By `count`, the value is an index. */
  find(total: keyof Totals, value: number): { item: Item; before: Totals } | undefined {
    const before = nothing();
    for (const { items, totals } of this.blocks) {
      if (before[total] + totals[total] <= value) {
        add(before, totals);
        continue;
      }
      for (const item of items) {
        const own = totalsOf(item);
        if (before[total] + own[total] > value) return { item, before };
        add(before, own);
      }
    }
    return undefined;
  }

  /** Puts what `change` makes of the siblings between two indexes in their place. */
  replace(from: number, to: number, change: (old: Item[]) => Item[]): Siblings<Item> {
    const { blocks } = this;
    let [first, start] = [0, 0];
    while (first < blocks.length - 1 && start + blocks[first]!.items.length <= from)
      start += blocks[first++]!.items.length;
    let last = first;
    for (let end = start; last < blocks.length && (end < to || last === first);)
      end += blocks[last++]!.items.length;
    const old = blocks.slice(first, last).flatMap(({ items }) => items);
    const items = old
      .slice(0, from - start)
      .concat(change(old.slice(from - start, to - start)), old.slice(to - start));
    return new Siblings(blocks.slice(0, first).concat(blocksOf(items), blocks.slice(last)));
  }
}
