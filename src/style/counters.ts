/**
 * Counters, without a pass over the document. What a run of siblings does to a counter is summed up in a
 * `Tally` that does not depend on what came before, so it can be remembered by the identity of their
 * parent. A value is then read from the tallies along the path from the root, and after an edit only the
 * edited node's ancestors are summed again, each from the edit onwards.
 */
import { cached } from "../base/index.ts";
import type { Automaton, Context } from "./automaton.ts";
import type { Box } from "./box.ts";
import type { Matcher } from "./matcher.ts";
import { type BoxName, looksAhead, type Selector } from "./selector.ts";
import type { Rule } from "./stylesheet.ts";
import { firstElementIn, nextElement, parentOf, RunningTotal, type Subject } from "./subject.ts";
import { substituteAttributes } from "./value.ts";

export const LIST_ITEM = "list-item";

/** Adds `value` to a counter, or puts it in its place. */
interface Change {
  readonly sets: boolean;
  readonly value: number;
}

interface Tally {
  /** What the run does to the counter that it inherits. */
  readonly change: Change;
  /** The value of the counter that one of the siblings has reset; it hides the inherited one. */
  readonly own?: number;
  /** The value of the counter that comes into being if there is none to inherit. */
  readonly implied?: number;
}

type Tallies = ReadonlyMap<string, Tally>;

/** A node, and what styling says of it. */
interface Styled {
  readonly subject: Subject;
  readonly context: Context;
}

/** What is remembered of a node's children. It holds only while the node is styled as it was. */
interface Memo<Content> {
  readonly context: Context;
  readonly content: Content;
}

const NO_TALLIES: Tallies = new Map();
const UNTOUCHED: Tally = { change: { sets: false, value: 0 } };
/** Below these, summing a node again costs less than remembering. */
const FEW_ELEMENTS = 16;
const MANY_CHILDREN = 128;

export class Counters {
  private readonly interiors = new WeakMap<object, Memo<Tallies>>();
  private readonly totals = new WeakMap<object, Memo<RunningTotal<Tallies>>>();
  private readonly lists = new WeakMap<object, Memo<RunningTotal<number>>>();
  /** What a parent's totals are remembered by. */
  private readonly key: "identity" | "lineage";
  private elementsAdded = 0;

  constructor(
    rules: readonly Rule[],
    private readonly automaton: Automaton,
    private readonly matcher: Matcher,
  ) {
    this.key = countingLooksAhead(rules) ? "identity" : "lineage";
  }

  /** The nested counters of this name that a box of the subject sees, outermost first. */
  valuesAt(subject: Subject, box: BoxName, name: string): number[] {
    const path = this.pathTo(subject);
    if (name === LIST_ITEM) {
      return path.flatMap((node, depth) => (isListItem(node) ? this.numberOf(node, path[depth - 1]) : []));
    }
    const levels = path.map((node, depth) => {
      const parent = path[depth - 1];
      const earlier = parent ? this.totalsOf(parent).before(node.subject) : NO_TALLIES;
      return this.addBox(earlier, node.context.self, node.subject);
    });
    const { context } = path.at(-1)!;
    if (box === "before") levels.push(this.addBox(NO_TALLIES, context.before, subject));
    if (box === "after") levels.push(this.interiorOf(subject, context));

    const values: number[] = [];
    for (const level of levels) {
      const { change, own, implied } = level.get(name) ?? UNTOUCHED;
      if (values.length > 0) values.push(applyChange(change, values.pop()!));
      else if (own === undefined && implied !== undefined) values.push(implied);
      if (own !== undefined) values.push(own);
    }
    return values;
  }

  listNumberOf(subject: Subject): number {
    const path = this.pathTo(subject);
    return this.numberOf(path.at(-1)!, path.at(-2));
  }

  private pathTo(subject: Subject): Styled[] {
    const parent = parentOf(subject);
    const path = parent ? this.pathTo(parent) : [];
    path.push({ subject, context: this.automaton.contextOf(subject, path.at(-1)?.context) });
    return path;
  }

  /** XML has no `ol` to reset `list-item`, so each parent numbers its own items. */
  private numberOf(item: Styled, list: Styled | undefined): number {
    if (!list) return this.nextNumber(0, item);
    const { context } = list;
    const numbers = this.remembered(this.lists, list, () => {
      const reset = this.amounts(context.self, "counter-reset", list.subject).get(LIST_ITEM);
      const shift = this.amounts(context.self, "counter-increment", list.subject).get(LIST_ITEM) ?? 0;
      return new RunningTotal(reset === undefined ? 0 : reset + shift, (number, subject) =>
        this.nextNumber(number, { subject, context: this.automaton.contextOf(subject, context) }),
      );
    });
    return this.nextNumber(numbers.before(item.subject), item);
  }

  private nextNumber(number: number, node: Styled): number {
    if (!isListItem(node)) return number;
    const { self } = node.context;
    if (!self.hasCounters) return number + 1;
    const amount = (property: string): number | undefined =>
      this.amounts(self, property, node.subject).get(LIST_ITEM);
    return amount("counter-set") ?? number + (amount("counter-increment") ?? 1);
  }

