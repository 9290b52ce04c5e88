/**
 * The document's own part of each page. What it says depends on the page's parts, and on a few facts of the whole: where
 * its links lead, its numbers, and the pages under it. While the parts stay, those facts are written down as a key, and
 * the page is rendered again only when the key differs.
 */
import { cached } from "../../base/index.ts";
import { addresses, type Attachment } from "../attachments.ts";
import type { Edition } from "../edition.ts";
import type { FilePaths } from "../file-paths.ts";
import type { Highlight } from "../highlight.ts";
import { element, escapeHtml } from "../html.ts";
import { hrefTo, type Page, type PageContents, type Pages } from "../pages.ts";
import { isFootnote, type Part } from "../part.ts";
import { Renderer } from "../renderer.ts";
import type { Division } from "../structure.ts";
import type { Entries } from "./entries.ts";
import { shortDigestOf } from "./site-file.ts";
import { summaryOf } from "./summary.ts";

export interface Content {
  readonly html: string;
  /** The class of the document's outermost element, which holds its colours and type. */
  readonly rootClass: string | undefined;
  /** Names, by their declarations. */
  readonly classes: ReadonlyMap<string, string>;
  readonly uses: readonly Attachment[];
}

/** What one run over the pages shares. */
export interface Run {
  readonly edition: Edition;
  readonly pages: Pages;
  readonly entries: Entries;
  readonly paths: FilePaths;
  readonly highlight: Highlight | undefined;
}

/** The parts of a page that can read differently although they have not changed. */
interface Dependents {
  readonly links: readonly Part[];
  readonly numbered: readonly Part[];
  /** Their stylesheet counts, or looks elsewhere. */
  readonly generating: readonly Part[];
}

export class Contents {
  private readonly known = new WeakMap<
    PageContents,
    { content: Content; dependents: Dependents; key: string }
  >();
  private readonly classNames = new Map<string, string>();

  /** Unless it `keeps` them, every page is rendered each time. */
  constructor(private readonly keeps: boolean) {}

  /** Ask in reading order, in which attachments get their names. */
  of(page: Page, run: Run): Content {
    if (!this.keeps) return this.render(page, run);
    const known = this.known.get(page.contents);
    if (known && known.key === keyOf(page, known.content, known.dependents, run)) return known.content;
    const [content, dependents] = [this.render(page, run), known?.dependents ?? dependentsOn(page, run)];
    this.known.set(page.contents, { content, dependents, key: keyOf(page, content, dependents, run) });
    return content;
  }

  private render(page: Page, run: Run): Content {
    const { edition, pages, paths, highlight } = run;
    const uses = new Set<Attachment>();
    const place = (file: Attachment): string => (uses.add(file), hrefTo(paths.place(file), page.path));
    const renderer = new Renderer({
      ...edition,
      ...addresses(edition.attachments, place),
      hrefOf: (target) => pages.hrefOf(target, page.path),
      idOf: (part) => page.contents.anchors.get(part),
      // A name that comes from the declarations is the same whatever other pages use.
      nameClass: (css) => cached(this.classNames, css, () => `s${shortDigestOf(css)}`),
      highlight,
      scrolls: true,
      isElsewhere: ({ isSplit }) => isSplit,
      afterOpening: (division) => subpagesOf(division, page, run),
    });
    const html = renderer.page(page.division);
    const rootClass = renderer.classFor(edition.structure.root.part.style);
    return { html, rootClass, classes: renderer.classes, uses: [...uses] };
  }
}

/** The way to the pages right under a division, each with its description. */
function subpagesOf(division: Division, page: Page, { edition, entries }: Run): string {
  const own = page.children.filter((child) => child.division.parent === division);
  const items = entries.listedAmong(own).map((child) => {
    const { description } = summaryOf(child, edition.structure);
    const link = element("a", { href: hrefTo(child.path, page.path) }, entries.of(child).html);
    return element("li", {}, link + (description && element("p", {}, escapeHtml(description))));
  });
  return items.length > 0 ? element("ol", { class: "tw-subpages" }, items.join("")) : "";
}

function dependentsOn({ contents: { shown, hidden } }: Page, { edition: { structure } }: Run): Dependents {
  const { cascade } = structure.root.part;
  const looksElsewhere = (part: Part): boolean => {
    const before = cascade.lookups + cascade.countings;
    void part.generated;
    return cascade.lookups + cascade.countings > before;
  };
  return {
    links: [...shown, ...hidden.map(([part]) => part)].filter(({ composed }) => composed.link?.element),
    numbered: shown.filter((part) => isFootnote(part) || structure.divisions.has(part)),
    generating: shown.filter(looksElsewhere),
  };
}

function keyOf(page: Page, { uses }: Content, { links, numbered, generating }: Dependents, run: Run): string {
  const { edition, pages, paths } = run;
  const { divisions, footnotes } = edition.structure;
  const facts = [page.path, ...uses.map((file) => paths.place(file))];
  for (const part of links) {
    const target = edition.structure.targetOf(part.composed.link!);
    facts.push(target ? `${pages.hrefOf(target, page.path)} ${footnotes.markOf(target)}` : "");
  }
  for (const part of numbered) {
    const division = divisions.get(part);
    facts.push(division ? division.number + subpagesOf(division, page, run) : (footnotes.markOf(part) ?? ""));
  }
  for (const { generated } of generating) {
    const { outerBefore, before, content, after, outerAfter, inlineCss } = generated;
    const boxes = [...outerBefore, before, after, ...outerAfter].map((box) => [box?.parts, box?.style.css]);
    facts.push(JSON.stringify([boxes, content, inlineCss]));
  }
  return facts.join("\n");
}
