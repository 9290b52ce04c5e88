/** What a book gets besides its text: the title page, the contents, lists of captions, the index, and page numbers. */
import { addTo } from "../../base/index.ts";
import type { Edition } from "../edition.ts";
import { IndexOrder } from "../index-order.ts";
import { type Heading, headingsOf, labelOf, listed } from "../navigation.ts";
import type { Part } from "../part.ts";
import { languageOf } from "../semantics.ts";
import type { Division, IndexedPlace } from "../structure.ts";
import type { Box } from "./box.ts";

const CONTENTS_LEVELS = 3;
const INDEX_ID = "terms";

/** Repeats a title's phrases in another box. */
type Echo = (into: Box, title: Part) => void;

/** The room for the longest of some numbers and the gap after it, in ems. */
const hangFor = (numbers: readonly string[]): number => {
  const longest = numbers.reduce(
    (most, number) => Math.max(most, number.replace(/\./g, "").length + number.split(".").length * 0.4),
    0,
  );
  return Math.round(longest * 6.5 + 5) / 10;
};

export class Matter {
  private contents: Box | undefined;
  private index: Box | undefined;
  /** The chapters and the like that follow the index. */
  private readonly afterIndex: Division[] = [];
  /** By kind. */
  private readonly captions = new Map<string, Box[]>();
  /** With a `title`, the list is one that nobody placed, and is left out if it is empty. */
  private readonly lists: { box: Box; kind: string; title?: string }[] = [];
  /** The division whose first page is page 1. */
  private readonly firstOfBody: Division | undefined;
  /** The ids of the index terms that stand after some text. */
  private readonly terms = new Map<Part, string>();
  private readonly headings: Map<string, Heading>;

  constructor(
    private readonly edition: Edition,
    private readonly echo: Echo,
  ) {
    const { root, isBook, indexed, hasIndex } = edition.structure;
    this.firstOfBody = isBook ? (root.children.find(({ number }) => number) ?? root.children[0]) : undefined;
    this.headings = headingsOf(hasIndex ? indexed : [], edition.language);
  }

  isPlace({ role }: Part): boolean {
    return role === "contents" || role === "index";
  }

  enter(box: Box, division: Division): void {
    if (this.index && division.depth === 1) this.afterIndex.push(division);
    if (division === this.firstOfBody && !box.traits.numbering)
      box.with({ numbering: { start: 1, style: "decimal" } });
  }

  addTitlePage(root: Box): Box {
    return root.add("header", "tw-title-page").with({ numbering: { start: 1, style: "lower-roman" } });
  }

  /** After the title page, unless the book has a place for it. */
  addFront(root: Box): void {
    if (![...root.part!.childElements()].some(({ role }) => role === "contents")) this.addContents(root);
  }

  addPlace(parent: Box, { role }: Part): void {
    if (role === "index") this.addIndex(parent);
    else if (parent.traits.division?.depth === 0 && !this.contents) this.addContents(parent);
  }

  addList(box: Box, kind: string): void {
    this.lists.push({ box: box.add("nav", "tw-entries").with({ caption: kind }), kind });
  }

  /** A paragraph may run over several pages, so a term inside its text has a place of its own. */
  noteTerm(parent: Box, term: Part): void {
    if (!parent.children.some((child) => typeof child === "string" && child.trim())) return;
    this.terms.set(term, (parent.add("span").id = `term:${this.terms.size}`));
  }

  /** The id of the box whose page an entry of the index gives. */
  targetOf({ term, part }: IndexedPlace): string {
    return this.terms.get(term) ?? this.edition.structure.idOf(part)!;
  }

  noteCaption(box: Box): void {
    const kind = box.traits.caption!;
    addTo(this.captions, kind, box);
    box.id ??= `${kind}:${this.captions.get(kind)!.length}`;
  }

  /** It follows a link in a line, and goes into one that is a block. */
  addPageReference(link: Box, target: string): void {
    if (
      !this.edition.structure.isBook ||
      link.closest(({ traits }) => traits.level !== undefined || traits.caption)
    )
      return;
    const holder = !link.part!.style.isBlock
      ? link.parent!
      : link.firstChild?.part?.style.isBlock
        ? link.firstChild
        : link.lastChild?.part?.style.isBlock
          ? link.lastChild
          : link;
    const words = this.edition.words.say("(page %)", languageOf(link.part));
    const [before, after = ""] = ` ${words}`.replaceAll(" ", "\u00a0").split("%");
    const box = holder.add("span", "tw-page-reference", before).with({ unlessOnPageOf: target });
    box.add("span").showing({ kind: "page-of", target });
    box.children.push(after);
  }

  /** Fills in what lists the whole book. */
  finish(root: Box): void {
    const { words, language, structure } = this.edition;
    this.addIndex(root);
    const made: [id: string, title: string][] = [];
    for (const { box, kind, title } of this.lists) {
      const captions = this.captions.get(kind) ?? [];
      if (title && captions.length === 0) box.inlineCss = "display:none";
      else if (title) made.push([box.id!, title]);
      this.listCaptions(title ? box.lastChild! : box, captions);
    }
    if (!this.contents) return;
    const addMade = (id: string, title: string): void =>
      this.addEntry(this.contents!, id, "tw-of-major", 1, (entry) => entry.children.push(title));
    for (const [id, title] of made) addMade(id, title);
    const { children } = structure.root;
    this.listDivisions(this.contents, children.slice(0, children.length - this.afterIndex.length), 1, 0);
    if (this.index) addMade(INDEX_ID, words.say("Index", language));
    this.listDivisions(this.contents, this.afterIndex, 1, 0);
  }

