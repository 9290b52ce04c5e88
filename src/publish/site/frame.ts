/** What stands around the content of each page: the bar, the contents, the trail, the page's own contents, the footer. */
import { cached } from "../../base/index.ts";
import { type Attributes, element, escapeHtml, htmlDocument, startTag } from "../html.ts";
import { labelHtml } from "../navigation.ts";
import { hrefTo, ownIdOf, type Page } from "../pages.ts";
import { languageOf } from "../semantics.ts";
import { titleHtml } from "../titles.ts";
import { wholeUrlOf } from "./addresses.ts";
import type { Content, Run } from "./content.ts";
import { OWN, type SiteSettings } from "./site-file.ts";
import { summaryOf } from "./summary.ts";

/** The side bar shows this many neighbours on each side, so that a page does not grow with the publication. */
const NEIGHBOURS = 25;
/** How many levels of headings a page's own contents have. */
const OUTLINE_LEVELS = 2;

export interface Framed {
  readonly html: string;
  /** The numbers of the pages that it names. */
  readonly names: readonly number[];
}

interface Filling {
  readonly path: string;
  readonly title: string;
  readonly description?: string;
  readonly language?: string;
  /** The page whose place in the contents is open. */
  readonly page: Page;
  readonly body: string;
}

export class Frame {
  private names: number[] = [];
  /** The entries of the side bar, by the folder that they are seen from. */
  private readonly links = new Map<string, Map<Page, string>>();
  private readonly phrases = new Map<string, string>();
  private readonly home: Page;

  constructor(
    private readonly run: Run,
    private readonly settings: SiteSettings,
    private readonly hasIndex: boolean,
  ) {
    this.home = run.pages.all[0]!;
  }

  page(page: Page, content: Content): Framed {
    const { structure } = this.run.edition;
    const { division, path } = page;
    this.names = [0, this.run.entries.of(page).number];
    const titles =
      page === this.home
        ? [division.title]
        : [division.title || this.run.entries.of(page).text, structure.root.title];
    const html = this.document({
      path,
      title: titles.filter(Boolean).join(" – ") || this.say("Home"),
      description: summaryOf(page, structure).description,
      language: languageOf(division.part),
      page,
      body: this.trail(page) + this.outline(page) + main(content.rootClass, content.html) + this.foot(page),
    });
    return { html, names: this.names };
  }

  /** `terms` is the HTML of the index. */
  index(terms: string, rootClass: string | undefined): string {
    const html =
      element("h1", { class: "tw-made-title" }, escapeHtml(this.say("Index"))) +
      element("div", { class: "tw-index" }, terms);
    const title = [this.say("Index"), this.home.division.title].filter(Boolean).join(" – ");
    return this.document({ path: OWN.index, title, page: this.home, body: main(rootClass, html) });
  }

  private say(english: string): string {
    const { words, language } = this.run.edition;
    return cached(this.phrases, english, () => words.say(english, language));
  }

  private document({ path, title, description, language, page, body }: Filling): string {
    const { edition, paths } = this.run;
    const { logo, footer } = edition.theme;
    const { url } = this.settings;
    const head = [
      description && startTag("meta", { name: "description", content: description }),
      url && startTag("link", { rel: "canonical", href: wholeUrlOf(path, url) }),
      startTag("link", { rel: "icon", href: logo ? hrefTo(paths.place(logo), path) : "data:," }),
      startTag("link", { rel: "stylesheet", href: hrefTo(OWN.styles, path) }),
      // It is not deferred, so that a page is never light before it is dark.
      element("script", { src: hrefTo(OWN.script, path) }, ""),
    ];
    const parts = [
      element("a", { class: "tw-skip", href: `#${MAIN_ID}` }, escapeHtml(this.say("Skip to content"))),
      this.bar(path),
      this.side(page, path),
      element("div", { class: "tw-body" }, body),
      footer && element("footer", { class: "tw-footer" }, escapeHtml(footer)),
    ];
    return htmlDocument(
      {
        title,
        language: language || edition.language,
        styles: head.filter(Boolean).join("\n"),
        sources: "'self' file: data:",
        scriptSources: "'self' file:",
        bodyClass: "tw-site",
      },
      parts.filter(Boolean).join("\n"),
    );
  }

  /** The menu opens by the browser's own means. What needs script is shown only once that has run. */
  private bar(path: string): string {
    const { edition, paths } = this.run;
    const { logo, header, dark = true } = edition.theme;
    const button = (name: string, label: string, more?: Attributes): string =>
      element("button", { type: "button", class: name, "aria-label": label, title: label, ...more }, "");
    const image = logo
      ? startTag("img", { class: "tw-logo", src: hrefTo(paths.place(logo), path), alt: "" })
      : "";
    const name = element("span", {}, escapeHtml(this.home.division.title || this.say("Home")));
    const search = this.say("Search");
    const field = startTag("input", {
      type: "search",
      name: "q",
      "aria-label": search,
      placeholder: search,
      autocomplete: "off",
    });
    const parts = [
      button("tw-menu", this.say("Menu"), { popovertarget: SIDE_ID }),
      element("a", { class: "tw-home", href: hrefTo(OWN.home, path) }, image + name),
      header && element("span", { class: "tw-header" }, escapeHtml(header)),
      element("form", { class: "tw-search", role: "search" }, field),
      dark && button("tw-dark", this.say("Dark theme")),
    ];
    return element("header", { class: "tw-bar" }, parts.filter(Boolean).join(""));
  }

