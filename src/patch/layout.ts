import type { FlatDocument, Item } from "./flat-document.ts";
import type { Partners } from "./pairing.ts";

/**
 * The result's text with the source's indentation put back, for a script that stripped it on reading. An element
 * that is new among indented siblings is indented like them.
 */
export function withLayoutRestored(old: FlatDocument, next: FlatDocument, partners: Partners): string {
  const blankBefore = (gap: number): string => {
    let from = gap;
    while (/[ \t\n]/.test(old.units[from - 1] ?? "")) from--;
    return old.items.has(from - 1) ? old.units.slice(from, gap) : "";
  };
  const insertions: [at: number, text: string][] = [];
  const restore = (item: Item, gap: number, blank: string, at: number): void => {
    if (blank && next.items.has(gap - 1) && item.endTag) insertions.push([at, blank]);
  };
  const visit = (item: Item): void => {
    const origin = partners.get(item);
    const [first] = origin?.children ?? [];
    const indentation = first && blankBefore(first.pos).includes("\n") ? blankBefore(first.pos) : "";
    for (const child of item.children) {
      const partner = partners.get(child);
      restore(item, child.pos, partner ? blankBefore(partner.pos) : indentation, child.at);
      visit(child);
    }
    if (origin?.tag) restore(item, item.end - 1, blankBefore(origin.end - 1), item.endAt);
    // An element that held nothing but whitespace has come back as `<a/>`.
    const blank = origin?.tag && !item.endTag && origin.children.length === 0 && blankBefore(origin.end - 1);
    if (blank) insertions.push([item.at + item.raw.length - 2, `>${blank}</${item.name}\0`]);
  };
  visit(next.root);

  const { text } = next.source;
  const pieces = insertions.map(
    ([at, added], index) => text.slice(insertions[index - 1]?.[0] ?? 0, at) + added,
  );
  return (pieces.join("") + text.slice(insertions.at(-1)?.[0] ?? 0)).replaceAll("\0/", "");
}
