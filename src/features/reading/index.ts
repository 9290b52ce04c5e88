/**
 * Reads what other programs wrote as paste's tree of meanings: the HTML of word processors and web pages, and the
 * description that a copy carries. It brings a whole HTML parser, so paste and import load it only when they need it.
 */
export { Flow, type FlowItem } from "./flow.ts";
export { type Format, isAll, isMonospace, linkTarget, runOf, tidied, withoutOverall } from "./format.ts";
export {
  attributeOf,
  type Declarations,
  descendants,
  type HtmlElement,
  type HtmlNode,
  isHtmlElement,
  parseHtml,
  textOf,
} from "./html.ts";
export { readDescription } from "./read-description.ts";
export { Reader, readHtml } from "./read-html.ts";
export { shownIn, symbolFontOf } from "./word-processors.ts";
