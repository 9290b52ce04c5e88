/** Reads a whole web page with paste's reader, which is told here of notes, conditions, and what a page has besides its text. */
import { percentDecoded } from "../../base/index.ts";
import { type Block, type Image, NOTE_TYPES, type NoteType } from "../../features/paste/index.ts";
import {
  attributeOf,
  type Declarations,
  descendants,
  type Flow,
  type Format,
  type HtmlElement,
  isHtmlElement,
  parseHtml,
  Reader,
  textOf,
} from "../../features/reading/index.ts";
import { decodeText, isNCName } from "../../xml/index.ts";
import { checkTableSize, excerptOf, type Report } from "../errors.ts";
import type { Content } from "./content.ts";

/** As paste names the kinds of condition. HDITA writes them after `data-`. */
export const CONDITION = /^(?:data-)?(audience|platform|product|props|otherprops|deliverytarget|rev)$/i;

const NEAREST_NOTES = new Map<string, NoteType>(
  Object.entries({
    info: "note",
    hint: "tip",
    fastpath: "tip",
    attention: "caution",
    error: "danger",
    notice: "important",
    remember: "important",
    restriction: "important",
  } as const),
);

const UNREAD = new Map(
  Object.entries({
    video: "videos and sounds",
    audio: "videos and sounds",
    iframe: "embedded pages and objects",
    object: "embedded pages and objects",
    embed: "embedded pages and objects",
    canvas: "drawings that are written in the page",
    svg: "drawings that are written in the page",
    input: "the fields of forms",
    textarea: "the fields of forms",
  }),
);

const wordsIn = (element: HtmlElement, ...names: string[]): string[] =>
  names.flatMap((name) => attributeOf(element, name)?.toLowerCase().match(/\S+/g) ?? []);

function noteTypeOf(element: HtmlElement): NoteType | undefined {
  if (!/^(note|div|aside|p|blockquote)$/.test(element.tagName)) return undefined;
  const words = wordsIn(element, "type", "data-type", "class", "data-class", "role").map((word) =>
    word.replace(/^(markdown-)?alert-/, ""),
  );
  const isBox =
    element.tagName === "note" ||
    words.some((word) => /^(admonition(block)?|alert|callout|note)$/.test(word));
  const types = words.map(
    (word) => NOTE_TYPES.find((type) => type === word) ?? (isBox ? NEAREST_NOTES.get(word) : undefined),
  );
  return types.find((type) => type && type !== "note") ?? (isBox ? "note" : undefined);
}

function hasOwnNumbers(list: HtmlElement): boolean {
  const items = list.childNodes.filter(isHtmlElement);
  const first = Number((items[0] && attributeOf(items[0], "value")) ?? attributeOf(list, "start") ?? 1);
  return (
    attributeOf(list, "reversed") !== undefined ||
    items.some((item, index) => Number(attributeOf(item, "value") ?? first + index) !== first + index)
  );
}

class PageReader extends Reader {
  constructor(
    root: HtmlElement,
    private readonly report: Report,
    protected override readonly isExact: boolean,
  ) {
    super(root);
  }

  noteIfHidden(element: HtmlElement): void {
    const isHidden =
      attributeOf(element, "hidden") !== undefined || this.styles.of(element).get("display") === "none";
    if (isHidden && textOf(element).trim()) this.report.add("hidden text", excerptOf(textOf(element)));
  }

  protected override formatIn(element: HtmlElement, outer: Format, css?: Declarations): Format {
    const format = super.formatIn(element, outer, css);
    const pairs = element.attrs.flatMap(({ name, value }) => {
      const kind = CONDITION.exec(name)?.[1]!.replace(/^deliverytarget$/i, "deliveryTarget");
      return kind ? (value.match(/[^\s(]+\([^)]*\)|\S+/g) ?? []).map((each) => [kind, each]) : [];
    });
    const condition = String(new URLSearchParams(pairs));
    // The reader may ask about one element twice.
    return condition && outer.conditions?.at(-1) !== condition
      ? { ...format, conditions: [...(outer.conditions ?? []), condition] }
      : format;
  }

