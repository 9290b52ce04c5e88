import type { GrammarProblem } from "../grammar/index.ts";
import { XPathNode } from "../query/index.ts";
import { tokensOf, type TreeElement } from "../xml/index.ts";
import { readDeclarations } from "./declarations.ts";
import type { Checking, Rules } from "./document-check.ts";
import { Language } from "./language.ts";
import { asksForReview, withoutReview } from "./review-markup.ts";
import { type Assertion, type Rule, RuleCheck } from "./rule-check.ts";
import { RuleIndex } from "./rule-index.ts";
import type { Scope, Session } from "./scope.ts";
import { type Faults, named, optional, required, RuleError } from "./source.ts";
import type { PatternSyntax, RuleSyntax, SchemaSyntax } from "./syntax.ts";
import { compileAll, declared, Variables, withAll } from "./variables.ts";

const MILD_ROLE = /^(warn(ing)?|info(rmation)?|caution|hint|note|nonfatal)$/i;

/** Each document is checked in one pass over its nodes, however many patterns there are. */
export class Schematron implements Rules {
  private readonly variables: Variables;
  private readonly ofDocument: RuleIndex<Rule>;
  /** The rules that are shown the document's review markup, if there are any. */
  private readonly ofReview: RuleIndex<Rule> | undefined;
  /** The patterns whose `documents` names other files to check. */
  private readonly ofOthers: readonly { pattern: number; rules: RuleIndex<Rule> }[];

  /** Throws a `GrammarError` if nothing can run. What is wrong with a part is added to `faults`, and the part left out. */
  constructor(
    private readonly syntax: SchemaSyntax,
    private readonly faults: Faults,
  ) {
    const { patterns } = syntax;
    const declarations = readDeclarations(syntax, faults);
    const languages = patterns.map(({ parameters }) => new Language(declarations, parameters));
    this.variables = new Variables(syntax, new Language(declarations), languages, faults);
    const scopes = this.variables.scopes({});
    const rules = patterns.map((pattern, index) =>
      faults.map(pattern.rules, (rule) => this.compileRule(rule, index, scopes[index]!)),
    );
    this.variables.check(scopes, faults);
    const isOfOthers = (pattern: number): boolean =>
      optional(patterns[pattern]!.element, "documents") !== undefined;
    const seesReview = patterns.map(asksForReview(syntax));
    const own = rules.flat().filter(({ pattern }) => !isOfOthers(pattern));
    const ofReview = own.filter(({ pattern }) => seesReview[pattern]);
    this.ofDocument = new RuleIndex(own.filter(({ pattern }) => !seesReview[pattern]));
    this.ofReview = ofReview.length > 0 ? new RuleIndex(ofReview) : undefined;
    this.ofOthers = rules.flatMap((own, pattern) =>
      isOfOthers(pattern) ? { pattern, rules: new RuleIndex(own) } : [],
    );
  }

  /** A part that cannot run is reported once, and disables nothing else. */
  *check(written: XPathNode, session: Session): Checking<GrammarProblem[]> {
    const document = withoutReview(written);
    const check = new RuleCheck(this.syntax, this.variables.scopes({ ...session }, document));
    for (const fault of this.faults.all) check.noteFault(fault, document, true);
    yield* check.run(this.ofDocument, document);
    for (const { pattern, rules } of this.ofOthers) yield* check.runOnOthers(pattern, rules, document);
    if (this.ofReview) {
      if (written !== document) check.scopes = this.variables.scopes({ ...session }, written);
      yield* check.run(this.ofReview, written);
    }
    return check.problems;
  }

  private compileRule(rule: RuleSyntax, pattern: number, outer: Scope): Rule {
    const { element, content } = rule;
    const context = outer.pattern(required(element, "context"), element);
    const variables = declared(content, outer, this.faults);
    variables.forEach((each, index) =>
      compileAll([each], withAll(variables.slice(0, index), outer, undefined), this.faults),
    );
    const scope = withAll(variables, outer, undefined);
    const compile = (each: TreeElement): Assertion =>
      this.compileAssertion(each, element, this.syntax.patterns[pattern]!, scope);
    return {
      ...rule,
      pattern,
      context,
      variables,
      assertions: this.faults.map(named(content, "assert", "report"), compile),
    };
  }

  private compileAssertion(
    element: TreeElement,
    rule: TreeElement,
    pattern: PatternSyntax,
    scope: Scope,
  ): Assertion {
    const inherited = (name: string, ...holders: TreeElement[]): string | undefined =>
      [element, rule, ...holders].map((each) => optional(each, name)).find((value) => value !== undefined);
    const role = inherited("role", pattern.element);
    const facts = {
      rule: inherited("id", pattern.element),
      role,
      flag: inherited("flag"),
      see: inherited("see", pattern.element),
    };
    const diagnostics = this.diagnosticsOf(element);
    for (const each of [element, ...diagnostics]) compileMessage(each, scope);
    return {
      element,
      test: scope.xpath(required(element, "test"), element),
      firesWhen: element.tag.localName === "report",
      diagnostics,
      subject: Object.fromEntries(Object.entries(facts).filter(([, value]) => value !== undefined)),
      severity: MILD_ROLE.test(scope.language.substitute(inherited("severity") ?? role ?? "").trim())
        ? "warning"
        : "error",
    };
  }

  /** Where they are in several languages: those in the schema's, or else in English, or else in the first. */
  private diagnosticsOf(assertion: TreeElement): TreeElement[] {
    const { root, content } = this.syntax;
    const all = named(content, "diagnostics").flatMap((holder) =>
      named(holder.children, "diagnostic").map((element) => ({
        element,
        language: languageOf(element) ?? languageOf(holder),
      })),
    );
    const own = this.faults.map(tokensOf(optional(assertion, "diagnostics") ?? ""), (id) => {
      const found = all.find(({ element }) => optional(element, "id") === id);
      if (!found) throw new RuleError(`There is no diagnostic "${id}".`, assertion);
      return found;
    });
    const languages = own.flatMap(({ language }) => language ?? []);
    const chosen =
      [root && languageOf(root), "en"].find((each) => each && languages.includes(each)) ?? languages[0];
    return own.filter(({ language = chosen }) => language === chosen).map(({ element }) => element);
  }
}

const languageOf = (element: TreeElement): string | undefined => optional(element, "xml:lang")?.split("-")[0];

function compileMessage({ children }: TreeElement, scope: Scope): void {
  for (const each of named(children, "value-of")) scope.xpath(required(each, "select"), each);
  for (const each of named(children, "name")) scope.xpath(optional(each, "path") ?? ".", each);
  for (const each of named(children, "emph", "span", "dir")) compileMessage(each, scope);
}
