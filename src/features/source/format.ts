/**
 * Format and Indent. It changes only whitespace that is layout, and the spelling of line breaks in text,
 * so the content and every position stay as they are. Blocks among blocks get lines of their own. Where
 * text and elements mix, the lines that exist are indented, and none is added or removed. Content that
 * preserves space, and what an entity brings in, is left alone.
 */
import { Fragment, type Node } from "prosemirror-model";
import type { Progressing } from "../../base/index.ts";
import { type Action, type Edit, type Editor, type Outcome, outcomeInSlices } from "../../edit/index.ts";
import {
  type Cursor,
  type Layout,
  layoutOf,
  markersOf,
  prologOf,
  rootElement,
  schema,
  spellingOf,
  withLayout,
} from "../../model/index.ts";

const DEFAULT_INDENT = "  ";
const LINE_END = /\r\n?|\n/g;

class Formatter {
  hasChanged = false;
  private readonly lineEnd: string;
  /** A line break added at review markup would outlive the rejection of the change. */
  private readonly marked: ReadonlySet<number>;

  constructor(
    private readonly doc: Node,
    private readonly indent: string,
  ) {
    this.lineEnd = prologOf(doc).lineEnd;
    this.marked = new Set(markersOf(doc).positions);
  }

  *document(root: Cursor): Progressing<Fragment> {
    const { declaration, doctype } = prologOf(root.node);
    const nodes: Node[] = [];
    for (const child of root.children()) {
      const isFirst = child.index === 0 && !declaration && (!doctype || layoutOf(child.node).aboveDoctype);
      nodes.push(yield* this.node(child, 0, !isFirst));
    }
    return Fragment.fromArray(nodes);
  }

  /** `depth` is that of the line which the node starts on. */
  private *node(cursor: Cursor, depth: number, getsLine: boolean): Progressing<Node> {
    const { node, pos, contentEnd, isBlock } = cursor;
    if (isBlock) yield pos / this.doc.nodeSize;
    const old = layoutOf(node);
    const layout = {
      before: this.line(old.before, depth, getsLine, pos),
      after: this.indented(old.after, depth),
    };
    if (cursor.kind !== "element" || cursor.style.preservesSpace)
      return this.with(node, layout, node.content);

    const inner = isBlock ? depth + 1 : depth;
    const children = [...cursor.children()];
    const holdsBlocks =
      isBlock &&
      children.length === node.childCount &&
      children.some((child) => child.isBlock) &&
      children.every((child) => child.isBlock || child.style.display === "none");
    const formatted = new Map<number, Node>();
    for (const child of children) formatted.set(child.index, yield* this.node(child, inner, holdsBlocks));
    const content = node.children.map((child, index) => formatted.get(index) ?? this.text(child, inner));
    const afterStart = this.indented(old.afterStart, inner);
    const beforeEnd = this.line(old.beforeEnd, depth, holdsBlocks, contentEnd);
    const isSame = content.every((child, index) => child === node.child(index));
    return this.with(
      node,
      { ...layout, afterStart, beforeEnd },
      isSame ? node.content : Fragment.fromArray(content),
    );
  }

  private text(node: Node, depth: number): Node {
    const old = spellingOf(node);
    const raw = old && this.indented(old, depth);
    if (raw === old) return node;
    this.hasChanged = true;
    return node.mark([schema.marks.spelling.create({ raw })]);
  }

  private with(node: Node, layout: Partial<Layout>, content: Fragment): Node {
    const isSame = Object.entries(layout).every(
      ([part, value]) => layoutOf(node)[part as keyof Layout] === value,
    );
    this.hasChanged ||= !isSame;
    return isSame && content === node.content ? node : withLayout(node, layout, content);
  }

  private line(space: string, depth: number, isWanted: boolean, pos: number): string {
    const adds = isWanted && !/[\r\n]/.test(space) && !this.marked.has(pos);
    return this.indented(adds ? this.lineEnd : space, depth);
  }

  /** One blank line is kept, since a writer put it there. */
  private indented(space: string, depth: number): string {
    const lineEnds = space.match(LINE_END);
    return lineEnds ? lineEnds.slice(0, 2).join("") + this.indent.repeat(depth) : space;
  }
}

/** The indentation of the root's first indented child. */
function usualIndent(root: Cursor): string {
  for (const { node } of rootElement(root).children()) {
    const indent = /[\r\n](\t| {1,8})$/.exec(layoutOf(node).before)?.[1];
    if (indent) return indent;
  }
  return DEFAULT_INDENT;
}

/** One undo step if there is anything to do, and never a tracked change. */
export function formatAndIndent(editor: Editor, indent = usualIndent(editor.root)): Progressing<Outcome> {
  function* format(edit: Edit): Progressing<void> {
    const formatter = new Formatter(edit.base, indent);
    const content = yield* formatter.document(edit.root);
    if (formatter.hasChanged) edit.respellAll(content);
  }
  return outcomeInSlices(() => editor.changeInSlices(format, { isUntracked: true }));
}

export const FORMAT_ACTION: Action = {
  id: "format",
  label: "Format and indent",
  run(doc, { indent } = {}) {
    const unit = Number.isInteger(indent) && Number(indent) >= 0 ? " ".repeat(Number(indent)) : indent;
    if (unit !== undefined && (typeof unit !== "string" || /[^ \t]/.test(unit)))
      return "`indent` is a number of spaces, or a string of spaces or tabs.";
    return doc.paced(FORMAT_ACTION.label, formatAndIndent(doc.editor, unit));
  },
};
