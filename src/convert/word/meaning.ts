/**
 * Gives a Word document its structure. Word has only paragraphs in a row, so each is first made a piece by its style,
 * and joins the piece before it if the two are lines of one listing, quotation, note or list of terms. Captions then
 * find their tables and pictures, and paste's `Flow` nests the lists.
 */
import { cached } from "../../base/index.ts";
import {
  type Block,
  type Image,
  isPicture,
  isUnseen,
  NOTE_TYPES,
  type Numbering,
  paragraphOf,
  type Run,
} from "../../features/paste/index.ts";
import {
  Flow,
  type FlowItem,
  isAll,
  isMonospace,
  tidied,
  withoutOverall,
} from "../../features/reading/index.ts";
import { mapSheet, sheetOf } from "../../features/tables/index.ts";
import { excerptOf, type Report } from "../errors.ts";
import type { Content, Picture } from "../import/content.ts";
import { Part, valueOf } from "../office/package.ts";
import { citesNumber, withoutContents, withoutLabel } from "./generated.ts";
import { addressOf, commentId, isInField, type LineContext, linesOf } from "./lines.ts";
import {
  type ListPlace,
  paragraphsIn,
  textOfInlines,
  textOfWord,
  type WordBlock,
  type WordDocument,
  type WordParagraph,
  type WordStyle,
  type WordTable,
} from "./model.ts";
import { type Settled, withMarksSettled } from "./paragraph-marks.ts";
import { MEANINGS, type StyleKind, type StyleMap, stylesIn, targetOf } from "./style-map.ts";
import { numberIn, propertiesOf } from "./styles.ts";

/** What one paragraph or table comes to, or several that belong together. */
interface Piece {
  readonly meaning: string;
  blocks: Block[];
  readonly bookmarks: string[];
  readonly indent: number;
  readonly place?: ListPlace;
  /** For a caption: itself without the label and number that Word made, and that label. */
  readonly caption?: { readonly runs: readonly Run[]; readonly label: string };
}

const NUMBERINGS = new Map<string, Numbering>(
  Object.entries({ lowerLetter: "a", upperLetter: "A", lowerRoman: "i", upperRoman: "I" } as const),
);
/** Text that starts this much before an item's, in twentieths of a point, still lines up with it. */
const SLACK = 60;
const BODY_LEVEL = 9;

const isSeen = (run: Run): boolean => !isUnseen(run) && (!!run.inset || /[^\s\u200b]/.test(run.text));
const isTracked = (block: Block): boolean =>
  "runs" in block && block.runs.some(({ inserted, deleted }) => inserted ?? deleted);
const SPACE: Run = { text: " ", styles: [] };

export function contentOfWord(document: WordDocument, map: StyleMap, report: Report): Content {
  const { title, language, headers, footers, comments } = document;
  const reader = new Meanings(document, map, report);
  const blocks = reader.blocksOf(withoutContents(document.body, report));
  for (const text of [...headers, ...footers].map(({ blocks }) => textOfWord(blocks)).filter(Boolean))
    report.add("the headers and footers of pages", excerptOf(text));
  for (const { name, target, kind } of stylesIn(document, map))
    if (!target && !reader.guessed.has(name))
      report.add(`the meaning of ${kind} styles that the style map does not name`, `“${name}”`);
  const { pictures, aliases } = reader;
  return {
    title,
    language,
    blocks,
    pictures,
    aliases,
    comments: new Map(comments.map(({ id, text }) => [commentId(id), text])),
  };
}

class Meanings {
  readonly pictures = new Map<Image, Picture | undefined>();
  /** From a bookmark to the id of its block. */
  readonly aliases = new Map<string, string>();
  /** The styles whose meaning was told from their outline level or their font. */
  readonly guessed = new Set<string | undefined>();
  private readonly linked = new Set<string>();
  /** The bookmarks of the captions that Word numbers. */
  private readonly captions = new Set<string>();
  private readonly targets = new Map<WordStyle | undefined, string | undefined>();
  private readonly files = new Map<Part, Picture | undefined>();
  private readonly ids = new Set<string>();

  constructor(
    { body }: WordDocument,
    private readonly map: StyleMap,
    private readonly report: Report,
  ) {
    for (const { inlines } of paragraphsIn(body)) {
      for (const address of inlines.map(addressOf))
        if (address?.startsWith("#")) this.linked.add(address.slice(1).toLowerCase());
      if (inlines.some((inline) => isInField(inline, "SEQ")))
        for (const inline of inlines)
          if (inline.kind === "bookmark") this.captions.add(inline.name.toLowerCase());
    }
  }

