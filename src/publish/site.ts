/** The publication as a site: a page for each topic or chapter, with navigation. */
import { isWebImage } from "../assembly/index.ts";
import { addresses, type Attachment } from "./attachments.ts";
import type { Edition } from "./edition.ts";
import { element, escapeHtml, htmlDocument, startTag, stylesheetFor } from "./html.ts";
import { entryFor, indexOf, labelOf, listOf, type Locator } from "./navigation.ts";
import type { Part } from "./part.ts";
import { Renderer } from "./renderer.ts";
import type { Division } from "./structure.ts";
import { spellCss } from "./user-css.ts";

export interface SiteFile {
  readonly path: string;
  readonly content: string | Uint8Array;
  /** For a page, the URL of the file that it is made from. */
  readonly source?: string;
  /** For a page, the URLs of the files that bring that one in, such as a submap. */
  readonly holders?: readonly string[];
  /** For a page, the paths of the attachments that it shows or links to. */
  readonly uses?: readonly string[];
}

/** What stays of an earlier site. */
export interface Remains {
  /** Paths to leave free. */
  readonly reserved: readonly string[];
  /** Declarations and their class names, which the stylesheet must still have. */
  readonly classes: Iterable<readonly [string, string]>;
}

export interface Site {
  /** Each is made as it is asked for. The first is `index.html`. */
  readonly files: Iterable<SiteFile>;
  /** Complete once the files are. */
  readonly classes: ReadonlyMap<string, string>;
}

/** The side bar shows this many neighbours on each side, so that a page does not grow with the publication. */
const NEIGHBOURS = 25;
const INDEX_PAGE = "terms.html";

const pageOf = (division: Division): Division => (division.isSplit ? division : pageOf(division.parent!));
const subpagesOf = (division: Division): Division[] =>
  division.children.flatMap((child) => (child.isSplit ? child : subpagesOf(child)));

/** The pages under one that is left out of the contents take its place. */
const listedAmong = (pages: readonly Division[]): Division[] =>
  pages.flatMap((page) => (page.isListed ? page : listedAmong(subpagesOf(page))));

const holdersOf = ({ composed: { placedBy, source }, parent }: Part): readonly string[] =>
  placedBy ?? [...(source ? [source.origin.url] : []), ...(parent ? holdersOf(parent) : [])];