  private side(page: Page, path: string): string {
    const toIndex = element(
      "a",
      { href: hrefTo(OWN.index, path), "aria-current": path === OWN.index ? "page" : undefined },
      escapeHtml(this.say("Index")),
    );
    return element(
      "nav",
      { id: SIDE_ID, class: "tw-side", popover: "", "aria-label": this.say("Contents") },
      this.tree(this.run.entries.trailOf(page), page, path) +
        (this.hasIndex ? element("ol", {}, element("li", {}, toIndex)) : ""),
    );
  }

  /** `trail` leads from the list's parent down to the current page. */
  private tree([parent, ...trail]: readonly Page[], current: Page, path: string): string {
    const siblings = this.run.entries.listedUnder(parent!);
    const place = trail[0] ? siblings.indexOf(trail[0]) : 0;
    const [start, end] = [Math.max(place - NEIGHBOURS, 0), place + NEIGHBOURS + 1];
    const known = cached(this.links, path.slice(0, path.lastIndexOf("/") + 1), () => new Map<Page, string>());
    const items = siblings.slice(start, end).map((page) => {
      this.names.push(this.run.entries.of(page).number);
      const kind = this.run.entries.listedUnder(page).length > 0 ? "tw-branch" : undefined;
      if (page !== trail[0])
        return cached(known, page, () => element("li", { class: kind }, this.link(page, path)));
      const link = this.link(page, path, { "aria-current": page === current ? "page" : undefined });
      return element("li", { class: kind && `${kind} tw-open` }, link + this.tree(trail, current, path));
    });
    const more = (): string =>
      element("li", {}, element("a", { href: hrefTo(parent!.path, path) }, escapeHtml(this.say("More…"))));
    if (start > 0) items.unshift(more());
    if (end < siblings.length) items.push(more());
    return items.length > 0 ? element("ol", {}, items.join("")) : "";
  }

  private link(page: Page, from: string, more?: Attributes): string {
    return element(
      "a",
      { href: hrefTo(page.path, from), ...more },
      element("span", {}, this.run.entries.of(page).html),
    );
  }

  private trail(page: Page): string {
    if (!page.parent) return "";
    const [, ...above] = this.run.entries.trailOf(page.parent);
    const links = [
      element("a", { href: hrefTo(OWN.home, page.path) }, escapeHtml(this.say("Home"))),
      ...above.map((each) => this.link(each, page.path)),
      element("span", { "aria-current": "page" }, this.run.entries.of(page).html),
    ];
    return element(
      "nav",
      { class: "tw-trail", "aria-label": this.say("Breadcrumbs") },
      element("ol", {}, links.map((link) => element("li", {}, link)).join("")),
    );
  }

  /** The headings on the page. */
  private outline({ division: top, contents: { shown, anchors } }: Page): string {
    const { structure } = this.run.edition;
    const items = shown.flatMap((part) => {
      const division = structure.divisions.get(part);
      if (!division && part.role !== "heading") return [];
      const level = (division?.depth ?? structure.divisionOf(part).depth + 1) - top.depth;
      const words = division ? division.title && labelHtml(division) : titleHtml(part);
      if (level === 0 || level > OUTLINE_LEVELS || !words) return [];
      // A section's id outlasts the words of its title.
      const isOfParent = !division && !part.previousSibling && !structure.divisions.has(part.parent!);
      const hasId = isOfParent && ownIdOf(part.parent!);
      const anchor = (hasId && anchors.get(part.parent!)) || anchors.get(part)!;
      const link = element("a", { href: `#${encodeURI(anchor)}` }, words);
      return element("li", { class: level > 1 ? "tw-inner" : undefined }, link);
    });
    if (items.length === 0) return "";
    const label = this.say("On this page");
    const list = element("summary", {}, escapeHtml(label)) + element("ol", {}, items.join(""));
    return element("nav", { class: "tw-outline", "aria-label": label }, element("details", {}, list));
  }

  private foot(page: Page): string {
    const { pages, entries } = this.run;
    const turn = (step: number, rel: string, words: string): string => {
      const number = entries.of(page).number + step;
      const other = pages.all[number];
      if (!other) return "";
      this.names.push(number);
      const label = element("span", {}, entries.of(other).html || escapeHtml(this.say("Home")));
      return element(
        "a",
        { href: hrefTo(other.path, page.path), rel },
        `${element("small", {}, escapeHtml(words))} ${label}`,
      );
    };
    const turns = turn(-1, "prev", this.say("Previous topic")) + turn(1, "next", this.say("Next topic"));
    const source = page.division.part.composed.source?.origin.url;
    const href = source && this.settings.editUrlOf?.(source);
    const edit = href ? element("a", { class: "tw-edit", href }, escapeHtml(this.say("Edit this page"))) : "";
    const label = this.say("Previous and next");
    return edit + turns && element("nav", { class: "tw-turns", "aria-label": label }, edit + turns);
  }
}

/** No anchor of the document has an underscore before a letter. */
const [MAIN_ID, SIDE_ID] = ["tw_main", "tw_side"];

const main = (rootClass: string | undefined, html: string): string =>
  element("main", { id: MAIN_ID, class: rootClass }, html);
