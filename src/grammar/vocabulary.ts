import { XML_NAMESPACE, type XmlName, XMLNS_NAMESPACE } from "../xml/index.ts";
import { type ExpandedName, listedNames, type NameClass, nameKey } from "./name-class.ts";
import { NameMap } from "./name-map.ts";
import { type ElementPattern, reachableElements } from "./pattern.ts";
import type { CompiledSchema } from "./schema.ts";

/** A grammar's elements by name, and the translation between its names and a document's. */
export class Vocabulary {
  /** The definitions that something can match, nearest to the root first. */
  readonly definitions: readonly ElementPattern[];
  private readonly byName = new NameMap<ElementPattern[]>();
  private readonly namesAsWritten: boolean;

  constructor(private readonly schema: CompiledSchema) {
    this.namesAsWritten = schema.language === "dtd";
    this.definitions = reachableElements([schema.start, ...(schema.otherElements ?? [])]).filter(isUsable);
    for (const definition of this.definitions) {
      for (const name of listedNames(definition.names)) {
        (this.byName.get(name) ?? this.byName.set(name, [])).push(definition);
      }
    }
  }

  /** The definitions that spell this name out. Wildcards do not count. */
  definitionsOf(name: XmlName): readonly ElementPattern[] {
    return this.byName.get(this.expand(name)) ?? [];
  }

  expand(name: XmlName): ExpandedName {
    return this.namesAsWritten && (name.prefix !== "" || name.namespace !== "")
      ? { namespace: "", localName: name.name }
      : name;
  }

  /** The distinct names that these patterns spell out, in order. */
  namesOf(patterns: readonly { readonly names: NameClass }[]): XmlName[] {
    const names = patterns.flatMap((pattern) => listedNames(pattern.names));
    return [...new Map(names.map((name) => [nameKey(name), name])).values()].map((name) => this.spell(name));
  }

  /** With the prefix that the grammar suggests. A document may need another. */
  spell({ namespace, localName, prefix = "" }: ExpandedName): XmlName {
    if (this.namesAsWritten) return this.split(localName);
    if (namespace === XML_NAMESPACE) prefix = "xml";
    return { name: prefix ? `${prefix}:${localName}` : localName, prefix, localName, namespace };
  }

  /** Whether the grammar has no say in this attribute. */
  ignores({ namespace }: XmlName): boolean {
    if (namespace === "" || this.namesAsWritten) return false;
    return namespace === XMLNS_NAMESPACE || !!this.schema.ignoredAttributeNamespaces?.includes(namespace);
  }

  private split(name: string): XmlName {
    const colon = name.indexOf(":");
    const prefix = name.slice(0, Math.max(colon, 0));
    const localName = name.slice(colon + 1);
    if (name === "xmlns" || prefix === "xmlns")
      return { name, prefix, localName, namespace: XMLNS_NAMESPACE };
    if (prefix === "xml") return { name, prefix, localName, namespace: XML_NAMESPACE };
    return { name, prefix, localName, namespace: (prefix && this.schema.namespaces?.[prefix]) ?? "" };
  }
}

/** An element that a DTD mentions but never declares is not, nor one that RELAX NG switches off. */
export function isUsable(definition: ElementPattern): boolean {
  return definition.content.kind !== "notAllowed" || definition.selectContent !== undefined;
}
