import type { ChangeSet, Text } from "@codemirror/state";

/** CodeMirror knows one kind of line break. This gives each break that no edit touched its own bytes back. */
export class LineEnds {
  private readonly ends: readonly string[];
  /** For new lines. */
  private readonly usual: string;

  /** `original` is `source` as CodeMirror holds it. */
  constructor(
    private readonly source: string,
    private readonly original: Text,
  ) {
    this.ends = source.match(/\r\n?|\n/g) ?? [];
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
