/** The text of pasted HTML. It is loaded only when needed, because it brings a whole HTML parser. */
import { type DefaultTreeAdapterMap, parse } from "parse5";

const UNSEEN = /^(head|script|style|template|noscript)$/;
const LINES =
  /^(p|div|br|hr|h[1-6]|[uod]l|li|d[td]|pre|blockquote|table|tr|caption|section|article|aside|header|footer|figure|figcaption|address)$/;

/** A line for each block, and tabs between cells. */
export function textOfHtml(html: string): string {
  let text = "";
  let separator = "";
  const write = (run: string): void => {
    if (run) [text, separator] = [text + (text && separator) + run, ""];
  };
  const visit = (node: DefaultTreeAdapterMap["node"], isPreformatted: boolean): void => {
    if ("value" in node) {
      if (isPreformatted) return write(node.value);
      for (const [run, space] of node.value.matchAll(/([ \t\r\n]+)|[^ \t\r\n]+/g)) {
        if (space) separator ||= " ";
        else write(run);
      }
    }
    if (!("childNodes" in node) || UNSEEN.test(node.nodeName)) return;
    if (LINES.test(node.nodeName)) separator = "\n";
    for (const child of node.childNodes) visit(child, isPreformatted || node.nodeName === "pre");
    if (LINES.test(node.nodeName)) separator = "\n";
    else if (/^t[dh]$/.test(node.nodeName)) separator = "\t";
  };
  visit(parse(html), false);
  return text;
}
