import { cached } from "../../base/index.ts";
import type { Subject } from "../../style/index.ts";
import type { StartTag } from "../../xml/index.ts";
import type { Attachment } from "../attachments.ts";
import type { Part } from "../part.ts";
import type { Comment, Revision } from "../review-marks.ts";
import type { Division } from "../structure.ts";
import type { Style } from "./style.ts";

/** What a box shows in place of text. */
export type Content =
  | { readonly kind: "image"; readonly file: Attachment; readonly alt: string }
  | { readonly kind: "math"; readonly root: Part; readonly alt: string }
  /** Dots, as far as the line has room. */
  | { readonly kind: "leader" }
  | Field;

/** Text that is known only when the pages are. */
export type Field =
  | { readonly kind: "page" | "pages" }
  /** `lead` stands before the number in an index, which names no page twice. */
  | { readonly kind: "page-of"; readonly target: string; readonly lead?: string }
  | { readonly kind: "page-total" | "brought-forward" | "carried-forward"; readonly total: string };

export interface Cell {
  readonly box: Box;
  readonly column: number;
  readonly colspan: number;
  readonly rowspan: number;
}

export interface Row {
  readonly box: Box;
  readonly cells: readonly Cell[];
}

export interface Grid {
  /** For each column, a length of CSS or a share such as `2fr`. Undefined fits the content. */
  readonly tracks: readonly (string | undefined)[];
  readonly head: readonly Row[];
  readonly body: readonly Row[];
  readonly foot: readonly Row[];
  /** It only puts boxes side by side, and is no table to a reader. */
  readonly isLayout: boolean;
}

/** What few boxes are. */
export interface Traits {
  readonly division?: Division;
  /** Of a heading, from 0 for the title of the whole. */
  readonly level?: number;
  /** What it is the caption of, such as `figure`. */
  readonly caption?: string;
  /** It hangs before the first line: a bullet, a number or a footnote's mark. */
  readonly marker?: Box;
  /** Of a list item. */
  readonly ordinal?: number;
  /** The footnote that it calls, and that goes on its page. */
  readonly note?: Box;
  /** It is left out on the page that has this id. */
  readonly unlessOnPageOf?: string;
  readonly columnWidths?: readonly (string | undefined)[];
  readonly place?: Omit<Cell, "box">;
  readonly grid?: Grid;
  /** The headers and footers of its pages. */
  readonly running?: readonly Box[];
  readonly slot?: string;
  /** Of a header, a footer or a repeated row: `first`, `not-first`, `last` or `not-last`. */
  readonly pages?: string;
  /** It starts a page, which has this number. */
  readonly numbering?: { readonly start: number; readonly style: string };
  /** What it adds to the totals of its page, as exact decimals. */
  readonly amounts?: readonly (readonly [total: string, value: string])[];
  /** Of a block, it is the end that was inserted. */
  readonly inserted?: Revision;
  readonly deleted?: Revision;
  readonly comment?: Comment;
  readonly endsComment?: Comment;
}

const NO_TRAITS: Traits = {};
const tags = new Map<string, StartTag>();

/**
 * What an element, or something that the publisher adds, is on paper. It has the name and the classes that it would
 * have in HTML, for the user's selectors to match.
 */
export class Box implements Subject {
  readonly tag: StartTag;
  readonly index: number;
  children: (Box | string)[] = [];
  previousSibling: Box | undefined;
  nextSibling: Box | undefined;
  firstChild: Box | undefined;
  lastChild: Box | undefined;
  /** The element that it stands for. */
  part: Part | undefined;
  /** What the document's stylesheets give it. */
  css = "";
  /** Stronger than any stylesheet. */
  inlineCss = "";
  language: string | undefined;
  preservesSpace: boolean | undefined;
  /** Set once the tree is whole. */
  style!: Style;
  id: string | undefined;
  /** A whole address, or `#` and an id. */
  link: string | undefined;
  content: Content | undefined;
  traits = NO_TRAITS;

  /** It takes its style from `parent`, and is not yet among its children. */
  constructor(
    readonly parent: Box | undefined,
    readonly name: string,
    readonly classes = "",
  ) {
    this.index = parent?.children.length ?? 0;
    const plain = (localName: string): Pick<StartTag, "name" | "localName" | "prefix" | "namespace"> => ({
      name: localName,
      localName,
      prefix: "",
      namespace: "",
    });
    this.tag = cached(tags, `${name}.${classes}`, () => ({
      ...plain(name),
      attributes: [{ ...plain("class"), value: classes }],
      raw: "",
    }));
  }

  /** Gives the new last child. */
  add(name: string, classes?: string, text?: string): Box {
    const child = new Box(this, name, classes);
    if (text) child.children.push(text);
    child.previousSibling = this.lastChild;
    if (this.lastChild) this.lastChild.nextSibling = child;
    this.firstChild ??= child;
    this.children.push((this.lastChild = child));
    return child;
  }

  with(traits: Traits): this {
    this.traits = { ...this.traits, ...traits };
    return this;
  }

  showing(content: Content): this {
    this.content = content;
    return this;
  }

  /** Itself, or the nearest box around it. */
  closest(test: (box: Box) => unknown): Box | undefined {
    return test(this) ? this : this.parent?.closest(test);
  }

  is(className: string): boolean {
    return (
      this.classes === className ||
      (this.classes.length > className.length && this.classes.split(" ").includes(className))
    );
  }

  /** The element at whose place a problem with it is told. */
  get source(): Part {
    return this.part ?? this.parent!.source;
  }

  get text(): string {
    return this.children.map((child) => (typeof child === "string" ? child : child.text)).join("");
  }

  get kind(): "document" | "element" {
    return this.parent ? "element" : "document";
  }

  get identity(): object {
    return this;
  }

  get lineage(): object {
    return this;
  }

  get hasText(): boolean {
    return this.children.some((child) => typeof child === "string" && child.trim());
  }
}

/** Whether a box with `-tw-pages` is shown on a page of those that it belongs to. */
export function isOnPage({ traits: { pages } }: Box, isFirst: boolean, isLast: boolean): boolean {
  return (
    { first: isFirst, "not-first": !isFirst, last: isLast, "not-last": !isLast }[pages as string] ?? true
  );
}
