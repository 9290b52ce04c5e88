/** What a document's grammar, stylesheets and framework say about translating its elements. */
import type { Vocabulary } from "../../assembly/index.ts";
import { cached } from "../../base/index.ts";
import {
  attributeDefaults,
  loadStylesheets,
  resolveDocument,
  type ResolveOptions,
  type TranslationRules,
} from "../../framework/index.ts";
import type { Grammar } from "../../grammar/index.ts";
import { Cascade } from "../../style/index.ts";
import { type Dtd, type NamespaceScope, XML_NAMESPACE } from "../../xml/index.ts";
import type { Node, Styling } from "./xml-tree.ts";

/** Text that is `code` may hold some that is translated. Text that is `refused` does only if that asks for it. */
export type Mode = "translated" | "code" | "refused";

const FOR_ANY_VOCABULARY: TranslationRules = {
  kept: ["code", "script", "style"],
  asides: ["fn", "footnote"],
  attributesOf: () => ["alt", "title"],
};

/** Drawings and formulas, each with its elements that hold words. */
const FOREIGN = new Map([
  ["http://www.w3.org/2000/svg", ["text", "tspan", "textPath", "title", "desc"]],
  ["http://www.w3.org/1998/Math/MathML", ["mtext"]],
]);

const TEMPLATE = "urn:tagwright:template";
const ITS = "http://www.w3.org/2005/11/its";

export const primaryOf = (language: string): string => language.trim().toLowerCase().split(/[-_]/)[0]!;

/** The documents of a publication have few cascades between them. */
export type Cascades = Map<object, Map<string, Cascade>>;

export class Dialect implements Styling {
  private constructor(
    readonly dtd: Dtd,
    readonly namespaces: NamespaceScope | undefined,
    readonly attributeDefaults: Styling["attributeDefaults"],
    readonly cascade: Cascade,
    private readonly isStyled: boolean,
    private readonly grammar: Grammar | undefined,
    private readonly rules: TranslationRules,
    private readonly vocabulary: Vocabulary | undefined,
  ) {}

  static async of(text: string, options: ResolveOptions, cascades: Cascades): Promise<Dialect> {
    const resolved = await resolveDocument(text, options);
    const { dtd, grammar, namespaces, association } = resolved;
    const { sheets } = await loadStylesheets(text, resolved, options);
    const defaults = attributeDefaults(dtd, grammar);
    const cascade = cached(
      cached(cascades, defaults, () => new Map<string, Cascade>()),
      sheets.map(({ url }) => url).join(),
      () => new Cascade(sheets, { attributeDefaults: defaults }).forLayout(),
    );
    const rules = (await association?.framework.translation?.()) ?? FOR_ANY_VOCABULARY;
    const vocabulary = await association?.framework.references?.();
    return new Dialect(dtd, namespaces, defaults, cascade, sheets.length > 0, grammar, rules, vocabulary);
  }

  modeOf(element: Node, outer: Mode): Mode {
    const { namespace, localName, attributes } = element.tag;
    const said =
      element.attribute("translate") ??
      attributes.find((each) => each.namespace === ITS && each.localName === "translate")?.value;
    if (said?.trim() === "no" || this.vocabulary?.replaces(element.tag)) return "refused";
    if (said?.trim() === "yes") return "translated";
    if (outer === "refused") return outer;
    const isFilled = attributes.some((each) => each.namespace === TEMPLATE && each.localName === "value");
    if (isFilled || (namespace === TEMPLATE && /^(query|param)$/.test(localName))) return "code";
    if (FOREIGN.has(namespace)) return FOREIGN.get(namespace)!.includes(localName) ? "translated" : "code";
    for (const name of this.namesOf(element)) {
      if (this.rules.translated?.includes(name)) return "translated";
      if (this.rules.kept.includes(name)) return "code";
    }
    return outer;
  }

  isAside(element: Node): boolean {
    return this.namesOf(element).some((name) => this.rules.asides.includes(name));
  }

  /** With no stylesheet, only text beside an element tells that it is in a line. */
  isBlock(element: Node): boolean {
    return this.isStyled && element.style.isBlock;
  }

  /** Whether a translation may put words between its children. */
  holdsText(element: Node): boolean {
    return element.hasText || (this.isStyled && !!this.grammar && !this.grammar.forbidsText(element.tag));
  }

  attributesOf(element: Node): readonly string[] {
    return element.tag.namespace === TEMPLATE ? ["label"] : this.rules.attributesOf(element);
  }

  conditionsOf({ tag }: Node): string {
    const conditions = tag.attributes.filter(({ name }) =>
      this.vocabulary?.profiling.attributes.includes(name),
    );
    return conditions.map(({ name, value }) => `${name}="${value}"`).join(" ");
  }

  /** In a template, braces in an attribute hold a field. */
  hasFields({ scope = {} }: Node): boolean {
    return Object.values(scope).includes(TEMPLATE);
  }

  /** Those of `xml:lang`, `lang` and `dir` that the root may have. */
  rootAttributes({ tag }: Node): readonly string[] {
    const { grammar } = this;
    if (!grammar) return this.rules.rootAttributes ?? ["xml:lang"];
    return ["xml:lang", "lang", "dir"].filter((name) => {
      const [localName = name, prefix = ""] = name.split(":").reverse();
      return grammar.allowsAttribute(tag, { name, prefix, localName, namespace: prefix && XML_NAMESPACE });
    });
  }

  private namesOf(element: Node): readonly string[] {
    return this.rules.namesOf?.(element) ?? [element.tag.localName];
  }
}
