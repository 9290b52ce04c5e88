import type { ClipboardContent, Outcome, TagMode, TagwrightDocument } from "../edit/index.ts";
import { rectangleOf } from "../features/tables/index.ts";
import { presentationOf } from "../framework/index.ts";
import { type Cursor, placeAt, toOffset, toPos } from "../model/index.ts";
import { caretRect } from "./caret-geometry.ts";
import { Caret } from "./caret.ts";
import { controlParts } from "./controls/form-controls.ts";
import { element } from "./dom.ts";
import { Drawing, type Flag } from "./drawing.ts";
import { Folds } from "./folds.ts";
import { Highlights } from "./highlights.ts";
import { type Hit, hitTest } from "./hit-test.ts";
import { changesOnlyText, type KeptBlocks } from "./kept-blocks.ts";
import { hasMark, type LookOptions } from "./look.ts";
import { Margin } from "./margin.ts";
import { NodeStates } from "./node-states.ts";
import { ReferenceLayer } from "./references/reference-layer.ts";
import { ReviewLayer } from "./review/layer.ts";
import { Surface } from "./surface.ts";
import { isShownByCell } from "./tables/asides.ts";
import { type Anchor, Viewport } from "./viewport.ts";

export interface ViewOptions {
  /** The URL to load an image from; undefined if it may not be loaded. */
  imageUrl(href: string, base: string): string | undefined;
  onRefusal(reason: string): void;
  /** Takes the place of `doc.paste`, for a host that can save the images in what is pasted or dropped. */
  paste?(content: ClipboardContent, data: DataTransfer): Promise<Outcome>;
  /** The writer asked for what a reference leads to. */
  openSource?(reference: Cursor): void;
  /** The writer clicked what a stylesheet has made a link. */
  openLink?(href: string, base: string): void;
  /** For a URL chooser. Resolves to the address to write, or to nothing. */
  chooseFile?(extensions?: readonly string[]): Promise<string | undefined>;
  /** Enter had nothing to split. */
  onCompletionRequest(): void;
  /** Whether Enter asks for completion even where it could split. */
  enterOpensCompletion?(): boolean;
}

/**
 * Keeps the page in step with the document. Changes are gathered until the end of the task; then
 * the window is drawn, the caret scrolled into view, any gap that came near filled, and the caret placed.
 */
export class Stage {
  readonly scroller = element("tw-scroller");
  readonly sheet = element("tw-sheet", this.scroller);
  readonly surface: Surface;
  readonly references: ReferenceLayer;
  readonly highlights: Highlights;
  readonly folds: Folds;
  readonly states: NodeStates;
  readonly margin: Margin;
  readonly review = new ReviewLayer(this);
  /** Called when the page is laid out, to place what floats over it. */
  readonly layoutListeners: (() => void)[] = [];
  /** Which line the caret is on where one wraps. */
  affinity: -1 | 1 = 1;
  private readonly viewport: Viewport;
  private readonly controlPart: LookOptions["controlPart"];
  private readonly caret: Caret;
  /** Since the last drawing. */
  private hasOnlyTyped = true;
  /** Text that is to stay where it is on the screen when others' edits are drawn. */
  private steady: Anchor | undefined;
  private composingAt: number | undefined;
  /** Whether the selection was made whole, as by Select All, and not by moving one end. */
  private isSelectedWhole = false;
  private pending: { redraw: boolean; reveal: boolean } | undefined;
  private isDestroyed = false;
  private readonly stops: (() => void)[];

