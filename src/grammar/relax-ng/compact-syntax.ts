import type { Place } from "../../xml/index.ts";
import type { DatatypeParam } from "../datatypes/index.ts";
import { exactName, type NameClass } from "../names.ts";
import type { AttributeNotes } from "../pattern.ts";
import { AnnotationReader, Declarations } from "./compact-declarations.ts";
import { Tokens } from "./compact-tokens.ts";
import {
  type Component,
  type Definition,
  documented,
  type Link,
  MAX_DEPTH,
  type PatternNode,
  type SchemaFile,
  START,
  type TypeName,
} from "./syntax.ts";

const OPERATORS = new Map([
  [",", "group"],
  ["|", "choice"],
  ["&", "interleave"],
] as const);

const REPEATS = new Map([
  ["?", "optional"],
  ["*", "zeroOrMore"],
  ["+", "oneOrMore"],
] as const);

const ASSIGNMENTS = new Map([
  ["=", undefined],
  ["|=", "choice"],
  ["&=", "interleave"],
] as const);

/** `namespace` is the one that the file inherits. */
export function readCompactSyntax(text: string, url: string, namespace: string): SchemaFile {
  return new CompactParser(text, url, namespace).file();
}

class CompactParser {
  private readonly tokens: Tokens;
  private readonly declarations: Declarations;
  private readonly annotations: AnnotationReader;
  private readonly links: Link[] = [];
  private depth = 0;

  constructor(
    text: string,
    private readonly url: string,
    namespace: string,
  ) {
    this.tokens = new Tokens(text, url);
    this.declarations = new Declarations(this.tokens, namespace);
    this.annotations = new AnnotationReader(this.tokens, this.declarations);
  }

  file(): SchemaFile {
    const { tokens } = this;
    const { place } = tokens;
    const root: PatternNode = this.startsGrammar()
      ? { kind: "grammar", components: this.components(true), place }
      : this.pattern();
    if (tokens.current.kind !== "end") tokens.expected("the end of the file");
    if (root.kind !== "grammar" && !("parts" in root) && tokens.is("]", -1)) {
      tokens.fail("An annotation cannot follow the pattern that is the whole file.");
    }
    return { root, links: this.links, schematron: this.annotations.schematron };
  }

  /** A file is a list of definitions or one pattern. What follows the first annotations tells which. */
  private startsGrammar(): boolean {
    const { tokens } = this;
    const start = tokens.index;
    new AnnotationReader(tokens, this.declarations).leading();
    const isGrammar =
      tokens.current.kind === "end" ||
      ["start", "div", "include"].some((keyword) => tokens.is(keyword)) ||
      (tokens.current.kind !== "keyword" &&
        !tokens.is("(") &&
        (tokens.is("[", 1) || !!this.symbol(ASSIGNMENTS, 1)));
    tokens.index = start;
    return isGrammar;
  }

  private components(allowsInclude: boolean): Component[] {
    const { tokens } = this;
    const components: Component[] = [];
    while (tokens.current.kind !== "end" && !tokens.is("}")) {
      const { kind } = tokens.current;
      if ((kind === "name" || kind === "prefixed") && tokens.is("[", 1)) {
        this.annotations.element();
        continue;
      }
      const { documentation } = this.annotations.leading();
      if (tokens.accept("div")) {
        for (const component of this.braced(() => this.components(allowsInclude))) components.push(component);
      } else if (allowsInclude && tokens.is("include")) {
        const link = this.link();
        const overrides = tokens.is("{") ? this.braced(() => this.components(false)) : [];
        components.push({
          kind: "include",
          link,
          overrides: overrides.filter((each) => each.kind === "define"),
        });
      } else components.push(this.definition(documentation));
    }
    return components;
  }

  private definition(documentation: string | undefined): Definition {
    const { tokens } = this;
    const { place } = tokens;
    const name = tokens.accept("start") ? START : this.identifier("a definition");
    const assignment = this.symbol(ASSIGNMENTS) ?? tokens.expected("`=`, `|=` or `&=`");
    tokens.next();
    const body = documented(this.pattern(), documentation);
    return { kind: "define", name, combine: ASSIGNMENTS.get(assignment), body, place };
  }

  private pattern(): PatternNode {
    const { tokens } = this;
    const { place } = tokens;
    const first = this.particle(true);
    const operator = this.symbol(OPERATORS);
    if (!operator) return first;
    const parts = [first];
    while (tokens.accept(operator)) parts.push(this.particle(false));
    const other = this.symbol(OPERATORS);
    if (other) tokens.fail(`\`${operator}\` and \`${other}\` cannot be mixed without parentheses.`);
    return { kind: OPERATORS.get(operator)!, parts, place };
  }

  private particle(allowsExcept: boolean): PatternNode {
    const { tokens } = this;
    const notes = this.annotations.leading();
    const isParenthesised = tokens.is("(");
    const body = this.primary(notes);
    if (body.kind === "data" && !isParenthesised && tokens.is("-")) {
      const needsParentheses = "A datatype with `-` needs parentheses around it here.";
      if (!allowsExcept) tokens.fail(needsParentheses);
      tokens.next();
      const except = this.primary(this.annotations.leading());
      this.annotations.following();
      if (this.symbol(OPERATORS) || this.symbol(REPEATS)) tokens.fail(needsParentheses);
      return { ...body, except };
    }
    this.annotations.following();
    const repeat = this.symbol(REPEATS);
    if (!repeat) return body;
    tokens.next();
    this.annotations.following();
    return { kind: REPEATS.get(repeat)!, body, place: body.place };
  }

