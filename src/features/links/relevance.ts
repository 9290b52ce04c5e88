import type { Node } from "prosemirror-model";
import { AttrStep } from "prosemirror-transform";
import { addressWithin, type HeldFile, idOfTag } from "../../assembly/index.ts";
import type { Change } from "../../edit/index.ts";
import { childAtOffset, isElement, tagOf } from "../../model/index.ts";
import type { StartTag } from "../../xml/index.ts";
import type { DocumentReferences } from "./document-references.ts";

/**
 * Whether an edit can change what a reference comes to: it adds, removes or retags an id, a key or a
 * reference, or it falls within a title or reused content that is being shown. Typing elsewhere does not.
 */
export function concernsReferences(change: Change, file: HeldFile, references: DocumentReferences): boolean {
  /** `from` and `to` count from the start of the content. `outer` is the address of `parent`. */
  function touches(parent: Node, from: number, to: number, outer = ""): boolean {
    let { index, start } = childAtOffset(parent.content, Math.max(from, 0));
    for (; index < parent.childCount && start < to; start += parent.child(index++).nodeSize) {
      const node = parent.child(index);
      if (node.isText) continue;
      const tag = isElement(node) ? tagOf(node) : undefined;
      const address = tag ? addressWithin(outer, tag) : outer;
      if (tag && (file.isShown(address) || (start >= from && takesPart(tag)))) return true;
      if (touches(node, from - start - 1, to - start - 1, address)) return true;
    }
    return false;
  }
  const takesPart = (tag: StartTag): boolean =>
    idOfTag(tag) !== undefined || references.refers(tag) || references.vocabulary.defines(tag);

  if (change.isLong) return true;
  return [...change.replay()].some(({ step, before, after }) => {
    if (step instanceof AttrStep)
      return (
        step.attr === "tag" && [before, after].some((version) => touches(version, step.pos, step.pos + 1))
      );
    let found = false;
    step.getMap().forEach((oldFrom, oldTo, newFrom, newTo) => {
      found ||= touches(before, oldFrom, oldTo) || touches(after, newFrom, newTo);
    });
    return found;
  });
}