  private addMade(parent: Box, id: string, title: string, classes = ""): Box {
    const box = parent.add("section", `${classes} tw-made`.trim());
    box.id = id;
    box.add("h2", "tw-made-title", title).with({ level: 1 });
    return box;
  }

  private addContents(root: Box): void {
    const say = (words: string): string => this.edition.words.say(words, this.edition.language);
    this.contents = this.addMade(root, "contents", say("Contents"), "tw-contents").add("nav", "tw-entries");
    const titles: Record<string, string> = {
      figure: say("Figures"),
      table: say("Tables"),
      example: say("Examples"),
    };
    for (const kind of root.part!.setting("lists")?.match(/figure|table|example/g) ?? []) {
      const box = this.addMade(root, `list:${kind}`, titles[kind]!, "tw-list");
      box.add("nav", "tw-entries").with({ caption: kind });
      this.lists.push({ box, kind, title: titles[kind] });
    }
  }

  /** `indent` and `hang` are in ems. */
  private addEntry(
    list: Box,
    target: string,
    classes: string,
    level: number,
    fill: (entry: Box) => void,
    indent = 0,
    hang = 0,
  ): void {
    const entry = list.add("p", `tw-entry ${classes}`.trim()).with({ ordinal: level });
    entry.link = `#${target}`;
    entry.inlineCss = `padding-inline-start:${indent + hang}em;text-indent:${-hang}em`;
    fill(entry);
    entry.add("span", "tw-leader").showing({ kind: "leader" });
    entry.add("span", "tw-page").add("span").showing({ kind: "page-of", target });
  }

  /** A part does not count as a level. */
  private listDivisions(list: Box, divisions: readonly Division[], level: number, indent: number): void {
    const entries = level > CONTENTS_LEVELS ? [] : listed(divisions);
    const hang = hangFor(entries.map(({ part, number }) => (part.role === "part" ? "" : number)));
    for (const division of entries) {
      const { part, number, titlePart, navigationTitle = titlePart, isMajor, title } = division;
      const isPart = part.role === "part";
      const hasEntries = (isPart || level < CONTENTS_LEVELS) && listed(division.children).length > 0;
      const classes =
        `${isPart ? "tw-of-part" : isMajor ? "tw-of-major" : ""}${hasEntries ? " tw-heads-entries" : ""}`.trim();
      const hangs = !!number && !isPart;
      const fill = (entry: Box): void => {
        if (number) entry.add("span", "tw-number", number).parent!.children.push(hangs ? "\t" : " ");
        const own = part.setting("navigation-title");
        if (!own && navigationTitle) this.echo(entry, navigationTitle);
        else entry.children.push(own || (number ? title : labelOf(division)));
      };
      this.addEntry(
        list,
        this.edition.structure.idOf(part)!,
        classes,
        division.depth,
        fill,
        indent,
        hangs ? hang : 0,
      );
      this.listDivisions(
        list,
        division.children,
        isPart ? level : level + 1,
        isPart ? indent : indent + (hangs ? hang : 1.5),
      );
    }
  }

  private listCaptions(list: Box, captions: readonly Box[]): void {
    const labels = captions.map(({ firstChild }) =>
      firstChild?.is("tw-label") ? firstChild.text.trim() : "",
    );
    const hang = hangFor(labels) * 0.85;
    for (const [index, { id, part }] of captions.entries()) {
      const fill = (entry: Box): void => {
        if (labels[index]) entry.add("span", "tw-number", labels[index]).parent!.children.push("\t");
        this.echo(entry, part!);
      };
      this.addEntry(list, id!, "", 1, fill, 0, labels[index] ? hang : 0);
    }
  }

  private addIndex(parent: Box): void {
    if (this.index || this.headings.size === 0) return;
    const { words, language } = this.edition;
    const [order, comma] = [new IndexOrder(language), words.comma(language)];
    const keyOf = ({ sortKey }: Heading): string => sortKey;
    const index = (this.index = this.addMade(parent, INDEX_ID, words.say("Index", language)).add(
      "div",
      "tw-index",
    ));
    const targetOf = (place: IndexedPlace): string => this.targetOf(place);
    function addHeading({ term, places, notes, subheadings }: Heading, level: number): void {
      const entry = index
        .add("p", subheadings.size > 0 ? "tw-term tw-heads-entries" : "tw-term", term)
        .with({ ordinal: level + 1 });
      entry.inlineCss = `padding-inline-start:${2.4 + level * 1.2}em;text-indent:-2.4em`;
      for (const target of new Set(places.map(targetOf)))
        entry.add("a").showing({ kind: "page-of", target, lead: comma }).link = `#${target}`;
      for (const note of notes) {
        entry.children.push(comma);
        entry.add("i", "", note);
      }
      for (const inner of order.sorted(subheadings.values(), keyOf)) addHeading(inner, level + 1);
    }
    for (const [initial, headings] of order.grouped(this.headings.values(), keyOf)) {
      index.add("p", "tw-initial", initial);
      for (const heading of headings) addHeading(heading, 0);
    }
  }
}
