/** Collects the blocks of one container. Word processors give lists and code a line at a time; here they are put together. */
import { type Format, runOf, tidied } from "./format.ts";
import type { Block, Image, Run } from "./tree.ts";

export interface Item {
  readonly level: number;
  readonly isOrdered: boolean;
  /** The same for the items of one list. */
  readonly list: unknown;
  readonly blocks: Block[];
}

type List = Extract<Block, { kind: "list" }>;

export class Flow {
  private readonly blocks: Block[] = [];
  private runs: Run[] = [];
  private isMonospace = true;
  /** Lines in a typewriter font. Two or more are a listing. */
  private codeLines: Run[][] = [];
  private openLists: { item: Item; list: List }[] = [];

  text(text: string, format: Format): void {
    if (text.trim()) this.isMonospace &&= format.isMonospace === true && !format.code;
    this.runs.push(runOf(text, format));
  }

  image(image: Image, format: Format): void {
    this.isMonospace = false;
    this.runs.push(runOf("", format, image));
  }

  footnote(blocks: readonly Block[]): void {
    this.isMonospace = false;
    this.runs.push({ text: "", styles: [], footnote: blocks });
  }

  endLine(): void {
    const { runs, isMonospace } = this;
    [this.runs, this.isMonospace] = [[], true];
    const tidy = tidied(runs);
    if (tidy.length === 0) {
      const isBlankLine = runs.some(({ text }) => text.includes("\u00a0"));
      if (isBlankLine && this.codeLines.length > 0) this.codeLines.push([]);
    } else if (isMonospace) {
      this.openLists = [];
      this.codeLines.push(runs);
    } else {
      this.add({ kind: "paragraph", runs: tidy });
    }
  }

  add(block: Block): void {
    this.settle();
    this.openLists = [];
    this.blocks.push(block);
  }

  item(item: Item): void {
    this.settle();
    const open = this.openLists;
    // A list that starts deeper than it goes on is still one list.
    while (open.length > 1 && open.at(-2)!.item.level >= item.level) open.pop();
    const top = open.at(-1);
    if (top && top.item.level >= item.level) {
      const isSameList =
        top.list.isOrdered === item.isOrdered && (open.length > 1 || top.item.list === item.list);
      if (isSameList) {
        top.item = item;
        return void top.list.items.push(item.blocks);
      }
      open.pop();
    }
    const list: List = { kind: "list", isOrdered: item.isOrdered, items: [item.blocks] };
    (open.at(-1)?.item.blocks ?? this.blocks).push(list);
    open.push({ item, list });
  }

  finish(): Block[] {
    this.settle();
    return this.blocks;
  }

  private settle(): void {
    if (this.runs.length > 0) this.endLine();
    const lines = this.codeLines;
    this.codeLines = [];
    while (lines.at(-1)?.length === 0) lines.pop();
    if (lines.length === 1) this.blocks.push({ kind: "paragraph", runs: tidied(lines[0]!) });
    else if (lines.length > 1) this.blocks.push({ kind: "code", text: lines.map(codeLine).join("\n") });
  }
}

/** A line break in the source is only wrapping; indentation comes as spaces, often no-break ones. */
function codeLine(runs: readonly Run[]): string {
  const source = runs.map(({ text }) => text).join("");
  return source
    .replace(/^\n[ \t\n]*/, "")
    .replace(/\n[ \t]*/g, " ")
    .replaceAll("\u00a0", " ")
    .trimEnd();
}
