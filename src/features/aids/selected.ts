import { type Edit, nodesIn, type Range } from "../../edit/index.ts";
import { type Cursor, rootElement } from "../../model/index.ts";

/** The siblings that make up a range exactly; none if it holds text of its own or cuts through a node. */
export function wholeNodes(edit: Edit, range: Range = edit.selection): Cursor[] {
  const { parent } = edit.at(range.from);
  const nodes = parent.contains(range.to) ? nodesIn(parent, range) : [];
  const size = nodes.reduce((sum, { node }) => sum + node.nodeSize, 0);
  return size === range.to - range.from ? nodes : [];
}

/** The node that is selected whole, or else the innermost that holds the selection. Never the document. */
export function currentNode(edit: Edit): Cursor {
  const [only, ...others] = wholeNodes(edit);
  const { from, to } = edit.selection;
  const node =
    only && others.length === 0 ? only : edit.at(from).parent.closest((each) => each.contains(to))!;
  return node.parent ? node : rootElement(edit.root);
}

/** The selection, or with none the content of the element at the caret. One element stands for its content. */
export function selectedContent(edit: Edit): Range {
  if (edit.anchor !== edit.head && wholeNodes(edit).length !== 1) return edit.selection;
  const { contentStart, contentEnd } = currentNode(edit);
  return { from: contentStart, to: contentEnd };
}

export interface TextRun extends Range {
  readonly text: string;
}

/** The text in a range that can be edited. That of comments and instructions is left out unless asked for. */
export function textRuns({ root }: Edit, range: Range, withAsides = false): TextRun[] {
  const runs: TextRun[] = [];
  root.node.nodesBetween(range.from, range.to, ({ text, type }, pos) => {
    if (text === undefined) return withAsides ? type.name !== "reference" : /element|cdata/.test(type.name);
    const [from, to] = [Math.max(pos, range.from), Math.min(pos + text.length, range.to)];
    if (from < to) runs.push({ from, to, text: text.slice(from - pos, to - pos) });
    return false;
  });
  return runs;
}

/** Selects the content of the current element; when that is selected already, the content of its parent. */
export function selectContent(edit: Edit): void {
  const { from, to } = edit.selection;
  const node = currentNode(edit).closest(
    (each) => each.isRootElement || each.contentStart !== from || each.contentEnd !== to,
  )!;
  edit.select(node.contentStart, node.contentEnd);
}

export function selectElement(edit: Edit): void {
  const { pos, end } = currentNode(edit);
  edit.select(pos, end);
}

export function selectParent(edit: Edit): void {
  const node = currentNode(edit);
  const { pos, end } = node.parent!.parent ? node.parent! : node;
  edit.select(pos, end);
}

/** Selects the current element, and each time after that the one around it. */
export function growSelection(edit: Edit): void {
  if (wholeNodes(edit).length === 1) selectParent(edit);
  else selectElement(edit);
}
