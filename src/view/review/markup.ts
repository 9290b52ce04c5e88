/** What the review marks near the screen add to one drawing. */
import { firstIndex } from "../../base/index.ts";
import type { Range } from "../../edit/index.ts";
import type { ReviewMark } from "../../features/review/index.ts";
import type { TableLayout } from "../../features/tables/index.ts";
import { type Cursor, toPos } from "../../model/index.ts";
import type { Look, Ornament } from "../look.ts";
import { type Grid, tablePartOf } from "../window.ts";
import { type Deletion, PLAIN, type Sketch, type SketchOptions } from "./sketch.ts";
import { struckLayout } from "./struck-layout.ts";
import { authorClass, highlightColour, tooltipOf } from "./wording.ts";

/** What is set on an element of the page that shows marks. `data-marks` lists their keys. */
type Dress = Readonly<Record<string, string>>;

/** A stretch that the same marks cover, and in which no mark stands. */
interface Run {
  readonly to: number;
  readonly marks: readonly ReviewMark[];
}

interface MarkupSource {
  /** Those of the marks to stress. */
  readonly stressed: ReadonlySet<string>;
  deletionOf(mark: ReviewMark): Deletion;
}

const BLANK: Ornament = { role: "placeholder", className: "tw-blank", parts: [] };

const isPlainInsertion = ({ kind, type }: ReviewMark): boolean => kind === "insert" && type === "plain";

export class Markup {
  private readonly runs: Run[] = [];
  private readonly starting = new Map<number, ReviewMark[]>();
  /** The operations that changed content. What they did to attributes, such as a table's spans, needs no sign. */
  private readonly contentGroups = new Set<string | undefined>();

  /** `marks` are in document order, and are all that touch `range`. */
  constructor(
    readonly marks: readonly ReviewMark[],
    private readonly range: Range,
    private readonly source: MarkupSource,
  ) {
    for (const mark of marks) this.starting.set(toPos(mark.start), [...this.at(toPos(mark.start)), mark]);
    for (const { kind, group } of marks) if (group && kind !== "attribute") this.contentGroups.add(group);
    const edges = new Set(marks.flatMap(({ start, end }) => [toPos(start), toPos(end)]));
    let open: readonly ReviewMark[] = [];
    for (const to of [...edges].sort((a, b) => a - b)) {
      this.runs.push({ to, marks: open });
      open = [...open, ...this.at(to)].filter(({ end }) => toPos(end) > to);
    }
  }

  /** Whether any mark reaches into the stretch between two positions, or to its edge. */
  touches(from: number, to: number): boolean {
    const run = this.runAt(from - 1);
    return run.marks.length > 0 || run.to <= to;
  }

  /** Equal, item by item, for as long as the marks of a stretch look the same. Undefined if it has none. */
  stateIn(from: number, to: number): unknown[] | undefined {
    if (!this.touches(from, to)) return undefined;
    const within = (offset: number): number => Math.min(Math.max(toPos(offset), from - 1), to + 1) - from;
    return this.marks
      .filter(({ start, end }) => toPos(start) <= to && from <= toPos(end))
      .flatMap(({ marker, start, end }) => [marker, within(start), within(end)]);
  }

  /** How the text from a position on looks, and how far. */
  textAt(pos: number): { readonly to: number; readonly dress: Dress | undefined } {
    const { to, marks } = this.runAt(pos);
    return { to, dress: marks.length > 0 ? this.dress(marks) : undefined };
  }

  /** What stands at a position without taking any room in the model: deleted content, and signs. */
  sketchesAt(parent: Cursor, pos: number, options: SketchOptions, grid: Grid | undefined): Sketch[] {
    return this.at(pos).flatMap((mark) => {
      const sketch = (className: string, children: Sketch["children"]): Sketch => {
        const { class: classes, ...dress } = this.dress([mark]);
        const attributes = mark.kind === "delete" ? { ...dress, role: "deletion" } : dress;
        return { look: { ...PLAIN, className: `tw-sketch ${className} ${classes}`, attributes }, children };
      };
      if (mark.heldBy) return tablePartOf(parent) ? [] : sketch("tw-point", []);
      if (mark.kind === "delete")
        return sketch("tw-deleted", this.source.deletionOf(mark).sketch(mark, parent, options, grid));
      if (mark.type === "split" && mark.start < mark.end && !tablePartOf(parent)) {
        // Of the elements that one Enter splits, the block speaks for all.
        if (parent.isBlock || mark.end - mark.start > 2) return sketch("tw-split", ["¶"]);
        return mark.group ? [] : sketch("tw-split", ["¦"]);
      }
      const isPoint = mark.start === mark.end && mark.kind !== "attribute" && !mark.parentId;
      return isPoint && !tablePartOf(parent) ? sketch("tw-point", []) : [];
    });
  }

