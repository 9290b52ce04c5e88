import { parseStylesheet, type Stylesheet } from "../style/index.ts";
import type { SourceNode } from "./source-tree.ts";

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
function hasLine({ tree, entry, hasText }: SourceNode): boolean {
  if (hasText) return true;
  const children = tree.childrenOf(entry);
  const holdsText = (child: number): boolean =>
    (tree.kindOf(child) === "cdata" || tree.kindOf(child) === "reference") && tree.hasText(child);
  const spaces = children.map((child) => (tree.kindOf(child) === "text" ? tree.textOf(child) : ""));
  const isIndented = spaces.some((space) => space.includes("\n"));
  return children.some(holdsText) || (spaces.slice(1, -1).includes(" ") && !isIndented);
}
