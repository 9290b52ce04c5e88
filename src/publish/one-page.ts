/** The whole publication as one self-contained HTML file, for the screen or for paper. */
import { addresses } from "./addresses.ts";
import { cssString, element } from "./html.ts";
import { dataUrlOf } from "./images.ts";
import type { Manuscript } from "./manuscript.ts";
import { indexOf, labelOf, listOf, type Locator } from "./navigation.ts";
import { htmlDocument, styleElement, stylesheetFor } from "./page-frame.ts";
import { Renderer } from "./renderer.ts";
import type { Division, Structure } from "./structure.ts";

export interface Paper {
  /** As CSS names it: `A4`, `letter`, `6in 9in`. */
  readonly size: string;
  /** By id, from an earlier printing. Without them, room is kept for the numbers. */
  readonly pages?: ReadonlyMap<string, number>;
}

const CONTENTS_LEVELS = 3;
const INDEX_ID = "terms";

export const isPaperSize = (size: string): boolean =>
  /^(([AB][345]|letter|legal|ledger)( (landscape|portrait))?|[\d.]+(mm|cm|in) [\d.]+(mm|cm|in))$/i.test(size);

export function onePage(manuscript: Manuscript, paper?: Paper): string {
  const { structure, images, language } = manuscript;
  const { root, isBook } = structure;
  const pageOf = (id: string): string => String(paper?.pages?.get(id) ?? "");
  const locator: Locator = {
    hrefOf: (target) => `#${structure.idOf(target)}`,
    // Until the pages are known, every place in the index must be a link, or it would get none.
    pageOf: paper && ((target) => pageOf(structure.idOf(target)!)),
  };
  const index = indexOf(
    structure.indexed,
    paper?.pages
      ? locator
      : { hrefOf: locator.hrefOf, pageOf: paper && ((target) => structure.idOf(target)!) },
    language,
  );
  const sources = new Map<string, string>();
  const renderer = new Renderer({
    ...manuscript,
    ...addresses(),
    hrefOf: locator.hrefOf,
    imageSource(url) {
      if (images.has(url) && !sources.has(url)) sources.set(url, dataUrlOf(images.get(url)!));
      return sources.get(url);
    },
    isElsewhere: () => false,
    afterOpening: (division) => (division === root && isBook ? contents() : ""),
  });

  function contents(): string {
    const page = paper ? element("span", { class: "tw-page" }, pageOf(INDEX_ID)) : "";
    const last =
      index &&
      element(
        "ol",
        {},
        element(
          "li",
          { class: "tw-of-major" },
          element("a", { href: `#${INDEX_ID}` }, `<span>Index</span>${page}`),
        ),
      );
    const list = listOf(root.children, locator, CONTENTS_LEVELS) + last;
    return element(
      "nav",
      { id: "contents", class: "tw-contents tw-made", role: "doc-toc" },
      `<h2 class="tw-made-title">Contents</h2>${list}`,
    );
  }

  const closing =
    index && isBook
      ? element(
          "section",
          { id: INDEX_ID, class: "tw-made" },
          `<h2 class="tw-made-title">Index</h2>${element("div", { class: "tw-index" }, index)}`,
        )
      : "";
  const main = element("main", {}, renderer.page(root) + closing);
  const styles = styleElement(stylesheetFor(renderer, manuscript, runningHeads(structure, paper?.size)));
  return htmlDocument({ title: root.title, language, styles, sources: "data:", bodyClass: "tw-whole" }, main);
}

/** Browsers cannot carry a heading's text into the margin, so each chapter gets a named page that holds it. */
function runningHeads(structure: Structure, size = "auto"): string {
  const majors = (division: Division): Division[] =>
    division.children.flatMap((child) => (child.isMajor ? [child, ...majors(child)] : []));
  const heads = (structure.isBook ? majors(structure.root) : []).map(
    (division, index) =>
      `[id="${structure.idOf(division.part)}"]{page:p${index}}@page p${index}{@top-right{content:${cssString(labelOf(division))}}}`,
  );
  return `@layer frame {\n@page{size:${size};@top-left{content:${cssString(structure.root.title)}}}\n${heads.join("\n")}\n}`;
}
