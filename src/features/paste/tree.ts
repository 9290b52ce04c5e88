/** What pasted content says, with no trace of the program that wrote it or of the vocabulary that will hold it. */
import type { Sheet } from "../tables/index.ts";

/** Styles that say what their words are. They hold text, and at most a variable. */
export const ROLES = ["control", "key", "command", "file", "input", "output", "term", "cite"] as const;

/** Of two that cover the same words, the first is written outside. */
export const TEXT_STYLES = [
  "quoted",
  "bold",
  "italic",
  "underline",
  "strike",
  "superscript",
  "subscript",
  "code",
  ...ROLES,
  "variable",
] as const;
export type TextStyle = (typeof TEXT_STYLES)[number];

export const NOTE_TYPES = ["note", "tip", "important", "caution", "warning", "danger"] as const;
export type NoteType = (typeof NOTE_TYPES)[number];

/** The conditions of one element, as a query: `audience=admin&audience=expert&platform=linux`. */
export type Condition = string;

export interface Conditional {
  /** Those of all the elements that it stood in, outermost first. */
  readonly conditions?: readonly Condition[];
}

export interface Marked extends Conditional {
  readonly id?: string;
}

export interface Image {
  /** Changes when the image is saved in the project. */
  src: string;
  readonly alt: string;
  /** In CSS pixels. */
  readonly width?: number;
}

/** Who made a tracked change, and when. The runs of one change share one of these. */
export interface Change {
  readonly author: string;
  readonly timestamp?: string;
}

/** Only an import has these. One author may have deleted what another inserted. */
export interface Tracked {
  readonly inserted?: Change;
  readonly deleted?: Change;
}

/** What stands in a line, and is not its text. A formula's `xml` has no prefixes and declares no namespace. */
export type Inset =
  | { readonly kind: "image"; readonly image: Image }
  | { readonly kind: "footnote"; readonly blocks: readonly Block[] }
  | { readonly kind: "comment"; readonly text: string }
  /** One end of a reviewer's comment, as the instruction that marks it. */
  | { readonly kind: "marker"; readonly xml: string }
  | { readonly kind: "index"; readonly terms: readonly string[] }
  | { readonly kind: "menu"; readonly items: readonly string[] }
  | { readonly kind: "formula"; readonly xml: string; readonly text: string; readonly isBlock: boolean };

export interface Link {
  readonly href: string;
  /** The id of its target, which may have been copied along. */
  readonly to?: string;
}

/** Text in one format, or an inset. */
export interface Run extends Conditional, Tracked {
  readonly text: string;
  readonly inset?: Inset;
  readonly styles: readonly TextStyle[];
  readonly link?: Link;
  /** The name and attributes of the element that an import's style map asks for. */
  readonly element?: string;
}

export interface Definition<Term, Content> {
  readonly terms: readonly Term[];
  readonly content: Content;
}

export interface Item extends Marked {
  readonly blocks: Block[];
}

/** How items are numbered, as HTML's `type` says it: by letters or Roman numerals, small or capital. */
export const NUMBERINGS = ["a", "A", "i", "I"] as const;
export type Numbering = (typeof NUMBERINGS)[number];

export interface List extends Marked {
  readonly kind: "list";
  readonly type: "bullets" | "numbers" | "steps";
  readonly start?: number;
  readonly numbering?: Numbering;
  readonly items: Item[];
  /** The items were copied without their list. */
  readonly isLoose?: boolean;
}

type Line = readonly Run[];

export type Block = Marked &
  /** `split` is the tracked change that parted it from the next. */
  (
    | { readonly kind: "paragraph"; readonly runs: Line; readonly element?: string; readonly split?: Change }
    | { readonly kind: "heading"; readonly level: number; readonly runs: Line }
    /** `line` is the same text, where links, notes or review marks are in it. */
    | { readonly kind: "code"; readonly text: string; readonly line?: Line; readonly language?: string }
    | { readonly kind: "quote"; readonly blocks: readonly Block[] }
    | { readonly kind: "note"; readonly type: NoteType; readonly blocks: readonly Block[] }
    | { readonly kind: "figure"; readonly caption: Line; readonly blocks: readonly Block[] }
    | List
    | { readonly kind: "definitions"; readonly entries: readonly Definition<Line, readonly Block[]>[] }
    | { readonly kind: "table"; readonly caption: Line; readonly sheet: Sheet<readonly Block[]> }
  );

/** Comments and index terms, which a reader of the line never sees. */
export const isUnseen = ({ inset }: Run): boolean => /^(comment|index|marker)$/.test(inset?.kind ?? "");

/** A paragraph that is one image. */
export const isPicture = (block: Block): boolean =>
  block.kind === "paragraph" &&
  block.runs.length === 1 &&
  block.runs[0]!.inset?.kind === "image" &&
  !block.runs[0]!.link;

export const paragraphOf = (runs: Line): Block => ({ kind: "paragraph", runs });

/** The blocks that a block holds, in reading order. Its caption and its terms count as paragraphs. */
export function partsOf(block: Block): readonly Block[] {
  const caption = "caption" in block && block.caption.length > 0 ? [paragraphOf(block.caption)] : [];
  if ("blocks" in block) return [...caption, ...block.blocks];
  if (block.kind === "list") return block.items.flatMap(({ blocks }) => blocks);
  if (block.kind === "definitions")
    return block.entries.flatMap(({ terms, content }) => [...terms.map(paragraphOf), ...content]);
  return block.kind === "table"
    ? [...caption, ...block.sheet.rows.flat().flatMap(({ content }) => content)]
    : [];
}

export function idsIn(blocks: readonly Block[]): string[] {
  const own = (block: Block): Marked[] => (block.kind === "list" ? [block, ...block.items] : [block]);
  return blocks.flatMap((block) => [...own(block).flatMap(({ id }) => id ?? []), ...idsIn(partsOf(block))]);
}

/** The blocks before the first heading, and the rest. */
export function splitAtHeading(blocks: readonly Block[]): [readonly Block[], readonly Block[]] {
  const first = blocks.findIndex(({ kind }) => kind === "heading");
  return first < 0 ? [blocks, []] : [blocks.slice(0, first), blocks.slice(first)];
}

/** An image is its description, or else its address. */
export function textOfRun({ text, inset }: Run): string {
  if (inset?.kind === "image") return inset.image.alt || inset.image.src;
  if (inset?.kind === "footnote") return ` (${textOfBlocks(inset.blocks).replaceAll("\n", " ")})`;
  if (inset?.kind === "menu") return inset.items.join(" > ");
  return inset?.kind === "formula" ? inset.text : text;
}

/** A line for each block, and tabs between cells. */
export function textOfBlocks(blocks: readonly Block[]): string {
  const linesOf = (block: Block): string[] => {
    if ("runs" in block) return [block.runs.map(textOfRun).join("")];
    if (block.kind === "code") return [block.text];
    if (block.kind !== "table") return partsOf(block).flatMap(linesOf);
    const rows = block.sheet.rows.map((cells) =>
      cells.map(({ content }) => content.flatMap(linesOf).join(" ")).join("\t"),
    );
    return [...linesOf(paragraphOf(block.caption)), ...rows];
  };
  return blocks.flatMap(linesOf).filter(Boolean).join("\n");
}
