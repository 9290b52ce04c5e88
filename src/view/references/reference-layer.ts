import { Fragment, type Node } from "prosemirror-model";
import { type ExpandedNode, expandedXml, type Markup, type Resolution } from "../../assembly/index.ts";
import type { TagwrightDocument } from "../../edit/index.ts";
import { entityUrl } from "../../features/links/index.ts";
import { Cursor, idOf, isElement, tagOf } from "../../model/index.ts";
import type { DrawOptions } from "../drawing.ts";
import { type Look, lookOf, type Ornament, type OrnamentPart } from "../look.ts";
import { tablePartOf } from "../window.ts";
import { ExpandedContent, type ExpandedOptions } from "./expanded-content.ts";
import { renumbered, withImage, withProfiling, withSource, withText, withVerdict } from "./looks.ts";
import "./references.css";

interface Reused {
  nodes: readonly ExpandedNode[];
  readonly xml: string;
  readonly judge: ExpandedOptions["judge"];
  readonly content: ExpandedContent;
  /** The one element of the content, where that is of the reference's own kind and so lends it its look. */
  readonly twin: Node | null;
  readonly hasBlocks: boolean;
  /** How many references with blocks were drawn before it. Its numbers depend on them. */
  earlier?: number;
  ornament?: Ornament;
}

interface ConditionDisplay {
  /** Otherwise it is greyed. What the caret is in always shows. */
  readonly hidesExcluded?: boolean;
  /** Labels each element with its profiling attributes. */
  readonly showsProfiling?: boolean;
}

let drawingCount = 0;

/** Shows in the page what the side table knows: reused content, titles, keys and conditions. */
export class ReferenceLayer {
  /** By node id. It lasts while the content reads the same, and so does its DOM. */
  private readonly reused = new Map<number, Reused>();
  private readonly labels = new Map<number, { xml: string; part: OrnamentPart }>();
  private readonly stops: (() => void)[];
  private frame: number | undefined;
  private display: ConditionDisplay = {};
  /** In the drawing that is being made. */
  private blocksDrawn = 0;
  /** By the id of a list: how many more items its ranges have shown so far than the model has. */
  private readonly extraItems = new Map<number, number>();

  constructor(
    private readonly doc: TagwrightDocument,
    private readonly sheet: HTMLElement,
    private readonly redraw: () => void,
  ) {
    this.stops = [
      doc.references.subscribe(() => this.redrawSoon()),
      doc.onChange(
        ({ docChanged }) => !docChanged && this.display.hidesExcluded && doc.references.verdicts && redraw(),
      ),
    ];
  }

  showConditions({ hidesExcluded = false, showsProfiling = false }: ConditionDisplay): void {
    if (hidesExcluded === !!this.display.hidesExcluded && showsProfiling === !!this.display.showsProfiling)
      return;
    this.display = { hidesExcluded, showsProfiling };
    this.sheet.classList.toggle("tw-hides-excluded", hidesExcluded);
    const { editor, references } = this.doc;
    editor.context.isHidden = hidesExcluded
      ? (node) => references.verdicts?.(node).isExcluded ?? false
      : undefined;
    this.redrawSoon();
  }

  lookOf(node: Cursor, options: DrawOptions): Look {
    if (!node.parent) {
      this.blocksDrawn = 0;
      this.extraItems.clear();
    }
    const extra = node.parent && this.extraItems.get(idOf(node.parent.node));
    const look = this.ownLook(node, options);
    return extra ? renumbered(look, extra) : look;
  }

  private ownLook(node: Cursor, options: DrawOptions): Look {
    if (node.kind === "reference") return withSource(lookOf(node, options), entityUrl(node));
    if (node.kind !== "element" || node.tag.attributes.length === 0) return lookOf(node, options);
    const { references } = this.doc;
    const resolution = references.resolutionOf(node);
    let look = resolution ? this.resolved(node, resolution, options) : lookOf(node, options);
    if (this.display.showsProfiling) look = withProfiling(look, node, references.vocabulary.profiling);
    const verdict = references.verdicts?.(node);
    if (!verdict) return look;
    const judged = withVerdict(look, node, verdict);
    const holdsCaret = verdict.isExcluded && node.contains(this.doc.editor.head);
    return holdsCaret ? { ...judged, className: `${judged.className} tw-holds-caret` } : judged;
  }

  destroy(): void {
    if (this.display.hidesExcluded) this.doc.editor.context.isHidden = undefined;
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
    const { content, image, text, laterText, source, link } = resolution;
    let look = lookOf(node, options);
    if (content) look = this.withContent(look, node, content, options);
    else if (image) look = withImage(look, node, image.url, options);
    else if (laterText && isRepeated(node, this.doc.references.vocabulary.markup))
      look = withText(look, node, resolution, laterText);
    else if (text) look = withText(look, node, resolution, text, this.markedLabel(node, resolution, options));
    return withSource(look, source?.url ?? link?.url, link?.isExternal);
  }

