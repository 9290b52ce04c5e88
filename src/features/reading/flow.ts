/** Collects the blocks of one container. Word processors give lists and code a line at a time; here they are put together. */
import {
  type Block,
  type Inset,
  isPicture,
  isUnseen,
  type Item,
  type List,
  paragraphOf,
  type Run,
} from "../paste/index.ts";
import { type Format, runOf, tidied } from "./format.ts";

export interface FlowItem {
  readonly level: number;
  /** The same for the items of one list. */
  readonly list: unknown;
  /** `start` is the item's own number, if the source gives it. */
  readonly kind: Omit<List, "kind" | "items">;
  readonly item: Item;
  /** Whether it is a paragraph with a marker, so that only indentation says what else belongs to it. */
  readonly isParagraph?: boolean;
}

interface OpenList {
  last: FlowItem;
  readonly list: List;
}

export class Flow {
  private readonly blocks: Block[] = [];
  private runs: Run[] = [];
  private isMonospace = true;
  /** Lines in a typewriter font. Two or more are a listing. */
  private codeLines: Run[][] = [];
  private codeIndent = 0;
  private indent = 0;
  /** Outermost first. */
  private openLists: OpenList[] = [];
  /** What has come since the last item. It belongs to the list if the list goes on. */
  private interlude: { block: Block; indent: number }[] = [];
  /** For the next block. */
  private id: string | undefined;

  text(text: string, format: Format): void {
    if (text.trim()) this.isMonospace &&= format.isMonospace === true && !format.code;
    this.runs.push(runOf(text, format));
  }

  inset(inset: Inset, format: Format): void {
    this.isMonospace = false;
    this.runs.push(runOf("", format, inset));
  }

  /** Gives an id to the first block that `read` adds. */
  identified(id: string, read: () => void): void {
    this.endLine();
    this.id = id;
    read();
    this.id = undefined;
  }

  /** What `read` adds has lines of its own, as far in as the text of a list of some level. */
  indented(level: number, read: () => void): void {
    this.endLine();
    const outer = this.indent;
    this.indent = level || outer;
    read();
    this.endLine();
    this.indent = outer;
  }

  lineBreak(): void {
    this.endLine(true);
  }

  add(blocks: readonly Block[], { conditions }: Format): void {
    this.settle();
    for (const block of blocks) this.push({ conditions, ...block }, this.indent);
  }

  item(next: FlowItem): void {
    this.settle();
    const goesOn = this.interlude.length > 0 && this.isContinuedBy(next);
    if (this.interlude.length > 0) this.endInterlude(goesOn);
    const open = this.openLists;
    // A list that starts deeper than it goes on is still one list.
    while (open.length > 1 && open.at(-2)!.last.level >= next.level) open.pop();
    const top = open.at(-1);
    if (top && top.last.level >= next.level) {
      const isSameList = open.length > 1 || top.last.list === next.list || isNextNumber(top, next);
      if (isSameList && top.list.type === next.kind.type) {
        top.last = next;
        return void top.list.items.push(next.item);
      }
      open.pop();
    }
    const list: List = { kind: "list", id: this.id, ...next.kind, items: [next.item] };
    this.id = undefined;
    (open.at(-1)?.last.item.blocks ?? this.blocks).push(list);
    open.push({ last: next, list });
  }

  finish(): Block[] {
    this.settle();
    this.endInterlude(false);
    return this.blocks;
  }

  private endLine(isBreak = false): void {
    const { runs, isMonospace } = this;
    [this.runs, this.isMonospace] = [[], true];
    const tidy = tidied(runs);
    if (tidy.length === 0) {
      const isBlankLine = isBreak || runs.some(({ text }) => text.includes("\u00a0"));
      if (isBlankLine && this.codeLines.length > 0) this.codeLines.push([]);
    } else if (isMonospace) {
      if (this.codeLines.length === 0) this.codeIndent = this.indent;
      this.codeLines.push(runs);
    } else {
      this.settle();
      this.push(paragraphOf(tidy), this.indent);
    }
  }

  private push(added: Block, indent: number): void {
    let block = this.id ? { ...added, id: this.id } : added;
    this.id = undefined;
    // Index terms and comments that stand between blocks go with the paragraph after them.
    const last = this.openLists.length > 0 ? this.interlude.at(-1)?.block : this.blocks.at(-1);
    if (
      block.kind === "paragraph" &&
      !isPicture(block) &&
      last?.kind === "paragraph" &&
      last.runs.every(isUnseen)
    ) {
      block = { ...block, runs: [...last.runs, ...block.runs] };
      (this.openLists.length > 0 ? this.interlude : this.blocks).pop();
    }
    if (this.openLists.length > 0) this.interlude.push({ block, indent });
    else this.blocks.push(block);
  }

  /** Numbers that count on say so. Bullets do not, and Word gives one list's id to all that look alike. */
  private isContinuedBy(next: FlowItem): boolean {
    if (this.interlude.some(({ block }) => block.kind === "heading")) return false;
    const peer = this.openLists.findLast(({ last }) => last.level <= next.level) ?? this.openLists[0]!;
    const isDeeper = peer.last.level < next.level;
    if (!isDeeper && isNextNumber(peer, next)) return true;
    if (!next.isParagraph || peer.last.list !== next.list) return false;
    if (!isDeeper && next.kind.start !== undefined) return next.kind.start > 1;
    return isDeeper || this.interlude.every(({ block, indent }) => indent > 0 || isPicture(block));
  }

  private endInterlude(listGoesOn: boolean): void {
    for (const { block, indent } of this.interlude.splice(0)) {
      const open = this.openLists;
      if (!listGoesOn && !(indent > 0 && block.kind !== "heading" && open.at(-1)?.last.isParagraph))
        open.length = 0;
      while (indent > 0 && open.length > 1 && open.at(-1)!.last.level > indent) open.pop();
      (open.at(-1)?.last.item.blocks ?? this.blocks).push(block);
    }
    if (!listGoesOn) this.openLists = [];
  }

  private settle(): void {
    if (this.runs.length > 0) this.endLine();
    const lines = this.codeLines;
    this.codeLines = [];
    while (lines.at(-1)?.length === 0) lines.pop();
    if (lines.length === 1) this.push(paragraphOf(tidied(lines[0]!)), this.codeIndent);
    else if (lines.length > 1)
      this.push({ kind: "code", text: lines.map(codeLine).join("\n") }, this.codeIndent);
  }
}

const isNextNumber = ({ list }: OpenList, { kind }: FlowItem): boolean =>
  list.type === "numbers" && kind.start === (list.start ?? 1) + list.items.length;

/** A line break in the source is only wrapping; indentation comes as spaces, often no-break ones. */
function codeLine(runs: readonly Run[]): string {
  const source = runs.map(({ text }) => text).join("");
  return source
    .replace(/^\n[ \t\n]*/, "")
    .replace(/\n[ \t]*/g, " ")
    .replaceAll("\u00a0", " ")
    .trimEnd();
}