export function siteOf(edition: Edition, remains: Remains): Site {
  const { structure, language } = edition;
  const { root } = structure;
  const say = (words: string): string => edition.words.say(words, language);
  const pages = [...structure.divisions.values()].filter(({ isSplit }) => isSplit);
  const paths = new SitePaths(remains.reserved);
  const pagePaths = new Map(
    pages.map((page) => [
      page,
      page === root ? "index.html" : paths.take("", `${structure.idOf(page.part)}.html`),
    ]),
  );
  const fileOf = (page: Division): string => pagePaths.get(page)!;
  const attached = new Map<Attachment, string>();
  const used = new Set<string>();

  function place(file: Attachment): string {
    if (!attached.has(file))
      attached.set(file, paths.take(isWebImage(file.name) ? "images/" : "files/", file.name));
    used.add(attached.get(file)!);
    return encodeURI(attached.get(file)!);
  }

  const locator: Locator = {
    hrefOf(target) {
      const page = pageOf(structure.divisionOf(target));
      return fileOf(page) + (page.part === target ? "" : `#${structure.idOf(target)}`);
    },
  };
  const subpages = new Map(pages.map((page) => [page, subpagesOf(page)]));
  const listed = new Map([...subpages].map(([page, inner]) => [page, listedAmong(inner)]));
  const places = new Map(
    [...listed.values()].flatMap((siblings) => siblings.map((page, place) => [page, place] as const)),
  );
  const index = indexOf(structure.indexed, locator, language);
  const renderer = new Renderer({
    ...edition,
    ...addresses(edition.attachments, place),
    hrefOf: locator.hrefOf,
    isElsewhere: ({ isSplit }) => isSplit,
    afterOpening(division) {
      const list = listOf(subpages.get(division) ?? [], locator, division === root ? 2 : 1);
      return list && element("nav", { class: "tw-contents", "aria-label": say("Contents") }, list);
    },
  });
  for (const [css, name] of remains.classes) renderer.classes.set(css, name);

  /** `trail` leads from the list's parent down to the current page. */
  function tree([parent, ...trail]: readonly Division[], current: Division): string {
    const siblings = listed.get(parent!)!;
    const place = places.get(trail[0]!) ?? 0;
    const shown = siblings.slice(Math.max(place - NEIGHBOURS, 0), place + NEIGHBOURS + 1);
    const items = shown.map((page) =>
      element(
        "li",
        {},
        entryFor(page, locator, page === current) + (page === trail[0] ? tree(trail, current) : ""),
      ),
    );
    if (shown.length < siblings.length)
      items.push(element("li", {}, element("a", { href: fileOf(parent!) }, say("More…"))));
    return items.length > 0 ? element("ol", {}, items.join("")) : "";
  }

  function framed(title: string, page: Division, content: string): string {
    const trailOf = (each: Division): Division[] =>
      each.parent ? [...trailOf(pageOf(each.parent)), ...(each.isListed ? [each] : [])] : [each];
    const home = element(
      "a",
      { href: "index.html", class: "tw-home" },
      escapeHtml(root.title || say("Home")),
    );
    const toIndex =
      index && element("ol", {}, element("li", {}, element("a", { href: INDEX_PAGE }, say("Index"))));
    const side = element(
      "nav",
      { class: "tw-side", "aria-label": "Site" },
      home + tree(trailOf(page), page) + toIndex,
    );
    const styles = startTag("link", { rel: "stylesheet", href: "style.css" });
    // The document's outermost class holds its colours and type.
    const main = element("main", { class: renderer.classFor(root.part.style) }, content);
    return htmlDocument(
      { title, language, styles, sources: "'self' file: data:", bodyClass: "tw-site" },
      main + side,
    );
  }

  function* files(): Generator<SiteFile> {
    for (const [number, page] of pages.entries()) {
      const turn = (other: Division | undefined, rel: string): string =>
        other ? element("a", { href: fileOf(other), rel }, escapeHtml(labelOf(other))) : "";
      const turns = turn(pages[number - 1], "prev") + turn(pages[number + 1], "next");
      const footer =
        turns && element("nav", { class: "tw-turns", "aria-label": say("Previous and next") }, turns);
      const title = page === root ? root.title : [page.title, root.title].filter(Boolean).join(" – ");
      used.clear();
      const content = framed(title, page, renderer.page(page) + footer);
      const source = page.part.composed.source?.origin.url;
      const holders = [...new Set(holdersOf(page.part))].filter((url) => url !== source);
      yield { path: fileOf(page), content, source, holders, uses: [...used] };
    }
    if (index) {
      const terms =
        element("h1", { class: "tw-made-title" }, say("Index")) +
        element("div", { class: "tw-index" }, index);
      yield { path: INDEX_PAGE, content: framed(`${say("Index")} – ${root.title}`, root, terms) };
    }
    yield { path: "style.css", content: stylesheetFor(renderer.classes, spellCss(edition.css, place)) };
    for (const [{ bytes }, path] of attached) yield { path, content: bytes };
  }

  return { files: files(), classes: renderer.classes };
}

/** Gives each file of a site a path that no other has, even where names ignore case. */
export class SitePaths {
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string>) {
    this.taken = new Set(Array.from(reserved, (path) => path.toLowerCase()));
  }

  /** `folder` is "" or ends in a slash. Of `name`, only what every file system takes is kept. */
  take(folder: string, name: string): string {
    const plain = name
      .normalize()
      .replace(/[^\p{L}\p{M}\p{N}._-]+|^\.|\.$/gu, "-")
      .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, "$1_");
    const [, stem, number = "1", extension] = /^(.*?)(?:_([1-9]\d{0,5}))?(\.[^.]*|)$/.exec(plain)!;
    let path = folder + plain;
    for (let count = Number(number) + 1; this.taken.has(path.toLowerCase()); count++)
      path = `${folder}${stem}_${count}${extension}`;
    this.taken.add(path.toLowerCase());
    return path;
  }
}
