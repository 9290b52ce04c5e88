import { INTEREST, type Interest, type Pattern, type XPathNode } from "../query/index.ts";

/** Past this many, the values of an attribute are more likely ids than kinds. */
const MOST_BRANCHES = 2000;

/** A trie, with what has been found for the keys that lead here. */
class Branch<Value> {
  value: Value | undefined;
  private next: Map<string | number, Branch<Value>> | undefined;

  to(key: string | number): Branch<Value> {
    const next = (this.next ??= new Map());
    let branch = next.get(key);
    if (!branch && next.size === MOST_BRANCHES) next.clear();
    if (!branch) next.set(key, (branch = new Branch()));
    return branch;
  }
}

/**
 * Finds the rules that may match a node. The answer is kept for all nodes with the same type and name, and
 * the same in those attributes that some context asks about. So a node costs the same however many rules there are.
 */
export class RuleIndex<Rule extends { readonly context: Pattern }> {
  private readonly candidates = new Branch<readonly Rule[]>();
  private readonly interests = new Branch<Interest>();

  constructor(private readonly rules: readonly Rule[]) {}

  /** In the schema's order. */
  candidatesFor(node: XPathNode): readonly Rule[] {
    const { namespace, localName } = node.xmlName;
    let branch = this.candidates.to(node.nodeType).to(namespace).to(localName);
    for (const attribute of node.attributes) {
      const { namespace, localName } = attribute.xmlName;
      const interest = (this.interests.to(namespace).to(localName).value ??= this.interestIn(attribute));
      if (interest !== INTEREST.none) branch = branch.to(namespace).to(localName);
      if (interest === INTEREST.value) branch = branch.to(attribute.text);
    }
    return (branch.value ??= this.rules.filter(({ context }) => context.mayMatch(node)));
  }

  private interestIn(attribute: XPathNode): Interest {
    return this.rules.reduce<number>(
      (most, { context }) => Math.max(most, context.interestIn(attribute)),
      INTEREST.none,
    ) as Interest;
  }
}
