/** The structure tree, for those who listen to a PDF or reflow it. An element is made when its first content is drawn. */
import { cached } from "../../base/index.ts";
import type { Box } from "../boxes/index.ts";
import type { Line } from "../typeset/index.ts";
import { type PdfFile, reference, textString } from "./file.ts";

export interface Element {
  readonly type: string;
  readonly number: number;
  readonly parent: Element | undefined;
  readonly entries: string;
  /** The number of the page that its content starts on. */
  page?: number;
  readonly kids: (Element | string)[];
  /** Of a list: the box whose children its items are. */
  list?: Box;
}

const BY_NAME: Readonly<Record<string, string>> = {
  section: "Sect",
  p: "P",
  pre: "P",
  dt: "P",
  code: "Code",
  blockquote: "BlockQuote",
  figure: "Div",
  figcaption: "Caption",
  caption: "Caption",
  nav: "TOC",
};
const BY_DISPLAY: Readonly<Record<string, string>> = {
  table: "Table",
  "inline-table": "Table",
  "table-header-group": "THead",
  "table-row-group": "TBody",
  "table-footer-group": "TFoot",
  "table-row": "TR",
  "list-item": "LI",
};
/** These hold paragraphs, and no text of their own. */
const GROUPS = /^(Document|Sect|Div|BlockQuote|LBody|Note|Table)$/;

function typeOf(box: Box): string | undefined {
  const { name, style, traits, content } = box;
  if (content?.kind === "image" || content?.kind === "math")
    return content.kind === "image" ? "Figure" : "Formula";
  if (traits.level !== undefined) return traits.level === 0 ? "Title" : `H${Math.min(traits.level, 6)}`;
  if (box.is("tw-footnote")) return "Note";
  if (box.is("tw-entry")) return "TOCI";
  if (box.parent?.traits.marker === box) return "Lbl";
  if (style.display === "table-cell") return name === "th" ? "TH" : "TD";
  const type =
    BY_DISPLAY[style.display] ??
    (Object.hasOwn(BY_NAME, name) && (name !== "nav" || !box.part) ? BY_NAME[name] : undefined);
  return (
    type ??
    (box.parent && style.language !== box.parent.style.language
      ? style.isBlock
        ? "Div"
        : "Span"
      : undefined)
  );
}

function entriesOf({ style, parent, content, traits: { place }, name }: Box, type: string): string {
  const language =
    parent && style.language !== parent.style.language ? `/Lang${textString(style.language)}` : "";
  const alt = content && "alt" in content && content.alt ? `/Alt${textString(content.alt)}` : "";
  if (type !== "TD" && type !== "TH") return language + alt;
  const scope =
    name === "th"
      ? `/Scope/${parent!.is("tw-head-row") || parent!.parent!.style.display === "table-header-group" ? "Column" : "Row"}`
      : "";
  const { colspan = 1, rowspan = 1 } = place ?? {};
  const cell = `${scope}${colspan > 1 ? `/ColSpan ${colspan}` : ""}${rowspan > 1 && rowspan < Infinity ? `/RowSpan ${rowspan}` : ""}`;
  return language + (cell && `/A<</O/Table${cell}>>`);
}

export class Tags {
  private readonly all: Element[] = [];
  private readonly top: Element;
  /** The element that a box's content goes into. */
  private readonly holders = new Map<object, Element>();
  /** By the key that a page or a link has for it: the elements of its content. */
  private readonly parents: (Element[] | Element)[] = [];
  private readonly callers = new Map<Box, Element>();

  constructor(private readonly file: PdfFile) {
    this.top = this.add(undefined, "Document");
  }

  /** Gives the page's key. */
  startPage(): number {
    return this.parents.push([]) - 1;
  }

  /** The element of a box, or the nearest around it. Text that stands loose in a block gets a paragraph. */
  holderOf(box: Box, line?: Line): Element {
    const known = this.holders.get(box);
    const parent = (): Element =>
      this.callers.get(box) ??
      (box.parent
        ? this.holderOf(box.parent, box.style.isBlock || type === "Lbl" ? undefined : line)
        : this.top);
    const type = known ? undefined : typeOf(box);
    let holder = known ?? (type ? this.open(box, type, parent()) : parent());
    if (!known && box.link) holder = this.add(holder, "Link");
    if (!known && (type ?? box.link)) this.holders.set(box, holder);
    if (!line || !box.style.isBlock || !GROUPS.test(holder.type)) return holder;
    return cached(this.holders, line.paragraph, () => this.add(holder, "P"));
  }

  /** A footnote is read after the paragraph that calls it. */
  call(note: Box, block: Box, line: Line): void {
    this.callers.set(note, this.holderOf(block, line));
  }

  /** Gives the operator that starts a stretch of an element's content. */
  mark(element: Element, key: number, page: number): string {
    const id = (this.parents[key] as Element[]).push(element) - 1;
    element.page ??= page;
    element.kids.push(element.page === page ? String(id) : `<</Type/MCR/Pg ${reference(page)}/MCID ${id}>>`);
    return `/${element.type}<</MCID ${id}>>BDC`;
  }

  /** Gives the annotation's key. */
  link(element: Element, annotation: number, page: number): number {
    element.kids.push(`<</Type/OBJR/Pg ${reference(page)}/Obj ${reference(annotation)}>>`);
    return this.parents.push(element) - 1;
  }

  /** Pauses now and then. Gives the root. */
  *write(): Generator<void, string> {
    const { file, parents } = this;
    const root = file.reserve();
    const spelt = (kid: Element | string): string => (typeof kid === "string" ? kid : reference(kid.number));
    for (const { type, number, parent, entries, page, kids } of this.all) {
      file.object(
        `<</S/${type}/P ${reference(parent?.number ?? root)}${page ? `/Pg ${reference(page)}` : ""}${entries}/K[${kids.map(spelt).join(" ")}]>>`,
        number,
      );
      if (number % 500 === 0) yield;
    }
    const numbers = parents.map(
      (each, key) =>
        `${key} ${Array.isArray(each) ? file.object(`[${each.map(spelt).join(" ")}]`) : spelt(each)}`,
    );
    const tree = file.object(`<</Nums[${numbers.join(" ")}]>>`);
    return file.object(
      `<</Type/StructTreeRoot/K ${spelt(this.top)}/ParentTree ${tree}/ParentTreeNextKey ${parents.length}/RoleMap<</Title/P>>>>`,
      root,
    );
  }

  private open(box: Box, type: string, parent: Element): Element {
    if (type === "Lbl") {
      const label = this.add(undefined, type, "", parent.type === "LBody" ? parent.parent : parent);
      label.parent!.kids.unshift(label);
      return label;
    }
    if (type !== "LI") return this.add(parent, type, entriesOf(box, type));
    const last = parent.kids.at(-1);
    const list =
      typeof last === "object" && last.list === box.parent
        ? last
        : Object.assign(this.add(parent, "L"), { list: box.parent });
    return this.add(this.add(list, "LI", entriesOf(box, type)), "LBody");
  }

  /** It becomes the last kid of `holder`. */
  private add(holder: Element | undefined, type: string, entries = "", parent = holder): Element {
    const element = { type, number: this.file.reserve(), parent, entries, page: undefined, kids: [] };
    holder?.kids.push(element);
    this.all.push(element);
    return element;
  }
}
