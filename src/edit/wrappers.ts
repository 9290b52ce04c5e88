/** Elements that are put around content, which goes into their first leaf. */
import { Fragment, type Node } from "prosemirror-model";
import { layoutOf, opened, tagOf, withAttrs } from "../model/index.ts";

/** The record of a surround covers its start tags alone, so the end tags may bring no other bytes. */
export function withPlainEndTags(wrapper: Node): Node {
  const { firstChild, content } = wrapper;
  const tag = { ...tagOf(wrapper), raw: opened(tagOf(wrapper).raw) };
  const inner =
    firstChild && !firstChild.isText ? content.replaceChild(0, withPlainEndTags(firstChild)) : content;
  return withAttrs(wrapper, { tag, layout: { ...layoutOf(wrapper), beforeEnd: "", after: "" } }, inner);
}

/** The number of start markers before the inside of a node's first leaf. */
export function firstLeafDepth(node: Node): number {
  const child = node.firstChild;
  return 1 + (child && !child.isText ? firstLeafDepth(child) : 0);
}

export function intoFirstLeaf(wrapper: Fragment, content: Fragment): Fragment {
  const first = wrapper.firstChild;
  if (!first || first.isText) return content.append(wrapper);
  return wrapper.replaceChild(0, withAttrs(first, {}, intoFirstLeaf(first.content, content)));
}
