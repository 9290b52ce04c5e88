/** Writes the neutral tree in a vocabulary. */
import type { Cursor } from "../../model/index.ts";
import { escapeText, withoutIllegalCharacters } from "../../xml/index.ts";
import { mapSheet, type Sheet } from "../tables/index.ts";
import { type Block, type PasteVocabulary, type Run, TEXT_STYLES, type TextStyle } from "./tree.ts";

/** What some blocks are inside. Vocabularies have no tables in cells, and no quotations in cells or quotations. */
interface Within {
  readonly cell?: boolean;
  readonly quote?: boolean;
}

export const asXml = (text: string): string => escapeText(withoutIllegalCharacters(text));

export class BlockWriter {
  constructor(
    private readonly vocabulary: PasteVocabulary,
    private readonly table: (sheet: Sheet) => string,
  ) {}

  /** Not every vocabulary has footnotes in titles, so there they become remarks in brackets. */
  line(runs: readonly Run[], isTitle = false): string {
    const spelt = (run: Run): Run => (run.footnote ? { text: textOfRuns([run]), styles: [] } : run);
    return stretches(isTitle ? runs.map(spelt) : runs, ({ href }) => href)
      .map(([href, same]) => {
        const content = this.styled(same, TEXT_STYLES);
        return href ? this.vocabulary.link(withoutIllegalCharacters(href), content, isTitle) : content;
      })
      .join("");
  }

  /** Headings stand alone, and head nothing. */
  blocks(blocks: readonly Block[], within: Within = {}): string {
    return blocks.map((block) => this.block(block, within)).join("");
  }

  /** The blocks start with a heading. Each heading starts a section, inside that of the last higher one. */
  sections(blocks: readonly Block[], depth = 0): string {
    const sections: { level: number; title: string; blocks: Block[] }[] = [];
    for (const block of blocks) {
      if (block.kind === "heading" && block.level <= (sections.at(-1)?.level ?? Infinity))
        sections.push({ level: block.level, title: this.line(block.runs, true), blocks: [] });
      else sections.at(-1)!.blocks.push(block);
    }
    return sections
      .map(({ title, blocks: inner }) => {
        const [own, headed] = splitAtHeading(inner);
        return this.vocabulary.section(title, this.blocks(own), this.sections(headed, depth + 1), depth);
      })
      .join("");
  }

  /** As items of a list in the document, such as steps; undefined if the vocabulary has no such items. */
  itemsFor(list: Cursor, items: readonly (readonly Block[])[]): string | undefined {
    const written = items.map((blocks) => {
      const [first, ...rest] = blocks;
      const [line, others] = first?.kind === "paragraph" ? [this.line(first.runs), rest] : ["", blocks];
      return this.vocabulary.item?.(list, line, this.blocks(others));
    });
    return written.includes(undefined) ? undefined : written.join("");
  }

  cells(sheet: Sheet<readonly Block[]>): Sheet {
    return mapSheet(sheet, ({ content }) => this.content(content, { cell: true }, true));
  }

  private content(
    blocks: readonly Block[],
    within: Within,
    mayBeBare = this.vocabulary.allowsBareText,
  ): string {
    const [first, ...rest] = blocks;
    if (!first) return mayBeBare ? "" : this.vocabulary.paragraph("");
    const startsBare =
      rest.length === 0 || (this.vocabulary.allowsBareText && rest.every(({ kind }) => kind === "list"));
    if (mayBeBare && startsBare && first.kind === "paragraph")
      return this.line(first.runs) + this.blocks(rest, within);
    return this.blocks(blocks, within);
  }

