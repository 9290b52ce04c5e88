import { cached } from "../base/index.ts";
import { Automaton, type Context, quotesOf, quotesOpenedBy } from "./automaton.ts";
import { type AppliedRule, type Box, describeMatches, isBlockDisplay } from "./box.ts";
import { browserDeclaration, declarationsFrom, declarationsIn } from "./browser-css.ts";
import type { ComputedStyle, ContentPart, Generated, GeneratedBox, Link } from "./computed.ts";
import { evaluateContent } from "./content.ts";
import { Counters, LIST_ITEM } from "./counters.ts";
import { dependsOnNode, type FunctionScope, type NodeFacts, resolveValue, textOf } from "./functions.ts";
import { type AttributeDefaults, Matcher } from "./matcher.ts";
import type { BoxName } from "./selector.ts";
import type { Rule, Stylesheet } from "./stylesheet.ts";
import { NODE_STATES, type NodeState, type Subject } from "./subject.ts";
import { BUILT_IN_WORDS, type Words } from "./words.ts";

export interface CascadeOptions {
  /** The grammar's defaults for a tag. Selectors and `attr()` see those that the tag does not override. */
  readonly attributeDefaults?: AttributeDefaults;
  /** Without it, the functions that ask about the document give nothing. */
  readonly factsOf?: (subject: Subject) => NodeFacts;
  /** The project's generated words. */
  readonly words?: Words;
}

/** Styles nodes by a list of stylesheets, of which the later ones win ties. */
export class Cascade {
  /** A program's last word on a drawn node. It gets the node's declarations, and gives those to lay over them. */
  filter: ((subject: Subject, css: string) => Readonly<Record<string, string>>) | undefined;
  /** How often `generated` has depended on XPath, the filter or other facts that any text might change. */
  lookups = 0;
  /** How often it has read a counter. */
  countings = 0;
  /** Those that its selectors ask about. */
  readonly states: ReadonlySet<NodeState>;
  readonly words: Words;
  private readonly matcher: Matcher;
  private readonly automaton: Automaton;
  private readonly counters: Counters;
  private readonly boxStyles = new Map<string, ComputedStyle>();

  constructor(
    private readonly stylesheets: readonly Stylesheet[],
    private readonly options: CascadeOptions = {},
  ) {
    const rules = stylesheets.flatMap((sheet) => sheet.rules);
    const selectors = rules.map(({ selectorText }) => selectorText).join();
    this.states = new Set(NODE_STATES.filter((state) => selectors.includes(`:${state}`)));
    this.matcher = new Matcher(options.attributeDefaults);
    this.words = options.words ?? BUILT_IN_WORDS;
    this.automaton = new Automaton(rules, this.matcher, this.words);
    this.counters = new Counters(rules, this.automaton, this.matcher);
  }

  /** A cascade that agrees on `display` and on white space, and knows nothing else. It styles a whole book faster. */
  forLayout(): Cascade {
    const narrowed = (rule: Rule): Rule => ({
      ...rule,
      selectors: rule.selectors.filter(({ box }) => box === "self"),
      declarations: rule.declarations.filter(
        ({ property }) => property === "display" || property === "white-space",
      ),
    });
    const sheets = this.stylesheets.map((sheet) => ({
      ...sheet,
      rules: sheet.rules.map(narrowed).filter(({ declarations }) => declarations.length > 0),
    }));
    return new Cascade(sheets, this.options);
  }

  /** `parentStyle` is the very object that this cascade gave the parent; undefined for the document. */
  styleOf(subject: Subject, parentStyle: ComputedStyle | undefined): ComputedStyle {
    return this.automaton.contextOf(subject, parentStyle as Context | undefined);
  }

  /** `style` is what `styleOf` gave the subject. Costs more than `styleOf`: ask only for what is drawn. Unless it `isForEditing`, it has no toolbar and no placeholder. */
  generated(subject: Subject, style: ComputedStyle, isForEditing = true): Generated {
    const context = style as Context;
    const { content, declarations } = moveHeightToImage(
      this.evaluate(subject, context, "self", context.self, "content"),
      this.openDeclarations(subject, context.self),
    );
    if (context.display === LIST_ITEM) {
      const own = parseInt(this.valueOf(style, "-tw-item-number", subject) ?? "");
      declarations.push(
        `counter-set: ${LIST_ITEM} ${Number.isNaN(own) ? this.counters.listNumberOf(subject) : own}`,
      );
    }
    const ownStyle = context.self.values.get("-oxy-style");
    if (ownStyle) declarations.push(...declarationsIn(textOf(resolveValue(ownStyle, this.scopeOf(subject)))));
    if (this.filter) {
      this.lookups++;
      declarations.push(...declarationsFrom(this.filter(subject, context.css)));
    }
    const box = (name: "before" | "after", each: Box): GeneratedBox =>
      this.generatedBox(subject, context, name, each);
    return {
      before: context.before && box("before", context.before),
      after: context.after && box("after", context.after),
      outerBefore: context.outerBefore.map((each) => box("before", each)),
      outerAfter: context.outerAfter.map((each) => box("after", each)),
      content,
      link: this.linkOf(subject, context.self),
      toolbar: isForEditing
        ? this.evaluate(subject, context, "self", context.self, "-oxy-floating-toolbar")
        : [],
      inlineCss: declarations.join(";"),
      placeholder: isForEditing ? this.placeholder(subject, context, content.length > 0) : undefined,
    };
  }

