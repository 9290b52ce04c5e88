import {
  coerce,
  type DynamicContext,
  evaluating,
  fail,
  type FileCache,
  type Item,
  makeDocument,
  type Pattern,
  type Sequence,
  type XPath,
  type XPathNode,
} from "../query/index.ts";
import type { TreeElement } from "../xml/index.ts";
import { construct, HIDDEN } from "./instructions.ts";
import type { Language } from "./language.ts";
import { blamed, elementsIn, isVariable, isXslt, optional, required, RuleError } from "./source.ts";

/** What stays the same while one document is checked. */
export interface Session extends Pick<DynamicContext, "extraMs" | "onTick"> {
  readonly files?: FileCache;
  /** The schema's variables, which are all that a function or a template sees. */
  globals?: Scope;
}

/** Its value is worked out when it is first asked for, so a variable that cannot be had stops only what needs it. */
class Binding {
  isUsed = false;
  private outcome: Sequence | RuleError | "busy" | undefined;

  constructor(
    readonly name: string,
    private readonly compute: () => Sequence,
    readonly outer: Binding | undefined,
  ) {}

  get value(): Sequence {
    if (this.outcome === "busy") fail("XTDE0640", `$${this.name} depends on itself`);
    if (this.outcome instanceof RuleError) throw this.outcome;
    if (this.outcome) return this.outcome;
    this.outcome = "busy";
    try {
      return (this.outcome = this.compute());
    } catch (error) {
      this.outcome = error instanceof RuleError ? error : undefined;
      throw error;
    }
  }
}

const TEMPLATE_PART = /\{\{|\}\}|\{((?:[^}"']|"[^"]*"|'[^']*')*)\}/g;

/**
 * The variables at one place in the rules, and the means to evaluate there. It never changes.
 * `from` is the element that an expression is written on. The methods throw a `RuleError` or `NotReadYet`.
 */
export class Scope implements DynamicContext {
  readonly files: FileCache | undefined;
  readonly extraMs: number | undefined;
  readonly onTick: (() => void) | undefined;

  constructor(
    readonly language: Language,
    readonly session: Session,
    private readonly innermost?: Binding,
    readonly position = 1,
    readonly size = 1,
  ) {
    ({ files: this.files, extraMs: this.extraMs, onTick: this.onTick } = session);
  }

  get host(): Scope {
    return this;
  }

  variable(name: string): Sequence {
    return (this.find(name) ?? fail("XPST0008", `there is no variable $${name}`)).value;
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  /** Whether an expression that was compiled here, or further in, refers to the variable. */
  isUsed(name: string): boolean {
    return this.find(name)?.isUsed ?? false;
  }

  /** `name` is a local name, or `Q{namespace}name`. */
  with(name: string, value: Sequence | (() => Sequence)): Scope {
    const binding = new Binding(name, typeof value === "function" ? value : () => value, this.innermost);
    return new Scope(this.language, this.session, binding, this.position, this.size);
  }

  /** With the variable that a `let`, an `xsl:variable` or an `xsl:param` declares. */
  withLet(element: TreeElement, context: Item | undefined): Scope {
    return this.with(this.nameOf(element), () => this.valueOf(element, context));
  }

  withLets(parent: TreeElement, context: Item | undefined): Scope {
    return elementsIn(parent.children)
      .filter(isVariable)
      .reduce<Scope>((scope, each) => scope.withLet(each, context), this);
  }

  /** With what `regex-group()` gives, the whole match first. */
  withGroups(groups: readonly string[]): Scope {
    return this.with(HIDDEN.regexGroups, groups);
  }

  at(position: number, size: number): Scope {
    return new Scope(this.language, this.session, this.innermost, position, size);
  }

  /** The same variables, for a pattern that has parameters of its own. */
  in(language: Language): Scope {
    return new Scope(language, this.session, this.innermost);
  }

  nameOf(element: TreeElement): string {
    return this.language.nameAt(element, required(element, "name"));
  }

  xpath(text: string, from: TreeElement): XPath {
    return this.language.xpath(text, from, (name) => this.use(name));
  }

  pattern(text: string, from: TreeElement): Pattern {
    return this.language.pattern(text, from, (name) => this.use(name));
  }

  evaluate(text: string, from: TreeElement, context: Item | undefined): Sequence {
    return blaming(from, () => this.xpath(text, from).evaluate(context, this));
  }

  test(text: string, from: TreeElement, context: Item | undefined): boolean {
    return blaming(from, () => this.xpath(text, from).test(context, this));
  }

  text(text: string, from: TreeElement, context: Item | undefined, separator?: string): string {
    return blaming(from, () => this.xpath(text, from).text(context, this, separator));
  }

  matches(text: string, from: TreeElement, node: XPathNode): boolean {
    return blaming(from, () => this.pattern(text, from).matches(node, this));
  }

  /** An attribute value template, such as `fig-{position()}`. */
  template(text: string, from: TreeElement, context: Item | undefined): string {
    return text.replace(TEMPLATE_PART, (whole, xpath?: string) =>
      xpath === undefined ? whole[0]! : this.text(xpath, from, context),
    );
  }

  /** An element's content, as XSLT would make it. */
  construct(parent: TreeElement, context: Item | undefined): Sequence {
    return this.guarded(parent, () => construct(parent, this, context));
  }

  /** Of an element that has either an expression or content, and perhaps a type. */
  valueOf(element: TreeElement, context: Item | undefined): Sequence {
    const expression = expressionOf(element);
    if (expression !== undefined) return this.typed(this.evaluate(expression, element, context), element);
    const content = this.construct(element, context);
    if (optional(element, "as") !== undefined) return this.typed(content, element);
    return element.children.length === 0 ? [""] : [this.guarded(element, () => makeDocument(content))];
  }

  /** Makes a value fit an element's `as`. */
  typed(value: Sequence, element: TreeElement): Sequence {
    const type = optional(element, "as");
    return type === undefined
      ? value
      : this.guarded(element, () => coerce(value, this.language.type(type, element), "the value"));
  }

  /** For work on values that belongs to no one expression. */
  guarded<Result>(from: TreeElement, work: () => Result): Result {
    return blaming(from, () => evaluating(`<${from.tag.name}>`, this, work));
  }

  private find(name: string): Binding | undefined {
    let binding = this.innermost;
    while (binding && binding.name !== name) binding = binding.outer;
    return binding;
  }

  private use(name: string): boolean {
    const binding = this.find(name);
    return binding !== undefined && (binding.isUsed = true);
  }
}

export const expressionOf = (variable: TreeElement): string | undefined =>
  optional(variable, isXslt(variable) ? "select" : "value");

function blaming<Result>(from: TreeElement, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw blamed(error, from);
  }
}