  /** Nothing for a label that is plain text. */
  private markedLabel(
    node: Cursor,
    { label = [] }: Resolution,
    { imageUrl, tableLayout }: DrawOptions,
  ): OrnamentPart | undefined {
    if (label.every((each) => typeof each === "string")) return undefined;
    const xml = expandedXml(label, node.scope);
    const known = this.labels.get(idOf(node.node));
    if (known?.xml === xml) return known.part;
    const content = new ExpandedContent(label, node, { imageUrl, tableLayout }, xml);
    const part = { key: ++drawingCount, draw: () => content.drawChildren(node.holding(content.content)) };
    this.labels.set(idOf(node.node), { xml, part });
    return part;
  }

  private withContent(own: Look, node: Cursor, nodes: readonly ExpandedNode[], options: DrawOptions): Look {
    const reused = this.reusedBy(node, nodes, options);
    const { content, twin, hasBlocks } = reused;
    const ornament = this.ornamentFor(node, reused);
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
    const isItem = node.style.display === "list-item";
    const extra = (this.extraItems.get(idOf(parent.node)) ?? 0) + content.content.childCount - 1;
    if (isItem) this.extraItems.set(idOf(parent.node), extra);
    const blocks = isItem ? "tw-reuse-items" : "tw-reuse-blocks";
    const shape = tablePartOf(parent) ? "tw-transparent" : hasBlocks ? blocks : "tw-reuse-text";
    const attributes = { "data-name": node.tag.name };
    return {
      element: "span",
      className: `tw-reuse ${shape}`,
      attributes,
      leading: [...startTag, ornament],
      trailing: endTag,
    };
  }

  private ornamentFor(node: Cursor, reused: Reused): Ornament {
    const { content, twin } = reused;
    const isAssembled =
      reused.hasBlocks && content.content.content.every(({ isText }) => !isText) && canAssemble(node);
    const earlier = isAssembled ? this.blocksDrawn++ : undefined;
    if (reused.ornament && reused.earlier === earlier) return reused.ornament;
    const blocksOf = (each: Node): Fragment | undefined => {
      const other = this.reused.get(idOf(each));
      return other?.hasBlocks ? other.content.content : undefined;
    };
    const draw = (): HTMLElement =>
      isAssembled
        ? content.drawChildren(assembledParent(node, blocksOf), new Set(content.content.content))
        : content.drawChildren(twin ? node.replacedBy(twin) : node.parent!.holding(content.content));
    reused.earlier = earlier;
    return (reused.ornament = {
      role: "reused",
      className: "tw-reused",
      parts: [{ key: ++drawingCount, draw }],
    });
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
    const hasBlocks = !twin && [...parent.holding(content.content).children()].some(({ isBlock }) => isBlock);
    const reused: Reused = { nodes, xml, judge, content, twin, hasBlocks };
    this.reused.set(idOf(node.node), reused);
    return reused;
  }
}

const firstUses = new WeakMap<Node, Map<string, number>>();

/** Whether the same reference, as its key names it, stands earlier in the document. */
export function isRepeated({ root, tag, pos }: Cursor, { keyAttributes = [] }: Markup): boolean {
  const nameOf = ({ name, attributes }: Cursor["tag"]): string =>
    [name, ...attributes.flatMap((each) => (keyAttributes.includes(each.name) ? each.value : []))].join(" ");
  const firsts = firstUses.get(root.node) ?? new Map<string, number>();
  firstUses.set(root.node, firsts);
  const name = nameOf(tag);
  if (!firsts.has(name))
    root.node.descendants((node, at) => {
      if (
        !firsts.has(name) &&
        isElement(node) &&
        tagOf(node).name === tag.name &&
        nameOf(tagOf(node)) === name
      )
        firsts.set(name, at);
      return !firsts.has(name);
    });
  return firsts.get(name)! < pos;
}

/** Only a short document, as the main file of a book is, can be put together for each drawing. */
const canAssemble = ({ root }: Cursor): boolean => root.node.nodeSize < 30_000;

/**
 * A reference's parent in a copy of the document that has each reference's blocks in its place, so
 * that the third included chapter is numbered 3.
 */
function assembledParent(reference: Cursor, blocksOf: (node: Node) => Fragment | undefined): Cursor {
  const assemble = (node: Node): readonly Node[] =>
    node.isText
      ? [node]
      : (blocksOf(node)?.content ?? [node.copy(Fragment.from(node.children.flatMap(assemble)))]);
  const [, ...ancestors] = [...reference.parent!.ancestry()].reverse();
  return ancestors.reduce(
    (parent, { node }) => [...parent.children()].find((child) => idOf(child.node) === idOf(node))!,
    Cursor.root(assemble(reference.root.node)[0]!, reference.context),
  );
}
