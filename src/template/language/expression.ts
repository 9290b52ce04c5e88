/** An expression of a template, which knows its place there. */
import {
  type Atom,
  atomize,
  Decimal,
  type FindField,
  type Item,
  type Sequence,
  stringOf,
  XPath,
  XPathNode,
} from "../../query/index.ts";
import type { Place, TreeElement } from "../../xml/index.ts";
import { fieldFinder, PlainField } from "../data/fields.ts";
import { placed, refuse } from "../errors.ts";
import { runOf, templateFunctions } from "./functions.ts";
import { comparedAs } from "./order.ts";
import type { Run } from "./run.ts";
import { comparisonIn, ONE_FIELD, sumIn } from "./shortcuts.ts";

/** Hears, each time a name is looked for, whether the data has it. */
export type Watch = (place: Place, name: string, isFound: boolean) => void;

export interface Scope {
  readonly variables: ReadonlySet<string>;
  /** From `t:names="deep"`. */
  readonly isDeep: boolean;
  readonly watch?: Watch;
  /** Hears of each name in an expression, as that is compiled. */
  readonly onName?: (place: Place, name: string) => void;
}

/** As XML Schema spells it, but a double has no exponent. */
export function textOf(item: Item): string {
  if (item instanceof XPathNode) return item.data;
  if (typeof item !== "number") return stringOf(atomize([item])[0] ?? "");
  return Number.isFinite(item)
    ? new Decimal(item).toFixed()
    : refuse(`The result is ${item}, which is no number`);
}

/** The constructor throws an `XPathError`, and the methods a `TemplateError`. */
export class Expression {
  private readonly xpath: XPath;
  /** Most expressions are one name, which needs nothing of XPath. */
  private readonly find: FindField | undefined;
  readonly plain: PlainField | undefined;
  private readonly comparison: ((item: Item) => boolean | undefined) | undefined;
  private readonly sum: ((run: Run) => Sequence | undefined) | undefined;

  constructor(
    readonly source: string,
    private readonly element: TreeElement,
    scope: Scope,
  ) {
    const { variables, watch } = scope;
    const field = (step: string): FindField => {
      scope.onName?.(element, step);
      const find = fieldFinder(step, scope.isDeep);
      if (!watch) return find;
      return (node) => {
        const found = find(node);
        if (node.parent || node.children.length > 0) watch(element, step, found.length > 0);
        return found;
      };
    };
    this.xpath = new XPath(source, {
      // A name without a prefix is found in any namespace.
      namespaceOf: (prefix) => (prefix ? element.scope[prefix] : "*"),
      hasVariable: (name) => variables.has(name),
      functions: templateFunctions,
      baseUrl: element.url,
      field,
      comparedAs: (a, b, needsOrder, context) => comparedAs(a, b, needsOrder, runOf(context)),
    });
    this.find = ONE_FIELD.test(source) ? field(source) : undefined;
    if (watch) return;
    if (this.find) this.plain = new PlainField(source);
    this.comparison = comparisonIn(source);
    const sum = sumIn(source);
    const records = sum && new Expression(sum.records, element, scope);
    this.sum = records && ((run) => sum.of(records.value(run)));
  }

  value(run: Run): Sequence {
    const { item } = run;
    if (this.find && item instanceof XPathNode) return this.find(item);
    try {
      return this.sum?.(run) ?? this.xpath.evaluate(item, run);
    } catch (error) {
      throw this.fault(error, run);
    }
  }

  holds(run: Run): boolean {
    try {
      return this.comparison?.(run.item) ?? this.xpath.test(run.item, run);
    } catch (error) {
      throw this.fault(error, run);
    }
  }

  /** Does something with the value, and gives what goes wrong with that this place. */
  use<Result>(run: Run, work: (value: Sequence, run: Run) => Result): Result {
    try {
      return work(this.value(run), run);
    } catch (error) {
      throw this.fault(error, run);
    }
  }

  text(run: Run): string {
    return this.plain?.textIn(run.item) ?? this.use(run, joined);
  }

  atoms(run: Run): Atom[] {
    return this.use(run, (value) => atomize(value));
  }

  private fault(error: unknown, run: Run): unknown {
    return placed(error, this.element, run.record);
  }
}

export const joined = (value: Sequence): string =>
  value.length === 1 && value[0] instanceof XPathNode ? value[0].data : atomize(value).map(textOf).join(" ");

/** An element of a template, with what is in scope there. */
export class Site {
  constructor(
    readonly element: TreeElement,
    readonly scope: Scope,
  ) {}

  compile(source: string): Expression {
    return new Expression(source.trim(), this.element, this.scope);
  }

  /** Gives what goes wrong in `work` this place and the present record. */
  at<Result>(run: Run, work: (run: Run) => Result): Result {
    const { record } = run;
    try {
      return work(run);
    } catch (error) {
      throw placed(error, this.element, record);
    }
  }

  with(variable: string): Site {
    return new Site(this.element, { ...this.scope, variables: new Set([...this.scope.variables, variable]) });
  }
}