  private block(block: Block, within: Within): string {
    const { vocabulary } = this;
    switch (block.kind) {
      case "paragraph": {
        const [only, ...others] = block.runs;
        if (only?.image && !only.href && others.length === 0) return this.image(only, true);
        return vocabulary.paragraph(this.line(block.runs));
      }
      case "heading":
        if (!within.cell) return vocabulary.heading(block.level, this.line(block.runs));
        return vocabulary.paragraph(vocabulary.style("bold", this.line(block.runs)));
      case "code":
        return vocabulary.code(asXml(block.text));
      case "quote":
        if (within.cell || within.quote) return this.blocks(block.blocks, within);
        return vocabulary.quote(this.content(block.blocks, { quote: true }));
      case "list":
        return vocabulary.list(
          block.isOrdered,
          block.items.map((item) => this.content(item, within)),
        );
      case "definitions":
        return vocabulary.definitions(
          block.entries.map(({ terms, content }) => ({
            terms: terms.map((term) => this.line(term, true)),
            content: this.content(content, within),
          })),
        );
      case "table": {
        const { caption, sheet } = block;
        const title = caption.length > 0 ? this.line(caption, true) : undefined;
        if (!within.cell) return this.table({ ...this.cells(sheet), title });
        const inner = sheet.rows.flat().flatMap(({ content }) => content);
        return (title ? vocabulary.paragraph(title) : "") + this.blocks(inner, within);
      }
    }
  }

  private styled(runs: readonly Run[], [style, ...inner]: readonly TextStyle[]): string {
    if (!style) return runs.map((run) => this.leaf(run)).join("");
    return stretches(runs, ({ styles }) => styles.includes(style))
      .map(([isOn, same]) =>
        isOn ? this.vocabulary.style(style, this.styled(same, inner)) : this.styled(same, inner),
      )
      .join("");
  }

  private leaf(run: Run): string {
    if (run.footnote) return this.vocabulary.footnote(this.content(run.footnote, { cell: true }));
    return run.image ? this.image(run, false) : asXml(run.text);
  }

  private image({ image }: Run, isBlock: boolean): string {
    const [src, alt] = [image!.src, image!.alt].map(withoutIllegalCharacters) as [string, string];
    return this.vocabulary.image({ src, alt }, isBlock);
  }
}

/** The blocks before the first heading, and the rest. */
export function splitAtHeading(blocks: readonly Block[]): [readonly Block[], readonly Block[]] {
  const first = blocks.findIndex(({ kind }) => kind === "heading");
  return first < 0 ? [blocks, []] : [blocks.slice(0, first), blocks.slice(first)];
}

/** Neighbouring runs that have the same key. */
function stretches<Key>(runs: readonly Run[], keyOf: (run: Run) => Key): [Key, Run[]][] {
  const found: [Key, Run[]][] = [];
  for (const run of runs) {
    const [key, last] = [keyOf(run), found.at(-1)];
    if (last && last[0] === key) last[1].push(run);
    else found.push([key, [run]]);
  }
  return found;
}

const textOfRuns = (runs: readonly Run[]): string =>
  runs
    .map(({ text, image, footnote }) =>
      footnote ? ` (${textOfBlocks(footnote)})` : image ? image.alt || image.src : text,
    )
    .join("");

/** A line for each block, and tabs between cells. An image is its description, or else its address. */
export function textOfBlocks(blocks: readonly Block[]): string {
  const linesOf = (block: Block): string[] => {
    if ("runs" in block) return [textOfRuns(block.runs)];
    if (block.kind === "code") return [block.text];
    if (block.kind === "quote") return block.blocks.flatMap(linesOf);
    if (block.kind === "list") return block.items.flat().flatMap(linesOf);
    if (block.kind === "definitions")
      return block.entries.flatMap(({ terms, content }) => [
        ...terms.map(textOfRuns),
        ...content.flatMap(linesOf),
      ]);
    const rows = block.sheet.rows.map((cells) =>
      cells.map(({ content }) => content.flatMap(linesOf).join(" ")).join("\t"),
    );
    return block.caption.length > 0 ? [textOfRuns(block.caption), ...rows] : rows;
  };
  return blocks.flatMap(linesOf).join("\n");
}
