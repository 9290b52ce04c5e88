/** Embedded MathML, written so that nothing in it can run or fetch. */
import { element, escapeHtml } from "./html.ts";
import type { Part } from "./part.ts";

const MATHML = "http://www.w3.org/1998/Math/MathML";
const SVG = "http://www.w3.org/2000/svg";

const MATH_ELEMENT =
  /^(math|semantics|none|m(i|n|o|s|text|space|row|frac|sqrt|root|style|error|padded|phantom|enclose|sub|sup|subsup|under|over|underover|multiscripts|prescripts|table|tr|td))$/;
const MATH_ATTRIBUTE =
  /^(display|displaystyle|alttext|math(variant|size)|stretchy|fence|separator|accent(under)?|largeop|form|linethickness|(column|row)(span|align)|[lr]space|width|height|depth|notation|scriptlevel)$/;

export const isMath = ({ tag }: Part): boolean => tag.namespace === MATHML;
export const isDrawing = ({ tag }: Part): boolean => tag.namespace === SVG;

export function mathHtml(part: Part | string): string {
  if (typeof part === "string") return escapeHtml(part);
  const { localName, attributes } = part.tag;
  if (localName.startsWith("annotation") || !isMath(part)) return "";
  const kept = attributes
    .filter(({ name }) => MATH_ATTRIBUTE.test(name))
    .map(({ name, value }) => [name, value]);
  return element(
    MATH_ELEMENT.test(localName) ? localName : "mrow",
    Object.fromEntries(kept),
    part.children.map(mathHtml).join(""),
  );
}
