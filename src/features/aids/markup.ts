/** Operations that change the markup around the selection, or the text within that markup. */
import { Fragment } from "prosemirror-model";
import { forEachInSlices, type Progressing } from "../../base/index.ts";
import {
  type Direction,
  dissolve,
  type Edit,
  flatRanges,
  identityOf,
  isAtEdge,
  isolate,
  isTablePart,
  joinKeepingIdentity,
  keepApart,
  nearestLine,
  neighbour,
  nodesIn,
  outside,
  type Range,
  refuse,
  toggleComment,
} from "../../edit/index.ts";
import { COMMENT_TAG, createNode, type Cursor, isElement, schema, writeContent } from "../../model/index.ts";
import { currentNode, selectedContent, textRuns, wholeNodes } from "./selected.ts";

const areNamesakes = (one: Cursor | undefined, other: Cursor | undefined): boolean =>
  one?.kind === "element" && other?.kind === "element" && one.tag.name === other.tag.name;

function joinAt(edit: Edit, seam: number): void {
  if (edit.nodeAt(seam).style.display === "table-cell" || edit.nodeAt(seam).style.display === "table-row")
    refuse("Cells and rows are joined with the table commands.");
  if (edit.nodeAt(seam).isReplaced || edit.at(seam).before!.isReplaced)
    refuse("Reused content is changed at its source.");
  joinKeepingIdentity(edit, seam);
}

/** Joins the selected elements, or the two that meet at the caret, or else the current one and its neighbour. */
export function* joinElements(edit: Edit): Progressing<void> {
  const selected = wholeNodes(edit);
  if (selected.length > 1) {
    if (!selected.every((node) => areNamesakes(node, selected[0])))
      refuse("Only elements of the same name can be joined.");
    return yield* forEachInSlices(selected.slice(1).reverse(), ({ pos }) => joinAt(edit, pos));
  }
  const { caret } = edit;
  const sides: Direction[] = isAtEdge(caret, -1) ? [-1, 1] : [1, -1];
  const seams = [...currentNode(edit).ancestry()]
    .filter(({ parent }) => parent)
    .flatMap((node) => sides.map((side) => outside(node, side)));
  const seam = [caret.pos, ...seams].find((pos) => {
    const place = edit.at(pos);
    return areNamesakes(neighbour(place, -1), neighbour(place, 1));
  });
  if (seam === undefined) refuse("No element here is next to another of the same name.");
  joinAt(edit, seam);
}

/** Takes the tags off the elements in the selection or in the current element, as far as the grammar allows. */
export function* removeMarkup(edit: Edit): Progressing<void> {
  const { root } = edit;
  const whole = selectedContent(edit);
  function* strip(range: Range): Progressing<void> {
    for (const { pos, kind, contentStart, contentEnd } of nodesIn(
      edit.at(range.from).parent,
      range,
    ).reverse()) {
      if (kind !== "element" || edit.nodeAt(pos).isReplaced) continue;
      yield (whole.to - contentEnd) / (whole.to - whole.from);
      yield* strip({ from: contentStart, to: contentEnd });
      edit.succeeds(() => unwrapKeepingWordsApart(edit, edit.nodeAt(pos)));
    }
  }
  for (const piece of flatRanges(root, whole).reverse()) yield* strip(piece);
  const node = currentNode(edit);
  // With nothing inside to take off, the writer means the inline element that the text is in.
  if (edit.root === root && node.kind === "element" && !node.isBlock) {
    if (node.tag.localName === edit.context.rules.phrase) unwrapKeepingWordsApart(edit, node);
    else dissolve(edit, node);
  }
  if (edit.root === root) refuse("There is no markup here that can be removed.");
}

function unwrapKeepingWordsApart(edit: Edit, node: Cursor): void {
  if (isTablePart(node) || node.isRootElement) refuse("These tags must stay.");
  // An image or an empty link is content, though it holds no text.
  if (node.isEmpty && node.tag.attributes.length > 0) refuse("These tags must stay.");
  // Nor are an id, a condition and a content reference mere markup.
  const { ids, inherited } = identityOf(edit, node);
  if (node.isReplaced || ids.length + inherited.length > 0) refuse("These tags must stay.");
  const end = edit.track(node.end, -1);
  edit.unwrap(node);
  if (node.isBlock) for (const seam of [end(), node.pos]) keepApart(edit, seam);
}

/** Empties the selection or the current element of text, and keeps its elements. */
export function* removeText(edit: Edit): Progressing<void> {
  const range = selectedContent(edit);
  const runs = textRuns(edit, range);
  if (runs.length === 0) refuse("There is no text here to remove.");
  yield* forEachInSlices(runs.reverse(), ({ from, to }) => edit.remove(from, to));
  edit.select(nearestLine(edit.root, range.from, 1));
}

/** Comments out the selection or the current element. In a comment, brings back what it holds. */
export function toggleCommentAtSelection(edit: Edit): void {
  const node = currentNode(edit);
  const isOneNode = edit.anchor === edit.head || wholeNodes(edit).length === 1;
  if (isOneNode || node.kind !== "element") return toggleComment(edit, node);
  const { from, to } = isolate(edit, edit.selection);
  const { parent } = edit.at(from);
  const content = parent.contentBetween(from, to);
  if (content.size === 0) refuse("Select what to comment out first.");
  if (nodesIn(parent, { from, to }).some(({ style }) => style.display === "table-cell"))
    refuse("A row must keep its cells.");
  const xml = writeContent(content).replace(/\r\n?/g, "\n");
  const text = schema.text(isElement(content.firstChild) ? xml.trimStart() : xml);
  edit.insert(to, Fragment.from(createNode("comment", COMMENT_TAG, [text])));
  edit.remove(from, to);
  edit.select(from, edit.nodeAt(from).end);
}
