import type { Node } from "prosemirror-model";
import { type Cursor, isElement, tagOf } from "../../model/index.ts";
import type { Markup } from "../../assembly/index.ts";

const firstUses = new WeakMap<Node, Map<string, number>>();

/** Whether the same reference, as its key names it, stands earlier in the document. */
export function isRepeated({ root, tag, pos }: Cursor, { keyAttributes = [] }: Markup): boolean {
  const nameOf = ({ name, attributes }: Cursor["tag"]): string =>
    [name, ...attributes.flatMap((each) => (keyAttributes.includes(each.name) ? each.value : []))].join(" ");
  const firsts = firstUses.get(root.node) ?? new Map<string, number>();
  firstUses.set(root.node, firsts);
  const name = nameOf(tag);
  if (!firsts.has(name))
    root.node.descendants((node, at) => {
      if (
        !firsts.has(name) &&
        isElement(node) &&
        tagOf(node).name === tag.name &&
        nameOf(tagOf(node)) === name
      )
        firsts.set(name, at);
      return !firsts.has(name);
    });
  return firsts.get(name)! < pos;
}
