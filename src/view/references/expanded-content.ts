/** Draws content that is no part of the model: plain DOM, styled by a document's own cascade. */
import type { Fragment, Node } from "prosemirror-model";
import { type ExpandedElement, type ExpandedNode, expandedXml, type Verdict } from "../../assembly/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { type Cursor, isElement, readContent, readNodes, rootElement } from "../../model/index.ts";
import { create, span } from "../dom.ts";
import { Drawing, type DrawOptions } from "../drawing.ts";
import { type Look, lookOf } from "../look.ts";
import { drawBox } from "../node-views.ts";
import { tablePartOf } from "../window.ts";
import { withImage, withVerdict } from "./looks.ts";

export interface ExpandedOptions extends Pick<DrawOptions, "imageUrl" | "tableLayout"> {
  readonly judge?: ((element: Cursor) => Verdict) | undefined;
}

/** Content is drawn in pieces of about this many characters, each when it comes near the screen. */
const PIECE = 6000;
const PIXELS_PER_CHARACTER = 0.4;
const NOWHERE = { from: -2, to: -2 };

const sources = new WeakMap<Element, ExpandedElement>();

/** What a drawn element shows, and those around it, innermost first. */
export function expandedAround(dom: Element | null): ExpandedElement[] {
  return dom ? [sources.get(dom) ?? [], expandedAround(dom.parentElement)].flat() : [];
}

export class ExpandedContent {
  readonly content: Fragment;
  private readonly origins = new Map<Node, ExpandedElement>();
  private readonly byLook = new WeakMap<Look["leading"], ExpandedElement>();
  private readonly drawOptions: DrawOptions;

  constructor(
    nodes: readonly ExpandedNode[],
    parent: Cursor,
    private readonly options: ExpandedOptions,
    xml = expandedXml(nodes, parent.scope),
  ) {
    // Space at the edges of a phrase belongs to the sentence, and is not indentation.
    const inline = nodes.some((node) => typeof node === "string" && node.trim() !== "");
    this.content = inline ? readNodes(xml, parent) : readContent(xml, parent).content;
    this.pair(this.content, nodes);
    this.drawOptions = {
      ...options,
      tagMode: "none",
      composingAt: undefined,
      window: { from: -Infinity, to: Infinity },
      pixelsPerPosition: 0,
      selection: NOWHERE,
      rectangle: undefined,
      flags: [],
      folds: undefined,
      markup: undefined,
      lookOf: (node) => this.lookOf(node),
    };
  }

  lookOf(node: Cursor): Look {
    const origin = this.origins.get(node.node);
    const { imageUrl, judge } = this.options;
    const base = origin?.source.base;
    const options = {
      ...this.drawOptions,
      imageUrl: (href: string, own: string) => imageUrl(href, base ?? own),
    };
    let look = lookOf(node, options);
    const isPrompt = ({ role }: Look["trailing"][number]): boolean => role === "placeholder";
    look = { ...look, trailing: look.trailing.filter((ornament) => !isPrompt(ornament)) };
    if (origin?.image) look = withImage(look, node, origin.image.url, options);
    if (judge) look = withVerdict(look, node, judge(node));
    if (origin) this.byLook.set(look.leading, origin);
    return look;
  }

  /** Draws what `parent` holds, which is all of this content or a part of it; or else only the children in `only`. */
  drawChildren(parent: Cursor, only?: ReadonlySet<Node>): HTMLElement {
    const dom = span("tw-children");
    let piece: (Cursor | string)[] = [];
    let size = 0;
    const endPiece = (): void => {
      const nodes = piece;
      const draw = (): (HTMLElement | string)[] =>
        nodes.map((node) => (typeof node === "string" ? node : this.draw(node)));
      const canWait =
        dom.firstChild &&
        !tablePartOf(parent) &&
        nodes.every((node) => typeof node !== "string" && node.isBlock);
      dom.append(...(canWait && size > 0 ? [whenNear(size, draw)] : draw()));
      [piece, size] = [[], 0];
    };
    parent.node.forEach((node, offset, index) => {
      if (only && !only.has(node)) return;
      piece.push(node.text ?? parent.child(index, parent.contentStart + offset));
      size += node.nodeSize;
      if (size > PIECE) endPiece();
    });
    endPiece();
    return dom;
  }

  private draw(node: Cursor): HTMLElement {
    if (node.node.nodeSize > PIECE && !tablePartOf(node))
      return this.box(this.lookOf(node), this.drawChildren(node));
    return this.fromDrawing(new Drawing(node, this.drawOptions).doc.firstChild!) as HTMLElement;
  }

  private fromDrawing(node: Node): HTMLElement | string {
    if (node.isText) return node.text!;
    if (!node.attrs.look) return document.createElement("td");
    const children = span("tw-children");
    children.append(...node.children.map((child) => this.fromDrawing(child)));
    return this.box(node.attrs.look, children);
  }

  private box(look: Look, children: HTMLElement): HTMLElement {
    const dom = drawBox(look, [children]);
    const origin = this.byLook.get(look.leading);
    if (origin) sources.set(dom, origin);
    return dom;
  }

  private pair(content: Fragment, nodes: readonly ExpandedNode[]): void {
    const origins = nodes.filter((node) => typeof node !== "string");
    content.content.filter(isElement).forEach((node, index) => {
      this.origins.set(node, origins[index]!);
      this.pair(node.content, origins[index]!.children);
    });
  }
}

/** Takes about the room of what it stands for, and gives way to that before it is seen. */
function whenNear(size: number, draw: () => (HTMLElement | string)[]): HTMLElement {
  const dom = span("tw-pending");
  dom.style.height = `${Math.round(size * PIXELS_PER_CHARACTER)}px`;
  requestAnimationFrame(() => {
    const root = dom.closest(".tw-scroller");
    const observer = new IntersectionObserver(
      (entries) => {
        if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
        observer.disconnect();
        dom.replaceWith(...draw());
      },
      { root, rootMargin: "1200px 0px" },
    );
    observer.observe(dom);
  });
  return dom;
}

/** An element to read, outside any editor. `host` is a document of its kind, and lends its styles. */
export function drawExcerpt(
  element: ExpandedElement,
  { editor }: TagwrightDocument,
  options: Pick<ExpandedOptions, "imageUrl" | "judge">,
): HTMLElement {
  const parent = element.source.parent ? rootElement(editor.root) : editor.root;
  const content = new ExpandedContent([element], parent, {
    ...options,
    tableLayout: (table) => editor.context.rules.tables?.modelOf(table)?.layout(table),
  });
  const dom = create("div", { className: "tw-content tw-excerpt" });
  dom.append(content.drawChildren(parent.holding(content.content)));
  return dom;
}