  blocksOf(blocks: readonly WordBlock[]): Block[] {
    const flow = new Flow();
    /** For each level of the list that came last, where its text starts. */
    let indents: number[] = [];
    for (const { blocks: own, bookmarks, indent, place } of this.withCaptionsPlaced(this.piecesOf(blocks))) {
      const id = this.idFor(bookmarks);
      if (place && place.format !== "none") {
        indents = Object.assign(indents.slice(0, place.level), { [place.level - 1]: indent });
        flow.item({
          level: place.level,
          list: place.list,
          kind: kindOf(place),
          item: { blocks: own, id },
          isParagraph: true,
        });
      } else {
        const level =
          place?.level ?? indents.findLastIndex((start) => start > 0 && indent >= start - SLACK) + 1;
        flow.indented(level, () =>
          flow.add(
            own.map((block, index) => (index === 0 && id ? { ...block, id } : block)),
            {},
          ),
        );
      }
    }
    return flow.finish();
  }

  private targetOf(style: WordStyle | undefined, kind: StyleKind): string | undefined {
    if (!this.targets.has(style)) this.targets.set(style, targetOf(style, kind, this.map));
    return this.targets.get(style);
  }

  private idFor(bookmarks: readonly string[]): string | undefined {
    const names = bookmarks.filter(
      (name) => this.linked.has(name.toLowerCase()) && !this.aliases.has(name.toLowerCase()),
    );
    if (names.length === 0) return undefined;
    let id = names[0]!.replace(/[^A-Za-z\d_-]/g, "_").replace(/^(?![A-Za-z_])/, "_");
    while (this.ids.has(id)) id += `-${this.ids.size}`;
    this.ids.add(id);
    for (const name of names) this.aliases.set(name.toLowerCase(), id);
    return id;
  }

  private contextOf(paragraph: WordParagraph): LineContext {
    let excerpt: string | undefined;
    const lose = (what: string): void =>
      this.report.add(what, (excerpt ??= excerptOf(textOfInlines(paragraph.inlines))));
    return {
      lose,
      targetOf: ({ style }) => this.targetOf(style, "character"),
      blocksOf: (note) => this.blocksOf(note),
      imageOf: ({ source, alt, width }) => {
        const image = {
          src: source instanceof Part ? source.name : source.replaceAll("\\", "/"),
          alt,
          width,
        };
        const file = source instanceof Part ? cached(this.files, source, () => fileOf(source)) : undefined;
        if (source instanceof Part && !file) return void lose("pictures that the file itself lacks");
        this.pictures.set(image, file);
        return image;
      },
    };
  }

  private meaningOf(paragraph: WordParagraph, runs: readonly Run[]): string {
    const { style, properties, place } = paragraph;
    const target = this.targetOf(style, "paragraph");
    const level = numberIn(properties("outlineLvl")) ?? BODY_LEVEL;
    const seen = runs.filter(isSeen);
    const holdsPicture = seen.some(({ inset }) => inset?.kind === "image" || inset?.kind === "formula");
    if (target && target !== "paragraph") return target === "code" && holdsPicture ? "paragraph" : target;
    const font = valueOf(propertiesOf(undefined, style, "rPr")("rFonts"), "ascii") ?? "";
    const isCode =
      !target && !holdsPicture && (isMonospace(font) || (!place && seen.length > 0 && isAll(seen, "code")));
    if (level >= BODY_LEVEL && !isCode) return "paragraph";
    this.guessed.add(style?.names[0]);
    return level < BODY_LEVEL ? `heading ${level + 1}` : "code";
  }

