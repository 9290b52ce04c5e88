/**
 * Bold, italic and their kind: an inline element that is switched on and off. A framework makes its
 * commands from these.
 */
import { Fragment, type Node } from "prosemirror-model";
import { forEachInSlices, type Progressing, slicesOf } from "../../base/index.ts";
import {
  type Action,
  type ActionInfo,
  contentOf,
  dissolve,
  type Edit,
  editAction,
  fit,
  flatRanges,
  identityOf,
  InvalidEditException,
  nodesIn,
  openUp,
  type Range,
  refuse,
  settingsWithout,
  wordAt,
} from "../../edit/index.ts";
import { type Cursor, holdsRawText, isBetweenBlocks, opened, tagOf } from "../../model/index.ts";
import { attributeValue, type StartTag } from "../../xml/index.ts";
import { elementsIn, isRectangle, reread, selectArea, selectedCells } from "../tables/index.ts";

export interface Toggle {
  /** The element to add, as XML. A name with no prefix is in the namespace of the text around it. */
  readonly element: string;
  /** Attribute values that also count as this style, or that tell it from another. "" means absent. */
  readonly attributes?: Readonly<Record<string, readonly string[]>>;
}

type Matcher = (node: Cursor) => boolean;

function templateOf(edit: Edit, toggle: Toggle): Node {
  const parent =
    edit.caret.parent.closest(({ kind }) => kind === "element") ?? edit.root.childElements().next().value!;
  return edit.parse(toggle.element, parent).firstChild!;
}

function matcherOf(template: StartTag, { attributes = {} }: Toggle): Matcher {
  return ({ kind, tag }) =>
    kind === "element" &&
    tag.localName === template.localName &&
    tag.namespace === template.namespace &&
    Object.entries(attributes).every(([name, values]) => values.includes(attributeValue(tag, name) ?? ""));
}

export function isToggledOn(edit: Edit, toggle: Toggle): boolean {
  const matches = matcherOf(tagOf(templateOf(edit, toggle)), toggle);
  const start = edit.at(edit.selection.from);
  if (edit.pendingStyles.some((style) => matches(start.parent.replacedBy(style)))) return true;
  const node = start.after?.end === edit.selection.to ? start.after : start.parent;
  return node.closest((each) => matches(each) && edit.selection.to <= each.end) !== undefined;
}

export function* toggleInline(edit: Edit, toggle: Toggle): Progressing<void> {
  const template = templateOf(edit, toggle);
  const matches = matcherOf(tagOf(template), toggle);
  const toggling = edit.anchor === edit.head ? toggleAtCaret : toggleSelection;
  yield* slicesOf(edit.asGesture(toggle.element, toggle.element, () => toggling(edit, template, matches)));
}

function* toggleSelection(edit: Edit, template: Node, matches: Matcher): Progressing<void> {
  const cells = isRectangle(edit) ? selectedCells(edit) : undefined;
  const ranges = cells
    ? elementsIn(cells.grid, cells.area)
        .reverse()
        .map(({ contentStart: from, contentEnd: to }) => ({ from, to }))
    : [edit.selection];
  const runs = ranges.flatMap((range) => inlineRuns(edit, range));
  if (runs.length === 0) refuse("Select some text first.");
  const isOn = runs.every((run) => isCovered(edit.at(run.from).parent, run, matches));
  const [start, end] = [edit.track(runs[0]!.from, 1), edit.track(runs.at(-1)!.to, -1)];
  const { root } = edit;
  let refusal: unknown;
  let bounds: Range | undefined;
  yield* forEachInSlices(runs.toReversed(), (run) => {
    try {
      edit.firstOf([
        () =>
          void (bounds = isOn
            ? switchOff(edit, run, template, matches)
            : switchOn(edit, run, template, matches)),
      ]);
    } catch (error) {
      // One line that cannot take the element does not stop the others.
      if (!(error instanceof InvalidEditException)) throw error;
      refusal ??= error;
    }
  });
  if (edit.root === root && refusal) throw refusal;
  if (cells) selectArea(edit, reread(edit, cells.grid), cells.area);
  else if (runs.length === 1 && bounds) edit.select(bounds.from, bounds.to);
  else edit.select(start(), Math.max(start(), end()));
}

