/**
 * Reads a `.docx` file. An element that is not known here is taken to hold content, and is entered, so that no text
 * is lost inside a content control, a smart tag or whatever a later Word adds.
 */
import { cached } from "../../base/index.ts";
import type { Change, Tracked } from "../../features/paste/index.ts";
import { shownIn, symbolFontOf } from "../../features/reading/index.ts";
import { childOf, childrenOf, type TreeElement, treeText } from "../../xml/index.ts";
import { excerptOf, ImportError, type Report } from "../errors.ts";
import { elementsNamed, isTrue, Part, valueOf } from "../office/package.ts";
import { alternativeIn, contentOfDrawing } from "./drawings.ts";
import { mathmlOf } from "./equations.ts";
import {
  type Inline,
  type InlineContent,
  type Margin,
  type Surroundings,
  textOfInlines,
  textOfWord,
  type WordBlock,
  type WordComment,
  type WordDocument,
  type WordField,
  type WordParagraph,
} from "./model.ts";
import { isOn, numberIn, Numbering, propertiesOf, Styles } from "./styles.ts";
import { readTable } from "./tables.ts";

/** Throws an `ImportError`. `report` gets what even the model has no place for. */
export function readWord(bytes: Uint8Array, report: Report): WordDocument {
  const root = Part.root(bytes);
  const main = root.related("officeDocument");
  const document = main?.tree;
  if (!main || !childOf(document, "body")) throw new ImportError("It is not a Word document.");
  const shared = new Shared(main, report);
  const blocks = childrenOf(document, "body").flatMap((body) => new Story(main, shared).blocksIn(body, {}));
  const sections = elementsNamed(document, "sectPr");
  function margins(reference: string): Margin[] {
    const types = new Map(
      sections
        .flatMap((each) => childrenOf(each, reference))
        .map((each) => [main!.targetOf(each), valueOf(each, "type")]),
    );
    return [...types].flatMap(([part, type = "default"]) =>
      part instanceof Part ? { type, blocks: new Story(part, shared).blocksIn(part.tree, {}) } : [],
    );
  }
  const properties = root.related("core-properties")?.tree;
  const property = (name: string): string | undefined =>
    treeText(childOf(properties, name)).trim() || undefined;
  return {
    title: property("title"),
    language: property("language") ?? shared.styles.language,
    body: blocks,
    headers: margins("headerReference"),
    footers: margins("footerReference"),
    sections,
    comments: [...shared.comments.values()],
  };
}

/** What the body, the notes, the comments and the headers of one document all use. */
class Shared {
  readonly styles: Styles;
  readonly numbering: Numbering;
  readonly comments = new Map<string, WordComment>();
  /** The ends of comments that have been met, such as `commentStart 3`. */
  readonly met = new Set<string>();
  private readonly changes = new Map<string, Change>();
  private readonly notes = new Map<string, Map<string | undefined, TreeElement>>();
  private readonly usedNotes = new Set<TreeElement>();

  constructor(
    private readonly main: Part,
    readonly report: Report,
  ) {
    this.styles = new Styles(main.related("styles")?.tree);
    this.numbering = new Numbering(main.related("numbering")?.tree);
    this.readComments();
  }

