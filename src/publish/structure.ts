/** The shape of a publication: its divisions with their numbers, and what links can lead to. */
import { anchorName, type Composed, type Link, type SourceElement } from "../assembly/index.ts";
import { isDeviceName } from "../base/index.ts";
import type { IndexEntry, PublishingVocabulary } from "../framework/index.ts";
import { formatCounter } from "../style/index.ts";
import { isDrawing, isMath } from "./foreign.ts";
import { isFootnote, type Part } from "./part.ts";
import { languageOf } from "./semantics.ts";
import { titleText } from "./titles.ts";

export interface Division {
  readonly part: Part;
  readonly parent: Division | undefined;
  readonly children: Division[];
  /** 0 for the root. */
  readonly depth: number;
  /** Such as `2.1`, `A` or `Part I`; "" where there is none. */
  readonly number: string;
  readonly titlePart: Part | undefined;
  readonly title: string;
  /** Stands for the title in the contents. */
  readonly navigationTitle: Part | undefined;
  /** It is a page of its own in a site, and has its own footnotes. */
  readonly isSplit: boolean;
  /** A part, a chapter or the like: in a book it starts a page, and gives the running head. */
  readonly isMajor: boolean;
  /** Whether the contents have an entry for it. */
  readonly isListed: boolean;
}

export interface IndexedPlace {
  readonly entry: IndexEntry;
  readonly division: Division;
  readonly term: Part;
  /** The nearest part that is shown. */
  readonly part: Part;
}

const DIVISION_ROLES = ["book", "part", "division", "appendix", "unnumbered"];
/** Deeper divisions go without numbers. */
const NUMBERED_LEVELS = 3;

export class Structure {
  readonly root: Division;
  readonly divisions = new Map<Part, Division>();
  readonly indexed: IndexedPlace[] = [];
  readonly footnotes: Footnotes;
  /** In document order. */
  readonly shown: Part[] = [];
  /** A book has one, and so has whatever marks a place for it. */
  hasIndex: boolean;
  /** Has an entry for what links name and for all around that, and for no other element. */
  private readonly bySource = new Map<SourceElement, Part | undefined>();
  private readonly byTarget = new Map<Composed, Part>();
  /** Those of the parts that are shown. */
  private readonly links: Link[] = [];
  /** An image's areas may link although they are not shown. */
  private readonly areaLinks: Link[] = [];
  private readonly ids = new Map<Part, string>();
  private readonly idCounts = new Map<string, number>();
  private readonly counts = { part: 0, division: 0, appendix: 0 };
  private readonly numberedChildren = new Map<Division, number>();

  constructor(
    root: Part,
    private readonly vocabulary: PublishingVocabulary | undefined,
  ) {
    this.root = this.divide(root, undefined);
    this.hasIndex = this.isBook;
    this.visit(root, this.root, root);
    this.findNamed();
    for (const link of [...this.links, ...this.areaLinks]) {
      const target = this.targetOf(link);
      if (target) this.identify(target);
    }
    warnOfLanguage(root);
    this.footnotes = new Footnotes(this);
  }

  get isBook(): boolean {
    return this.root.part.role === "book";
  }

  /** Undefined for a part that nothing leads to. */
  idOf(part: Part): string | undefined {
    return this.ids.get(part);
  }

  /** What stands for a link's target in the output: the element or, if that is not shown, the nearest one around it. */
  targetOf({ element, target }: Link): Part | undefined {
    if (target) return this.byTarget.get(target);
    const shown = element?.closest((each) => !!this.bySource.get(each));
    return shown && this.bySource.get(shown);
  }

  /** A footnote belongs where it is listed. */
  divisionOf(part: Part): Division {
    return this.divisions.get(part) ?? this.divisionOf(this.footnotes.callerOf(part) ?? part.parent!);
  }

  /** For the links that name an element of a file, and not one copy of it. */
  private findNamed(): void {
    const { bySource } = this;
    for (const { target, element } of [...this.links, ...this.areaLinks])
      for (let each = target ? undefined : element; each && !bySource.has(each); each = each.parent)
        bySource.set(each, undefined);
    if (bySource.size === 0) return;
    for (const part of this.shown) {
      const { source, isCopy } = part.composed;
      if (source && !isCopy && bySource.has(source) && !bySource.get(source)) bySource.set(source, part);
    }
  }

  /** `holder` is the part itself, or the nearest one around it that is shown. */
  private visit(part: Part, division: Division, holder: Part): void {
    if (part.composed.isTarget) this.byTarget.set(part.composed, holder);
    if (part.role === "index-term") {
      for (const entry of this.vocabulary?.indexEntries(part) ?? [])
        this.indexed.push({ entry, division, term: part, part: holder });
      return this.identify(holder);
    }
    const { link } = part.composed;
    if (link && holder === part) this.links.push(link);
    else if (link && (part.role === "area" || part.parent!.role === "area")) this.areaLinks.push(link);
    this.hasIndex ||= part.role === "index";
    if (holder === part) this.noteShown(part);
    for (let child = part.firstChild; child; child = child.nextSibling) {
      const isShown = holder === part && isShownInParent(child);
      const inner = isShown && DIVISION_ROLES.includes(child.role!) ? this.divide(child, division) : division;
      this.visit(child, inner, isShown ? child : holder);
    }
  }

