import { parseStylesheet, type Stylesheet } from "../style/index.ts";
import { isBlank } from "../xml/index.ts";
import { SourceNode } from "./source-tree.ts";

/**
 * A stylesheet for a document that has none. A name is inline if it ever stands in a line of text,
 * and a block otherwise. Going by name keeps an element's display steady while it is edited.
 */
export function fitStylesheet(root: SourceNode, url: string): Stylesheet {
  const names = new Set<string>();
  const inline = new Set<string>();
  const visit = (node: SourceNode, isInLine: boolean): void => {
    const holdsLine = isInLine || hasLine(node);
    for (let child = node.firstChild; child; child = child.nextSibling) {
      if (child.kind === "element") (holdsLine ? inline : names).add(child.tag.localName);
      visit(child, holdsLine);
    }
  };
  for (let child = root.firstChild; child; child = child.nextSibling) visit(child, false);
  const blocks = [...names].filter((name) => !inline.has(name)).map((name) => name.replaceAll(".", "\\."));
  return parseStylesheet(
    blocks.length ? `${blocks.join()} { display: block; margin: 0.3em 0 0.3em 1em }` : "",
    url,
  );
}

/** Text shows a line, and so does a lone space between two elements. */
function hasLine({ hasText, items }: SourceNode): boolean {
  const isInner = (index: number): boolean => index > 0 && index < items.length - 1;
  const isText = (item: unknown): boolean =>
    item instanceof SourceNode && (item.kind === "cdata" || item.kind === "reference") && item.hasText;
  const isIndented = items.some((item) => typeof item === "string" && isBlank(item) && item.includes("\n"));
  return (
    hasText || items.some((item, index) => isText(item) || (item === " " && isInner(index) && !isIndented))
  );
}
