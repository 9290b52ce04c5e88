import { firstIndex } from "./collections.ts";

/** Turns offsets into lines and columns, both from 1. LF, CRLF and CR each end a line. */
export class LineIndex {
  private starts: number[] | undefined;

  constructor(private readonly text: string) {}

  locate(offset: number): { line: number; column: number } {
    const starts = (this.starts ??= lineStarts(this.text));
    const line = Math.max(
      firstIndex(starts, (start) => start > offset),
      1,
    );
    return { line, column: offset - starts[line - 1]! + 1 };
  }

  offsetOf({ line, column }: { readonly line: number; readonly column: number }): number {
    return ((this.starts ??= lineStarts(this.text))[line - 1] ?? this.text.length) + column - 1;
  }
}

function lineStarts(text: string): number[] {
  const starts = [0];
  if (!text.includes("\r")) {
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) starts.push(end + 1);
    return starts;
  }
  const lineEnd = /\r\n?|\n/g;
  while (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
  return starts;
}
