/** The content read as text, for programs that search or rewrite it. */
import type { Editor, Range } from "../../edit/index.ts";
import { type AuthorNode, type Cursor, MARKER, toOffset } from "../../model/index.ts";

export interface AuthorNodesFilter {
  shouldFilterNode(node: AuthorNode): boolean;
}

/** The text that a reader sees, with a marker only at each end of a block. */
export class AuthorFilteredContent {
  /** @internal */
  constructor(
    private readonly text: string,
    private readonly offsets: readonly number[],
  ) {}

  length = (): number => this.text.length;
  charAt = (index: number): string => this.text.charAt(index);
  toString = (): string => this.text;
  /** The document offset of the character at an index. */
  getOriginalOffset = (index: number): number => this.offsets[index] ?? -1;
}

/** A stretch of text between markers, or one marker. */
interface Run {
  readonly pos: number;
  readonly text: string;
  readonly parent: Cursor;
}

function* runsIn(parent: Cursor, range: Range, skips: (node: Cursor) => boolean): Generator<Run> {
  let [pos, text] = [parent.contentStart, ""];
  const pending = (): Run[] => {
    const start = pos - text.length;
    const part = text.slice(Math.max(range.from - start, 0), Math.max(range.to - start, 0));
    text = "";
    return part ? [{ pos: Math.max(start, range.from), text: part, parent }] : [];
  };
  for (const [index, node] of parent.node.children.entries()) {
    if (pos >= range.to) break;
    if (node.isText) text += node.text;
    else yield* pending();
    const child = !node.isText && pos + node.nodeSize > range.from ? parent.child(index, pos) : undefined;
    if (child && !skips(child)) {
      if (child.isBlock && pos >= range.from) yield { pos, text: MARKER, parent };
      yield* runsIn(child, range, skips);
      if (child.isBlock && child.end <= range.to) yield { pos: child.contentEnd, text: MARKER, parent };
    }
    pos += node.nodeSize;
  }
  yield* pending();
}

export function filteredContent(
  { root, nodes }: Editor,
  range: Range,
  filter?: AuthorNodesFilter | null,
): AuthorFilteredContent {
  const skips = (node: Cursor): boolean =>
    node.style.display === "none" || (filter?.shouldFilterNode(nodes.nodeFor(node)) ?? false);
  const runs = [...runsIn(root, range, skips)];
  const offsets = runs.flatMap(({ pos, text }) =>
    Array.from({ length: text.length }, (_, index) => toOffset(pos + index)),
  );
  return new AuthorFilteredContent(runs.map(({ text }) => text).join(""), offsets);
}

/** A run of text. Its end offset is exclusive. */
export interface TextContext {
  getText(): string;
  getTextStartOffset(): number;
  getTextEndOffset(): number;
  getNode(): AuthorNode;
  /** The iterator keeps its place. */
  replaceText(text: string): void;
}

export class TextContentIterator implements Iterable<TextContext> {
  private readonly runs: Run[];
  private index = 0;
  private growth = 0;

  /** @internal */
  constructor(
    private readonly editor: Editor,
    range: Range,
    private readonly replace: (range: Range, text: string) => void,
  ) {
    this.runs = [...runsIn(editor.root, range, () => false)].filter(({ text }) => text !== MARKER);
  }

  hasNext(): boolean {
    return this.index < this.runs.length;
  }

  next(): TextContext {
    const run = this.runs[this.index++];
    if (!run) throw new RangeError("There is no more text in the range.");
    const from = run.pos + this.growth;
    let { text } = run;
    return {
      getText: () => text,
      getTextStartOffset: () => toOffset(from),
      getTextEndOffset: () => toOffset(from + text.length),
      getNode: () => this.editor.nodes.nodeFor(run.parent),
      replaceText: (replacement) => {
        const { nodeSize } = this.editor.doc;
        this.replace({ from, to: from + text.length }, replacement);
        this.growth += this.editor.doc.nodeSize - nodeSize;
        text = replacement;
      },
    };
  }

  *[Symbol.iterator](): Generator<TextContext> {
    while (this.hasNext()) yield this.next();
  }
}