  /** Word writes the author's own clock time, as if it were that of Greenwich. */
  changeOf(element: TreeElement): Change {
    const [author, date] = [valueOf(element, "author") ?? "", valueOf(element, "date") ?? ""];
    const [, time, zone = "Z"] =
      /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.\d+)?([-+]\d\d:\d\d)?/.exec(date) ?? [];
    const timestamp = time && time.replace(/[-:]/g, "") + zone.replace("Z", "+0000").replace(":", "");
    return cached(this.changes, `${date} ${author}`, () => ({ author, timestamp }));
  }

  /** `kind` is `footnote` or `endnote`. */
  note(kind: string, id: string | undefined, around: Tracked): WordBlock[] {
    const part = this.main.related(`${kind}s`);
    const all = cached(
      this.notes,
      kind,
      () => new Map(childrenOf(part?.tree).map((each) => [valueOf(each, "id"), each])),
    );
    const note = all.get(id);
    if (!note) return [];
    if (this.usedNotes.has(note))
      this.main.repeat(100 * (treeText(note).length + elementsNamed(note, "r").length));
    this.usedNotes.add(note);
    return new Story(part!, this, true).blocksIn(note, around);
  }

  /** Replies and "done" are in a part of their own, which knows a comment by its last paragraph. */
  private readComments(): void {
    const part = this.main.related("comments");
    const written = childrenOf(part?.tree, "comment");
    const paragraphOf = (comment: TreeElement): string | undefined =>
      valueOf(elementsNamed(comment, "p").at(-1), "paraId");
    const ids = new Map(written.map((each) => [paragraphOf(each), valueOf(each, "id")]));
    const extras = new Map(
      childrenOf(this.main.related("commentsExtended")?.tree).map((each) => [valueOf(each, "paraId"), each]),
    );
    const comments = written.map((each): WordComment => {
      const extra = extras.get(paragraphOf(each));
      const parent = valueOf(extra, "paraIdParent");
      return {
        ...this.changeOf(each),
        id: valueOf(each, "id") ?? "",
        text: textOfWord(new Story(part!, this, true).blocksIn(each, {})),
        parentId: parent && ids.get(parent),
        isDone: isTrue(valueOf(extra, "done")),
      };
    });
    for (const comment of comments) this.comments.set(comment.id, comment);
  }
}

const FORMAT_CHANGES = "tracked changes of formatting, which are now accepted";
const MOST_FIELDS = 20;
const SIGNS = new Map(Object.entries({ tab: "\t", ptab: "\t", noBreakHyphen: "\u2011" }));

const withoutDeleted = (element: TreeElement): TreeElement => ({
  ...element,
  children: element.children.flatMap((child) =>
    typeof child === "string" ? child : child.tag.localName === "del" ? [] : withoutDeleted(child),
  ),
});

/** One run of text from start to end: the body, a note, a header or a text box. Fields may span its paragraphs. */
class Story {
  private inlines: Inline[] = [];
  /** Outermost first. */
  private fields: { readonly field: WordField; hasResult: boolean }[] = [];
  /** Those of the paragraph that is being read. */
  private losses = new Set<string>();

  constructor(
    private readonly part: Part,
    private readonly shared: Shared,
    private readonly isAside = false,
  ) {}

  blocksIn(parent: TreeElement | undefined, around: Surroundings): WordBlock[] {
    return childrenOf(parent).flatMap((child): WordBlock | WordBlock[] => {
      const name = child.tag.localName;
      if (name === "p") return this.paragraph(child, around);
      if (name === "tbl") {
        const style = this.shared.styles.namedBy(childOf(childOf(child, "tblPr"), "tblStyle"));
        return readTable(child, style, (cell, row) =>
          this.blocksIn(cell, { ...around, ...this.changesIn(childOf(row, "trPr")) }),
        );
      }
      if (name === "AlternateContent") return this.blocksIn(alternativeIn(child), around);
      if (name === "altChunk")
        this.shared.report.add(
          "files that Word is to merge in. Save the document in Word, and import it again",
        );
      if (name.endsWith("Pr")) return [];
      if (!/^(r|oMath(Para)?|bookmarkStart|commentRange.*)$/.test(name))
        return this.blocksIn(child, this.within(child, around));
      // A mark between paragraphs goes with the next one.
      if (/^(r|oMath)/.test(name)) return this.paragraph({ ...child, children: [child] }, around);
      this.read(child, around);
      return [];
    });
  }

  private changesIn(properties: TreeElement | undefined): Tracked {
    return childrenOf(properties).reduce<Tracked>((changes, each) => this.within(each, changes), {});
  }

