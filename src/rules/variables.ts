/**
 * Which variables each pattern sees. A pattern's own come first, then the phase's and the schema's. Last come
 * those of the other patterns, since processors that compile to XSLT make them global, and rules rely on that.
 */
import type { XPathNode } from "../query/index.ts";
import type { TreeElement } from "../xml/index.ts";
import type { Language } from "./language.ts";
import { expressionOf, Scope, type Session } from "./scope.ts";
import { type Faults, isVariable, optional } from "./source.ts";
import type { SchemaSyntax } from "./syntax.ts";

export class Variables {
  private readonly ofSchema: readonly TreeElement[];
  private readonly ofPhase: readonly TreeElement[];
  private readonly ofPatterns: readonly (readonly TreeElement[])[];

  /** `languages` are the patterns'. */
  constructor(
    { content, phaseVariables, patterns }: SchemaSyntax,
    private readonly language: Language,
    private readonly languages: readonly Language[],
    faults: Faults,
  ) {
    const scope = new Scope(language, {});
    this.ofSchema = declared(content, scope, faults);
    this.ofPhase = declared(phaseVariables, scope, faults);
    this.ofPatterns = patterns.map(({ variables }) => declared(variables, scope, faults));
  }

  /** One for each pattern. With no document, they serve only to compile in. */
  scopes(session: Session, document?: XPathNode): Scope[] {
    let scope = new Scope(this.language, session);
    const patternScopes: Scope[] = [];
    for (const [index, variables] of [...this.ofPatterns.entries()].reverse())
      for (const name of variables.map((each) => scope.nameOf(each)))
        scope = scope.with(name, () => patternScopes[index]!.variable(name));
    // The schema's may refer to each other in any order.
    for (const each of this.ofSchema)
      scope = scope.with(scope.nameOf(each), () => session.globals!.valueOf(each, document));
    session.globals = scope;
    const outer = withAll(this.ofPhase, scope, document);
    this.ofPatterns.forEach((variables, index) =>
      patternScopes.push(withAll(variables, outer.in(this.languages[index]!), document)),
    );
    return patternScopes;
  }

  /** Reports the expressions that cannot be compiled. Call it when the rules have been compiled in `scopes`. */
  check(scopes: readonly Scope[], faults: Faults): void {
    const globals = scopes[0]?.session.globals;
    if (!globals) return;
    compileAll(this.ofSchema, globals, faults);
    compileAll(this.ofPhase, withAll(this.ofPhase, globals, undefined), faults);
    const outerNames = [...this.ofSchema, ...this.ofPhase].map((each) => globals.nameOf(each));
    scopes.forEach((scope, index) => {
      compileAll(this.ofPatterns[index]!, scope, faults);
      // One that its own pattern does not use can only be meant for the others, and they see the schema's.
      for (const each of this.ofPatterns[index]!)
        if (outerNames.includes(scope.nameOf(each)) && !scope.isUsed(scope.nameOf(each)))
          faults.add(definedTwice(each), each);
    });
  }
}

const definedTwice = (variable: TreeElement): string =>
  `The variable $${optional(variable, "name")} is defined twice.`;

/** The variables among some siblings. Of two with one name, the later counts. */
export function declared(siblings: readonly TreeElement[], scope: Scope, faults: Faults): TreeElement[] {
  const names = new Set<string>();
  return faults.map(siblings.filter(isVariable), (each) => {
    if (names.size === names.add(scope.nameOf(each)).size) faults.add(definedTwice(each), each);
    return each;
  });
}

export const withAll = (
  variables: readonly TreeElement[],
  outer: Scope,
  context: XPathNode | undefined,
): Scope => variables.reduce((scope, each) => scope.withLet(each, context), outer);

export function compileAll(variables: readonly TreeElement[], scope: Scope, faults: Faults): void {
  faults.map(variables, (each) => scope.xpath(expressionOf(each) ?? "()", each));
}