function toggleAtCaret(edit: Edit, template: Node, matches: Matcher): void {
  const { pos, parent } = edit.caret;
  const others = edit.pendingStyles.filter((style) => !matches(parent.replacedBy(style)));
  if (others.length < edit.pendingStyles.length) return void (edit.pendingStyles = others);
  const current = parent.closest(matches);
  if (current?.isEmpty) return edit.remove(current.pos, current.end);
  // At the end, switching off means typing on without it.
  if (current && pos + parent.depth - current.depth === current.contentEnd) return edit.select(current.end);
  if (current) return unstyle(edit, current, template);
  const word = wordAt(edit.root, pos);
  const isInWord = word && word.from < pos && pos < word.to && flatRanges(edit.root, word).length === 1;
  if (isInWord) return edit.select(edit.wrap(word.from, word.to, template).from + pos - word.from);
  // The element comes with its first letter, so that none is left empty by a change of mind.
  const empty = Fragment.from(template);
  edit.rehearse(() => (isBetweenBlocks(edit.caret) ? fit(edit, pos, empty) : void edit.insert(pos, empty)));
  edit.pendingStyles = [...others, template];
}

/** The stretches of a range that each lie in one parent and hold no block. */
function inlineRuns(edit: Edit, range: Range): Range[] {
  const runs: Range[] = [];
  const collect = (parent: Cursor, { from, to }: Range): void => {
    if (holdsRawText(parent.node) || parent.kind === "reference" || parent.isReplaced) return;
    let start = from;
    for (const block of nodesIn(parent, { from, to }).filter((node) => node.isBlock)) {
      if (start < block.pos) runs.push({ from: start, to: block.pos });
      collect(block, contentOf(block));
      start = block.end;
    }
    if (start < to) runs.push({ from: start, to });
  };
  for (const piece of flatRanges(edit.root, range)) collect(edit.at(piece.from).parent, piece);
  return runs;
}

/** Whether all the text of a run has the style. */
function isCovered(parent: Cursor, run: Range, matches: Matcher): boolean {
  if (parent.closest(matches)) return true;
  const nodes = nodesIn(parent, run);
  const hasOwnText = nodes.reduce((size, { node }) => size + node.nodeSize, 0) < run.to - run.from;
  const isWhollyCovered = (node: Cursor): boolean =>
    !node.isEmpty && isCovered(node, contentOf(node), matches);
  return !hasOwnText && nodes.every((node) => matches(node) || isWhollyCovered(node));
}

function switchOn(edit: Edit, run: Range, template: Node, matches: Matcher): Range {
  if (edit.at(run.from).parent.closest(matches)) return run;
  const { from, to } = unwrapWithin(edit, run, template, matches);
  let inner = edit.wrap(from, to, template);
  if (edit.recorder.isTracking) return inner;
  // Styled text that adjoins it is one stretch with it. Tracked, a join would show that text as changed.
  const isTwin = (node: Cursor | undefined): boolean => node?.tag.raw === opened(tagOf(template).raw);
  if (isTwin(edit.at(inner.to + 1).after)) edit.join(inner.to + 1);
  if (isTwin(edit.at(from).before)) {
    edit.join(from);
    inner = { from: inner.from - 2, to: inner.to - 2 };
  }
  return inner;
}

function switchOff(edit: Edit, run: Range, template: Node, matches: Matcher): Range {
  const outer = edit.at(run.from).parent.closest(matches);
  if (!outer) return unwrapWithin(edit, run, template, matches);
  const end = openUp(edit, run.to, outer);
  const trackedEnd = edit.track(end);
  const from = openUp(edit, run.from, outer);
  return unwrapWithin(edit, { from, to: trackedEnd() }, template, matches);
}

function unwrapWithin(edit: Edit, run: Range, template: Node, matches: Matcher): Range {
  const found = (nodes: Cursor[]): Cursor[] =>
    nodes.flatMap((node) => (node.kind === "element" ? [node, ...found([...node.children()])] : []));
  const styled = found(nodesIn(edit.at(run.from).parent, run)).filter(matches);
  const { nodeSize } = edit.root.node;
  for (const { pos } of styled.toReversed()) unstyle(edit, edit.nodeAt(pos), template);
  return { from: run.from, to: run.to + edit.root.node.nodeSize - nodeSize };
}

/** The text keeps the id and the conditions that the style's element had besides. */
function unstyle(edit: Edit, styled: Cursor, template: Node): void {
  const { ids, inherited } = identityOf(edit, styled);
  dissolve(edit, styled, { ids, inherited: settingsWithout(inherited, tagOf(template).attributes) });
}

export function toggleAction(action: ActionInfo, toggle: Toggle): Action {
  return {
    ...editAction(action, (edit) => toggleInline(edit, toggle)),
    isActive: (doc) => isToggledOn(doc.editor.draft(), toggle),
  };
}