  private primary(notes: AttributeNotes): PatternNode {
    const { tokens } = this;
    const { place } = tokens;
    const { kind, text } = tokens.current;
    if (kind === "name") return { kind: "ref", name: tokens.next().text, place };
    if (kind === "literal") return this.value({ library: "", type: "token" }, place);
    if (kind === "prefixed" || tokens.is("string") || tokens.is("token")) return this.typed(place);
    if (tokens.accept("(")) {
      const inner = this.nested(() => this.pattern());
      tokens.expect(")");
      const { defaultValue } = notes;
      const isDefaulted = inner.kind === "attribute" && defaultValue !== undefined;
      return documented(isDefaulted ? { ...inner, defaultValue } : inner, notes.documentation);
    }
    if (tokens.is("external")) return { kind: "external", link: this.link(), place };
    switch (kind === "keyword" && text) {
      case "element":
      case "attribute": {
        const kind = tokens.next().text as "element" | "attribute";
        const names = this.nameClass(kind === "element" ? this.declarations.namespace("") : "");
        return { kind, names, body: this.braced(() => this.pattern()), place, ...notes };
      }
      case "list":
      case "mixed":
        return {
          kind: tokens.next().text as "list" | "mixed",
          body: this.braced(() => this.pattern()),
          place,
        };
      case "empty":
      case "text":
      case "notAllowed":
        return { kind: tokens.next().text as "empty" | "text" | "notAllowed", place };
      case "parent":
        tokens.next();
        return { kind: "parentRef", name: this.identifier("the name of a definition"), place };
      case "grammar":
        tokens.next();
        return { kind: "grammar", components: this.braced(() => this.components(true)), place };
      default:
        return tokens.expected("a pattern");
    }
  }

  private typed(place: Place): PatternNode {
    const { tokens } = this;
    const [prefix = "", localName] = tokens.current.text.split(":");
    const name = { library: localName ? this.declarations.library(prefix) : "", type: localName ?? prefix };
    tokens.next();
    if (tokens.current.kind === "literal") return this.value(name, place);
    const params: DatatypeParam[] = [];
    if (tokens.accept("{")) {
      while (!tokens.accept("}")) {
        this.annotations.leading();
        const name = tokens.word("the name of a parameter, or `}`");
        tokens.expect("=");
        params.push({ name, value: tokens.literal() });
      }
    }
    return { kind: "data", ...name, params, place };
  }

  private value(name: TypeName, place: Place): PatternNode {
    return { kind: "value", ...name, literal: this.tokens.literal(), scope: this.declarations.scope, place };
  }

  private nameClass(defaultNamespace: string): NameClass {
    const { tokens } = this;
    this.annotations.leading();
    const isParenthesised = tokens.is("(");
    const first = this.simpleNameClass(defaultNamespace);
    if ((first.kind === "anyName" || first.kind === "nsName") && !isParenthesised && tokens.accept("-")) {
      this.annotations.leading();
      const except = this.simpleNameClass(defaultNamespace);
      this.annotations.following();
      return { ...first, except };
    }
    const members = [first];
    this.annotations.following();
    while (tokens.accept("|")) {
      this.annotations.leading();
      members.push(this.simpleNameClass(defaultNamespace));
      this.annotations.following();
    }
    return members.length === 1 ? first : { kind: "choice", members };
  }

  private simpleNameClass(defaultNamespace: string): NameClass {
    const { tokens, declarations } = this;
    if (tokens.accept("*")) return { kind: "anyName" };
    if (tokens.accept("(")) {
      const inner = this.nested(() => this.nameClass(defaultNamespace));
      tokens.expect(")");
      return inner;
    }
    const { kind, text } = tokens.current;
    if (kind !== "nsName" && kind !== "prefixed") return exactName(defaultNamespace, tokens.word("a name"));
    const [prefix = "", localName] = text.split(":");
    const namespace = declarations.namespace(prefix);
    tokens.next();
    return localName ? exactName(namespace, localName, prefix) : { kind: "nsName", namespace };
  }

  private link(): Link {
    const { tokens } = this;
    const { place } = tokens;
    tokens.next();
    const href = tokens.literal();
    let namespace = this.declarations.namespace("");
    if (tokens.accept("inherit")) {
      tokens.expect("=");
      namespace = this.declarations.namespace(tokens.current.text);
      tokens.word("a prefix");
    }
    const link = { href, base: this.url, namespace, place };
    this.links.push(link);
    return link;
  }

  private identifier(what: string): string {
    const { tokens } = this;
    const { kind, text } = tokens.current;
    if (kind === "keyword")
      tokens.fail(`\`${text}\` is a keyword. To use it as a name, write \`\\${text}\`.`);
    return tokens.word(what);
  }

  /** The token, if it is one of the table's symbols. */
  private symbol<Symbol extends string>(table: ReadonlyMap<Symbol, unknown>, ahead = 0): Symbol | undefined {
    const { kind, text } = this.tokens.peek(ahead);
    return kind === "symbol" && table.has(text as Symbol) ? (text as Symbol) : undefined;
  }

  private braced<T>(read: () => T): T {
    this.tokens.expect("{");
    const result = this.nested(read);
    this.tokens.expect("}");
    return result;
  }

  private nested<T>(read: () => T): T {
    if (++this.depth > MAX_DEPTH) this.tokens.fail(`Patterns are nested more than ${MAX_DEPTH} deep.`);
    const result = read();
    this.depth--;
    return result;
  }
}
