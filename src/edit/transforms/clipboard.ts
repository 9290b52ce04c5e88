/**
 * What a range is on the clipboard. A selection of all of an element's text, as a double or triple click
 * makes, stands for the element.
 */
import { Fragment, type Node } from "prosemirror-model";
import {
  commonParent,
  type Cursor,
  dropRepeatedNamespaces,
  placeAt,
  plainText,
  rootElement,
  standaloneXml,
  withEntitiesExpanded,
} from "../../model/index.ts";
import { withoutIllegalCharacters } from "../../xml/index.ts";
import { conditionsOver, type Setting, settingsWithout, spelled } from "../conditions.ts";
import type { Edit } from "../edit.ts";
import { idAttributesOf } from "../ids.ts";
import { lineAround } from "../navigation.ts";
import type { Range } from "../primitives.ts";
import { refuse } from "../refusal.ts";
import { blockOf, type EditContext, isAdmonition, isAside, isListItem, isParagraph } from "../rules.ts";
import { handDown } from "./identity.ts";

/** The flavours of a clipboard. Paste takes the richest that it can use. */
export interface ClipboardContent {
  readonly text?: string;
  readonly html?: string;
  /** Balanced XML. */
  readonly xml?: string;
  /** If `xml` refers to entities, the same with their values, for a document that does not declare them. */
  readonly expandedXml?: string;
  /** Whether the copy began or ended in the middle of its first or last block. */
  readonly openStart?: boolean;
  readonly openEnd?: boolean;
  /** The conditions that it stood under, which its own tags do not say. */
  readonly conditions?: readonly Setting[];
  /** Whether it is a rectangle of cells, which in a table is pasted over other cells. */
  readonly isCells?: boolean;
}

export function copyRange(root: Cursor, selected: Range): ClipboardContent {
  const { from, to } = tightened(root, selected);
  const parent = commonParent(root, from, to);
  const cutsBlock = (pos: number, side: "from" | "to"): boolean =>
    blockOf(placeAt(root, pos).parent).depth > parent.depth && !isAtLineEdge(root, pos, side);
  const conditions = conditionsOver(parent);
  const content = withWholeRows(parent, { from, to });
  const expanded = withEntitiesExpanded(content);
  return {
    text: plainText(parent, from, to),
    xml: standaloneXml(content, root.context),
    ...(expanded !== content && { expandedXml: standaloneXml(expanded, root.context) }),
    openStart: cutsBlock(from, "from"),
    openEnd: cutsBlock(to, "to"),
    ...(conditions.length > 0 && { conditions }),
  };
}

function isAtLineEdge(root: Cursor, pos: number, side: "from" | "to"): boolean {
  const edge = lineAround(root, pos)[side];
  return root.node.textBetween(Math.min(pos, edge), Math.max(pos, edge)).trim() === "";
}

/** Leaves out the nodes that a range touches without taking anything from them, and takes in those that it fills. */
export function tightened(root: Cursor, range: Range): Range {
  let { from, to } = range;
  while (from < to && placeAt(root, from).atEnd) from++;
  while (from < to && placeAt(root, to).atStart) to--;
  return withFilledElements(root, { from, to });
}

/** Gives pasted content the conditions that it was copied from under, or else says that it could not. */
export function keepConditions(edit: Edit, range: Range, { conditions = [] }: ClipboardContent): number {
  const inherited = settingsWithout(conditions, conditionsOver(edit.at(range.from).parent));
  if (inherited.length === 0) return range.to;
  const end = edit.track(range.to);
  const isKept = edit.succeeds(() => void handDown(edit, range, { inherited }));
  if (!isKept) noteLostConditions(edit, inherited);
  return end();
}

export function noteLostConditions(edit: Edit, lost: readonly Setting[]): void {
  edit.notices.push(`The pasted text was limited to ${spelled(lost)}. Here it cannot be.`);
}

export function parsePasted(edit: Edit, xml: string, parent = edit.caret.parent): Fragment {
  const context = parent.closest(({ kind }) => kind === "element") ?? rootElement(edit.root);
  const parsed = edit.parse(withoutIllegalCharacters(xml).replace(PROLOG, ""), context);
  if (parsed.size === 0) refuse("The clipboard holds no text or XML.");
  return dropRepeatedNamespaces(parsed, context.scope, edit.context.dtd);
}

/** A whole file may be pasted; its declaration and a DOCTYPE with no subset are dropped. */
const PROLOG = /^\s*<\?xml\s[^>]*\?>\s*(?:<!DOCTYPE[^>[]*>\s*)?|^\s*<!DOCTYPE[^>[]*>\s*/;

/** The content of a range in `parent`. A table that it cuts through keeps its columns, and empty cells in place of those left out. */
function withWholeRows(parent: Cursor, range: Range, isCut = false): Fragment {
  const isCell = (node: Cursor): boolean => node.style.display === "table-cell";
  const { contentStart, contentEnd } = parent;
  const [from, to] = [Math.max(range.from, contentStart), Math.min(range.to, contentEnd)];
  let content = parent.contentBetween(from, to);
  const [head, tail]: [Node[], Node[]] = [[], []];
  for (const child of parent.children()) {
    if (child.end <= from || child.pos >= to) {
      const isKept = isCut && (isCell(child) || child.style.display.startsWith("table-column"));
      if (isKept)
        (child.end <= from ? head : tail).push(isCell(child) ? child.node.copy(Fragment.empty) : child.node);
    } else if (child.pos < from || child.end > to) {
      const index = child.pos < from ? 0 : content.childCount - 1;
      content = content.replaceChild(index, child.node.copy(withWholeRows(child, range, true)));
    }
  }
  return Fragment.fromArray([...head, ...content.content, ...tail]);
}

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
