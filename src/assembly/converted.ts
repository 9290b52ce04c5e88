/** A file that is written in another syntax, such as Markdown, and is read as the XML that it stands for. */
import { firstIndex, LineIndex } from "../base/index.ts";
import type { Problem } from "../xml/index.ts";

/** Offsets that are called `at` count in the file's own text. */
export interface Converted {
  /** A whole document, with its XML declaration. */
  readonly xml: string;
  /** In the order of `xml`: the offset of each tag there, and that of what it was made from. */
  readonly origins: readonly (readonly [inXml: number, at: number])[];
  /** The attribute values that the file spells, so that a rename can rewrite them. `element` is its element's offset. */
  readonly values: readonly { readonly element: number; readonly attribute: string; readonly at: number }[];
  readonly problems: readonly (Pick<Problem, "severity" | "message"> & { readonly at: number })[];
}

/** The offset in the file's text for one in its XML. */
export const originOf = ({ origins }: Converted, offset: number): number =>
  origins[firstIndex(origins, ([inXml]) => inXml > offset) - 1]?.[1] ?? 0;

/** Its own problems and those that were found in its XML, all at their places in `text`. */
export function problemsInSource(
  converted: Converted,
  text: string,
  ofXml: readonly Problem[] = [],
): Problem[] {
  const [lines, xmlLines] = [new LineIndex(text), new LineIndex(converted.xml)];
  return [
    ...converted.problems.map(({ at, ...rest }): Problem => ({
      ...lines.locate(at),
      source: "xml",
      code: "bad-syntax",
      ...rest,
    })),
    ...ofXml.map((problem) => ({
      ...problem,
      ...lines.locate(originOf(converted, xmlLines.offsetOf(problem))),
    })),
  ].sort((a, b) => a.line - b.line || a.column - b.column);
}
