/** Writes the neutral tree in a vocabulary. */
import { withAttribute } from "../../model/index.ts";
import { mapSheet, type Sheet } from "../tables/index.ts";
import { asXml, FIRST_TAG, LineWriter, type Within } from "./line-writer.ts";
import {
  type Block,
  isPicture,
  type Item,
  type List,
  type Marked,
  partsOf,
  type Run,
  splitAtHeading,
} from "./tree.ts";
import { type PasteVocabulary, sharedConditions } from "./vocabulary.ts";

/** A line is under the conditions that all its words are under. */
const marksOf = (block: Block): Marked =>
  "runs" in block ? { id: block.id, conditions: sharedConditions(block.runs) } : block;

const inside = ({ conditions }: Marked, within: Within): Within => ({
  ...within,
  conditions: Math.max(conditions?.length ?? 0, within.conditions ?? 0),
});

/** The runs of a paragraph that needs no element of its own. */
function bareLine(block: Block | undefined, within: Within): readonly Run[] | undefined {
  const isBare =
    block?.kind === "paragraph" &&
    !block.id &&
    !block.element &&
    sharedConditions(block.runs).length <= (within.conditions ?? 0);
  return isBare ? block.runs : undefined;
}

export class BlockWriter extends LineWriter {
  constructor(
    vocabulary: PasteVocabulary,
    private readonly table: (sheet: Sheet) => string,
    ids: ReadonlySet<string>,
    losses: Set<string>,
  ) {
    super(vocabulary, ids, losses);
  }

  /** Headings stand alone, and head nothing. */
  blocks(blocks: readonly Block[], within: Within = {}): string {
    return blocks.map((block) => this.block(block, within)).join("");
  }

  /** The blocks start with a heading. Each heading starts a section, inside that of the last higher one. */
  sections(blocks: readonly Block[], depth = 0): string {
    if (depth >= (this.vocabulary.sectionLevels ?? Infinity)) return this.blocks(blocks);
    const sections: { heading: Extract<Block, { kind: "heading" }>; inner: Block[] }[] = [];
    for (const block of blocks) {
      if (block.kind === "heading" && block.level <= (sections.at(-1)?.heading.level ?? Infinity))
        sections.push({ heading: block, inner: [] });
      else sections.at(-1)!.inner.push(block);
    }
    return sections
      .map(({ heading, inner }) => {
        const [own, headed] = splitAtHeading(inner);
        const marks = { id: heading.id, conditions: sharedConditions([heading, ...inner].map(marksOf)) };
        const within = inside(marks, {});
        const title = this.line(heading.runs, { ...within, title: true });
        // Subsections repeat the conditions, as they may be written after their section.
        const section = this.vocabulary.section(
          title,
          this.blocks(own, within),
          this.sections(headed, depth + 1),
          depth,
        );
        return this.marked(section, marks, {});
      })
      .join("");
  }

  /** Without their list. */
  items({ items }: List, within: Within = {}): string[] {
    return items.map((item) =>
      this.marked(this.vocabulary.item(this.content(item.blocks, inside(item, within))), item, within),
    );
  }

  /** Without their list. A list of the same type in an item gives its substeps. */
  steps({ items, type }: Pick<List, "items" | "type">, level: number, outer: Within = {}): string {
    const steps = this.vocabulary.steps!;
    const step = (item: Item): string => {
      const within = inside(item, outer);
      const [first, ...others] = item.blocks;
      const line = first?.kind === "paragraph" && !isPicture(first) && !first.id ? first.runs : undefined;
      const blocks = line ? others : item.blocks;
      const isSubsteps = (block: Block): block is List =>
        block.kind === "list" && block.type !== "bullets" && (block.type === type || block.type === "steps");
      const substeps = level + 1 < steps.levels ? blocks.find(isSubsteps) : undefined;
      const at = substeps ? blocks.indexOf(substeps) : blocks.length;
      const parts = {
        line: this.line(line ?? [], within),
        before: this.blocks(blocks.slice(0, at), within),
        substeps: substeps ? this.stepList(substeps, level + 1, within) : "",
        after: this.blocks(blocks.slice(at + 1), within),
      };
      return this.marked(steps.step(parts, level), item, outer);
    };
    return items.map(step).join("");
  }

  stepList(list: List, level = 0, within: Within = {}): string {
    if ((list.start ?? 1) !== 1) this.without(`the start of a list at ${list.start}`);
    return this.marked(
      this.vocabulary.steps!.list(this.steps(list, level, inside(list, within)), level),
      list,
      within,
    );
  }