  private totalsOf(parent: Styled): RunningTotal<Tallies> {
    const { context } = parent;
    return this.remembered(this.totals, parent, () => {
      const initial = this.addBox(NO_TALLIES, context.before, parent.subject);
      return new RunningTotal(initial, (tallies, child) => this.addElement(tallies, child, context));
    });
  }

  /** The tallies of `:before`, the children and `:after`. */
  private interiorOf(subject: Subject, context: Context): Tallies {
    const memo = this.interiors.get(subject.identity);
    if (memo?.context === context) return memo.content;
    const { elementsAdded } = this;
    const isLong = (subject.childCount ?? 0) > MANY_CHILDREN;
    let tallies = isLong
      ? this.totalsOf({ subject, context }).all(subject)
      : this.addBox(NO_TALLIES, context.before, subject);
    for (let child = isLong ? undefined : firstElementIn(subject); child; child = nextElement(child))
      tallies = this.addElement(tallies, child, context);
    tallies = this.addBox(tallies, context.after, subject);
    if (this.elementsAdded - elementsAdded > FEW_ELEMENTS)
      this.interiors.set(subject.identity, { context, content: tallies });
    return tallies;
  }

  private remembered<Content>(
    memos: WeakMap<object, Memo<Content>>,
    { subject, context }: Styled,
    make: () => Content,
  ): Content {
    const key = subject[this.key];
    if (memos.get(key)?.context !== context) memos.delete(key);
    return cached(memos, key, () => ({ context, content: make() })).content;
  }

  private addElement(earlier: Tallies, element: Subject, parent: Context): Tallies {
    this.elementsAdded++;
    const context = this.automaton.contextOf(element, parent);
    if (context.display === "none") return earlier;
    let tallies = this.addBox(earlier, context.self, element);
    const interior = this.interiorOf(element, context);
    if (interior === NO_TALLIES) return tallies;
    for (const [name, { change }] of interior) {
      if (change.sets || change.value !== 0) tallies = withChange(tallies, name, change, false);
    }
    return tallies;
  }

  private addBox(earlier: Tallies, box: Box | undefined, subject: Subject): Tallies {
    if (!box?.hasCounters) return earlier;
    let tallies = earlier;
    for (const [name, own] of this.amounts(box, "counter-reset", subject)) {
      tallies = new Map(tallies).set(name, { ...(tallies.get(name) ?? UNTOUCHED), own });
    }
    for (const [name, value] of this.amounts(box, "counter-increment", subject)) {
      tallies = withChange(tallies, name, { sets: false, value }, true);
    }
    for (const [name, value] of this.amounts(box, "counter-set", subject)) {
      tallies = withChange(tallies, name, { sets: true, value }, true);
    }
    return tallies;
  }

  /** Reads a value such as `chapter figure 2`. */
  private amounts(box: Box, property: string, subject: Subject): ReadonlyMap<string, number> {
    const amounts = new Map<string, number>();
    const value = box.values.get(property);
    if (!value || box.keyword(property) === "none") return amounts;
    const terms = substituteAttributes(value, this.matcher.attributesOf(subject));
    const usual = property === "counter-increment" ? 1 : 0;
    terms.forEach((term, index) => {
      const next = terms[index + 1];
      if (term.kind !== "keyword" || next?.kind === "attr") return;
      amounts.set(term.text, next?.kind === "number" ? Math.trunc(next.value) : usual);
    });
    return amounts;
  }
}

function isListItem({ context }: Styled): boolean {
  return context.display === LIST_ITEM;
}

/** Whether an edit can change how the elements before it count. */
function countingLooksAhead(rules: readonly Rule[]): boolean {
  const selectorsOf = (property: RegExp): Selector[] =>
    rules
      .filter(({ declarations }) => declarations.some((each) => property.test(each.property)))
      .flatMap(({ selectors }) => selectors);
  const counting = selectorsOf(/^counter-/);
  // A generated box counts only if it has content.
  const boxes = new Set(counting.map(({ box }) => box));
  const generating = selectorsOf(/^content$/).filter(({ box }) => box !== "self" && boxes.has(box));
  return [...counting, ...generating, ...selectorsOf(/^display$/)].some(({ chain }) => looksAhead(chain));
}

function applyChange({ sets, value }: Change, counter: number): number {
  return sets ? value : counter + value;
}

/** `bySibling` is false for a change made further down, which cannot start a counter at this level. */
function withChange(tallies: Tallies, name: string, change: Change, bySibling: boolean): Tallies {
  const tally = tallies.get(name) ?? UNTOUCHED;
  if (tally.own !== undefined)
    return new Map(tallies).set(name, { ...tally, own: applyChange(change, tally.own) });
  const implied = tally.implied ?? (bySibling ? 0 : undefined);
  return new Map(tallies).set(name, {
    change: { sets: change.sets || tally.change.sets, value: applyChange(change, tally.change.value) },
    implied: implied === undefined ? undefined : applyChange(change, implied),
  });
}
