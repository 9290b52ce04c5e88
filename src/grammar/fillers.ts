import type { XmlName } from "../xml/index.ts";
import { isTextLeaf } from "./derivatives.ts";
import { listedNames } from "./names.ts";
import {
  describeValues,
  type ElementPattern,
  type Leaf,
  operandsOf,
  type Pattern,
  type ValueInfo,
} from "./pattern.ts";
import type { Vocabulary } from "./state-table.ts";

/** An element with just what it must have. */
export interface Filler {
  readonly name: XmlName;
  readonly attributes: readonly FillerAttribute[];
  readonly children: readonly Filler[];
  /** Present when it must hold a typed value: the first kind that suits these attributes. */
  readonly text?: ValueInfo;
}

export interface FillerAttribute extends ValueInfo {
  readonly name: XmlName;
}

/** A wildcard names nothing to insert, so it is the last resort, and is left out of the filler. */
const WILDCARD_COST = 1000;

/** Counts can demand any number of elements. More than this is no help to a writer. */
const MAX_COST = 10_000;

/**
 * Finds the cheapest content that satisfies a pattern. Each element, attribute and typed value costs
 * one, and of equal alternatives the grammar's first wins. The search follows the shape of the
 * pattern, not its states, so interleaves and counts do not slow it.
 */
export class Fillers {
  private elementCosts: Map<Pattern, number> | undefined;
  private costs = new Map<Pattern, number>();

  constructor(private readonly vocabulary: Vocabulary) {}

  /** The leaves to add so that `pattern` can end. */
  toEnd(pattern: Pattern): Leaf[] | undefined {
    return this.cost(pattern) > MAX_COST ? undefined : this.collect(pattern, []);
  }

  /** The leaves to add so that one of those that `isGoal` picks may come next. */
  toLeaf(pattern: Pattern, isGoal: (leaf: Pattern) => boolean): Leaf[] | undefined {
    const route = this.route(pattern, isGoal, new Map());
    if (route.cost > MAX_COST) return undefined;
    return route.passed.reduce<Leaf[]>((leaves, part) => this.collect(part, leaves), []);
  }

  /** The elements among these leaves, each filled in. */
  fill(leaves: readonly Leaf[]): Filler[] {
    return leaves.flatMap((leaf) => {
      const name = leaf.kind === "element" && listedNames(leaf.names)[0];
      return name ? (this.fillElement(this.vocabulary.spell(name), [leaf]) ?? []) : [];
    });
  }

  /** From the cheapest of the name's definitions. */
  fillElement(name: XmlName, definitions: readonly ElementPattern[]): Filler | undefined {
    const content = cheapest(definitions, (definition) => this.cost(definition.content))?.content;
    const leaves = content && this.toEnd(content);
    if (!leaves) return undefined;
    const attributes = leaves
      .filter((leaf) => leaf.kind === "attribute")
      .flatMap((leaf) =>
        listedNames(leaf.names)
          .slice(0, 1)
          .map((each) => ({ name: this.vocabulary.spell(each), ...describeValues([leaf.value]) })),
      );
    const children = this.fill(leaves);
    const text = leaves.find(isTextLeaf);
    return text
      ? { name, attributes, children, text: describeValues([text]) }
      : { name, attributes, children };
  }

  private collect(pattern: Pattern, leaves: Leaf[]): Leaf[] {
    if (pattern.nullable) return leaves;
    switch (pattern.kind) {
      case "empty":
      case "notAllowed":
        break;
      case "choice":
        return this.collect(
          cheapest(pattern.members, (member) => this.cost(member))!,
          leaves,
        );
      case "group":
      case "interleave":
        return this.collect(pattern.right, this.collect(pattern.left, leaves));
      case "repeat":
        for (let count = 0; count < pattern.min; count++) this.collect(pattern.item, leaves);
        break;
      default:
        leaves.push(pattern);
    }
    return leaves;
  }

  private route(pattern: Pattern, isGoal: (leaf: Pattern) => boolean, known: Map<Pattern, Route>): Route {
    if (isGoal(pattern)) return { cost: 0, passed: [] };
    let best = known.get(pattern);
    if (!best) {
      const routes = operandsOf(pattern).map((operand) => this.route(operand, isGoal, known));
      if (pattern.kind === "group" && !pattern.left.nullable) {
        const { cost, passed } = routes[1]!;
        const total = this.cost(pattern.left) + cost;
        routes[1] = total > MAX_COST ? NO_ROUTE : { cost: total, passed: [pattern.left, ...passed] };
      }
      known.set(pattern, (best = cheapest(routes, ({ cost }) => cost) ?? NO_ROUTE));
    }
    return best;
  }

  private cost(pattern: Pattern): number {
    if (pattern.nullable) return 0;
    if (pattern.kind === "element")
      return (this.elementCosts ?? this.settleElementCosts()).get(pattern) ?? Infinity;
    let cost = this.costs.get(pattern);
    if (cost === undefined) {
      cost = this.combine(pattern);
      this.costs.set(pattern, cost);
    }
    return cost;
  }

  private combine(pattern: Pattern): number {
    switch (pattern.kind) {
      case "notAllowed":
        return Infinity;
      case "choice":
        return pattern.members.reduce((least, member) => Math.min(least, this.cost(member)), Infinity);
      case "group":
      case "interleave":
        return this.cost(pattern.left) + this.cost(pattern.right);
      case "repeat":
        return pattern.min * this.cost(pattern.item);
      case "attribute":
        return listedNames(pattern.names).length > 0 ? 1 : WILDCARD_COST;
      default:
        return 1;
    }
  }

  /** Definitions recur, so their costs start infinite and are lowered until none changes. */
  private settleElementCosts(): Map<Pattern, number> {
    const settled = (this.elementCosts = new Map<Pattern, number>());
    const deepestFirst = this.vocabulary.definitions.toReversed();
    for (let changed = true; changed;) {
      changed = false;
      this.costs = new Map();
      for (const definition of deepestFirst) {
        const own = listedNames(definition.names).length > 0 ? 1 : WILDCARD_COST;
        const cost = own + this.cost(definition.content);
        if (cost >= this.cost(definition)) continue;
        settled.set(definition, cost);
        changed = true;
      }
    }
    return settled;
  }
}

interface Route {
  readonly cost: number;
  /** The parts to complete on the way. */
  readonly passed: readonly Pattern[];
}

const NO_ROUTE: Route = { cost: Infinity, passed: [] };

/** The first of the cheapest. */
function cheapest<T>(items: readonly T[], costOf: (item: T) => number): T | undefined {
  return items.reduce<T | undefined>(
    (best, item) => (best === undefined || costOf(item) < costOf(best) ? item : best),
    undefined,
  );
}
