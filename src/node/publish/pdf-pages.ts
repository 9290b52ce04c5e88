/**
 * Finds the page on which each link's target is printed. Chromium would say so in the PDF's named
 * destinations, but it measures every one again for every page. So each target gets a link of its own
 * instead, which is found among its page's annotations.
 */
import type { Page } from "playwright-core";

const SCHEME = "place:";

/** By id, from 1. It spoils the links in `page`. */
export async function findPages(page: Page): Promise<Map<string, number>> {
  await page.locator(":root").evaluate(markTargets, SCHEME, { timeout: 0 });
  const pages = annotationsByPage(await page.pdf({ preferCSSPageSize: true }));
  const marks = new RegExp(String.raw`/URI \(${SCHEME}([\w-]+)\)`, "g");
  return new Map(
    pages.flatMap((annotations, index) =>
      Array.from(annotations.matchAll(marks), ([, id]) => [id!, index + 1] as const),
    ),
  );
}

/** Runs in the page. A mark takes no room, and stands on the line of its target's first text. */
function markTargets({ ownerDocument: printed }: Element, scheme: string): void {
  const targets = new Set<HTMLElement>();
  for (const link of printed.querySelectorAll('a[href^="#"]')) {
    const target = printed.getElementById(link.getAttribute("href")!.slice(1));
    if (target) targets.add(target);
    link.setAttribute("href", "about:blank");
  }
  const firstTextIn = (target: HTMLElement): Text | undefined => {
    const walker = printed.createTreeWalker(target, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const text = walker.currentNode as Text;
      const parent = text.parentElement;
      if (text.data.trim() && parent instanceof HTMLElement && parent.checkVisibility()) return text;
    }
    return undefined;
  };
  // All are found before any is marked, or the page would be styled again for each.
  const places = Array.from(targets, (target) => [target.id, firstTextIn(target) ?? target] as const);
  for (const [id, place] of places) {
    const mark = Object.assign(printed.createElement("a"), { href: scheme + id });
    mark.style.cssText = "all: initial; position: absolute; width: 1px; height: 1px";
    place.before(mark);
  }
}

/** The source of each page's annotations. This reads the plain objects that Chromium writes, and not PDFs at large. */
function annotationsByPage(pdf: Buffer): string[] {
  const text = pdf.toString("latin1");
  const starts = new Map(
    Array.from(text.matchAll(/\n(\d+) 0 obj\n/g), ({ 1: number, index }) => [number!, index]),
  );
  const objectOf = (number: string): string =>
    text.slice(starts.get(number), text.indexOf("endobj", starts.get(number)));
  /** The objects that an entry refers to, alone or in a list. */
  const follow = (object: string, entry: string): string[] => {
    const value = new RegExp(String.raw`/${entry} (\[[^\]]*|\d+ 0 R)`).exec(object)?.[1] ?? "";
    return Array.from(value.matchAll(/(\d+) 0 R/g), ([, number]) => objectOf(number!));
  };
  const leavesOf = (node: string): string[] =>
    node.includes("/Kids") ? follow(node, "Kids").flatMap(leavesOf) : [node];
  return follow(text.slice(text.lastIndexOf("trailer")), "Root")
    .flatMap((catalog) => follow(catalog, "Pages"))
    .flatMap(leavesOf)
    .map((page) => follow(page, "Annots").join(""));
}