  protected override element(element: HtmlElement, outer: Format, flow: Flow): void {
    const { tagName, childNodes } = element;
    const lose = (what: string): void => this.report.add(what, excerptOf(textOf(element)));
    const [type, href] = [noteTypeOf(element), attributeOf(element, "href")];
    if (tagName === "ol" && hasOwnNumbers(element)) lose("numbers of a list that jump or count down");
    if (tagName === "nav") return lose("the page's navigation");
    if (
      tagName === "a" &&
      href?.startsWith("#") &&
      /^[¶#§🔗]?$/u.test(textOf(element).trim()) &&
      !childNodes.some(({ nodeName }) => nodeName === "img")
    )
      return;
    if (
      ["conref", "conkeyref", "keyref"].some(
        (name) => attributeOf(element, name) ?? attributeOf(element, `data-${name}`),
      )
    )
      lose("references to keys and to reused content");
    if (tagName === "a" && href && !this.footnotes.byMark.has(element) && !this.formatIn(element, outer).link)
      lose("links that lead nowhere, or could run something");
    if (tagName === "img" && !this.imageOf(element))
      this.report.add("images that have no file", excerptOf(attributeOf(element, "alt") ?? ""));
    if (!type && tagName !== "fn") return super.element(element, outer, flow);
    const format = this.formatIn(element, outer);
    const blocks = this.blocksOf(childNodes, { conditions: format.conditions });
    if (!type) flow.inset({ kind: "footnote", blocks }, format);
    else if (blocks.length > 0)
      flow.add([{ kind: "note", type, blocks: withoutLabel(blocks, type) }], format);
  }

  protected override imageOf(element: HtmlElement): Image | undefined {
    const [image, width] = [
      super.imageOf(element),
      /^(\d+)(px)?$/.exec(attributeOf(element, "width") ?? "")?.[1],
    ];
    return image && { ...image, width: Number(width) || undefined };
  }

  protected override listing(root: HtmlElement): Block[] {
    const classes = [root, ...root.childNodes.filter(isHtmlElement)].flatMap((each) =>
      wordsIn(each, "class"),
    );
    const language = classes.map((each) => /^lang(?:uage)?-([\w+#-]+)$/.exec(each)?.[1]).find(Boolean);
    return super.listing(root).map((block) => ({ ...block, language }));
  }
}

/** A page writes "Warning" at the top of a warning, and so will publishing. */
function withoutLabel(blocks: readonly Block[], type: NoteType): readonly Block[] {
  const [first, ...rest] = blocks;
  const label = "runs" in first! && first.runs.map(({ text, inset }) => (inset ? "-" : text)).join("");
  return label && label.replace(/:$/, "").toLowerCase() === type && rest.length > 0 ? rest : blocks;
}

/** An id may be anything in HTML, and must be a name in XML. */
const asName = (id: string): string =>
  isNCName(id) ? id : `_${id.replace(/[^A-Za-z\d_-]/g, (each) => `.${each.charCodeAt(0)}`)}`;

function checkSize(table: HtmlElement): void {
  const childrenOf = ({ childNodes }: HtmlElement): HtmlElement[] => childNodes.filter(isHtmlElement);
  const rows = childrenOf(table)
    .flatMap(childrenOf)
    .filter(({ tagName }) => tagName === "tr");
  checkTableSize(
    rows.length,
    rows.reduce((most, row) => Math.max(most, childrenOf(row).length), 0),
  );
}

/** `isExact`: the markup says all, so that no header row or figure is to be guessed. */
export function contentOfPage(root: HtmlElement, report: Report, isExact = false): Content {
  const elements = [...descendants(root)].filter(isHtmlElement);
  for (const element of elements) {
    const { tagName, attrs } = element;
    for (const attribute of attrs) {
      const { name, value } = attribute;
      if (name === "id" || (name === "name" && tagName === "a")) attribute.value = asName(value);
      else if (name === "href" && /^#./.test(value))
        attribute.value = `#${asName(percentDecoded(value.slice(1)))}`;
    }
    if (tagName === "table") checkSize(element);
    if (UNREAD.has(tagName)) report.add(UNREAD.get(tagName)!, attributeOf(element, "src")?.slice(0, 80));
  }
  const reader = new PageReader(root, report, isExact);
  elements.forEach((element) => reader.noteIfHidden(element));
  const blocks = reader.blocksOf(root.childNodes, {});
  const title = elements.find(
    ({ tagName, parentNode }) => tagName === "title" && parentNode?.nodeName === "head",
  );
  return {
    blocks,
    title: (title && textOf(title).trim()) || undefined,
    language: attributeOf(root, "lang"),
    pictures: new Map(reader.images.map((image) => [image, undefined])),
  };
}

/** A page names its encoding near its start. */
export function contentOfHtml(bytes: Uint8Array, report: Report, encoding?: string): Content {
  const start = String.fromCharCode(...bytes.subarray(0, 4096));
  const declared = /<(?:meta\s[^>]*charset|\?xml\s[^>]*encoding)\s*=\s*["']?([\w-]+)/i.exec(start)?.[1];
  return contentOfPage(parseHtml(decodeText(bytes, { encoding: encoding ?? declared }).text), report);
}