  /** A move is a deletion and an insertion. */
  private within(element: TreeElement, around: Surroundings): Surroundings {
    const name = element.tag.localName;
    if (name === "ins" || name === "moveTo") return { ...around, inserted: this.shared.changeOf(element) };
    if (name === "del" || name === "moveFrom") return { ...around, deleted: this.shared.changeOf(element) };
    if (name !== "hyperlink") return around;
    const [target, anchor] = [this.part.targetOf(element), valueOf(element, "anchor")];
    return { ...around, link: (typeof target === "string" ? target : "") + (anchor ? `#${anchor}` : "") };
  }

  private paragraph(element: TreeElement, around: Surroundings): WordParagraph {
    const { styles, numbering, report } = this.shared;
    const own = childOf(element, "pPr");
    const style = styles.namedBy(childOf(own, "pStyle"));
    const properties = propertiesOf(own, style, "pPr");
    const { place, indent } = numbering.next(own, style);
    const indents = [childOf(own, "ind"), indent, properties("ind")].map(
      (each) => numberIn(each, "left") ?? numberIn(each, "start"),
    );
    for (const child of childrenOf(element)) this.read(child, around);
    if (childOf(own, "pPrChange")) this.losses.add(FORMAT_CHANGES);
    const inlines = this.inlines.splice(0);
    for (const what of this.losses) report.add(what, excerptOf(textOfInlines(inlines)));
    this.losses.clear();
    const mark = this.changesIn(childOf(own, "rPr"));
    return {
      kind: "paragraph",
      style,
      properties,
      indent: indents.find((each) => each !== undefined) ?? 0,
      place,
      inlines,
      mark,
    };
  }

  private add(content: InlineContent, around: Surroundings): void {
    // The result of a field that stands in another's instruction is part of that instruction.
    const asking = this.fields.slice(0, -1).findLast(({ hasResult }) => !hasResult);
    if (asking && content.kind === "text") asking.field.instruction += content.text;
    else this.inlines.push({ ...around, fields: this.fields.map(({ field }) => field), ...content });
  }

  private read(element: TreeElement | undefined, around: Surroundings): void {
    if (!element) return;
    const name = element.tag.localName;
    const add = (content: InlineContent): void => this.add(content, around);
    const addText = (text: string, font: string | undefined): void =>
      add({ kind: "text", text: shownIn(symbolFontOf(font ?? ""), text) });
    const readAll = (parent: TreeElement | undefined, inner = around): void =>
      childrenOf(parent).forEach((child) => this.read(child, inner));
    if (SIGNS.has(name)) return addText(SIGNS.get(name)!, undefined);
    switch (name) {
      case "r": {
        const own = childOf(element, "rPr");
        const style = this.shared.styles.namedBy(childOf(own, "rStyle"));
        if (childOf(own, "rPrChange")) this.losses.add(FORMAT_CHANGES);
        return readAll(element, { ...around, style, properties: propertiesOf(own, style, "rPr") });
      }
      case "t":
      case "delText":
        return addText(treeText(element), valueOf(around.properties?.("rFonts"), "ascii"));
      case "sym":
        return addText(
          String.fromCharCode(parseInt(valueOf(element, "char") ?? "", 16) || 0xfffd),
          valueOf(element, "font"),
        );
      case "br":
      case "cr":
        return add({ kind: "break", isPage: valueOf(element, "type") === "page" });
      case "ruby":
        readAll(childOf(element, "rubyBase"));
        return addText(`(${elementsNamed(childOf(element, "rt"), "t").map(treeText).join("")})`, undefined);
      case "bookmarkStart":
        return add({ kind: "bookmark", name: valueOf(element, "name") ?? "" });
      case "commentRangeStart":
        return this.commentEnds(element, ["commentStart"]);
      case "commentRangeEnd":
      case "commentReference":
        return this.commentEnds(element, ["commentStart", "commentEnd"]);
      case "footnoteReference":
      case "endnoteReference": {
        if (this.isAside) return void this.losses.add("notes on notes and comments");
        const { inserted, deleted } = around;
        return add({
          kind: "note",
          blocks: this.shared.note(name.replace("Reference", ""), valueOf(element, "id"), {
            inserted,
            deleted,
          }),
        });
      }
      case "oMath":
        return this.equation(element, false, around);
      case "oMathPara":
        for (const equation of elementsNamed(element, "oMath")) {
          add({ kind: "break", isPage: false });
          this.equation(equation, true, around);
        }
        return add({ kind: "break", isPage: false });
      case "drawing":
      case "pict":
      case "object": {
        const { inserted, deleted } = around;
        return contentOfDrawing(element, {
          part: this.part,
          blocksIn: (box) =>
            new Story(this.part, this.shared, this.isAside).blocksIn(box, { inserted, deleted }),
          lose: (what) => void this.losses.add(what),
        }).forEach(add);
      }
      case "AlternateContent":
        return readAll(alternativeIn(element));
      case "fldChar":
        return this.fieldMark(element, around);
      case "instrText":
      case "delInstrText":
        if (this.fields.length > 0) this.fields.at(-1)!.field.instruction += treeText(element);
        return;
      case "fldSimple":
        this.startField({ instruction: valueOf(element, "instr") ?? "" }, true, around);
        readAll(element);
        return void this.fields.pop();
      default:
        if (!name.endsWith("Pr")) readAll(element, this.within(element, around));
    }
  }

