/** The publication as a site: a page for each topic or chapter, with navigation. */
import { addresses } from "./addresses.ts";
import { element, escapeHtml, startTag } from "./html.ts";
import type { Manuscript } from "./manuscript.ts";
import { entryFor, indexOf, labelOf, listOf, type Locator } from "./navigation.ts";
import { htmlDocument, stylesheetFor } from "./page-frame.ts";
import { Renderer } from "./renderer.ts";
import type { Division } from "./structure.ts";

/** The side bar shows this many neighbours on each side, so that a page does not grow with the publication. */
const NEIGHBOURS = 25;
const INDEX_PAGE = "terms.html";

const pageOf = (division: Division): Division => (division.isSplit ? division : pageOf(division.parent!));
const subpagesOf = (division: Division): Division[] =>
  division.children.flatMap((child) => (child.isSplit ? child : subpagesOf(child)));

/** Each file with its path. The first page is `index.html`. */
export function* siteFiles(manuscript: Manuscript): Generator<[path: string, content: string | Uint8Array]> {
  const { structure, images, language } = manuscript;
  const { root } = structure;
  const fileOf = (page: Division): string =>
    page === root ? "index.html" : `${structure.idOf(page.part)}.html`;
  const locator: Locator = {
    hrefOf(target) {
      const page = pageOf(structure.divisionOf(target));
      return fileOf(page) + (page.part === target ? "" : `#${structure.idOf(target)}`);
    },
  };
  const pages = [...structure.divisions.values()].filter(({ isSplit }) => isSplit);
  const subpages = new Map(pages.map((page) => [page, subpagesOf(page)]));
  const places = new Map(
    [...subpages.values()].flatMap((siblings) => siblings.map((page, place) => [page, place] as const)),
  );
  const index = indexOf(structure.indexed, locator, language);
  const renderer = new Renderer({
    ...manuscript,
    ...addresses(),
    hrefOf: locator.hrefOf,
    imageSource: (url) => images.get(url) && `images/${images.get(url)!.fileName}`,
    isElsewhere: ({ isSplit }) => isSplit,
    afterOpening(division) {
      const list = listOf(subpages.get(division) ?? [], locator, division === root ? 2 : 1);
      return list && element("nav", { class: "tw-contents", "aria-label": "Contents" }, list);
    },
  });

  /** `trail` leads from the list's parent down to the current page. */
  function tree([parent, ...trail]: readonly Division[]): string {
    const siblings = subpages.get(parent!)!;
    const place = trail[0] ? places.get(trail[0])! : 0;
    const shown = siblings.slice(Math.max(place - NEIGHBOURS, 0), place + NEIGHBOURS + 1);
    const items = shown.map((page) =>
      element(
        "li",
        {},
        entryFor(page, locator, page === trail.at(-1)) + (page === trail[0] ? tree(trail) : ""),
      ),
    );
    if (shown.length < siblings.length)
      items.push(element("li", {}, element("a", { href: fileOf(parent!) }, "More…")));
    return items.length > 0 ? element("ol", {}, items.join("")) : "";
  }

  function framed(title: string, page: Division, content: string): string {
    const trailOf = (each: Division): Division[] =>
      each.parent ? [...trailOf(pageOf(each.parent)), each] : [each];
    const home = element("a", { href: "index.html", class: "tw-home" }, escapeHtml(root.title || "Home"));
    const toIndex =
      index && element("ol", {}, element("li", {}, element("a", { href: INDEX_PAGE }, "Index")));
    const side = element(
      "nav",
      { class: "tw-side", "aria-label": "Site" },
      home + tree(trailOf(page)) + toIndex,
    );
    const styles = startTag("link", { rel: "stylesheet", href: "style.css" });
    // The document's outermost class holds its colours and type.
    const main = element("main", { class: renderer.classFor(root.part.style) }, content);
    return htmlDocument(
      { title, language, styles, sources: "'self' file: data:", bodyClass: "tw-site" },
      main + side,
    );
  }

  for (const [number, page] of pages.entries()) {
    const turn = (other: Division | undefined, rel: string): string =>
      other ? element("a", { href: fileOf(other), rel }, escapeHtml(labelOf(other))) : "";
    const turns = turn(pages[number - 1], "prev") + turn(pages[number + 1], "next");
    const footer = turns && element("nav", { class: "tw-turns", "aria-label": "Previous and next" }, turns);
    yield [
      fileOf(page),
      framed(
        page === root ? root.title : `${page.title} – ${root.title}`,
        page,
        renderer.page(page) + footer,
      ),
    ];
  }
  if (index)
    yield [
      INDEX_PAGE,
      framed(
        `Index – ${root.title}`,
        root,
        `<h1 class="tw-made-title">Index</h1>${element("div", { class: "tw-index" }, index)}`,
      ),
    ];
  yield ["style.css", stylesheetFor(renderer, manuscript)];
  for (const { fileName, bytes } of images.values()) yield [`images/${fileName}`, bytes];
}