  cells(sheet: Sheet<readonly Block[]>, within: Within = {}): Sheet {
    return mapSheet(sheet, ({ content }) => this.content(content, { ...within, cell: true }, true));
  }

  protected footnoteContent(blocks: readonly Block[], within: Within): string {
    if (!this.vocabulary.hasInlineFootnotes) return this.content(blocks, within);
    const linesOf = (block: Block): string[] => {
      if (block.kind === "code") return [this.vocabulary.style("code", asXml(block.text))];
      return "runs" in block ? [this.line(block.runs, within)] : partsOf(block).flatMap(linesOf);
    };
    return blocks.flatMap(linesOf).join(" ");
  }

  protected content(
    blocks: readonly Block[],
    within: Within,
    mayBeBare = this.vocabulary.allowsBareText,
  ): string {
    const [first, ...rest] = blocks;
    const startsBare =
      rest.length === 0 || (this.vocabulary.allowsBareText && rest.every(({ kind }) => kind === "list"));
    const line = mayBeBare && startsBare ? bareLine(first, within) : undefined;
    if (line) return this.line(line, within) + this.blocks(rest, within);
    return this.blocks(blocks, within) || (mayBeBare ? "" : this.vocabulary.paragraph(""));
  }

  protected block(block: Block, within: Within): string {
    const unfit = this.unfitName(block, within);
    if (unfit === undefined)
      return this.marked(this.element(block, inside(marksOf(block), within)), marksOf(block), within);
    if (unfit) this.without(unfit);
    const [first, ...rest] = partsOf(block);
    return first ? this.blocks([{ ...first, id: first.id ?? block.id }, ...rest], within) : "";
  }

  /** For a block that cannot stand here, and gives way to its parts: what is lost by that, if anything. */
  private unfitName(block: Block, { cell, quote, note }: Within): string | undefined {
    if (block.kind === "table" && cell) return "the grid of a table in a cell or a footnote";
    if (block.kind === "note" && note) return `the box of a ${block.type} in a note`;
    return (block.kind === "quote" && (cell || quote)) || (block.kind === "figure" && cell) ? "" : undefined;
  }

  protected element(block: Block, within: Within): string {
    const { vocabulary } = this;
    const title = (runs: readonly Run[]): string => this.line(runs, { ...within, title: true });
    switch (block.kind) {
      case "paragraph":
        return this.paragraph(block.runs, within);
      case "heading":
        if (!within.cell) return vocabulary.heading(block.level, this.line(block.runs, within));
        return vocabulary.paragraph(vocabulary.style("bold", this.line(block.runs, within)));
      case "code":
        return vocabulary.code(asXml(block.text));
      case "quote":
        return vocabulary.quote(this.content(block.blocks, { ...within, quote: true }));
      case "note":
        return vocabulary.note(block.type, this.content(block.blocks, { ...within, note: true }));
      case "figure":
        return vocabulary.figure(
          title(block.caption),
          block.blocks.map((each) => this.block(each, within)),
        );
      case "list":
        return this.numbered(this.list(block, within), block);
      case "definitions":
        return vocabulary.definitions(
          block.entries.map(({ terms, content }) => ({
            terms: terms.map(title),
            content: this.content(content, within),
          })),
        );
      case "table":
        return this.table({ ...this.cells(block.sheet, within), title: title(block.caption) || undefined });
    }
  }

  private paragraph(runs: readonly Run[], within: Within): string {
    const [{ inset, link } = {} as Partial<Run>, ...others] = runs;
    const isAlone = others.length === 0 && !link;
    if (isAlone && inset?.kind === "image") return this.image(inset, true);
    const formula =
      isAlone && inset?.kind === "formula" && inset.isBlock && !within.cell && this.formula(inset, true);
    if (formula) return formula;
    const line = this.line(runs, within);
    return line && this.vocabulary.paragraph(line);
  }

  private numbered(xml: string, { numbering }: List): string {
    if (!numbering) return xml;
    const attribute = this.vocabulary.numbered?.(numbering);
    if (!attribute) return this.without("the letters or numerals of a list", xml);
    return xml.replace(FIRST_TAG, (tag) => withAttribute(tag, ...attribute));
  }

  private list(list: List, within: Within): string {
    const { vocabulary } = this;
    const { type, start = 1 } = list;
    if (type === "steps" && vocabulary.steps?.haveOwnPlace === false && !within.cell)
      return this.stepList({ ...list, id: undefined }, 0, within);
    const items = this.items(list, within);
    if (start !== 1 && vocabulary.listFrom) return vocabulary.listFrom(start, items);
    if (start !== 1) this.without(`the start of a list at ${start}`);
    return vocabulary.list(type !== "bullets", items);
  }
}
