import { cached } from "../../base/index.ts";
import type { Edition } from "../edition.ts";
import { FilePaths } from "../file-paths.ts";
import { highlightFor } from "../highlight.ts";
import { stylesheetFor } from "../html.ts";
import { indexOf, labelOf } from "../navigation.ts";
import { hrefTo, type Page, Pages } from "../pages.ts";
import type { Part } from "../part.ts";
import type { IndexedPlace } from "../structure.ts";
import { themeCss } from "../theme.ts";
import { spellCss } from "../user-css.ts";
import { forwardingPage, helpFiles, pagePaths, pathById, sitemapOf } from "./addresses.ts";
import { type Content, Contents, type Run } from "./content.ts";
import { Entries } from "./entries.ts";
import { Frame } from "./frame.ts";
import type { PageWords } from "./scripts/data.ts";
import PAGE_SCRIPT from "./scripts/page.ts?script";
import { type Findable, SearchIndex } from "./search/search-index.ts";
import SITE_CSS from "./site.css?raw";
import { OWN, type SiteFile, type SiteSettings } from "./site-file.ts";
import { summaryOf } from "./summary.ts";

/** What stays of an earlier site. */
export interface Remains {
  /** Paths to leave free. */
  readonly reserved: readonly string[];
  /** Declarations and their class names, which the stylesheet must still have. */
  readonly classes: Iterable<readonly [string, string]>;
}

export interface BuiltSite {
  /** Each is made as it is asked for. The first is `index.html`. */
  readonly files: Iterable<SiteFile>;
  /** Complete once the files are. */
  readonly classes: ReadonlyMap<string, string>;
}

interface Written {
  readonly content: Content;
  /** The numbers of the pages that its frame names. */
  readonly names: readonly number[];
  readonly file: SiteFile;
}

export class Site {
  private readonly contents: Contents;
  /** Kept only for another build. It is large, and the pages are made after it. */
  private readonly search: SearchIndex | undefined;
  /** By their paths: the files other than pages, each with what it was made from. */
  private readonly made = new Map<string, { from: unknown; file: SiteFile }>();
  private earlier: { entries: Entries; hasIndex: boolean; written: readonly Written[] } | undefined;
  private index: { key: string; html: string } | undefined;

  /** It may be built again, from revisions of one edition, only if it `isRevised`. */
  constructor(
    private readonly settings: SiteSettings,
    private readonly isRevised = false,
  ) {
    this.contents = new Contents(isRevised);
    this.search = isRevised ? new SearchIndex() : undefined;
  }

  async build(edition: Edition, remains: Remains): Promise<BuiltSite> {
    const { structure } = edition;
    const paths = new FilePaths([...Object.values(OWN), ...remains.reserved]);
    if (edition.theme.logo) paths.place(edition.theme.logo);
    const pages = new Pages(structure, (divisions) => pagePaths(divisions, structure, paths));
    const highlight = await highlightFor(pages.all.flatMap(({ contents }) => contents.codeBlocks));
    const run = { edition, pages, entries: new Entries(pages), paths, highlight };
    const searchFiles = await (this.search ?? new SearchIndex()).filesFor(findablesOf(run));
    const classes = new Map(remains.classes);
    return { files: this.files(run, classes, searchFiles), classes };
  }

  private *files(
    run: Run,
    classes: Map<string, string>,
    searchFiles: readonly SiteFile[],
  ): Generator<SiteFile> {
    const { edition, pages, entries, paths } = run;
    const terms = this.termsOf(run);
    const frame = new Frame(run, this.settings, terms !== "");
    const { earlier } = this;
    const changed = earlier?.hasIndex === (terms !== "") ? entries.changedSince(earlier.entries) : undefined;
    const written: Written[] = [];
    let rootClass: string | undefined;
    for (const [number, page] of pages.all.entries()) {
      const content = this.contents.of(page, run);
      const known = changed && earlier!.written[number];
      const isSame =
        known?.content === content &&
        (changed!.size === 0 || !known.names.some((each) => changed!.has(each)));
      const now = isSame ? known : pageFile(page, content, frame, paths);
      if (this.isRevised) written.push(now);
      for (const [css, name] of content.classes) classes.set(css, name);
      rootClass = content.rootClass;
      yield now.file;
    }
    this.earlier = { entries, hasIndex: terms !== "", written };
    if (terms) yield this.file(OWN.index, frame.index(terms, rootClass));
    yield* this.forwardingPages(run);
    yield* searchFiles;
    const { url } = this.settings;
    const helpIds = pages.all.flatMap((page) => summaryOf(page, edition.structure).helpIds);
    const sitemap = url
      ? [sitemapOf([...pages.all.map(({ path }) => path), ...(terms ? [OWN.index] : [])], url)]
      : [];
    for (const { path, content } of [...sitemap, ...helpFiles(helpIds, pages)])
      yield this.file(path, content);
    yield this.file(OWN.script, scriptFor(edition));
    yield this.file(OWN.styles, stylesFor(run, classes));
    for (const [{ bytes }, path] of paths.attached) yield this.file(path, bytes);
  }