  private piecesOf(blocks: readonly WordBlock[]): Piece[] {
    const pieces: Piece[] = [];
    /** What paragraphs with nothing to see had. It goes with the next that has. */
    const [carried, bookmarks] = [[] as Run[], [] as string[]];
    let blankLines = 0;
    const add = (block: Settled): void => {
      if (block.kind === "table")
        return void pieces.push({
          meaning: "table",
          blocks: this.table(block),
          bookmarks: bookmarks.splice(0),
          indent: 0,
        });
      const context = this.contextOf(block);
      if (this.targetOf(block.style, "paragraph") === "omit") return context.lose("what the style map omits");
      const lines = linesOf(block, context);
      for (const inline of block.inlines) if (inline.kind === "bookmark") bookmarks.push(inline.name);
      const seen = lines.flat().filter(isSeen);
      if (seen.length === 0) {
        carried.push(...lines.flat().filter(isUnseen));
        blankLines =
          this.meaningOf(block, []) === "code" || block.inlines.length > 0 ? blankLines + 1 : -Infinity;
      } else {
        const isDeleted = seen.every(({ deleted }) => deleted);
        lines[0]!.unshift(...carried.splice(0));
        const piece = this.piece(block, lines, isDeleted ? [] : bookmarks.splice(0), context);
        const last = pieces.at(-1);
        const whole = last && !piece.place && blankLines >= 0 ? together(last, piece, blankLines) : undefined;
        if (whole)
          Object.assign(last!, { blocks: [whole], bookmarks: [...last!.bookmarks, ...piece.bookmarks] });
        else pieces.push(piece);
        blankLines = 0;
      }
      for (const inline of block.inlines)
        if (inline.kind === "textBox") withMarksSettled(inline.blocks, this.report).forEach(add);
    };
    withMarksSettled(blocks, this.report).forEach(add);
    const last = pieces.at(-1)?.blocks;
    const end = last?.at(-1);
    if (end?.kind === "paragraph") last![last!.length - 1] = { ...end, runs: [...end.runs, ...carried] };
    else if (carried.length > 0)
      pieces.push({ meaning: "paragraph", blocks: [paragraphOf(carried)], bookmarks: [], indent: 0 });
    pieces.at(-1)?.bookmarks.push(...bookmarks);
    return pieces;
  }

  private piece(
    paragraph: Exclude<Settled, WordTable>,
    lines: readonly Run[][],
    bookmarks: string[],
    context: LineContext,
  ): Piece {
    const { indent, split } = paragraph;
    const meaning = this.meaningOf(paragraph, lines.flat());
    const level = meaning === "title" ? 0 : Number(/^heading (\d)$/.exec(meaning)?.[1] ?? NaN);
    const place = level >= 0 ? undefined : paragraph.place;
    if (place && /\p{L}{2}/u.test(place.pattern)) context.lose("the words in the markers of a list");
    if (level >= 0 && paragraph.place?.pattern.includes("%"))
      context.lose("the numbers of headings, which publishing makes anew");
    if (paragraph.inlines.some((inline) => citesNumber(inline, this.captions)))
      context.lose("the updating of numbers and pages in cross-references, which keep Word's as text");
    const piece = (blocks: Block[]): Piece => ({ meaning, blocks, bookmarks, indent, place });
    const oneLine = (all: readonly Run[][]): Run[] =>
      tidied(all.flatMap((line, index) => (index > 0 ? [SPACE, ...line] : line)));
    const title = (all = lines): readonly Run[] =>
      withoutOverall(withoutOverall(oneLine(all), "bold"), "italic");
    if (level >= 0) return piece([{ kind: "heading", level, runs: title() }]);
    if (meaning === "code") {
      const line = lines.flatMap((runs, index) => (index > 0 ? [breakBefore(runs), ...runs] : runs));
      return piece([
        listingOf(line.map((run) => ({ ...run, text: run.text.replaceAll("\u00a0", " "), styles: [] }))),
      ]);
    }
    if (meaning === "term")
      return piece([{ kind: "definitions", entries: [{ terms: [title()], content: [] }] }]);

    const element = MEANINGS.paragraph.includes(meaning) ? undefined : meaning;
    // The space at a split stays, for when the split is rejected.
    const end = (runs: readonly Run[]): Run[] =>
      /\s$/.test(runs.at(-1)?.text ?? "")
        ? [{ ...runs.at(-1)!, text: " ", styles: [], link: undefined }]
        : [];
    const paragraphs = lines
      .filter((runs) => runs.some((run) => isSeen(run) || run.inset))
      .map((runs, index, all): Block => {
        const isSplit = split && index === all.length - 1;
        return {
          kind: "paragraph",
          runs: [...tidied(runs), ...(isSplit && !runs.at(-1)!.inserted ? end(runs) : [])],
          element,
          split: isSplit ? split : undefined,
        };
      });
    const type = NOTE_TYPES.find((each) => each === meaning);
    if (type) return piece([{ kind: "note", type, blocks: paragraphs }]);
    if (meaning === "quote") return piece([{ kind: "quote", blocks: paragraphs }]);
    if (meaning !== "caption") return piece(paragraphs);
    const { label, inlines } = withoutLabel(paragraph.inlines);
    return {
      ...piece(paragraphs),
      caption: { label, runs: label ? title(linesOf({ ...paragraph, inlines }, context)) : title() },
    };
  }

