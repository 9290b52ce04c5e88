/** A selection of all of an element's text, as a double or triple click makes, stands for the element when it is taken elsewhere. */
import { type Cursor, placeAt } from "../../model/index.ts";
import { idAttributesOf } from "../ids.ts";
import type { Range } from "../primitives.ts";
import { type EditContext, isAdmonition, isAside, isListItem, isParagraph } from "../rules.ts";

/**
 * Widens a range over the elements that it fills, as far as they say something that their text should keep:
 * an inline element always does, and a block if it is a note, or a paragraph or item with an id.
 */
export function withFilledElements(root: Cursor, range: Range): Range {
  const context = root.context as EditContext;
  const { rules } = context;
  const { parent } = placeAt(root, range.from);
  if (!parent.hasText || parent.style.preservesSpace) return range;
  let [widest, filled] = [range, range];
  for (const node of parent.ancestry()) {
    const isFilled = node.contentStart === filled.from && node.contentEnd === filled.to;
    if (!isFilled || node.kind !== "element" || node.isRootElement || isAside(node, rules)) break;
    const isKind = !node.isBlock || isAdmonition(node, rules);
    if (!isKind && !isParagraph(node, rules) && !isListItem(node)) break;
    filled = { from: node.pos, to: node.end };
    if (isKind || idAttributesOf(node.tag, context).length > 0) widest = filled;
  }
  return widest;
}
