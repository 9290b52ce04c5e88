import {
  ChangeSet,
  type EditorState,
  type Extension,
  StateEffect,
  StateField,
  type Text,
} from "@codemirror/state";

const LINE_END = /\r\n?|\n/g;

/** CodeMirror knows one kind of line break. This gives each break that no edit touched its own bytes back. */
class LineEnds {
  private readonly ends: readonly string[];
  /** For new lines. */
  private readonly usual: string;

  /** `original` is `source` as CodeMirror holds it. */
  constructor(
    private readonly source: string,
    private readonly original: Text,
  ) {
    this.ends = source.match(LINE_END) ?? [];
    const count = (end: string): number => this.ends.filter((each) => each === end).length;
    this.usual = ["\n", "\r\n", "\r"].reduce((best, end) => (count(end) > count(best) ? end : best));
  }

  /** `changes` lead from the original to `text`. */
  restore(text: Text, changes: ChangeSet): string {
    if (text.eq(this.original)) return this.source;
    const ends = new Array<string>(text.lines - 1).fill(this.usual);
    changes.iterGaps((originalFrom, from, length) => {
      const first = this.original.lineAt(originalFrom).number - 1;
      const last = this.original.lineAt(originalFrom + length).number - 1;
      const shift = text.lineAt(from).number - 1 - first;
      for (let line = first; line < last; line++) ends[line + shift] = this.ends[line]!;
    });
    return Array.from(text.iterLines(), (line, index) => line + (ends[index] ?? "")).join("");
  }
}

interface Edited {
  readonly lineEnds: LineEnds;
  readonly changes: ChangeSet;
}

const restart = StateEffect.define<Edited>();

const field = StateField.define<Edited>({
  create: ({ doc }) => ({
    lineEnds: new LineEnds(doc.toString(), doc),
    changes: ChangeSet.empty(doc.length),
  }),
  update(value, { docChanged, changes, effects }) {
    for (const effect of effects) if (effect.is(restart)) return effect.value;
    return docChanged ? { ...value, changes: value.changes.compose(changes) } : value;
  },
});

/** What has been done to the text since it was its source. */
export const changesIn = (state: EditorState): ChangeSet => state.field(field).changes;

/** Makes the text count as another source with these changes. `original` is that source as CodeMirror holds it. */
export const restartingFrom = (source: string, original: Text, changes: ChangeSet): StateEffect<unknown> =>
  restart.of({ lineEnds: new LineEnds(source, original), changes });

/** For a state that is made from this source. */
export const keepLineEnds = (source: string): Extension =>
  field.init(({ doc }) => ({ lineEnds: new LineEnds(source, doc), changes: ChangeSet.empty(doc.length) }));

/** The text with its own line ends. */
export function sourceOf(state: EditorState): string {
  const { lineEnds, changes } = state.field(field);
  return lineEnds.restore(state.doc, changes);
}

/** An offset in a source as CodeMirror counts it, with one character for each line end. */
export const toEditorOffset = (source: string, offset: number): number =>
  source.slice(0, offset).replaceAll("\r\n", "\n").length;

export function toSourceOffset(source: string, editorOffset: number): number {
  let offset = editorOffset;
  for (let end = source.indexOf("\r\n"); end >= 0 && end < offset; end = source.indexOf("\r\n", end + 2))
    offset++;
  return offset;
}