  /** A caption belongs to the table or picture before it, unless that has one, and otherwise to the one after it. */
  private withCaptionsPlaced(pieces: readonly Piece[]): Piece[] {
    return pieces.filter(({ caption, bookmarks }, index) => {
      if (!caption) return true;
      const takes = (piece: Piece | undefined): boolean => {
        const [block, ...others] = piece?.caption ? [] : (piece?.blocks ?? []);
        if (!block || others.length > 0) return false;
        if (block.kind === "table") return block.caption.length === 0 && !/^fig/i.test(caption.label);
        return isPicture(block) && !isTracked(block) && !/^tab/i.test(caption.label);
      };
      const owner = [pieces[index - 1], pieces[index + 1]].find(takes);
      if (!owner) return true;
      const block = owner.blocks[0]!;
      owner.blocks = [
        block.kind === "table"
          ? { ...block, caption: caption.runs }
          : { kind: "figure", caption: caption.runs, blocks: [block] },
      ];
      owner.bookmarks.push(...bookmarks);
      if (caption.label)
        this.report.add("the numbers of captions, which publishing makes anew", excerptOf(caption.label));
      return false;
    });
  }

  /** A table of one cell only draws a box around its content. */
  private table({ rows, widths, headerRows }: WordTable): Block[] {
    const cells = rows.map((row) => row.map((cell) => ({ ...cell, content: this.blocksOf(cell.content) })));
    if (cells.flat().length <= 1) return cells.flat()[0]?.content ?? [];
    const isBold = (row: (typeof cells)[number] = []): boolean => {
      const blocks = row.flatMap(({ content }) => content);
      return blocks.length > 0 && blocks.every((block) => "runs" in block && isAll(block.runs, "bold"));
    };
    const sheet = sheetOf<readonly Block[]>(
      cells,
      headerRows || Number(isBold(cells[0]) && !isBold(cells[1])),
      [],
    );
    const plain = mapSheet(sheet, ({ row, content }) =>
      content.map((block) =>
        row < sheet.headerRows && "runs" in block
          ? { ...block, runs: withoutOverall(block.runs, "bold") }
          : block,
      ),
    );
    const total = widths.reduce((sum, width) => sum + width, 0);
    const hasWidths = widths.length === sheet.width && widths.every((width) => width > 0);
    const shares = hasWidths
      ? widths.map((width) => `${Math.max(Math.round((100 * width) / total), 1)}*`)
      : undefined;
    return [{ kind: "table", caption: [], sheet: { ...plain, widths: shares } }];
  }
}

function fileOf(part: Part): Picture | undefined {
  const { name, bytes } = part;
  return bytes && { name, bytes };
}

/** Word gives its second level letters and its third numerals, unless it is told otherwise. */
function kindOf({ format, level, number }: ListPlace): FlowItem["kind"] {
  if (format === "bullet") return { type: "bullets" };
  const numbering = NUMBERINGS.get(format);
  return {
    type: "numbers",
    start: number,
    numbering: numbering === [undefined, "a", "i"][(level - 1) % 3] ? undefined : numbering,
  };
}

/** The line end before a line that is all one tracked change is part of that change. */
function breakBefore(runs: readonly Run[]): Run {
  const shared = (change: "inserted" | "deleted"): Run["inserted"] =>
    runs.every((run) => run[change]) ? runs[0]?.[change] : undefined;
  return { text: "\n", styles: [], inserted: shared("inserted"), deleted: shared("deleted") };
}

const listingOf = (line: readonly Run[]): Block => ({
  kind: "code",
  line,
  text: line.map(({ text }) => text).join(""),
});

/** The one block that two pieces in a row make, if they belong together. */
function together(last: Piece, next: Piece, blankLines: number): Block | undefined {
  const [before, after] = [last.blocks[0], next.blocks[0]];
  if (before?.kind === "definitions") {
    const [entries, entry] = [before.entries, before.entries.at(-1)!];
    if (after?.kind === "definitions") return { ...before, entries: [...entries, ...after.entries] };
    if (next.meaning !== "definition") return undefined;
    return {
      ...before,
      entries: entries.with(-1, { ...entry, content: [...entry.content, ...next.blocks] }),
    };
  }
  if (last.meaning !== next.meaning || !before || !after) return undefined;
  if (before.kind === "code" && after.kind === "code")
    return listingOf([
      ...before.line!,
      { ...breakBefore(after.line!), text: "\n".repeat(blankLines + 1) },
      ...after.line!,
    ]);
  return "blocks" in before && "blocks" in after
    ? { ...before, blocks: [...before.blocks, ...after.blocks] }
    : undefined;
}
