/** What a filter's flags add to the parts that they mark. */
import type { Flag, ProfilingValue, Verdict } from "../assembly/index.ts";
import { addTo } from "../base/index.ts";
import { type Attributes, element, escapeHtml, startTag } from "./html.ts";
import type { Part } from "./part.ts";

interface FlagOptions {
  judge(part: Part): Verdict;
  imageSource(url: string): string | undefined;
}

const STYLES = new Map([
  ["bold", "font-weight:700"],
  ["italics", "font-style:italic"],
  ["underline", "text-decoration:underline"],
  ["double-underline", "text-decoration:underline double"],
  ["overline", "text-decoration:overline"],
  ["line-through", "text-decoration:line-through"],
]);

/** A filter file is as untrusted as a document, so only a plain colour gets through. */
const colour = (property: string, value = ""): string[] =>
  /^#?\w+$/.test(value) ? [`${property}:${value}`] : [];

export function flagCss({ color, background, styles, changebar }: Flag): string[] {
  const bar = [
    "border-inline-start:3px solid",
    "padding-inline-start:6px",
    ...colour("border-inline-start-color", changebar),
  ];
  return [
    ...(changebar === undefined ? [] : bar),
    ...colour("color", color),
    ...colour("background", background),
    ...styles.flatMap((style) => STYLES.get(style) ?? []),
  ];
}

export const holdsCells = ({ style }: Part): boolean =>
  /^(inline-)?table(?!-cell|-caption|-column)/.test(style.display);
const isOfGrid = (part: Part): boolean => holdsCells(part) || part.style.display === "table-cell";

/** No text can stand among rows and cells, so the flags of a row or a table go into its first and last cell. */
export function flagsAt(
  part: Part,
  beyond: "previousSibling" | "nextSibling",
  options: Pick<FlagOptions, "judge">,
): readonly Flag[] {
  const own = options.judge(part).flags;
  const neighbour = part[beyond];
  const isAtEdge = isOfGrid(part) && holdsCells(part.parent!) && !(neighbour && isOfGrid(neighbour));
  return isAtEdge ? [...flagsAt(part.parent!, beyond, options), ...own] : own;
}

export function flagsAround(part: Part, options: FlagOptions): [start: string, end: string] {
  const isPlain = !part.style.display.includes("table") && options.judge(part).flags.length === 0;
  if (isPlain || holdsCells(part)) return ["", ""];
  const sign = (text = "", image?: string): string => {
    const src = image && options.imageSource(image);
    if (src) return ` ${startTag("img", { src, alt: text })} `;
    return text && ` ${element("span", { class: "tw-flag" }, escapeHtml(text))} `;
  };
  return [
    flagsAt(part, "previousSibling", options)
      .map(({ startText, startImage }) => sign(startText, startImage))
      .join(""),
    flagsAt(part, "nextSibling", options)
      .map(({ endText, endImage }) => sign(endText, endImage))
      .join(""),
  ];
}

/** The conditions that a filter passes through, as in `data-platform="mac linux"`. */
export function dataAttributes(passed: readonly ProfilingValue[]): Attributes {
  const values = new Map<string, string[]>();
  for (const { attribute, value } of passed)
    addTo(values, `data-${attribute.toLowerCase().replace(/[^\w.-]/g, "-")}`, value);
  return Object.fromEntries([...values].map(([name, all]) => [name, [...new Set(all)].join(" ")]));
}
