/** Reduces a Schematron schema to the concrete patterns of one phase. */
import { isSchematron } from "../grammar/index.ts";
import { GrammarError } from "../grammar/index.ts";
import { attributeValue, type LoadResource, type Place, type TreeElement } from "../xml/index.ts";
import { withIncludes } from "./includes.ts";

export interface XPathSource {
  readonly text: string;
  readonly place: Place;
  readonly namespaceOf: (prefix: string) => string | undefined;
}

export interface Variable {
  readonly name: string;
  readonly value: XPathSource;
}

export interface Assertion {
  readonly test: XPathSource;
  /** False for an `assert`, true for a `report`. */
  readonly firesWhen: boolean;
  readonly severity: "error" | "warning";
  readonly message: readonly (string | XPathSource)[];
}

export interface Rule {
  readonly context: XPathSource;
  readonly variables: readonly Variable[];
  readonly assertions: readonly Assertion[];
}

/** Of a pattern's rules, only the first whose context matches a node applies to it. */
export interface RulePattern {
  readonly variables: readonly Variable[];
  readonly rules: readonly Rule[];
}

/** An `xsl:key`, which XSLT's `key()` looks nodes up in. */
export interface Key {
  readonly name: string;
  readonly match: XPathSource;
  readonly use: XPathSource;
}

export interface RuleSet {
  readonly keys: readonly Key[];
  readonly variables: readonly Variable[];
  readonly patterns: readonly RulePattern[];
}

type Parameters = ReadonlyMap<string, string>;

const NO_PARAMETERS: Parameters = new Map();
const XSLT_NAMESPACE = "http://www.w3.org/1999/XSL/Transform";
const MILD_ROLE = /^(warn(ing)?|info(rmation)?|caution|hint|note|nonfatal)$/i;

/** Rules that each extend the next twice would otherwise never finish expanding. */
const MAX_EXTENSIONS = 100_000;

export async function readRules(
  elements: readonly TreeElement[],
  load: LoadResource,
  phase: string | undefined,
): Promise<RuleSet> {
  const top = named(await withIncludes(elements, load));
  const schemas = named(top, "schema");
  const parts = [...top, ...schemas.flatMap(({ children }) => named(children))];
  const defaultPhase = schemas[0] && attributeValue(schemas[0].tag, "defaultPhase");
  return new RuleReader(parts).read((phase === "#DEFAULT" ? undefined : phase) ?? defaultPhase ?? "#ALL");
}

class RuleReader {
  private readonly namespaces: ReadonlyMap<string, string>;
  private readonly patterns: readonly TreeElement[];
  private readonly abstractRules: readonly TreeElement[];
  private extensionCount = 0;

  constructor(private readonly parts: readonly TreeElement[]) {
    this.namespaces = new Map(named(parts, "ns").map((ns) => [required(ns, "prefix"), required(ns, "uri")]));
    // A grammar may embed a rule with no pattern around it.
    const bareRules = named(parts, "rule").map((rule) => ({ ...rule, children: [rule] }));
    this.patterns = [...named(parts, "pattern"), ...bareRules];
    this.abstractRules = [...this.patterns, ...named(parts, "rules")]
      .flatMap(({ children }) => named(children, "rule"))
      .filter(isAbstract);
  }

  read(phaseId: string): RuleSet {
    const phase =
      phaseId === "#ALL" ? undefined : byId(named(this.parts, "phase"), phaseId, "phase", this.parts[0]!);
    const active = phase
      ? named(phase.children, "active").map((each) =>
          byId(this.patterns, required(each, "pattern"), "pattern", each),
        )
      : this.patterns;
    return {
      keys: this.keys(),
      variables: this.variables([...this.parts, ...(phase?.children ?? [])], NO_PARAMETERS),
      patterns: active.filter((pattern) => !isAbstract(pattern)).map((pattern) => this.pattern(pattern)),
    };
  }

  private keys(): Key[] {
    return named(this.parts, "schema")
      .flatMap(({ children }) => children.filter((child) => typeof child !== "string"))
      .filter(({ tag }) => tag.namespace === XSLT_NAMESPACE && tag.localName === "key")
      .map((each) => ({
        name: required(each, "name"),
        match: this.xpath(each, required(each, "match"), NO_PARAMETERS),
        use: this.xpath(each, required(each, "use"), NO_PARAMETERS),
      }));
  }

