import type { Node } from "prosemirror-model";
import type { NodeView, NodeViewConstructor } from "prosemirror-view";
import { drawEmbedded } from "./controls/embedded.ts";
import { drawControl } from "./controls/widgets.ts";
import { create, span } from "./dom.ts";
import type { Look, Ornament, OrnamentPart } from "./look.ts";
import { drawFormula, drawFormulaFile } from "./pictures/pictures.ts";
import type { Sketch } from "./review/sketch.ts";

/** Keeps the browser's input method inside an element of ours, even when it has written nothing yet. */
export const FILLER = "\u2060";

const boxes = new WeakMap<globalThis.Node, BoxView>();

export const boxOf = (dom: globalThis.Node | null | undefined): BoxView | undefined =>
  dom ? boxes.get(dom) : undefined;

export function boxAround(element: Element | null): BoxView | undefined {
  return element ? (boxOf(element) ?? boxAround(element.parentElement)) : undefined;
}

export interface DrawnOrnament {
  readonly ornament: Ornament;
  readonly dom: HTMLElement;
}

const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

/**
 * One node of the model. Its ornaments show their text through CSS, so the only text in the DOM is
 * the model's, and the browser has nowhere else to put a selection.
 */
export class BoxView implements NodeView {
  readonly dom: HTMLElement;
  readonly contentDOM = span("tw-children");
  leading: DrawnOrnament[] = [];
  trailing: DrawnOrnament[] = [];
  private look: Look | undefined;

  constructor(
    node: Node,
    readonly getPos: () => number | undefined,
  ) {
    this.dom = document.createElement((node.attrs.look as Look).element);
    this.dom.append(this.contentDOM);
    boxes.set(this.dom, this);
    this.update(node);
  }

  update(node: Node): boolean {
    const look: Look | undefined = node.attrs.look;
    const old = this.look;
    if (!look || (old && (old.element !== look.element || (old.isComposing && !look.isComposing))))
      return false;
    this.look = look;
    if (old?.className !== look.className) this.dom.className = look.className;
    for (const name of Object.keys(old?.attributes ?? {}))
      if (!(name in look.attributes)) this.dom.removeAttribute(name);
    for (const [name, value] of Object.entries(look.attributes)) {
      if (old?.attributes[name] !== value) this.dom.setAttribute(name, value);
    }
    if (!isSame(old?.leading, look.leading)) {
      this.leading = redrawn(this.leading, look.leading);
      arrange(this.dom, this.leading, this.contentDOM);
    }
    if (!isSame(old?.trailing, look.trailing)) {
      this.trailing = redrawn(this.trailing, look.trailing);
      arrange(this.dom, this.trailing, null);
    }
    return true;
  }

  /** The model is the authority, so nothing is ever read back from the DOM. */
  ignoreMutation(): boolean {
    return true;
  }
}

/** Puts ornaments in order before `end`. One that is in place is not moved, which would cost a form control its focus. */
function arrange(box: HTMLElement, ornaments: readonly DrawnOrnament[], end: Element | null): void {
  ornaments.reduceRight((next: Element | null, { dom }) => {
    if (dom.parentNode !== box || dom.nextSibling !== next) box.insertBefore(dom, next);
    return dom;
  }, end);
}

/** Keeps the elements of ornaments that stay, so that an image is not loaded again. */
function redrawn(old: readonly DrawnOrnament[], ornaments: readonly Ornament[]): DrawnOrnament[] {
  const unused = new Set(old);
  const drawn = ornaments.map((ornament) => {
    const kept = [...unused].find((each) => isSame(each.ornament, ornament));
    if (kept && unused.delete(kept)) return kept;
    const reworded = [...unused].find((each) => differsInTextAlone(each.ornament, ornament));
    if (!reworded || !unused.delete(reworded)) return { ornament, dom: drawOrnament(ornament) };
    ornament.parts.forEach(
      (part, index) =>
        "text" in part && ((reworded.dom.children[index] as HTMLElement).dataset.text = part.text),
    );
    return { ornament, dom: reworded.dom };
  });
  for (const { dom } of unused) dom.remove();
  return drawn;
}

