/** What an expression is compiled against, and what it is evaluated in. */
import type { FileCache } from "../files.ts";
import { XPathNode } from "../node.ts";
import type { NamespaceOf } from "./cast.ts";
import { fail } from "./fault.ts";
import type { Limits } from "./limits.ts";
import { type Atom, describe, type Item, type Sequence } from "./values.ts";

/** The properties of an `xsl:decimal-format`, by their names there. */
export type DecimalFormat = Readonly<Record<string, string>>;

export type FindField = (from: XPathNode) => readonly XPathNode[];

export interface StaticContext {
  /** The prefix "" gives the namespace of elements. The usual prefixes, such as xs and fn, need no answer. */
  readonly namespaceOf?: NamespaceOf;
  /** A variable's name is its local name, or `Q{namespace}name`. */
  readonly hasVariable?: (name: string) => boolean;
  /** Values are converted and compared as XPath 1.0 does. The syntax and the functions stay those of 3.1. */
  readonly isVersion1?: boolean;
  /** Finds what a step such as `total` or `@id` leads to, where names reach further than in XPath. */
  readonly field?: (step: string) => FindField;
  /** The two values that an operator compares in place of these, if the caller has rules of its own for them. */
  readonly comparedAs?: (
    a: Atom,
    b: Atom,
    needsOrder: boolean,
    context: Context,
  ) => readonly Atom[] | undefined;
  /** For relative addresses. */
  readonly baseUrl?: string;
  /** By name, as for a variable. "" is the default. */
  readonly decimalFormats?: ReadonlyMap<string, DecimalFormat>;
}

export interface DynamicContext extends Limits {
  readonly variable?: (name: string) => Sequence;
  /** Without it, no file can be read. */
  readonly files?: FileCache;
  /** For the functions that the caller has added. */
  readonly host?: unknown;
  /** What `position()` and `last()` give at the start. */
  readonly position?: number;
  readonly size?: number;
}

/** What stays the same throughout one evaluation. */
export interface Evaluation {
  readonly statics: StaticContext;
  readonly dynamic: DynamicContext;
  /** XSLT's `current()`: the context item at the start. */
  readonly current: Item | undefined;
  now?: number;
}

/** A loop makes one context with `inner`, and moves it from item to item. */
export class Context {
  constructor(
    readonly evaluation: Evaluation,
    /** The values of the variables that the expression itself binds. */
    readonly slots: Sequence[],
    public focus: Item | undefined,
    public position = 1,
    public size = 1,
  ) {}

  get item(): Item {
    return this.focus ?? fail("XPDY0002", "there is no context item");
  }

  get node(): XPathNode {
    const { item } = this;
    return item instanceof XPathNode
      ? item
      : fail("XPTY0020", `a step needs a node to start from, not ${describe([item])}`);
  }

  inner(size: number): Context {
    return new Context(this.evaluation, this.slots, undefined, 0, size);
  }
}

export type Evaluate = (context: Context) => Sequence;
export type Test = (context: Context) => boolean;
