import { type Cursor, idOf } from "../../model/index.ts";
import { type ExpandedNode, expandedXml, fileNameOf, type Resolution } from "../../references/index.ts";
import type { TagwrightDocument } from "../../editing/index.ts";
import type { DrawOptions } from "../drawing.ts";
import { type Look, lookOf, type Ornament, tablePartOf } from "../look.ts";
import { withVerdict } from "./conditions.ts";
import { ExpandedContent, type ExpandedOptions } from "./expanded-content.ts";
import { withImage, withText } from "./looks.ts";
import "./references.css";

interface Reused {
  nodes: readonly ExpandedNode[];
  readonly xml: string;
  readonly judge: ExpandedOptions["judge"];
  readonly content: ExpandedContent;
  /** The one element of the content, where that is of the reference's own kind and so lends it its look. */
  readonly twin: ExpandedContent["content"]["firstChild"];
  readonly ornament: Ornament;
}

let drawingCount = 0;

/** Shows in the page what the side table knows: reused content, titles, keys and conditions. */
export class ReferenceLayer {
  /** By node id. It lasts while the content reads the same, and so does its DOM. */
  private readonly reused = new Map<number, Reused>();
  private readonly stops: (() => void)[];
  private frame: number | undefined;
  private hides = false;

  constructor(
    private readonly doc: TagwrightDocument,
    private readonly sheet: HTMLElement,
    private readonly redraw: () => void,
  ) {
    this.stops = [
      doc.references.subscribe(() => this.redrawSoon()),
      doc.editor.subscribe(
        ({ docChanged }) => !docChanged && this.hides && doc.references.verdicts && redraw(),
      ),
    ];
  }

  /** Otherwise it is greyed. What the caret is in always shows. */
  set hidesExcluded(hides: boolean) {
    if (hides === this.hides) return;
    this.hides = hides;
    this.sheet.classList.toggle("tw-hides-excluded", hides);
    this.redrawSoon();
  }

  lookOf(node: Cursor, options: DrawOptions): Look {
    if (node.kind !== "element" || node.tag.attributes.length === 0) return lookOf(node, options);
    const { references } = this.doc;
    const resolution = references.resolutionOf(node);
    const look = resolution ? this.resolved(node, resolution, options) : lookOf(node, options);
    const verdict = references.verdicts?.(node);
    if (!verdict) return look;
    const judged = withVerdict(look, node, verdict);
    const holdsCaret = verdict.isExcluded && node.contains(this.doc.editor.head);
    return holdsCaret ? { ...judged, className: `${judged.className} tw-holds-caret` } : judged;
  }

  destroy(): void {
    for (const stop of this.stops) stop();
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
  }

  private redrawSoon(): void {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined;
      this.redraw();
    });
  }

  private resolved(node: Cursor, resolution: Resolution, options: DrawOptions): Look {
    const { content, image, text, source, link } = resolution;
    let look = lookOf(node, options);
    if (content) look = this.withContent(look, node, content, options);
    else if (image) look = withImage(look, node, image.url, options);
    else if (text) look = withText(look, node, resolution, text);
    const url = source?.url ?? link?.url;
    if (!url) return look;
    return {
      ...look,
      attributes: { ...look.attributes, "data-source": link?.isExternal ? url : fileNameOf(url) },
    };
  }

  private withContent(own: Look, node: Cursor, nodes: readonly ExpandedNode[], options: DrawOptions): Look {
    const { content, twin, ornament } = this.reusedBy(node, nodes, options);
    // Markers show where the caret can enter, and here it cannot.
    const isTag = ({ role, className }: Ornament): boolean =>
      role === "tag" && !className.includes("tw-marker");
    const [startTag, endTag] = [own.leading.filter(isTag), own.trailing.filter(isTag)];
    if (twin) {
      const look = content.lookOf(node.replacedBy(twin));
      const leading = [...startTag, ...look.leading, ornament];
      return {
        ...look,
        className: `${look.className} tw-reuse`,
        leading,
        trailing: [...look.trailing, ...endTag],
      };
    }
    const parent = node.parent!;
    const hasBlocks = [...parent.holding(content.content).children()].some(({ isBlock }) => isBlock);
    const shape = tablePartOf(parent) ? "tw-transparent" : hasBlocks ? "tw-reuse-blocks" : "tw-reuse-text";
    const attributes = { "data-name": node.tag.name };
    return {
      element: "span",
      className: `tw-reuse ${shape}`,
      attributes,
      leading: [...startTag, ornament],
      trailing: endTag,
    };
  }

  private reusedBy(node: Cursor, nodes: readonly ExpandedNode[], options: DrawOptions): Reused {
    const judge = this.doc.references.verdicts;
    const known = this.reused.get(idOf(node.node));
    if (known?.nodes === nodes && known.judge === judge) return known;
    const parent = node.parent!;
    const xml = expandedXml(nodes, parent.scope);
    if (known?.xml === xml && known.judge === judge) return Object.assign(known, { nodes });

    const { imageUrl, tableLayout } = options;
    const content = new ExpandedContent(nodes, parent, { imageUrl, tableLayout, judge }, xml);
    const [first] = nodes;
    const isTwin = nodes.length === 1 && typeof first === "object" && first.source.tag.name === node.tag.name;
    // A table lays out its own rows, so it is drawn whole.
    const twin = isTwin && tablePartOf(node) !== "table" ? content.content.firstChild : null;
    const holder = twin ? node.replacedBy(twin) : parent.holding(content.content);
    const part = { key: ++drawingCount, draw: () => content.drawChildren(holder) };
    const reused: Reused = {
      nodes,
      xml,
      judge,
      content,
      twin,
      ornament: { role: "reused", className: "tw-reused", parts: [part] },
    };
    this.reused.set(idOf(node.node), reused);
    return reused;
  }
}
