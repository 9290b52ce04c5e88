/** Repeats, with their grouping and sorting, and the columns of a cross-tab. */
import { Datum, type Item, type Sequence, spend, XPathNode } from "../../query/index.ts";
import { RowNode } from "../data/rows.ts";
import { NO_RECORD } from "../data/tree.ts";
import { refuse } from "../errors.ts";
import type { Expression, Site } from "./expression.ts";
import { comparerOf } from "./order.ts";
import { Group, type Run, type Step, type Turn } from "./run.ts";
import { type Directives, listIn, sortKeysIn } from "./syntax.ts";

export type Turns = (run: Run) => readonly Turn[];

/** The rows of the records whose turn comes next. */
const ahead = new Int32Array(32);

/** Grouped or sorted records lie all over the data, and waiting for each in turn would take a third of their time. */
function prefetch(turns: readonly Turn[], from: number): void {
  const first = turns[from];
  if (!(first instanceof RowNode)) return;
  for (let index = 0; index < ahead.length; index++) {
    const item = turns[from + index];
    ahead[index] = item instanceof RowNode ? item.at : first.at;
  }
  first.tree.prefetch(ahead);
}

export function eachTurn(run: Run, turns: readonly Turn[], work: Step): void {
  const { item, position, size, group, key, repeat, isGroup } = run;
  run.size = turns.length;
  run.repeat = {};
  for (let index = 0; index < turns.length; index++) {
    const turn = turns[index]!;
    if (index % ahead.length === 0 && turns.length > 8) prefetch(turns, index);
    spend();
    const isGrouped = turn instanceof Group;
    run.item = isGrouped ? turn.item : turn;
    run.position = index + 1;
    run.group = isGrouped ? turn.items : group;
    run.key = isGrouped ? turn.key : key;
    run.isGroup = run.item instanceof XPathNode ? isGrouped : isGroup;
    work(run);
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
function grouped(run: Run, items: Sequence, keys: readonly Expression[]): Group[] {
  const groups = new Map<string, Group>();
  const only = keys.length === 1 ? keys[0] : undefined;
  eachTurn(run, items, (run) => {
    const { item } = run;
    const id = only ? only.text(run).trim() : keys.map((key) => key.text(run).trim()).join("\0");
    // An accent can be typed in two ways.
    const known = groups.get(id) ?? groups.get(id.normalize());
    if (known) known.items.push(item);
    else
      groups.set(
        id.normalize(),
        new Group(
          item,
          [item],
          id.split("\0").map((text) => new Datum(text)),
        ),
      );
  });
  return [...groups.values()];
}

function sorter(
  source: string | undefined,
  site: Site,
): <Each extends Turn>(run: Run, turns: readonly Each[]) => readonly Each[] {
  if (source === undefined) return (_, turns) => turns;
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

function selector(select: string, site: Site): (run: Run) => Sequence {
  const items = site.compile(select);
  return (run) => {
    const found = items.value(run);
    site.scope.watch?.(site.element, select, found.length > 0);
    return found;
  };
}

export function groupsOf(
  site: Site,
  select: string,
  groupBy: string,
  sortBy?: string,
): (run: Run) => readonly Group[] {
  const itemsIn = selector(select, site);
  const keys = listIn(groupBy).map((key) => site.compile(key));
  const sorted = sorter(sortBy, site);
  return (run) => sorted(run, grouped(run, itemsIn(run), keys));
}

export function turnsOf(site: Site, select: string, groupBy?: string, sortBy?: string): Turns {
  if (groupBy !== undefined) return groupsOf(site, select, groupBy, sortBy);
  const [itemsIn, sorted] = [selector(select, site), sorter(sortBy, site)];
  return (run) => sorted(run, itemsIn(run));
}

/** The columns are found once for the whole table, so that a row that lacks one still has its cell. */
export function crossTab(site: Site, directives: Directives, inner: Step): Step {
  const { columns: select, "column-by": key, "column-sort": order = key } = directives;
  const columnsIn = groupsOf(site, select!, key!, order);
  return (run) => {
    const { crossTab: outer, group, item } = run;
    const columns = columnsIn(run);
    const columnOf = new Map(
      columns.flatMap((column, index) => column.items.map((each) => [each, index] as const)),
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
  return cells.map((group, index) => new Group(group[0] ?? NO_RECORD, group, columns[index]!.key));
};

/** A row that is a record, and no group, has the cells that are in it. */
function within(item: Item, columnOf: ReadonlyMap<Item, number>): Sequence {
  if (columnOf.has(item)) return [item];
  return item instanceof XPathNode ? item.children.flatMap((each) => within(each, columnOf)) : [];
}