  private equation(element: TreeElement, isBlock: boolean, around: Surroundings): void {
    const texts = (parent: TreeElement): string => elementsNamed(parent, "t").map(treeText).join("");
    const changes = ["ins", "del"].flatMap((name) => elementsNamed(element, name).filter(texts));
    // Word tracks the parts of an equation. Only a change of the whole can be kept.
    const isWhole =
      new Set(changes.map(({ tag }) => tag.localName)).size === 1 &&
      changes.map(texts).join("") === texts(element);
    if (changes.length > 0 && !isWhole)
      this.losses.add("tracked changes within an equation, which are now accepted");
    const xml = mathmlOf(isWhole ? element : withoutDeleted(element), isBlock);
    const content = { kind: "formula", xml, text: texts(element), isBlock } as const;
    this.add(content, isWhole ? this.within(changes[0]!, around) : around);
  }

  /** A comment may have only its reference, and no range. */
  private commentEnds(element: TreeElement, kinds: readonly ("commentStart" | "commentEnd")[]): void {
    const { comments, met } = this.shared;
    const comment = comments.get(valueOf(element, "id") ?? "");
    for (const kind of kinds)
      if (comment && met.size < met.add(`${kind} ${comment.id}`).size) this.add({ kind, comment }, {});
  }

  private startField(field: WordField, hasResult: boolean, around: Surroundings): void {
    this.add({ kind: "field", field }, around);
    // Fields that are never ended would add up.
    this.fields = [...this.fields.slice(-MOST_FIELDS), { field, hasResult }];
  }

  private fieldMark(mark: TreeElement, around: Surroundings): void {
    const type = valueOf(mark, "fldCharType");
    if (type === "end") return void this.fields.pop();
    if (type === "separate") return void (this.fields.length > 0 && (this.fields.at(-1)!.hasResult = true));
    const form = childOf(mark, "ffData");
    const [name, helpText, statusText] = ["name", "helpText", "statusText"].map((each) =>
      valueOf(childOf(form, each)),
    );
    const input = childOf(form, "textInput");
    const kind = valueOf(childOf(input, "type")) ?? "regular";
    const format =
      kind === "regular"
        ? undefined
        : valueOf(childOf(input, "format")) || (kind === "date" ? "MEDIUM" : undefined);
    const choices = childrenOf(childOf(form, "ddList"), "listEntry").map((entry) => valueOf(entry) ?? "");
    this.startField({ instruction: "", name, helpText, statusText, format, choices }, false, around);
    // A box and a list keep what they show with their settings.
    const [box, list] = [childOf(form, "checkBox"), childOf(form, "ddList")];
    const chosen = valueOf(childrenOf(list, "listEntry")[numberIn(childOf(list, "result")) ?? 0]);
    const shown = box ? (isOn(childOf(box, "checked") ?? childOf(box, "default")) ? "☒" : "☐") : chosen;
    if (shown) this.add({ kind: "text", text: shown }, around);
  }
}
