import type { Attribute, TreeElement, XmlName } from "../xml/index.ts";
import type { IdType } from "./datatypes/index.ts";
import { ContentState } from "./matcher.ts";
import { nameKey } from "./name-class.ts";
import { NameMap } from "./name-map.ts";
import { type AttributePattern, leavesOf } from "./pattern.ts";
import type { CompiledSchema } from "./schema.ts";
import { StateTable } from "./state-table.ts";
import { idTypeOf } from "./values.ts";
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

  /** Whether the name has several definitions, so that its place or its content decides which applies. */
  isAmbiguous(name: XmlName): boolean {
    return this.table.vocabulary.definitionsOf(name).length > 1;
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
