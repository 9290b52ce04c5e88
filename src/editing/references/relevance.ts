import type { Node } from "prosemirror-model";
import type { Transaction } from "prosemirror-state";
import { AttrStep } from "prosemirror-transform";
import { isElement, tagOf } from "../../model/index.ts";
import { addressWithin, type HeldFile, idOfTag } from "../../references/index.ts";
import type { DocumentReferences } from "./document-references.ts";

/**
 * Whether an edit can change what a reference comes to: it adds, removes or retags an id, a key or a
 * reference, or it falls within a title or reused content that is being shown. Typing elsewhere does not.
 */
export function concernsReferences(
  { steps, docs, doc }: Transaction,
  file: HeldFile,
  references: DocumentReferences,
): boolean {
  function touches(version: Node, from: number, to: number): boolean {
    const addresses = new Map<Node | null, string>();
    let found = false;
    version.nodesBetween(from, to, (node, pos, parent) => {
      if (found || node.isText) return false;
      const outer = addresses.get(parent) ?? "";
      if (!isElement(node)) return void addresses.set(node, outer);
      const tag = tagOf(node);
      addresses.set(node, addressWithin(outer, tag));
      found =
        file.isShown(addresses.get(node)!) ||
        (pos >= from &&
          (idOfTag(tag) !== undefined || references.refers(tag) || references.vocabulary.defines(tag)));
    });
    return found;
  }

  return steps.some((step, index) => {
    const [before, after] = [docs[index]!, docs[index + 1] ?? doc];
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
