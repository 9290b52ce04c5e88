import { XPathNode } from "../query/index.ts";
import { RuleContext } from "./context.ts";
import { type Environment, Expression } from "./expression.ts";
import type { Key } from "./syntax.ts";
import { addTo, type RuleTree } from "./tree.ts";

/** The `xsl:key` declarations of a schema. */
export class Keys {
  private readonly keys: readonly { name: string; match: RuleContext; use: Expression }[];

  constructor(keys: readonly Key[]) {
    this.keys = keys.map(({ name, match, use }) => ({
      name,
      match: new RuleContext(match, []),
      use: new Expression(use, [], [], (text) => `(${text}) ! string()`),
    }));
  }

  /** XSLT's `key()` for one document. Each key is indexed when it is first used. */
  lookupIn(tree: RuleTree): Environment["keyed"] {
    const indexes = new Map<string, Map<string, XPathNode[]>>();
    return (name, values) => {
      if (!indexes.has(name)) indexes.set(name, this.index(name, tree));
      const found = new Set(values.flatMap((value) => indexes.get(name)!.get(value) ?? []));
      return [...found].sort((a, b) => a.at - b.at);
    };
  }

  private index(name: string, tree: RuleTree): Map<string, XPathNode[]> {
    const keys = this.keys.filter((key) => key.name === name);
    if (keys.length === 0) throw new Error(`XTDE1260: There is no key "${name}".`);
    const environment = { tree, variables: {} };
    const index = new Map<string, XPathNode[]>();
    for (const node of tree.withAttributes()) {
      for (const { match, use } of keys) {
        if (!match.matches(node, environment)) continue;
        for (const value of use.items(node, environment)) addTo(index, value as string, node);
      }
    }
    return index;
  }
}
