import { nameKey } from "../grammar/index.ts";
import { TreeBuilder, type XPathNode } from "../query/index.ts";

/** A document as Schematron sees it, with indexes. */
export class RuleTree extends TreeBuilder {
  private readonly indexes = new Map<string, Map<string, XPathNode[]>>();

  /** Every node, in document order. */
  *withAttributes(node = this.document): Generator<XPathNode> {
    yield node;
    yield* node.attributes;
    for (const child of node.children) yield* this.withAttributes(child);
  }

  /** `name` is a `nameKey`. */
  elementsNamed(name: string): readonly XPathNode[] {
    return this.elementsWith("", name);
  }

  elementsWith(attribute: string, value: string): readonly XPathNode[] {
    let index = this.indexes.get(attribute);
    if (!index) {
      this.indexes.set(attribute, (index = new Map()));
      for (const node of this.withAttributes()) {
        if (!attribute && node.tag) addTo(index, nameKey(node.tag), node);
        for (const { xmlName, data } of node.attributes)
          if (nameKey(xmlName) === attribute) addTo(index, data, node);
      }
    }
    return index.get(value) ?? [];
  }
}

export function addTo(index: Map<string, XPathNode[]>, key: string, node: XPathNode): void {
  if (!index.get(key)?.push(node)) index.set(key, [node]);
}
