/** Sets conditions on exactly what is selected. */
import {
  type Edit,
  nameLike,
  type Outcome,
  type Range,
  refuse,
  setAttribute,
  type TagwrightDocument,
} from "../../edit/index.ts";
import { commonParent, type Cursor, holdsRawText } from "../../model/index.ts";
import { rectangleOf } from "../tables/index.ts";
import { type Arguments, currentElement } from "./arguments.ts";
import { build } from "./insertion.ts";

/** What would take a condition: whole elements, and stretches of a line that a phrase must first be put around. */
export interface ProfilingTargets {
  readonly elements: readonly Cursor[];
  readonly stretches: readonly Range[];
}

export function profilingTargets(doc: TagwrightDocument, attributes: readonly string[]): ProfilingTargets {
  const { proposals, context } = doc.editor;
  const takesThem = (node: Cursor): boolean =>
    node.kind === "element" &&
    (!context.grammar || proposals.attributesOf(node).some(({ name }) => attributes.includes(name.name)));
  const draft = doc.editor.draft();
  const cells = rectangleOf(draft)?.cells;
  const { from, to } = cells
    ? { from: Math.min(...cells) + 1, to: draft.nodeAt(Math.max(...cells)).contentEnd }
    : draft.selection;
  const current = currentElement(doc);
  if (from === to || (current.pos === from && current.end === to)) {
    // Some elements, such as titles, take their conditions from what they are in.
    return { elements: [current.closest(takesThem) ?? current], stretches: [] };
  }

  const elements: Cursor[] = [];
  const stretches: Range[] = [];
  const isCell = (node: Cursor): boolean => node.style.display === "table-cell";
  const isLeftOut = (node: Cursor): boolean => isCell(node) && cells?.has(node.pos) === false;
  // A row that lost a cell would shift its columns, so there the content takes the condition.
  const isWhole = (node: Cursor): boolean =>
    from <= innermost(node, -1) &&
    innermost(node, 1) <= to &&
    !isCell(node) &&
    !(
      cells &&
      [...node.childElements()].some((child) => isLeftOut(child) || (!isCell(child) && !isWhole(child)))
    ) &&
    takesThem(node);

  function addStretch(parent: Cursor, start: number, end: number): void {
    if (start >= end) return;
    const { after } = draft.at(start);
    if (after?.end === end && isWhole(after)) elements.push(after);
    else if (parent.contentBetween(start, end).content.some(({ text }) => text?.trim() !== ""))
      stretches.push({ from: start, to: end });
  }

  function visit(node: Cursor): void {
    if (holdsRawText(node.node) || isLeftOut(node)) return;
    if (isWhole(node)) return void elements.push(node);
    let start = Math.max(from, node.contentStart);
    for (const child of node.children()) {
      if (child.end <= from || child.pos >= to) continue;
      if (!child.isBlock && from <= child.pos && child.end <= to) continue;
      addStretch(node, start, child.pos);
      if (from < innermost(child, 1) && innermost(child, -1) < to) visit(child);
      start = child.end;
    }
    addStretch(node, start, Math.min(to, node.contentEnd));
  }

  visit(commonParent(draft.root, from, to));
  return { elements, stretches };
}

/** The position just before a node's first text, or just after its last. */
function innermost(node: Cursor, side: -1 | 1): number {
  const [edge, child] = side < 0 ? [node.contentStart, node.firstChild] : [node.contentEnd, node.lastChild];
  return child && !child.isEmpty && (side < 0 ? child.pos : child.end) === edge
    ? innermost(child, side)
    : edge;
}

/** `values` has a list for each attribute to change. An empty list removes the attribute. */
export function setProfiling(doc: TagwrightDocument, { values }: Arguments): Outcome {
  if (typeof values !== "object" || !values) refuse("Give `values`: a list for each profiling attribute.");
  const { separator } = doc.references.vocabulary.profiling;
  const written = Object.entries(values).map(
    ([name, list]) => [name, [list].flat().join(separator)] as const,
  );
  const { elements, stretches } = profilingTargets(doc, Object.keys(values));
  if (elements.length + stretches.length === 0) refuse("Nothing in the selection can take a condition.");
  for (const [name] of written) checkAlike(elements, name, stretches.length > 0);
  const attributes = Object.fromEntries(written.filter(([, value]) => value));

  return doc.edit((edit) => {
    for (const { pos } of elements)
      for (const [name, value] of written) setAttribute(edit, edit.nodeAt(pos), name, value || null);
    if (stretches.length === 0 || Object.keys(attributes).length === 0) return;
    const [start, end] = [edit.track(edit.selection.from, -1), edit.track(edit.selection.to, 1)];
    for (const stretch of stretches.toReversed()) wrapInPhrase(edit, stretch, attributes);
    const [only] = elements.length + stretches.length === 1 ? stretches : [];
    if (only) edit.select(only.from, edit.nodeAt(only.from).end);
    else edit.select(start(), end());
  });
}

/** One value over several would take some of the text out from under the condition that it has. */
function checkAlike(elements: readonly Cursor[], name: string, hasPlainText: boolean): void {
  const present = new Set([
    ...elements.map((each) => each.attribute(name)),
    ...(hasPlainText ? [undefined] : []),
  ]);
  if (present.size > 1)
    refuse(
      `Part of the selection has \`${name}\` “${[...present].find(Boolean)}” already. Select that part on its own.`,
    );
}

function wrapInPhrase(edit: Edit, { from, to }: Range, attributes: Record<string, string>): void {
  const name = edit.context.rules.phrase ?? refuse("Here only whole elements take conditions. Select one.");
  const { parent } = edit.at(from);
  edit.wrap(from, to, build(edit, parent, { name: nameLike(parent, name), attributes }));
}
