import type { XPathNode } from "../../query/index.ts";
import { Rows } from "./rows.ts";
import { DataNode, type DataTree } from "./tree.ts";

/**
 * Those of some steps, each a name or `@` and a name, that find nothing anywhere in the data. Rows know their names.
 * Other data is read only until all are found, which as a rule is in its first record.
 */
export function absentFrom(data: XPathNode, steps: readonly string[]): string[] {
  const tree = data.tree as DataTree;
  // A dotted name is a field's own, or else leads down to one.
  const sought = new Map(
    steps.map((step) => {
      const name = step.replace("@", "");
      return [step, [name, name.split(".").at(-1)!].map((each) => tree.spellingOf?.(each) ?? each)];
    }),
  );
  const met = new Set<string>();
  function meet(name: string): void {
    if (met.has(name)) return;
    met.add(name);
    for (const [step, names] of sought) if (names.includes(name)) sought.delete(step);
  }
  function visit(node: XPathNode): void {
    if (node.tag) meet(node.tag.localName);
    for (const { localName } of node.tag?.attributes ?? []) meet(localName);
    for (const child of node instanceof DataNode ? node.fields : node.children) {
      if (sought.size === 0) return;
      visit(child);
    }
  }
  if (tree instanceof Rows) for (const name of tree.ids.keys()) meet(name.replace("@", ""));
  else visit(data);
  // Data that is only a root has no records to lack anything.
  return met.size > 1 ? [...sought.keys()] : [];
}