  constructor(
    readonly doc: TagwrightDocument,
    readonly options: ViewOptions,
  ) {
    const { editor } = doc;
    this.folds = new Folds(editor);
    this.states = new NodeStates(editor);
    this.controlPart = controlParts(doc, options.imageUrl);
    const host = {
      folds: this.folds,
      scroller: this.scroller,
      size: () => editor.doc.content.size,
      redraw: () => this.redraw(),
    };
    this.references = new ReferenceLayer(doc, this.sheet, () => this.schedule({ redraw: true }));
    this.viewport = new Viewport({ ...host, surface: () => this.surface }, editor.head);
    this.surface = new Surface(this.sheet, this.draw());
    this.highlights = new Highlights(editor, this.surface);
    this.caret = new Caret(this.sheet, this.surface);
    this.margin = new Margin(this.sheet, this.surface);

    const resizing = new ResizeObserver(() => {
      this.viewport.resized();
      this.relayout();
    });
    const adoptSelection = (): void => {
      const range = this.isComposing || this.pending ? undefined : this.surface.browserSelection();
      if (range) this.select(toOffset(range.anchor), { pos: range.head, affinity: 1 }, false);
    };
    document.addEventListener("selectionchange", adoptSelection);
    resizing.observe(this.scroller);
    resizing.observe(this.surface.dom);
    this.scroller.addEventListener("scroll", () => this.relayout(), { passive: true });
    this.listen("focus", () => this.schedule({}));
    this.listen("blur", () => this.schedule({}));
    let { anchor, head } = editor;
    const unsubscribe = editor.subscribe((change) => {
      const { docChanged, mapping, parts } = change;
      const isDrawn = this.surface.drawing.root.node === change.before;
      if (parts && isDrawn && this.scroller.scrollTop > 0) this.steady = this.viewport.anchor(head);
      this.steady &&= { ...this.steady, pos: mapping.map(this.steady.pos, -1) };
      if (this.folds.follow(change)) this.schedule({ redraw: true });
      this.hasOnlyTyped &&= (parts ?? [change]).every(changesOnlyText);
      if (docChanged) this.viewport.map(mapping, editor.head);
      // What others write neither scrolls the page nor moves the caret to another line.
      if (!parts) {
        this.isSelectedWhole = editor.anchor !== anchor && editor.anchor !== editor.head;
        this.affinity = this.review.affinityAfter(head, docChanged);
      }
      ({ anchor, head } = editor);
      this.schedule({ reveal: !parts });
    });
    this.stops = [
      unsubscribe,
      () => resizing.disconnect(),
      () => document.removeEventListener("selectionchange", adoptSelection),
      () => this.highlights.destroy(),
      () => this.review.stopWaiting(),
      () => this.references.destroy(),
      () => this.caret.destroy(),
      () => this.surface.destroy(),
    ];
  }

  get isComposing(): boolean {
    return this.composingAt !== undefined;
  }

