import {
  type ClipboardContent,
  type Outcome,
  TAG_MODES,
  type TagMode,
  type TagwrightDocument,
} from "../edit/index.ts";
import { presentationOf } from "../framework/index.ts";
import { caretRect } from "./caret-geometry.ts";
import { handleClipboard } from "./clipboard.ts";
import { FormControls } from "./controls/form-controls.ts";
import { element, hasFocus } from "./dom.ts";
import { Folding } from "./folding.ts";
import type { Highlights } from "./highlights.ts";
import { handleComposition, Keyboard } from "./keyboard.ts";
import { adoptClassesAround } from "./look.ts";
import { type MarginMark, ProblemStripe } from "./margin.ts";
import { Mouse } from "./mouse.ts";
import { ImageHandle } from "./pictures/image-handle.ts";
import type { ReferenceLayer } from "./references/reference-layer.ts";
import { offerSources } from "./references/source-chip.ts";
import type { ReviewLayer } from "./review/layer.ts";
import { Stage, type ViewOptions } from "./stage.ts";
import {
  followPointer,
  followStyledLinks,
  keepLookupsCurrent,
  placeFloatingToolbar,
} from "./style-extensions.ts";
import { handleTables } from "./tables/cell-input.ts";
import "./view.css";
import "./margin.css";

/** A document as a styled page that can be edited. */
export class DocumentView {
  /** Fills its parent, and scrolls inside. */
  readonly dom = element("tw-view");
  /** Pastes as the keys do, so with whatever the host adds. */
  readonly paste: (content: ClipboardContent) => Promise<Outcome>;
  /** Whether `doc.select` also takes the focus. */
  focusOnSelect = true;
  readonly folding: Folding;
  private readonly stage: Stage;
  private readonly stops: (() => void)[];
  /** A scroller forgets its position while it is out of the page. */
  private scrollTop = 0;

  constructor(
    readonly doc: TagwrightDocument,
    options: ViewOptions,
  ) {
    const stage = (this.stage = new Stage(doc, options));
    this.paste = (content) => options.paste?.(content, new DataTransfer()) ?? doc.paste(content);
    const stripe = new ProblemStripe(doc);
    this.dom.append(stage.scroller, stripe.dom);
    // A stylesheet that was written for paper has no dark colours.
    if (presentationOf(doc).stylesheet === "own") stage.sheet.classList.add("tw-paper");
    doc.editor.warn = options.onRefusal;
    new Keyboard(stage);
    this.folding = new Folding(stage);
    new Mouse(stage, this.folding);
    new ImageHandle(stage);
    handleTables(stage);
    handleClipboard(stage);
    handleComposition(stage);
    new FormControls(stage);
    if (stage.states.followsPointer) followPointer(stage);
    stage.layoutListeners.push(() => placeFloatingToolbar(stage));
    this.addOptions(options);
    stage.scroller.addEventListener("scroll", () => {
      if (stage.scroller.clientHeight > 0) this.scrollTop = stage.scroller.scrollTop;
    });

    this.stops = [
      doc.validation.subscribe(() => {
        stage.updateFlags();
        stripe.update();
      }),
      doc.onChange(({ docChanged, parts }) => {
        if (!docChanged && !parts && this.focusOnSelect && this.isShown && !this.hasFocus) this.focus();
      }),
      keepLookupsCurrent(stage),
      () => stage.destroy(),
    ];
  }

  /** For what a host can do only later. Each option is given once. */
  addOptions(options: Partial<ViewOptions>): void {
    Object.assign(this.stage.options, options);
    if (options.openLink) followStyledLinks(this.stage, options.openLink);
    if (options.openSource) offerSources(this.stage, options.openSource);
  }

  get references(): ReferenceLayer {
    return this.stage.references;
  }

  get highlights(): Highlights {
    return this.stage.highlights;
  }

  /** Whether an input method is writing. */
  get isComposing(): boolean {
    return this.stage.isComposing;
  }

  get review(): ReviewLayer {
    return this.stage.review;
  }

  /** Call after putting `dom` into the page, or unhiding it. */
  shown(): void {
    adoptClassesAround(this.dom);
    // Reading `scrollTop` lays the page out, which a new one is not ready for.
    const { scroller } = this.stage;
    if (this.scrollTop > 0 && scroller.scrollTop === 0) scroller.scrollTop = this.scrollTop;
    this.stage.schedule({});
  }

  setTagMode(mode: TagMode): void {
    if (!TAG_MODES.includes(mode))
      throw new RangeError(`The tag modes are ${TAG_MODES.join(", ")}; not ${mode}.`);
    this.stage.setTagMode(mode);
  }

  focus(): void {
    this.stage.surface.focus();
  }

  /** For a panel that moves the selection and keeps the focus. */
  withoutFocus<Result>(action: () => Result): Result {
    const { focusOnSelect } = this;
    this.focusOnSelect = false;
    try {
      return action();
    } finally {
      this.focusOnSelect = focusOnSelect;
    }
  }

  setMarginMarks(marks: readonly MarginMark[]): void {
    this.stage.margin.setMarks(marks);
    this.stage.schedule({});
  }

  /** Puts the caret at a point of the window, if the page has a place there. */
  selectAtPoint(x: number, y: number): boolean {
    return this.stage.selectAtPoint(x, y);
  }

  revealCaret(): void {
    this.stage.showCaret();
  }

  /** In viewport coordinates; undefined while the caret is far from the screen. */
  caretRect(): DOMRect | undefined {
    return this.stage.caretRect();
  }

  /** As `caretRect`, for any position. */
  rectAt(pos: number): DOMRect | undefined {
    this.stage.flush();
    return caretRect(this.stage.surface, pos, -1);
  }

  /** Puts an element over the sheet. `onLayout` runs on the way from a key to its frame. Gives what takes it away. */
  addLayer(layer: HTMLElement, onLayout: () => void): () => void {
    const { sheet, layoutListeners } = this.stage;
    sheet.append(layer);
    layoutListeners.push(onLayout);
    return () => {
      layer.remove();
      layoutListeners.splice(layoutListeners.indexOf(onLayout), 1);
    };
  }

  destroy(): void {
    // First, since losing the focus asks for a drawing.
    this.dom.remove();
    for (const stop of this.stops) stop();
  }

  private get isShown(): boolean {
    return this.dom.offsetParent !== null;
  }

  private get hasFocus(): boolean {
    return hasFocus(this.stage.surface.dom);
  }
}
