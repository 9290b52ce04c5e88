/** Reduces a Schematron schema to the concrete patterns of one phase. */
import { GrammarError } from "../grammar/index.ts";
import type { LoadResource, TreeElement } from "../xml/index.ts";
import { withIncludes } from "./includes.ts";
import { elementsIn, type Faults, isVariable, named, optional, required, RuleError } from "./source.ts";
import { reportStrays } from "./strays.ts";

export interface RuleSyntax {
  readonly element: TreeElement;
  /** Its children, with those of the abstract rules that it extends. */
  readonly content: readonly TreeElement[];
}

/** Of a pattern's rules, only the first whose context matches a node applies to it. */
export interface PatternSyntax {
  readonly element: TreeElement;
  /** The text for each `$name` of the abstract pattern that this one is an instance of. */
  readonly parameters: ReadonlyMap<string, string>;
  readonly variables: readonly TreeElement[];
  readonly rules: readonly RuleSyntax[];
}

export interface SchemaSyntax {
  /** Undefined for the rules that a grammar embeds. */
  readonly root: TreeElement | undefined;
  /** The top-level elements, foreign ones too. */
  readonly content: readonly TreeElement[];
  readonly phaseVariables: readonly TreeElement[];
  readonly patterns: readonly PatternSyntax[];
}

/** Rules that each extend the next twice would otherwise never finish expanding. */
const MAX_EXTENSIONS = 100_000;

/** Rejects with a `GrammarError` only if nothing can run. */
export async function readSchema(
  elements: readonly TreeElement[],
  load: LoadResource,
  wanted: string | undefined,
  faults: Faults,
): Promise<SchemaSyntax> {
  const top = elementsIn(await withIncludes(elements, load, faults));
  for (const each of top) reportStrays(each, faults);
  const [root] = named(top, "schema");
  const content = top.flatMap((each) => (each.tag.localName === "schema" ? elementsIn(each.children) : each));
  const phaseId =
    (wanted === "#DEFAULT" ? undefined : wanted) ?? (root && optional(root, "defaultPhase")) ?? "#ALL";
  const phases = named(content, "phase");
  const phase = phases.find((each) => optional(each, "id") === phaseId);
  if (!phase && phaseId !== "#ALL") {
    const known = ["#ALL", ...phases.map((each) => optional(each, "id"))].join(", ");
    throw new GrammarError(`There is no phase "${phaseId}". The phases are: ${known}.`, elements[0]!);
  }
  const reader = new PatternReader(content, faults);
  return {
    root,
    content,
    phaseVariables: elementsIn(phase?.children ?? []).filter(isVariable),
    patterns: reader.activeIn(phase),
  };
}

const isAbstract = (element: TreeElement): boolean => optional(element, "abstract") === "true";

function byId(candidates: readonly TreeElement[], id: string, kind: string, from: TreeElement): TreeElement {
  const found = candidates.find((each) => optional(each, "id") === id);
  if (!found) throw new RuleError(`There is no ${kind} "${id}".`, from);
  return found;
}

const abstractRulesIn = (holders: readonly TreeElement[]): TreeElement[] =>
  holders.flatMap(({ children }) => named(children, "rule")).filter(isAbstract);

class PatternReader {
  private readonly patterns: readonly TreeElement[];
  /** The abstract rules that any pattern may extend. */
  private readonly shared: readonly TreeElement[];
  private extensionCount = 0;

  constructor(
    content: readonly TreeElement[],
    private readonly faults: Faults,
  ) {
    // A grammar may embed a rule with no pattern around it.
    const bare = named(content, "rule").map((rule) => ({ ...rule, children: [rule] }));
    this.patterns = [...named(content, "pattern"), ...bare];
    this.shared = abstractRulesIn([...named(content, "rules"), ...bare]);
  }

  activeIn(phase: TreeElement | undefined): PatternSyntax[] {
    const { faults, patterns } = this;
    const active = phase
      ? faults.map(named(phase.children, "active"), (each) =>
          byId(patterns, required(each, "pattern"), "pattern", each),
        )
      : patterns;
    return faults.map(
      [...new Set(active)].filter((pattern) => !isAbstract(pattern)),
      (pattern) => this.pattern(pattern),
    );
  }

  private pattern(element: TreeElement): PatternSyntax {
    const isA = optional(element, "is-a");
    const body = isA ? byId(this.patterns.filter(isAbstract), isA, "abstract pattern", element) : element;
    // The abstract pattern's own are defaults.
    const given = [
      ...named(body.children, "param").filter((each) => optional(each, "value") !== undefined),
      ...named(element.children, "param"),
    ];
    const reachable = [...abstractRulesIn([body]), ...this.shared];
    return {
      element,
      parameters: new Map(given.map((each) => [required(each, "name").trim(), required(each, "value")])),
      variables: elementsIn(body.children).filter(isVariable),
      rules: named(body.children, "rule")
        .filter((rule) => !isAbstract(rule))
        .map((rule) => ({ element: rule, content: this.extended(rule, reachable, []) })),
    };
  }

  private extended(
    rule: TreeElement,
    reachable: readonly TreeElement[],
    trail: readonly TreeElement[],
  ): TreeElement[] {
    const expand = (child: TreeElement): TreeElement[] => {
      if (named([child], "extends").length === 0) return [child];
      const id = required(child, "rule");
      const base = byId([...reachable, ...abstractRulesIn(this.patterns)], id, "abstract rule", child);
      if (!reachable.includes(base))
        this.faults.add(
          `The abstract rule "${id}" is in another pattern. Move it to this one, or into a "rules" element of the schema.`,
          child,
        );
      if (trail.includes(base)) throw new RuleError(`The rule "${id}" extends itself.`, child);
      if (++this.extensionCount > MAX_EXTENSIONS)
        throw new GrammarError(`Rules are extended more than ${MAX_EXTENSIONS} times.`, child);
      return this.extended(base, reachable, [...trail, base]);
    };
    return this.faults.map(elementsIn(rule.children), expand).flat();
  }
}