  listen<Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => unknown,
  ): void {
    this.surface.dom.addEventListener(type, listener);
  }

  /** After an edit, made or refused, the writer should see where it was. */
  report(outcome: Outcome | Promise<Outcome>): void {
    if (outcome instanceof Promise) return void outcome.then((later) => this.report(later));
    if (outcome) this.options.onRefusal(outcome);
    this.schedule({ reveal: true });
  }

  select(anchorOffset: number, head: Hit, reveal = true): void {
    this.doc.select(anchorOffset, toOffset(head.pos));
    this.affinity = head.affinity;
    if (this.pending) this.pending.reveal = reveal;
  }

  /** Keeps the page from scrolling to the caret for the changes made so far in this task. */
  stayPut(): void {
    if (this.pending) this.pending.reveal = false;
  }

  selectAtPoint(x: number, y: number): boolean {
    const hit = hitTest(this.surface, x, y);
    if (hit) this.select(toOffset(hit.pos), hit);
    return hit !== undefined;
  }

  /** Draws again if the problems near the screen are not those that are drawn. */
  updateFlags(): void {
    const { root, options } = this.surface.drawing;
    // After an edit, the drawing that is due will have them.
    if (root !== this.doc.root) return;
    if (JSON.stringify(this.flags()) !== JSON.stringify(options.flags)) this.schedule({ redraw: true });
  }

  /** The text at the caret, or else at the top of the screen, stays where it is. */
  setTagMode(mode: TagMode): void {
    this.flush();
    const anchor = this.scroller.scrollTop > 0 ? this.viewport.anchor(this.doc.editor.head) : undefined;
    this.endComposition();
    this.doc.tagMode = mode;
    this.redraw();
    this.viewport.restore(anchor);
    this.relayout();
  }

  /** Draws the page after folds have opened or closed, and keeps a position where it is on the screen. */
  refold(steady: number, reveal: boolean): void {
    const anchor = this.viewport.anchor(steady);
    this.endComposition();
    this.viewport.moveTo(anchor?.pos ?? steady);
    this.redraw();
    this.viewport.restore(anchor);
    this.schedule({ reveal });
  }

  /** Returns how far the text moved. */
  scrollBy(distance: number): number {
    const { scrollTop } = this.scroller;
    this.scroller.scrollTop += distance;
    const scrolled = this.scroller.scrollTop - scrollTop;
    this.viewport.settle();
    return scrolled;
  }

  caretRect(): DOMRect | undefined {
    this.flush();
    return caretRect(this.surface, this.doc.editor.head, this.affinity);
  }

  showCaret(): void {
    this.isSelectedWhole = false;
    this.schedule({ reveal: true });
    this.flush();
  }

  /** Draws an element at the caret for an input method to write in. */
  startComposing(): Element | null {
    const { from } = this.doc.editor.draft().selection;
    this.flush();
    this.viewport.reveal(from, this.affinity);
    this.composingAt = from;
    this.redraw();
    this.caret.hide();
    return this.surface.dom.querySelector(".tw-composer");
  }

  stopComposing(): void {
    this.composingAt = undefined;
    this.schedule({ redraw: true });
  }

  /** Makes an input method commit what it has. */
  endComposition(): void {
    if (!this.isComposing) return;
    this.surface.dom.blur();
    this.stopComposing();
    this.surface.focus();
  }

  /** Brings the page up to date now. */
  flush(): void {
    const { pending, surface } = this;
    if (!pending || this.isComposing) return;
    this.pending = undefined;
    const { root, anchor, head } = this.doc.editor;
    const { drawing } = surface;
    const showsRange = anchor !== head || drawing.options.selection.from < drawing.options.selection.to;
    const isInAside = (pos: number): boolean => {
      const { parent } = placeAt(root, pos);
      return isShownByCell(parent) || parent.closest(hasMark) !== undefined;
    };
    const togglesAside = drawing.root === root && [head, drawing.options.selection.from].some(isInAside);
    if (pending.redraw || showsRange || togglesAside || this.states.hasFocusMoved) this.redraw();
    else if (drawing.root !== root) this.redraw(this.hasOnlyTyped ? drawing.blocks : undefined);
    else surface.show(drawing, anchor, head);
    this.viewport.restore(this.steady);
    this.steady = undefined;
    if (pending.reveal && this.isSelectedWhole) this.viewport.revealRange(surface.drawing.options.selection);
    else if (pending.reveal) this.viewport.reveal(head, this.affinity);
    this.relayout();
  }

  destroy(): void {
    this.isDestroyed = true;
    this.pending = undefined;
    for (const stop of this.stops) stop();
  }

  schedule({ redraw = false, reveal = false }): void {
    // What was begun for a view, such as reading a reference, may end after the view has gone.
    if (this.isDestroyed) return;
    queueMicrotask(() => this.flush());
    this.pending = {
      redraw: redraw || (this.pending?.redraw ?? false),
      reveal: reveal || (this.pending?.reveal ?? false),
    };
  }

  private relayout(): void {
    if (this.isComposing || this.pending) return;
    this.viewport.settle();
    const { anchor, head } = this.doc.editor;
    const placeMargin = this.margin.measure(anchor, head);
    this.caret.place(anchor, head, this.affinity);
    placeMargin();
    this.review.laidOut();
    for (const listener of this.layoutListeners) listener();
  }

  private redraw(keptBlocks?: KeptBlocks): void {
    const { anchor, head } = this.doc.editor;
    this.surface.show(this.draw(keptBlocks), anchor, head);
    this.hasOnlyTyped = true;
    this.highlights.redrawn();
  }

  private flags(): Flag[] {
    const { from, to } = this.viewport.window;
    return this.doc.validation.problemsTouching(from - FLAG_REACH, to + FLAG_REACH).map((problem) => ({
      from: toPos(problem.from),
      to: toPos(problem.to),
      className: `tw-${problem.severity}`,
      title: problem.message.replaceAll("`", ""),
    }));
  }

  private draw(keptBlocks?: KeptBlocks): Drawing {
    const { editor, tagMode } = this.doc;
    const { window, pixelsPerPosition } = this.viewport;
    const draft = editor.draft();
    return new Drawing(editor.root, {
      rootWithStates: this.states.root(),
      window,
      pixelsPerPosition,
      folds: this.folds,
      tagMode,
      selection: draft.selection,
      rectangle: rectangleOf(draft),
      keptBlocks,
      flags: this.flags(),
      markup: this.review.markupIn({ from: window.from - FLAG_REACH, to: window.to + FLAG_REACH }),
      composingAt: this.composingAt,
      controlPart: this.controlPart,
      load: presentationOf(this.doc).load,
      lookOf: (node, options) => this.references.lookOf(node, options),
      imageUrl: (href, base) => this.options.imageUrl(href, base),
      tableLayout: (table) =>
        editor.context.tableLayout?.(table) ?? editor.context.rules.tables?.modelOf(table)?.layout(table),
    });
  }
}

/** The drawing may reach this far beyond its window, to finish a table. */
const FLAG_REACH = 25_000;