  /** The text of a property that the browser does not see, such as a print stylesheet's. `attr()` needs the subject. */
  valueOf(style: ComputedStyle, property: string, subject?: Subject): string | undefined {
    const { self } = style as Context;
    const written = self.values.get(property);
    const value = written && this.words.fill(written, self.language);
    return (
      value && textOf(subject && dependsOnNode(value) ? resolveValue(value, this.scopeOf(subject)) : value)
    );
  }

  /** The text of `-tw-mark`, which is written as `content` is. */
  markOf(subject: Subject, style: ComputedStyle): string {
    return this.textIn(subject, style as Context, "-tw-mark");
  }

  /** False if `generated` would give no content at all, which is quicker to know. */
  generatesContent(style: ComputedStyle): boolean {
    const { self, before, after, outerBefore, outerAfter } = style as Context;
    return self.values.has("content") || !!(before ?? after ?? outerBefore[0] ?? outerAfter[0]);
  }

  /** Whether `generated` would give nothing that is published: no content, and no declaration. */
  addsNothing(style: ComputedStyle): boolean {
    const { self, display } = style as Context;
    const isOpen = self.open.length > 0 || self.values.has("-oxy-style") || display === LIST_ITEM;
    return !isOpen && !this.filter && !this.generatesContent(style);
  }

  /** The rules that give a node the style that `styleOf` found. */
  rulesOf(style: ComputedStyle): AppliedRule[] {
    return describeMatches((style as Context).matches);
  }

  private generatedBox(subject: Subject, context: Context, name: "before" | "after", box: Box): GeneratedBox {
    const css = [box.css, ...this.openDeclarations(subject, box)].filter(Boolean).join(";");
    const display = box.display(context.display) ?? "inline";
    const preservesSpace = box.preservesSpace(context.preservesSpace);
    const style = cached(this.boxStyles, `${display} ${preservesSpace} ${css}`, () => ({
      className: this.automaton.classNameOf(css),
      css,
      display,
      isBlock: isBlockDisplay(display),
      preservesSpace,
      showsTags: false,
      folding: undefined,
      isLocked: false,
      collapsesText: false,
    }));
    return {
      style,
      parts: this.evaluate(subject, context, name, box, "content"),
      link: this.linkOf(subject, box),
    };
  }

  private placeholder(subject: Subject, context: Context, hasContent: boolean): string | undefined {
    const show = context.self.keyword("-oxy-show-placeholder");
    if (show === "no" || ((hasContent || context.collapsesText) && show !== "always")) return undefined;
    const text = this.textIn(subject, context, "-oxy-placeholder-content");
    return text || (subject.kind === "element" ? subject.tag.name : undefined);
  }

  private textIn(subject: Subject, context: Context, property: string): string {
    const parts = this.evaluate(subject, context, "self", context.self, property);
    return parts.map((part) => (part.kind === "text" ? part.text : "")).join("");
  }

  private linkOf(subject: Subject, box: Box): Link | undefined {
    const value = box.values.get("-oxy-link");
    const href = value && !box.keyword("-oxy-link") && textOf(resolveValue(value, this.scopeOf(subject)));
    return href ? { href, trigger: box.keyword("-oxy-link-activation-trigger") ?? "auto" } : undefined;
  }

  private evaluate(
    subject: Subject,
    context: Context,
    name: BoxName,
    box: Box,
    property: string,
  ): ContentPart[] {
    const value = box.values.get(property);
    if (!value) return [];
    return evaluateContent(this.words.fill(value, box.language), {
      ...this.scopeOf(subject),
      quotes: quotesOf(box, context.quotes, this.words),
      quoteDepth: Math.max(0, context.quoteDepth - (name === "before" ? quotesOpenedBy(box) : 0)),
      counters: (counter) => (this.countings++, this.counters.valuesAt(subject, name, counter)),
    });
  }

  private scopeOf(subject: Subject): FunctionScope {
    return {
      name: subject.tag,
      attributes: this.matcher.attributesOf(subject),
      facts: () => {
        this.lookups++;
        return this.options.factsOf?.(subject);
      },
    };
  }

  /** The box's declarations that depend on the node, for the browser. A function's text is read as a value. */
  private openDeclarations(subject: Subject, box: Box): string[] {
    return box.open.flatMap(([property, value]) => {
      const resolved = resolveValue(value, this.scopeOf(subject));
      const isComputedText =
        value.length === 1 && value[0]!.kind === "call" && resolved[0]!.kind === "string";
      return isComputedText
        ? declarationsFrom({ [property]: textOf(resolved) })
        : (browserDeclaration(property, resolved) ?? []);
    });
  }
}

/** On the element's own box, a height would make the image and the children overflow it. */
function moveHeightToImage(
  content: ContentPart[],
  declarations: string[],
): { content: ContentPart[]; declarations: string[] } {
  const prefix = "height:";
  const index = declarations.findIndex((declaration) => declaration.startsWith(prefix));
  if (index < 0 || !content.some((part) => part.kind === "image")) return { content, declarations };
  const height = declarations[index]!.slice(prefix.length);
  return {
    content: content.map((part) => (part.kind === "image" ? { ...part, height } : part)),
    declarations: declarations.toSpliced(index, 1),
  };
}
