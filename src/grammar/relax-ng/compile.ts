import { cached } from "../../base/index.ts";
import type { Place } from "../../xml/index.ts";
import { PatternBuilder } from "../builder.ts";
import { type Datatype, DatatypeError, type DatatypeParam, findDatatype } from "../datatypes/index.ts";
import type { ElementPattern, Pattern } from "../pattern.ts";
import { GrammarError } from "../source.ts";
import { checkNameClass, checkRestrictions } from "./restrictions.ts";
import {
  type Component,
  type Definition,
  type Include,
  MAX_DEPTH,
  type PatternNode,
  START,
  type TypeName,
} from "./syntax.ts";

/** The definitions of one `grammar`. */
interface Scope {
  readonly parent: Scope | undefined;
  readonly bodies: ReadonlyMap<string, PatternNode>;
  /** `null` while a definition is being compiled. */
  readonly compiled: Map<string, Pattern | null>;
}

/** Simplifies a linked syntax tree to patterns and, unless it `isSound`, checks the restrictions on the result. */
export function compileRelaxNg(
  root: PatternNode,
  isSound: boolean,
): { builder: PatternBuilder; start: Pattern } {
  const compiler = new Compiler(isSound);
  const start = compiler.compileReachable(root);
  if (!isSound) {
    compiler.checkUnreachable();
    checkRestrictions(start, root.place, compiler.places);
  }
  return { builder: compiler.builder, start };
}

class Compiler {
  readonly builder = new PatternBuilder();
  /** Where each pattern was first written. */
  readonly places = new Map<Pattern, Place>();
  private readonly scopes: Scope[] = [];
  /** An element's content waits here, which is what allows it to refer back to the element. */
  private readonly unfilled: { element: ElementPattern; body: PatternNode; scope: Scope | undefined }[] = [];
  private readonly datatypes = new Map<string, Datatype>();
  private allowsLoops = false;
  private depth = 0;

  /** A grammar that `isSound` has no faults to find or place, so each element waits until it is used. */
  constructor(private readonly isSound: boolean) {}

  compileReachable(root: PatternNode): Pattern {
    const start = this.compile(root, undefined);
    this.fillElements();
    return start;
  }

  /** An unused definition must be sound too, though it may refer to itself. */
  checkUnreachable(): void {
    this.allowsLoops = true;
    for (const scope of this.scopes) {
      for (const [name, { place }] of scope.bodies) this.reference(name, scope, place);
      this.fillElements();
    }
  }

  private fillElements(): void {
    for (const { element, body, scope } of this.unfilled) element.content = this.compile(body, scope);
    this.unfilled.length = 0;
  }

  private compile(node: PatternNode, scope: Scope | undefined): Pattern {
    if (++this.depth > MAX_DEPTH) {
      throw new GrammarError(`Patterns and references are nested more than ${MAX_DEPTH} deep.`, node.place);
    }
    const pattern = this.translate(node, scope);
    if (!this.isSound && !this.places.has(pattern)) this.places.set(pattern, node.place);
    this.depth--;
    return pattern;
  }

  private translate(node: PatternNode, scope: Scope | undefined): Pattern {
    const { builder } = this;
    switch (node.kind) {
      case "empty":
      case "text":
      case "notAllowed":
        return builder[node.kind];
      case "choice":
      case "group":
      case "interleave":
        return builder[node.kind](node.parts.map((part) => this.compile(part, scope)));
      case "optional":
      case "zeroOrMore":
      case "oneOrMore":
      case "mixed":
      case "list":
        return builder[node.kind](this.compile(node.body, scope));
      case "element": {
        const notes = { documentation: node.documentation, place: node.place };
        if (this.isSound)
          return builder.deferredElement(node.names, notes, () => this.compile(node.body, scope));
        checkNameClass(node.names, "element", node.place);
        const element = builder.element(node.names, notes);
        this.unfilled.push({ element, body: node.body, scope });
        return element;
      }
      case "attribute":
        checkNameClass(node.names, "attribute", node.place);
        return builder.attribute(node.names, this.compile(node.body, scope), node);
      case "data":
        return builder.data(
          this.datatype(node, node.params),
          node.except && this.compile(node.except, scope),
        );
      case "value": {
        const datatype = this.datatype(node, []);
        if (datatype.allows(node.literal, node.scope))
          return builder.value(datatype, node.literal, node.scope);
        throw new GrammarError(`The value "${node.literal}" must be ${datatype.description}.`, node.place);
      }
      case "ref":
        return this.reference(node.name, scope, node.place);
      case "parentRef":
        return this.reference(node.name, scope?.parent, node.place);
      case "external":
        return this.compile(node.link.target!, scope);
      case "grammar": {
        const inner: Scope = {
          parent: scope,
          bodies: combineDefinitions(node.components),
          compiled: new Map(),
        };
        if (!inner.bodies.has(START)) throw new GrammarError("This grammar has no `start`.", node.place);
        this.scopes.push(inner);
        return this.reference(START, inner, node.place);
      }
    }
  }

