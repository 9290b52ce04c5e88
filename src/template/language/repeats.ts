/** Repeats, with their grouping and sorting, and the columns of a cross-tab. */
import { Datum, type Item, type Sequence, spend, XPathNode } from "../../query/index.ts";
import { RowNode } from "../data/rows.ts";
import { NO_RECORD } from "../data/tree.ts";
import { refuse } from "../errors.ts";
import type { Expression, Site } from "./expression.ts";
import { comparerOf } from "./order.ts";
import type { Run, Step, Turn } from "./run.ts";
import { type Directives, listIn, sortKeysIn } from "./syntax.ts";

export type Turns = (run: Run) => readonly Turn[];

/** The rows of the records whose turn comes next. */
const ahead = new Int32Array(32);

/** Grouped or sorted records lie all over the data, and waiting for each in turn would take a third of their time. */
function prefetch(turns: readonly Turn[], from: number): void {
  const { item: first } = turns[from]!;
  if (!(first instanceof RowNode)) return;
  for (let index = 0; index < ahead.length; index++) {
    const item = turns[from + index]?.item;
    ahead[index] = item instanceof RowNode ? item.at : first.at;
  }
  first.tree.prefetch(ahead);
}

export function eachTurn(run: Run, turns: readonly Turn[], work: (run: Run, turn: Turn) => void): void {
  const { item, position, size, group, key, repeat, isGroup } = run;
  run.size = turns.length;
  run.repeat = {};
  for (let index = 0; index < turns.length; index++) {
    const turn = turns[index]!;
    if (index % ahead.length === 0 && turns.length > 8) prefetch(turns, index);
    spend();
    run.item = turn.item;
    run.position = index + 1;
    run.group = turn.group ?? group;
    run.key = turn.key ?? key;
    run.isGroup = turn.item instanceof XPathNode ? !!turn.group : isGroup;
    work(run, turn);
    run.flushIfLong();
  }
  run.item = item;
  run.position = position;
  run.size = size;
  run.group = group;
  run.key = key;
  run.repeat = repeat;
  run.isGroup = isGroup;
}

/** Records whose key is missing make a group too, or they would drop out of the totals. */
function grouped(run: Run, turns: readonly Turn[], keys: readonly Expression[]): Turn[] {
  const groups = new Map<string, Turn & { group: Item[] }>();
  const only = keys.length === 1 ? keys[0] : undefined;
  eachTurn(run, turns, (run, { item }) => {
    const id = only ? only.text(run).trim() : keys.map((key) => key.text(run).trim()).join("\0");
    // An accent can be typed in two ways.
    const known = groups.get(id) ?? groups.get(id.normalize());
    if (known) known.group.push(item);
    else
      groups.set(id.normalize(), { item, group: [item], key: id.split("\0").map((text) => new Datum(text)) });
  });
  return [...groups.values()];
}

function sorter(source: string, site: Site): (run: Run, turns: readonly Turn[]) => readonly Turn[] {
  const keys = sortKeysIn(source).map(({ source, sign }) => ({ key: site.compile(source), sign }));
  return (run, turns) => {
    const comparers = keys.map(({ key, sign }) => {
      const values: Datum[] = [];
      eachTurn(run, turns, (run) => values.push(new Datum(key.text(run).trim(), run.record)));
      return { compare: comparerOf(values, run), sign };
    });
    const order = turns.map((_, index) => index);
    order.sort((a, b) => {
      for (const { compare, sign } of comparers) {
        const result = compare(a, b);
        if (result !== 0) return sign * result;
      }
      return 0;
    });
    return order.map((index) => turns[index]!);
  };
}

export function turnsOf(site: Site, select: string, groupBy?: string, sortBy?: string): Turns {
  const items = site.compile(select);
  const keys = groupBy === undefined ? undefined : listIn(groupBy).map((key) => site.compile(key));
  const sorted = sortBy === undefined ? undefined : sorter(sortBy, site);
  return (run) => {
    const each = items.value(run).map((item) => ({ item }));
    site.scope.watch?.(site.element, select, each.length > 0);
    const turns = keys ? grouped(run, each, keys) : each;
    return sorted ? sorted(run, turns) : turns;
  };
}

/** The columns are found once for the whole table, so that a row that lacks one still has its cell. */
export function crossTab(site: Site, directives: Directives, inner: Step): Step {
  const { columns: select, "column-by": key, "column-sort": order = key } = directives;
  const columnsIn = turnsOf(site, select!, key, order);
  return (run) => {
    const { crossTab: outer, group, item } = run;
    const columns = columnsIn(run);
    const columnOf = new Map(
      columns.flatMap((column, index) => column.group!.map((each) => [each, index] as const)),
    );
    run.crossTab = { columns, columnOf, group, item };
    inner(run);
    run.crossTab = outer;
  };
}

/** In each, the group is what the row and the column have in common. */
export const cellsOfRow: Turns = (run) => {
  const { columns, columnOf, group, item } =
    run.crossTab ?? refuse("t:for-each-column needs t:columns on its table");
  if (run.group === group && run.item === item) return columns;
  const cells = columns.map((): Item[] => []);
  const ofRow: Sequence = run.isGroup && run.group !== group ? run.group! : within(run.item, columnOf);
  for (const each of ofRow) cells[columnOf.get(each) ?? -1]?.push(each);
  return cells.map((group, index) => ({ item: group[0] ?? NO_RECORD, group, key: columns[index]!.key }));
};

/** A row that is a record, and no group, has the cells that are in it. */
function within(item: Item, columnOf: ReadonlyMap<Item, number>): Sequence {
  if (columnOf.has(item)) return [item];
  return item instanceof XPathNode ? item.children.flatMap((each) => within(each, columnOf)) : [];
}