/** A label beside a form control may follow its value. */
function differsInTextAlone(one: Ornament, other: Ornament): boolean {
  const frameOf = (ornament: Ornament): Ornament => ({
    ...ornament,
    parts: ornament.parts.map((part) => ("text" in part ? { ...part, text: "" } : part)),
  });
  return one.parts.some((part) => "control" in part) && isSame(frameOf(one), frameOf(other));
}

function drawOrnament({ role, className, parts, link }: Ornament): HTMLElement {
  const dom = role === "columns" ? document.createElement("colgroup") : span(className);
  // A tag's outer element takes the `display` that its place in a table needs; the inner one is the pill.
  const holder = role === "tag" ? dom.appendChild(span("tw-pill")) : dom;
  if (role === "reused") dom.contentEditable = "false";
  if (role === "tag" || className === "tw-fold") dom.ariaHidden = "true";
  if (role === "toolbar") Object.assign(dom, { role, ariaLabel: "Actions for the selection" });
  if (link) Object.assign(dom.dataset, { link: link.href, trigger: link.trigger });
  holder.append(...parts.map(drawPart));
  return dom;
}

function drawPart(part: OrnamentPart): HTMLElement {
  if ("text" in part) {
    const dom = span(part.className ?? "", part.text);
    if (part.css) dom.style.cssText = part.css;
    return dom;
  }
  if ("control" in part) return drawControl(part);
  if ("embedding" in part) return drawEmbedded(part);
  if ("draw" in part) return part.draw();
  if ("image" in part) return drawImage(part);
  if ("formula" in part) {
    const dom = span("tw-image tw-formula");
    dom.append(drawFormula(part.formula) ?? span("tw-missing-image", "Equation"));
    return dom;
  }
  const column = document.createElement("col");
  column.style.width = part.columnWidth;
  return column;
}

/** So that an image that scrolls back into the window takes its room at once. */
const imageSizes = new Map<string, { width: number; height: number }>();

function drawImage({ image: url, name, height }: Extract<OrnamentPart, { image: string }>): HTMLElement {
  const notice = (text: string): HTMLElement => span("tw-missing-image", text);
  if (!name) return notice("No image chosen");
  if (!url) return notice(`Image not loaded: ${name}`);
  if (/\.m(ath)?ml$/i.test(name)) return drawFormulaFile(url, () => notice(`Equation not found: ${name}`));
  const image = create("img", {
    alt: "",
    draggable: false,
    className: "tw-image",
  });
  Object.assign(image, imageSizes.get(url));
  if (height) Object.assign(image.style, { height, width: "auto" });
  image.onload = () => imageSizes.set(url, { width: image.naturalWidth, height: image.naturalHeight });
  image.onerror = () => image.replaceWith(notice(`Image not found: ${name}`));
  image.src = url;
  return image;
}

/** A box that is never edited, and so needs no view of its own. */
export function drawBox(
  { element, className, attributes, leading, trailing }: Look,
  content: readonly HTMLElement[],
): HTMLElement {
  const dom = document.createElement(element);
  for (const [name, value] of Object.entries(attributes)) dom.setAttribute(name, value);
  if (className) dom.className = className;
  dom.append(...leading.map(drawOrnament), ...content, ...trailing.map(drawOrnament));
  return dom;
}

/** Like an ornament, it shows its text through CSS. */
function drawSketch(sketch: Sketch | string): HTMLElement {
  return typeof sketch === "string"
    ? span("", sketch)
    : drawBox(sketch.look, sketch.children.map(drawSketch));
}

function leafView(dom: HTMLElement, update?: (node: Node) => void): NodeView {
  // ProseMirror would make it an island that is not editable, where the browser drops input.
  dom.contentEditable = "true";
  return { dom, ignoreMutation: () => true, update: update && ((node) => (update(node), true)) };
}

export const nodeViews: Record<string, NodeViewConstructor> = {
  box: (node, _view, getPos) => new BoxView(node, getPos),
  emptyCell: () => leafView(document.createElement("td")),
  sketch: ({ attrs }) => leafView(drawSketch(attrs.sketch)),
  composer() {
    const dom = span("tw-composer");
    dom.textContent = FILLER.repeat(3);
    return leafView(dom);
  },
  gap(node) {
    const dom = span("tw-gap");
    const resize = ({ attrs }: Node): void => {
      dom.style.display = attrs.isRow ? "table-row" : "block";
      dom.style.height = `${attrs.height}px`;
    };
    resize(node);
    return leafView(dom, resize);
  },
};
