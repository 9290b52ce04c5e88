/** Finds what a pair of tags stands around: some words, a cell, a row, or several rows or blocks. */
import { Draft, isContent } from "./draft.ts";

const FLOW = ["t:for-each", "t:for-each-column", "t:if", "t:define"];
const LINE = /^(p|h[1-6])$/;

function wrap(parent: Draft, start: number, end: number): Draft {
  const isInLine = parent.closest(/^(p|h[1-6]|td|th|tbody|thead|body|div|header|footer)$/)!;
  const name = LINE.test(isInLine.name)
    ? "span"
    : /^t(body|head|r)$/.test(parent.closest(/^(?!t:group$)/)!.name)
      ? "t:group"
      : "div";
  const wrapper = Object.assign(new Draft(name, {}, parent.children.slice(start, end)), { isWrapper: true });
  parent.splice(start, end - start, wrapper);
  return wrapper;
}

/** An element that can take directives outside all those that `element` has. A repeat goes outside a condition by itself. */
export function holderOf(element: Draft, isRepeat: boolean): Draft {
  let outer = element;
  while (outer.parent!.isWrapper && outer.parent!.children.length === 1) outer = outer.parent!;
  const taken = FLOW.filter((name) => outer.attributes[name] !== undefined);
  return taken.every((name) => isRepeat && name === "t:if")
    ? outer
    : wrap(outer.parent!, outer.index, outer.index + 1);
}

function hasContent(holder: Draft, side: "before" | "after", marker: Draft): boolean {
  const { all } = holder;
  const at = all.indexOf(marker);
  return (side === "before" ? all.slice(1, at) : all.slice(at + 1)).some(isContent);
}

/** `context` is what follows the `@` of the opening tag. */
export function stretchBetween(open: Draft, close: Draft, context: string, isRepeat: boolean): Draft {
  const named = /^(cell|column|row)$/.test(context)
    ? open.closest(context === "row" ? /^tr$/ : /^t[dh]$/)
    : undefined;
  const common = open.ancestry.find((each) => close.ancestry.includes(each))!;
  const line = common.closest(/^(p|h[1-6]|table)$/);
  const isWholeLine =
    line &&
    LINE.test(line.name) &&
    context !== "inlines" &&
    !hasContent(line, "before", open) &&
    !hasContent(line, "after", close);
  const isWhole =
    common.name === "tr" ||
    common.name === "table" ||
    (common.isWrapper && !hasContent(common, "before", open) && !hasContent(common, "after", close));
  const whole = named ?? (isWholeLine ? line : isWhole ? common : undefined);
  if (whole) return holderOf(whole, isRepeat);
  const [first, last] = [open, close].map((marker) =>
    marker.ancestry.find(({ parent }) => parent === common)!,
  ) as [Draft, Draft];
  // A row or a block that has nothing inside the tags is not part of the stretch.
  const start = first.index + Number(!hasContent(first, "after", open));
  const end = last.index + Number(hasContent(last, "before", close));
  const only = end - start === 1 ? common.children[start] : undefined;
  return typeof only === "object" && /^(p|tr|table|div|t:group)$/.test(only.name)
    ? holderOf(only, isRepeat)
    : wrap(common, start, Math.max(start, end));
}