  private pattern(element: TreeElement): RulePattern {
    const isA = attributeValue(element.tag, "is-a");
    const { children } = isA
      ? byId(this.patterns.filter(isAbstract), isA, "abstract pattern", element)
      : element;
    const parameters = new Map(
      named(element.children, "param").map((each) => [
        required(each, "name").trim(),
        required(each, "value"),
      ]),
    );
    return {
      variables: this.variables(children, parameters),
      rules: named(children, "rule")
        .filter((rule) => !isAbstract(rule))
        .map((rule) => this.rule(rule, parameters)),
    };
  }

  private rule(element: TreeElement, parameters: Parameters): Rule {
    const content = this.extended(element, []);
    const assertions = named(content, "assert", "report").map((each): Assertion => {
      const role = attributeValue(each.tag, "severity") ?? attributeValue(each.tag, "role");
      return {
        test: this.xpath(each, required(each, "test"), parameters),
        firesWhen: each.tag.localName === "report",
        severity: MILD_ROLE.test(role ?? attributeValue(element.tag, "role") ?? "") ? "warning" : "error",
        message: this.message(each, parameters),
      };
    });
    const context = this.xpath(element, required(element, "context"), parameters);
    return { context, variables: this.variables(content, parameters), assertions };
  }

  /** A rule's children, with those of the abstract rules that it extends. */
  private extended(rule: TreeElement, trail: readonly TreeElement[]): TreeElement[] {
    return named(rule.children).flatMap((child) => {
      if (child.tag.localName !== "extends") return child;
      const id = required(child, "rule");
      const base = byId(this.abstractRules, id, "abstract rule", child);
      if (trail.includes(base)) throw new GrammarError(`The rule "${id}" extends itself.`, child);
      if (++this.extensionCount > MAX_EXTENSIONS)
        throw new GrammarError(`Rules are extended more than ${MAX_EXTENSIONS} times.`, child);
      return this.extended(base, [...trail, base]);
    });
  }

  private variables(siblings: TreeElement["children"], parameters: Parameters): Variable[] {
    return named(siblings, "let").map((each) => {
      const value = attributeValue(each.tag, "value") ?? `"${textOf(each).replaceAll('"', '""')}"`;
      return { name: required(each, "name"), value: this.xpath(each, value, parameters) };
    });
  }

  private message({ children }: TreeElement, parameters: Parameters): Assertion["message"] {
    return children.flatMap((child) => {
      if (typeof child === "string") return substitute(child, parameters);
      const kind = isSchematron(child) ? child.tag.localName : "";
      if (kind === "value-of") return this.xpath(child, required(child, "select"), parameters);
      if (kind !== "name") return this.message(child, parameters);
      // Schemas write both `path=".."` and `path="name(..)"`.
      const path = attributeValue(child.tag, "path") ?? ".";
      return this.xpath(child, `(${path}) ! (if (. instance of node()) then name() else .)`, parameters);
    });
  }

  private xpath(element: TreeElement, text: string, parameters: Parameters): XPathSource {
    const namespaceOf = (prefix: string): string | undefined =>
      this.namespaces.get(prefix) ?? element.scope[prefix];
    return { text: substitute(text, parameters), place: element, namespaceOf };
  }
}

/** The Schematron elements with these names, or all of them. */
function named(items: TreeElement["children"], ...names: string[]): TreeElement[] {
  return items
    .filter((item) => typeof item !== "string")
    .filter((item) => isSchematron(item) && (names.length === 0 || names.includes(item.tag.localName)));
}

const isAbstract = ({ tag }: TreeElement): boolean => attributeValue(tag, "abstract") === "true";

const textOf = (tree: TreeElement | string): string =>
  typeof tree === "string" ? tree : tree.children.map(textOf).join("");

function required(element: TreeElement, name: string): string {
  const value = attributeValue(element.tag, name);
  if (value === undefined)
    throw new GrammarError(`"${element.tag.localName}" needs the attribute "${name}".`, element);
  return value;
}

function byId(candidates: readonly TreeElement[], id: string, kind: string, from: Place): TreeElement {
  const found = candidates.find(({ tag }) => attributeValue(tag, "id") === id);
  if (!found) throw new GrammarError(`There is no ${kind} "${id}".`, from);
  return found;
}

function substitute(text: string, parameters: Parameters): string {
  return text.replace(
    /\$([\p{L}_](?:[\p{L}\d_.-]*[\p{L}\d_])?)/gu,
    (whole, name) => parameters.get(name) ?? whole,
  );
}
