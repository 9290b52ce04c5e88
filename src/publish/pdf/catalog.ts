/** What a PDF says about itself: its bookmarks, the labels of its pages, and its metadata. */
import { escapeText, withoutIllegalCharacters } from "../../xml/index.ts";
import type { Box } from "../boxes/index.ts";
import { labelOf } from "../navigation.ts";
import type { Page, Pages, Place } from "../typeset/index.ts";
import { type PdfFile, reference, textString } from "./file.ts";

interface Bookmark {
  readonly number: number;
  readonly level: number;
  readonly entries: string;
  readonly children: Bookmark[];
}

/** Undefined for a heading that is not in the contents either. */
function titleOf(heading: Box): string | undefined {
  const { division } = heading.closest(({ traits }) => traits.division)!.traits;
  const isTitle = heading.part
    ? heading.part === division!.titlePart
    : heading.parent!.traits.division === division;
  if (isTitle) return division!.isListed ? labelOf(division!) : undefined;
  return heading.part?.role === "heading" ? undefined : heading.text.replace(/\s+/g, " ").trim();
}

/** Undefined if there are no headings. */
export function writeOutline(
  file: PdfFile,
  { headings }: Pages,
  destinationOf: (place: Place) => string,
): string | undefined {
  const top: Bookmark = { number: 0, level: -1, entries: "/Type/Outlines", children: [] };
  const open = [top];
  for (const heading of headings) {
    // The title of the whole stands beside the chapters, so that they are in sight at once.
    const [title, level] = [titleOf(heading.box), Math.max(heading.box.traits.level!, 1)];
    if (!title) continue;
    while (open.at(-1)!.level >= level) open.pop();
    const bookmark = {
      number: file.reserve(),
      level,
      entries: `/Title${textString(title)}/Dest${destinationOf(heading)}`,
      children: [],
    };
    open.at(-1)!.children.push(bookmark);
    open.push(bookmark);
  }
  const link = (key: string, to: Bookmark | undefined): string =>
    to ? `/${key} ${reference(to.number)}` : "";
  function write(bookmark: Bookmark, relatives: string): string {
    const { number, level, entries, children } = bookmark;
    for (const [index, child] of children.entries())
      write(
        child,
        link("Parent", bookmark) + link("Prev", children[index - 1]) + link("Next", children[index + 1]),
      );
    const count = children.length > 0 ? `/Count ${level < 0 ? "" : "-"}${children.length}` : "";
    return file.object(
      `<<${entries}${relatives}${link("First", children[0])}${link("Last", children.at(-1))}${count}>>`,
      number,
    );
  }
  return top.children.length > 0 ? write({ ...top, number: file.reserve() }, "") : undefined;
}

const LABEL_STYLES: Readonly<Record<string, string>> = {
  "lower-roman": "r",
  "upper-roman": "R",
  "lower-alpha": "a",
  "upper-alpha": "A",
};

export function pageLabels(pages: readonly Page[]): string {
  const starts = pages.filter(({ sequence, index }) => sequence !== pages[index - 1]?.sequence);
  const ranges = starts.map(
    ({ index, sequence: { style, start } }) =>
      `${index}<</S/${Object.hasOwn(LABEL_STYLES, style) ? LABEL_STYLES[style] : "D"}/St ${Math.max(start, 1)}>>`,
  );
  return `<</Nums[${ranges.join("")}]>>`;
}

export interface Metadata {
  readonly title: string;
  readonly authors: readonly string[];
  readonly language: string;
}

/** It has no date, so that the same text gives the same file. */
export function information({ title, authors }: Metadata): string {
  return `<<${title && `/Title${textString(title)}`}${authors.length > 0 ? `/Author${textString(authors.join(", "))}` : ""}/Producer(Tagwright)>>`;
}

export function xmp({ title, authors, language }: Metadata): string {
  const list = (name: string, kind: string, values: readonly string[], attributes = ""): string =>
    values.some(Boolean)
      ? `<dc:${name}><rdf:${kind}>${values.map((value) => `<rdf:li${attributes}>${escapeText(withoutIllegalCharacters(value))}</rdf:li>`).join("")}</rdf:${kind}></dc:${name}>`
      : "";
  return (
    '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">' +
    '<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/">' +
    list("title", "Alt", [title], ' xml:lang="x-default"') +
    list("creator", "Seq", authors) +
    list("language", "Bag", [language]) +
    '<pdf:Producer>Tagwright</pdf:Producer></rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end="r"?>'
  );
}