  /** Shows what happened to a node's own tags, in a way that does not need them to be drawn. */
  lookOf(node: Cursor, look: Look): Look {
    const covering = this.runAt(node.pos).marks;
    const changes = [
      ...covering.filter(({ type }) => type === "surround"),
      ...this.at(node.pos).filter(
        ({ kind, group, heldBy }) => kind === "attribute" && !heldBy && !this.contentGroups.has(group),
      ),
    ];
    const whole = covering.filter(
      (mark) =>
        isPlainInsertion(mark) || (node.isEmpty && mark.kind !== "insert" && toPos(mark.end) >= node.end),
    );
    // Its deleted content stands where its name would.
    const isEmptied = node.isEmpty && this.at(node.contentStart).some(({ kind }) => kind === "delete");
    const trailing = isEmptied
      ? look.trailing.map((each) => (each.role === "placeholder" ? BLANK : each))
      : look.trailing;
    if (changes.length + whole.length === 0 || !node.parent) return isEmptied ? { ...look, trailing } : look;

    const marks = [...whole, ...changes];
    const dress = this.dress(marks);
    const classes = [look.className, "tw-reviewed", authorClass(marks.at(-1)!.author)];
    if (whole.some(isPlainInsertion)) classes.push("tw-new");
    if (whole.some(({ kind, done }) => kind === "comment" && !done)) classes.push("tw-commented");
    if (changes.length > 0) classes.push("tw-retagged");
    if (changes.length > 0 && node.isBlock)
      classes.push(tablePartOf(node) ? "tw-retagged-grid" : "tw-retagged-block");
    if (this.isStressed(node.isEmpty ? marks : changes)) classes.push("tw-stressed");
    const text = changes.map(({ attribute }) => (attribute ? `@${attribute}` : node.tag.name)).join(" ");
    // Among rows or cells, a badge would become one of them.
    const badge: Ornament[] =
      text && !tablePartOf(node) ? [{ role: "sign", className: "tw-badge", parts: [{ text }] }] : [];
    return {
      ...look,
      className: classes.join(" "),
      attributes: { ...look.attributes, title: dress.title!, "data-marks": dress["data-marks"]! },
      leading: [...badge, ...look.leading],
      trailing,
    };
  }

  /** The grid of a table, with room for its deleted rows and cells. */
  layoutOf(table: Cursor, layout: TableLayout): TableLayout {
    const isDeletion = ({ kind, heldBy }: ReviewMark): boolean => kind === "delete" && !heldBy;
    const holdsParts = (mark: ReviewMark): boolean =>
      isDeletion(mark) && table.contains(toPos(mark.start)) && mark.content!.includes("<");
    if (!this.marks.some(holdsParts)) return layout;
    return struckLayout(table, layout, this.range, (pos, display) =>
      this.at(pos)
        .filter(isDeletion)
        .reduce((count, mark) => count + this.source.deletionOf(mark).count(display), 0),
    );
  }

  private at(pos: number): readonly ReviewMark[] {
    return this.starting.get(pos) ?? [];
  }

  private runAt(pos: number): Run {
    return this.runs[firstIndex(this.runs, ({ to }) => to > pos)] ?? { to: Infinity, marks: [] };
  }

  private isStressed(marks: readonly ReviewMark[]): boolean {
    return marks.some(({ key }) => this.source.stressed.has(key));
  }

  private dress(marks: readonly ReviewMark[]): Dress {
    const problems = marks.map(
      (mark) => (mark.kind === "delete" ? this.source.deletionOf(mark) : mark).problem,
    );
    const change = marks.find(({ kind }) => kind === "insert" || kind === "delete");
    const highlight = marks.findLast(({ kind }) => kind === "highlight");
    const comments = marks.filter(({ kind, done, parentId }) => kind === "comment" && !done && !parentId);
    const classes = [
      authorClass((change ?? marks[0]!).author),
      change?.kind === "insert" && "tw-inserted",
      comments.length > 0 && (comments.length > 1 ? "tw-commented tw-twice" : "tw-commented"),
      highlight && "tw-highlighted",
      problems.some(Boolean) && "tw-faulty",
      this.isStressed(marks) && "tw-stressed",
    ];
    return {
      class: classes.filter(Boolean).join(" "),
      title: marks
        .map((mark, index) => tooltipOf(mark, problems[index]))
        .filter(Boolean)
        .join("\n\n"),
      "data-marks": marks.map(({ key }) => key).join(" "),
      ...(highlight && { style: `--tw-highlight: ${highlightColour(highlight.color)}` }),
    };
  }
}