  /** The same object as last time, if it has the same content. */
  private file(path: string, content: SiteFile["content"]): SiteFile {
    return this.madeFrom(path, content, () => ({ path, content }));
  }

  private madeFrom(path: string, from: unknown, make: () => SiteFile): SiteFile {
    if (this.made.get(path)?.from !== from) this.made.delete(path);
    return cached(this.made, path, () => ({ from, file: make() })).file;
  }

  /** A page that goes by its file's name can be reached by its id too, which stays when the file is moved. */
  private *forwardingPages({ edition, pages, paths }: Run): Generator<SiteFile> {
    for (const page of pages.all.slice(1)) {
      const { path: to, division } = page;
      const path = pathById(division, edition.structure);
      if (!paths.claim(path)) continue;
      const origin = originOf(division.part);
      yield this.madeFrom(path, [to, division.title, origin.source, ...origin.holders].join("\n"), () => ({
        path,
        content: forwardingPage(to, division.title, edition.language),
        ...origin,
      }));
    }
  }

  /** The index is sorted again only if an entry or a place in it is new. */
  private termsOf({ edition: { structure, language }, pages }: Run): string {
    const hrefOf = (target: Part): string => pages.hrefOf(target, OWN.index);
    const factsOf = ({ entry, division, part }: IndexedPlace): unknown => [
      entry,
      labelOf(division),
      hrefOf(part),
    ];
    const key = this.isRevised ? JSON.stringify(structure.indexed.map(factsOf)) : "";
    if (key !== this.index?.key) this.index = { key, html: indexOf(structure.indexed, { hrefOf }, language) };
    return this.index.html;
  }
}

function pageFile(page: Page, content: Content, frame: Frame, paths: FilePaths): Written {
  const { html, names } = frame.page(page, content);
  const uses = content.uses.map((file) => paths.place(file));
  return { content, names, file: { path: page.path, content: html, ...originOf(page.division.part), uses } };
}

const holdersOf = ({ composed: { placedBy, source }, parent }: Part): readonly string[] =>
  placedBy ?? [...(source ? [source.origin.url] : []), ...(parent ? holdersOf(parent) : [])];

function originOf(part: Part): { source: string | undefined; holders: string[] } {
  const source = part.composed.source?.origin.url;
  return { source, holders: [...new Set(holdersOf(part))].filter((url) => url !== source) };
}

function findablesOf({ edition: { structure }, pages, entries }: Run): Findable[] {
  const trails = new Map<Page, string>();
  const trailTo = (page: Page | undefined): string =>
    page?.parent
      ? cached(trails, page, () => [trailTo(page.parent), entries.of(page).text].filter(Boolean).join(" › "))
      : "";
  return pages.all.flatMap((page) =>
    summaryOf(page, structure).passages.map((passage) => ({
      passage,
      href: pages.hrefOf(passage.part, ""),
      trail: trailTo(passage.part === page.division.part ? page.parent : page),
    })),
  );
}

function scriptFor({ words, language, theme }: Edition): string {
  const say = (english: string): string => words.say(english, language);
  const said: PageWords = {
    copy: say("Copy"),
    copied: say("Copied"),
    results: say("Results: %"),
    noResults: say("No results"),
    more: say("More…"),
    searchFailed: say("The search could not be loaded."),
  };
  return `var tagwrightSite = ${JSON.stringify({ words: said, mayBeDark: theme.dark ?? true })};\n${PAGE_SCRIPT}`;
}

/** The classes are in the order of their names, which no page's place decides. */
function stylesFor({ edition: { css, theme }, paths }: Run, classes: Map<string, string>): string {
  const sorted = [...classes].sort(([, a], [, b]) => (a < b ? -1 : 1));
  classes.clear();
  for (const [declarations, name] of sorted) classes.set(declarations, name);
  const own = [
    SITE_CSS,
    theme.dark === false ? "@layer frame { :root { color-scheme: light } }" : "",
    themeCss(theme),
  ];
  const userCss = spellCss(css, (file) => hrefTo(paths.place(file), OWN.styles));
  return stylesheetFor(classes, userCss, own.filter(Boolean).join("\n"));
}