  private reference(name: string, scope: Scope | undefined, place: Place): Pattern {
    const body = scope?.bodies.get(name);
    if (!scope || !body) throw new GrammarError(`\`${name}\` is not defined.`, place);
    let pattern = scope.compiled.get(name);
    if (pattern === null) {
      if (this.allowsLoops) return this.builder.notAllowed;
      throw new GrammarError(`\`${name}\` refers to itself with no element in between.`, place);
    }
    if (!pattern) {
      scope.compiled.set(name, null);
      scope.compiled.set(name, (pattern = this.compile(body, scope)));
    }
    return pattern;
  }

  private datatype(
    { library, type, place }: TypeName & { place: Place },
    params: readonly DatatypeParam[],
  ): Datatype {
    const key = JSON.stringify([library, type, params]);
    try {
      return cached(this.datatypes, key, () => findDatatype(library, type, params));
    } catch (error) {
      throw error instanceof DatatypeError ? new GrammarError(error.message, place) : error;
    }
  }
}

/** A grammar's definitions by name, with its includes brought in and same-named ones combined. */
function combineDefinitions(components: readonly Component[]): Map<string, PatternNode> {
  const byName = new Map<string, Definition[]>();
  for (const definition of flatten(components)) cached(byName, definition.name, () => []).push(definition);
  return new Map([...byName].map(([name, definitions]) => [name, combine(definitions)]));
}

/** The definitions of a grammar and of those that it includes, without the ones that are overridden. */
export function flatten(components: readonly Component[]): Definition[] {
  return components.flatMap((component) => (component.kind === "define" ? component : include(component)));
}

function include({ link, overrides }: Include): Definition[] {
  if (link.target?.kind !== "grammar") {
    throw new GrammarError(`"${link.href}" cannot be included: it is a pattern, not a grammar.`, link.place);
  }
  const included = flatten(link.target.components);
  const available = new Set(included.map(({ name }) => name));
  const stray = overrides.find(({ name }) => !available.has(name));
  if (stray) throw new GrammarError(`"${link.href}" has no ${label(stray)} to override.`, stray.place);
  const overridden = new Set(overrides.map(({ name }) => name));
  return [...included.filter(({ name }) => !overridden.has(name)), ...overrides];
}

function combine(definitions: readonly Definition[]): PatternNode {
  const { body, place } = definitions[0]!;
  if (definitions.length === 1) return body;
  const [first, second] = definitions.filter((definition) => !definition.combine);
  if (first && second) {
    const { url, line } = first.place;
    const message = `${label(second)} is already defined, at line ${line} of ${url}. Say how to combine the two.`;
    throw new GrammarError(message, second.place);
  }
  const kind = definitions.find((definition) => definition.combine)!.combine!;
  const other = definitions.find((definition) => definition.combine && definition.combine !== kind);
  if (other)
    throw new GrammarError(`${label(other)} is combined by both choice and interleave.`, other.place);
  return { kind, parts: definitions.map((definition) => definition.body), place };
}

function label({ name }: Definition): string {
  return `\`${name === START ? "start" : name}\``;
}
