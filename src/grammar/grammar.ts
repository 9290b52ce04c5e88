import {
  type Attribute,
  type Diagnosis,
  isTemplateGroup,
  type NamespaceScope,
  type StartTag,
  type TreeElement,
  type XmlName,
} from "../xml/index.ts";
import type { PatternBuilder } from "./builder.ts";
import type { IdType } from "./datatypes/index.ts";
import { ContentState } from "./matcher.ts";
import { containsName, nameKey, NameMap } from "./names.ts";
import {
  type AttributePattern,
  type ElementPattern,
  idTypeOf,
  type Leaf,
  leavesOf,
  type Pattern,
} from "./pattern.ts";
import { StateTable } from "./state-table.ts";
import { XSI_NAMESPACE } from "./xsd/schema-node.ts";

export interface IdAttribute extends XmlName {
  readonly idType: IdType;
}

/** A loaded schema of any language. What depends on an element's place is asked of a `ContentState`. */
export class Grammar {
  /** Before the root element. */
  readonly start: ContentState;
  private readonly table: StateTable;
  private readonly defaults = new NameMap<readonly Attribute[]>();
  private readonly ids = new NameMap<readonly IdAttribute[]>();
  private forInstances: Grammar | undefined;

  constructor(readonly schema: CompiledSchema) {
    this.table = new StateTable(schema);
    this.start = new ContentState(this.table, [{ definition: undefined, rest: schema.start }], false);
  }

  /** The Schematron elements embedded in a RELAX NG grammar or an XML Schema. */
  get schematron(): readonly TreeElement[] {
    return this.schema.schematron ?? [];
  }

  /** The same grammar, but allowing `xsi:*` everywhere, as an XML Schema does. */
  withInstanceAttributes(): Grammar {
    return (this.forInstances ??= new Grammar({
      ...this.schema,
      ignoredAttributeNamespaces: [XSI_NAMESPACE],
    }));
  }

  /** Every element that the grammar names. */
  elementNames(): XmlName[] {
    const { vocabulary } = this.table;
    return vocabulary.namesOf(vocabulary.definitions);
  }

  /** Whether its place or its content decides what an element matches, as when the name has several definitions. */
  isAmbiguous(name: XmlName): boolean {
    return this.table.vocabulary.definitionsOf(name).length > 1 || isTemplateGroup(name);
  }

  /** Whether the grammar knows the name, and allows it no text wherever it stands. */
  forbidsText(name: XmlName): boolean {
    const definitions = this.table.vocabulary.definitionsOf(name);
    const isMarkup = ({ kind }: Leaf): boolean => kind === "element" || kind === "attribute";
    return (
      definitions.length > 0 &&
      definitions.every(({ content, selectContent }) => !selectContent && leavesOf(content).every(isMarkup))
    );
  }

  /** Whether any definition of the element has the attribute. */
  allowsAttribute(element: XmlName, attribute: XmlName): boolean {
    const { vocabulary } = this.table;
    const name = vocabulary.expand(attribute);
    const leaves = vocabulary.definitionsOf(element).flatMap(({ content }) => leavesOf(content));
    return leaves.some((leaf) => leaf.kind === "attribute" && containsName(leaf.names, name));
  }

  /** The grammar's own description of an element. */
  describe(name: XmlName): string | undefined {
    return this.table.vocabulary.definitionsOf(name).find((each) => each.documentation)?.documentation;
  }

  /** The attributes that an element has unless its tag says otherwise. The same array for each call. */
  attributeDefaults(element: XmlName): readonly Attribute[] {
    return this.attributeFacts(this.defaults, element, (name, { defaultValue }) =>
      defaultValue === undefined ? undefined : { ...name, value: defaultValue },
    );
  }

  /** The attributes of an element that are ids or refer to them. */
  idAttributes(element: XmlName): readonly IdAttribute[] {
    return this.attributeFacts(this.ids, element, (name, { value }) => {
      const idType = idTypeOf(value);
      return idType && { ...name, idType };
    });
  }

  /** One fact for each attribute name, from the first of the element's definitions that has one. */
  private attributeFacts<Fact>(
    cache: NameMap<readonly Fact[]>,
    element: XmlName,
    factOf: (name: XmlName, attribute: AttributePattern) => Fact | undefined,
  ): readonly Fact[] {
    const { vocabulary } = this.table;
    const key = vocabulary.expand(element);
    const known = cache.get(key);
    if (known) return known;
    const facts = new Map<string, Fact>();
    for (const leaf of vocabulary.definitionsOf(element).flatMap(({ content }) => leavesOf(content))) {
      if (leaf.kind !== "attribute" || leaf.names.kind !== "name" || facts.has(nameKey(leaf.names))) continue;
      const fact = factOf(vocabulary.spell(leaf.names), leaf);
      if (fact) facts.set(nameKey(leaf.names), fact);
    }
    return cache.set(key, [...facts.values()]);
  }
}

/** What a compiler hands to `new Grammar(...)`. */
export interface CompiledSchema {
  /**
   * In a "dtd", names match as written and namespace declarations are ordinary attributes. Elsewhere
   * names match by namespace, and the declarations are skipped.
   */
  readonly language: "dtd" | "relax-ng" | "xsd";
  readonly url: string;
  readonly builder: PatternBuilder;
  /** The elements that may be the root. */
  readonly start: Pattern;
  /** Definitions that `start` may not reach, such as those that only `selectContent` leads to. */
  readonly otherElements?: readonly ElementPattern[];
  /** The namespaces that a DTD's prefixes stand for, as far as its defaults tell. */
  readonly namespaces?: NamespaceScope;
  /** The outermost Schematron elements among the grammar's annotations. */
  readonly schematron?: readonly TreeElement[];
  /** Attributes in these namespaces are allowed everywhere and not matched: `xsi:*`. */
  readonly ignoredAttributeNamespaces?: readonly string[];
  /** Rules that no pattern can state. Each validation makes its own checkers. */
  readonly checkers?: readonly ((report: (problem: GrammarProblem) => void) => DocumentChecker)[];
}

export interface GrammarProblem extends Diagnosis {
  /** The offset in the source text. */
  readonly at: number;
  readonly source: "grammar" | "id" | "schematron";
  /** The name of the attribute that a Schematron rule is about. */
  readonly attribute?: string;
}

/** Follows a validation through the whole document, as identity constraints must. */
export interface DocumentChecker {
  /** `definition` is the first that matches the start tag; an unknown element has none. */
  startElement(
    tag: StartTag,
    scope: NamespaceScope,
    at: number,
    definition: ElementPattern | undefined,
  ): void;
  /** All the text between two tags, with references expanded and line ends normalised. */
  text(value: string): void;
  endElement(at: number): void;
}
