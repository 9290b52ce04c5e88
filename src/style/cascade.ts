import { type Box, isBlockDisplay } from "./box.ts";
import { browserDeclaration } from "./browser-css.ts";
import { cached } from "./cached.ts";
import type { ComputedStyle, ContentPart, Generated, GeneratedBox } from "./computed.ts";
import { evaluateContent } from "./content.ts";
import { Automaton, type Context, quotesOf, quotesOpenedBy } from "./context.ts";
import { Counters, LIST_ITEM } from "./counters.ts";
import { type AttributeDefaults, Matcher } from "./matcher.ts";
import type { BoxName } from "./selector.ts";
import type { Stylesheet } from "./stylesheet.ts";
import type { Subject } from "./subject.ts";
import { substituteAttributes } from "./value.ts";

export interface CascadeOptions {
  /** The grammar's defaults for a tag. Selectors and `attr()` see those that the tag does not override. */
  readonly attributeDefaults?: AttributeDefaults;
}

/** Styles nodes by a list of stylesheets, of which the later ones win ties. */
export class Cascade {
  private readonly matcher: Matcher;
  private readonly automaton: Automaton;
  private readonly counters: Counters;
  private readonly boxStyles = new Map<string, ComputedStyle>();

  constructor(stylesheets: readonly Stylesheet[], options: CascadeOptions = {}) {
    const rules = stylesheets.flatMap((sheet) => sheet.rules);
    this.matcher = new Matcher(options.attributeDefaults);
    this.automaton = new Automaton(rules, this.matcher);
    this.counters = new Counters(rules, this.automaton, this.matcher);
  }

  /** `parentStyle` is the very object that this cascade gave the parent; undefined for the document. */
  styleOf(subject: Subject, parentStyle: ComputedStyle | undefined): ComputedStyle {
    return this.automaton.contextOf(subject, parentStyle as Context | undefined);
  }

  /** `style` is what `styleOf` gave the subject. Costs more than `styleOf`: ask only for what is drawn. */
  generated(subject: Subject, style: ComputedStyle): Generated {
    const context = style as Context;
    const { content, declarations } = moveHeightToImage(
      this.evaluate(subject, context, "self", "content"),
      this.openDeclarations(subject, context.self),
    );
    if (context.display === LIST_ITEM) {
      declarations.push(`counter-set: ${LIST_ITEM} ${this.counters.listNumberOf(subject)}`);
    }
    return {
      before: this.generatedBox(subject, context, "before"),
      after: this.generatedBox(subject, context, "after"),
      content,
      inlineCss: declarations.join(";"),
      placeholder: this.placeholder(subject, context, content.length > 0),
    };
  }

  private generatedBox(
    subject: Subject,
    context: Context,
    name: "before" | "after",
  ): GeneratedBox | undefined {
    const box = context[name];
    if (!box) return undefined;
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
    }));
    return { style, parts: this.evaluate(subject, context, name, "content") };
  }

  private placeholder(subject: Subject, context: Context, hasContent: boolean): string | undefined {
    const show = context.self.keyword("-oxy-show-placeholder");
    if (show === "no" || (hasContent && show !== "always")) return undefined;
    const parts = this.evaluate(subject, context, "self", "-oxy-placeholder-content");
    const text = parts.map((part) => (part.kind === "text" ? part.text : "")).join("");
    return text || (subject.kind === "element" ? subject.tag.name : undefined);
  }

  private evaluate(subject: Subject, context: Context, name: BoxName, property: string): ContentPart[] {
    const box = context[name];
    const value = box?.values.get(property);
    if (!box || !value) return [];
    return evaluateContent(value, {
      name: subject.tag,
      attributes: this.matcher.attributesOf(subject),
      quotes: quotesOf(box, context.quotes),
      quoteDepth: Math.max(0, context.quoteDepth - (name === "before" ? quotesOpenedBy(box) : 0)),
      counters: (counter) => this.counters.valuesAt(subject, name, counter),
    });
  }

  /** The box's declarations that use `attr()`, for the browser. */
  private openDeclarations(subject: Subject, box: Box): string[] {
    return box.open.flatMap(
      ([property, value]) =>
        browserDeclaration(property, substituteAttributes(value, this.matcher.attributesOf(subject))) ?? [],
    );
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
