import { nameKey } from "../names.ts";
import type { GrammarError } from "../source.ts";
import { definedName, fail, isGlobal, labelOf, referredName, type SchemaNode } from "./schema-node.ts";

/** Names are unique within each of these. */
export type SymbolSpace = "element" | "attribute" | "type" | "group" | "attributeGroup" | "notation";

function spaceOf(node: SchemaNode): SymbolSpace {
  return node.name.endsWith("Type") ? "type" : (node.name as SymbolSpace);
}

function keyOf(node: SchemaNode): string {
  return `${spaceOf(node)} ${nameKey(definedName(node))}`;
}

/** The top-level definitions of all the files of a schema, by name. */
export class Definitions {
  /** By namespace. An import that cannot be read matters only once something refers into it. */
  readonly failedImports = new Map<string, GrammarError>();

  private readonly entries = new Map<string, { node: SchemaNode; entryUrl: string }>();
  private readonly originals = new Map<SchemaNode, SchemaNode>();

  /**
   * `entryUrl` is the imported file through whose includes the node was reached. Schemas often import
   * separate copies of one namespace, so across imports the first definition wins.
   */
  add(node: SchemaNode, entryUrl: string): void {
    const key = keyOf(node);
    const earlier = this.entries.get(key);
    if (!earlier) this.entries.set(key, { node, entryUrl });
    else if (earlier.entryUrl === entryUrl) {
      const { url, line } = earlier.node.place;
      fail(node, `The ${labelOf(node)} is already defined, at line ${line} of ${url}.`);
    }
  }

  /** An override, unlike a redefinition, cannot see what it replaces, and is ignored if there is no such thing. */
  redefine(node: SchemaNode): void {
    if (node.parent!.name === "override") {
      const overridden = this.entries.get(keyOf(node));
      if (overridden) overridden.node = node;
      return;
    }
    const entry = this.entries.get(keyOf(node)) ?? fail(node, `There is no ${labelOf(node)} to redefine.`);
    this.originals.set(node, entry.node);
    entry.node = node;
  }

  all(space: SymbolSpace): SchemaNode[] {
    return [...this.entries.values()].map(({ node }) => node).filter((node) => spaceOf(node) === space);
  }

  /** The definition that `text`, written in `from`, names. */
  resolve(space: SymbolSpace, from: SchemaNode, text: string): SchemaNode {
    const name = referredName(from, text);
    const key = `${space} ${nameKey(name)}`;
    const node = this.replacedAround(from, key) ?? this.entries.get(key)?.node;
    if (node) return node;
    const failure = this.failedImports.get(name.namespace);
    if (failure) throw failure;
    const where = name.namespace === "" ? "with no namespace" : `in the namespace ${name.namespace}`;
    return fail(from, `No ${space} "${name.localName}" is defined ${where}.`);
  }

  /** Inside a redefinition its own name means what it replaces, except within an element or attribute. */
  private replacedAround(from: SchemaNode, key: string): SchemaNode | undefined {
    let node = from;
    while (!isGlobal(node) && node.name !== "element" && node.name !== "attribute") node = node.parent!;
    const original = this.originals.get(node);
    return original && keyOf(original) === key ? original : undefined;
  }
}
