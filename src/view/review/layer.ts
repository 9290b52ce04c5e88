import { Job, TYPING_PAUSE_MS } from "../../base/index.ts";
import type { Range } from "../../edit/index.ts";
import type { ReviewMark } from "../../features/review/index.ts";
import { markersOf, toOffset, toPos } from "../../model/index.ts";
import { caretRect } from "../caret-geometry.ts";
import { element } from "../dom.ts";
import type { Drawing } from "../drawing.ts";
import type { Hit } from "../hit-test.ts";
import type { Stage } from "../stage.ts";
import {
  drawChangeBars,
  keysOf,
  lineOf,
  type LinePlace,
  type MarkPlace,
  placesOf,
  rectsOf,
} from "./geometry.ts";
import { Markup } from "./markup.ts";
import { Deletion } from "./sketch.ts";
import "./review.css";

/** While typing moves no line, the bars and the margin wait for a pause, but no longer than this. */
const LONGEST_WAIT_MS = 1500;

/** Shows a document's tracked changes, comments and highlights in its page. */
export class ReviewLayer {
  /** Lies along the sheet's right edge, and scrolls with it. The page leaves events in it alone. */
  readonly margin = element("tw-callout-margin");
  /** Of the marks that are drawn, in document order. They follow an edit only after its frame. */
  places: readonly MarkPlace[] = [];
  private readonly bars = element("tw-change-bars");
  private readonly listeners = new Set<() => void>();
  private shows: (mark: ReviewMark) => boolean = () => true;
  private stressed: ReadonlySet<string> = new Set();
  private deletions = new Map<string, Deletion>();
  /** As it was when `places` was measured. */
  private measured:
    { readonly drawing: Drawing; readonly width: number; readonly height: number } | undefined;
  private waitingSince: number | undefined;
  private frame: number | undefined;
  private readonly measuring = new Job(() => this.measure());

  /** @internal */
  constructor(private readonly stage: Stage) {
    stage.sheet.append(this.bars, this.margin);
  }

  /** Changes that are not shown look accepted. */
  setFilter(shows: (mark: ReviewMark) => boolean): void {
    this.shows = shows;
    this.stage.schedule({ redraw: true });
  }

  /** Makes these marks stand out. */
  stress(keys: readonly string[]): void {
    if (keys.join() === [...this.stressed].join()) return;
    this.stressed = new Set(keys);
    this.stage.schedule({ redraw: true });
  }

  /** Makes the sheet leave this many pixels to the margin. */
  setMarginWidth(width: number): void {
    // Setting it styles the whole page again, so it stays unset in a page with no margin.
    this.stage.scroller.style.setProperty("--tw-margin-width", width > 0 ? `${width}px` : null);
    this.stage.scroller.classList.toggle("tw-has-margin", width > 0);
  }

  /** Where a position is, as in `places`. Undefined if it is far from the screen. */
  placeAt(pos: number): LinePlace | undefined {
    const rect = caretRect(this.stage.surface, pos);
    return rect && lineOf([rect], this.stage.sheet.getBoundingClientRect());
  }

  /** Brings `places` up to date now. */
  measure(): void {
    const { surface, sheet } = this.stage;
    this.stage.flush();
    this.stopWaiting();
    this.measured = {
      drawing: surface.drawing,
      width: surface.dom.offsetWidth,
      height: surface.dom.offsetHeight,
    };
    this.places = placesOf(surface.drawing.options.markup?.marks ?? [], surface, sheet);
    drawChangeBars(this.bars, this.places);
    for (const listener of this.listeners) listener();
  }

  /** The keys of the marks that an element stands for, if it is deleted content or a sign. */
  keysAt(target: Element): string[] {
    const dom = target.closest(".tw-sketch, .tw-badge")?.closest("[data-marks]");
    return dom ? keysOf(dom) : [];
  }

  /** Calls the listener when `places` has changed. */
  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** @internal Undefined if the range has nothing to show. */
  markupIn(range: Range): Markup | undefined {
    const { review, editor } = this.stage.doc;
    const isBare = markersOf(editor.doc).length === 0;
    const marks = isBare ? [] : review.marksIn(toOffset(range.from), toOffset(range.to)).filter(this.shows);
    const earlier = this.deletions;
    const deletions = (this.deletions = new Map<string, Deletion>());
    const deletionOf = (mark: ReviewMark): Deletion => {
      const known = deletions.get(mark.key) ?? earlier.get(mark.key);
      const deletion = known && known.content === mark.content ? known : new Deletion(mark);
      deletions.set(mark.key, deletion);
      return deletion;
    };
    return marks.length > 0 ? new Markup(marks, range, { stressed: this.stressed, deletionOf }) : undefined;
  }

  /** @internal The caret cannot enter deleted content, so a point in it gives the side that is nearer. */
  hitAt(target: Element | null, x: number, y: number): Hit | undefined {
    const sketch = target?.closest(".tw-sketch");
    const mark = sketch && this.stage.doc.review.find(keysOf(sketch)[0]!);
    if (!mark) return undefined;
    const [first] = rectsOf(sketch);
    const isAtStart = first !== undefined && y <= first.bottom && x < first.left + first.width / 2;
    return { pos: toPos(mark.start), affinity: isAtStart || mark.type === "split" ? -1 : 1 };
  }

  /**
   * @internal The side of a deletion that the caret takes on coming from `previous`: the side that it came
   * from, except that Backspace leaves it in front of what it struck out, and Delete behind.
   */
  affinityAfter(previous: number, isEdit: boolean): -1 | 1 {
    const { review, editor } = this.stage.doc;
    if (isEdit ? previous === editor.head : previous >= editor.head) return 1;
    if (markersOf(editor.doc).length === 0) return 1;
    const offset = toOffset(editor.head);
    const standsHere = ({ kind, type, start }: ReviewMark): boolean =>
      start === offset && (kind === "delete" || type === "split");
    return review.marksIn(offset).filter(this.shows).some(standsHere) ? -1 : 1;
  }

  /** @internal Measures soon, but never on the way from a key to its frame. */
  laidOut(): void {
    const { surface } = this.stage;
    if (this.frame !== undefined || (!surface.drawing.options.markup && this.places.length === 0)) return;
    this.frame = requestAnimationFrame(() => {
      this.frame = undefined;
      const { drawing, dom } = surface;
      const last = this.measured;
      const keepsSize = last?.width === dom.offsetWidth && last.height === dom.offsetHeight;
      if (keepsSize && last.drawing === drawing) return;
      if (!last || last.drawing.root === drawing.root) return this.measure();
      const isSteady =
        keepsSize && markersOf(last.drawing.root.node).length === markersOf(drawing.root.node).length;
      this.waitingSince ??= performance.now();
      const mayWait = isSteady && performance.now() + TYPING_PAUSE_MS < this.waitingSince + LONGEST_WAIT_MS;
      // A timer that is set in an animation frame fires after that frame is drawn, when the next key is furthest off.
      this.measuring.schedule(mayWait ? TYPING_PAUSE_MS : 0);
    });
  }

  /** @internal */
  stopWaiting(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.measuring.cancel();
    this.frame = this.waitingSince = undefined;
  }
}