  private noteShown(part: Part): void {
    this.shown.push(part);
    if (isFootnote(part)) this.identify(part);
  }

  private divide(part: Part, parent: Division | undefined): Division {
    const titlePart = titleIn(part);
    const title = (titlePart && titleText(titlePart)) || (part.setting("title") ?? "");
    const isMajor = parent !== undefined && (parent.depth === 0 || parent.part.role === "part");
    const number = part.setting("number") ?? (parent ? this.nextNumber(part.role!, parent, isMajor) : "");
    const division: Division = {
      part,
      parent,
      children: [],
      depth: parent ? parent.depth + 1 : 0,
      number:
        number && part.role === "part" ? part.cascade.words.say("Part", languageOf(part), number) : number,
      titlePart,
      title,
      navigationTitle: part.lastChild?.role === "navigation-title" ? part.lastChild : undefined,
      isSplit: !parent || part.setting("split") === "true",
      isMajor,
      isListed: part.setting("listed") !== "false",
    };
    parent?.children.push(division);
    this.divisions.set(part, division);
    this.identify(part, title);
    return division;
  }

  /** Chapters count on through the parts. */
  private nextNumber(role: string, parent: Division, isMajor: boolean): string {
    if (role === "part") return formatCounter(++this.counts.part, "upper-roman");
    if (role === "appendix" && isMajor) return formatCounter(++this.counts.appendix, "upper-alpha");
    if (role === "unnumbered" || role === "book") return "";
    if (isMajor) return String(++this.counts.division);
    if (!parent.number || parent.number.split(".").length >= NUMBERED_LEVELS) return "";
    const count = (this.numberedChildren.get(parent) ?? 0) + 1;
    this.numberedChildren.set(parent, count);
    return `${parent.number}.${count}`;
  }

  private identify(part: Part, title = ""): void {
    if (this.ids.has(part)) return;
    const wanted = part.attribute("xml:id") ?? part.attribute("id") ?? title;
    const stem = anchorName(wanted);
    const count = (this.idCounts.get(stem) ?? (isReserved(stem) ? 1 : 0)) + 1;
    this.idCounts.set(stem, count);
    this.ids.set(part, count > 1 ? `${stem}_${count}` : stem);
  }
}

/** Whether a part is written as itself where its parent is. */
export function isShownInParent({ style: { display }, parent }: Part): boolean {
  return display !== "none" && !display.startsWith("table-column") && !isMath(parent!) && !isDrawing(parent!);
}

/** The publisher's own pages have the first three. */
const isReserved = (name: string): boolean => /^(index|contents|terms)$/.test(name) || isDeviceName(name);

function titleIn(part: Part): Part | undefined {
  for (const child of part.childElements()) {
    const title = child.role === "title" ? child : child.role === "info" ? titleIn(child) : undefined;
    if (title) return title;
  }
  return undefined;
}

function warnOfLanguage(root: Part): void {
  const language = languageOf(root);
  const place = root.composed.source?.place;
  if (!language || !place || root.cascade.words.has(language)) return;
  const message = `There are no generated words, such as "Table", in the language "${language}". English ones are used. Add your own under "words" in tagwright.json.`;
  root.omissions.push({
    ...place,
    severity: "warning",
    source: "reference",
    code: "unknown-language",
    message,
  });
}

/** Which footnotes a publication has, and their marks. */
export class Footnotes {
  private readonly marks = new Map<Part, string>();
  private readonly callers = new Map<Part, Part>();

  /** Numbers start again in each chapter. */
  constructor(private readonly structure: Structure) {
    let count = 0;
    for (const part of structure.shown) {
      const division = structure.divisions.get(part);
      if (division?.isMajor && division.isSplit) count = 0;
      const linked = this.linkedFrom(part);
      const note = part.role === "footnote" ? part : linked?.role === "footnote-by-reference" && linked;
      if (!note || this.marks.has(note) || (note !== part && !this.isPublished(part))) continue;
      this.marks.set(note, note.setting("note-mark") || String(++count));
      if (note !== part) this.callers.set(note, part);
    }
  }

  /** Undefined for one that is not published. */
  markOf(note: Part): string | undefined {
    return this.marks.get(note);
  }

  /** The first link to a footnote by reference, which brings it into the list. */
  callerOf(note: Part): Part | undefined {
    return this.callers.get(note);
  }

  /** The footnote that a part links to, as opposed to something in it. */
  linkedFrom({ composed: { link } }: Part): Part | undefined {
    const target = link && this.structure.targetOf(link);
    return target &&
      isFootnote(target) &&
      (link.target ? target.composed === link.target : target.composed.source === link.element)
      ? target
      : undefined;
  }

  private isPublished(part: Part | undefined): boolean {
    return (
      !part || (part.role === "footnote-by-reference" ? this.marks.has(part) : this.isPublished(part.parent))
    );
  }
}
