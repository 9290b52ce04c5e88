/** What a drawn node looks like, as plain data: ProseMirror compares these to see what to redraw. */
import type { TagMode } from "../edit/index.ts";
import { controlValue } from "../features/structure/index.ts";
import { baseUrlOf, type Cursor, referenceProblem } from "../model/index.ts";
import type { ComputedStyle, ContentPart, FormControl, GeneratedBox, Link } from "../style/index.ts";
import type { LoadResource } from "../xml/index.ts";
import type { EmbeddedPart } from "./controls/embedded.ts";
import type { ControlPart } from "./controls/widgets.ts";
import { rootOf } from "./dom.ts";
import { picturePart } from "./pictures/pictures.ts";
import { tablePartOf } from "./window.ts";

/** Something drawn in a box that is not the model's text. The caret never enters it. */
export interface Ornament {
  readonly role: "tag" | "generated" | "placeholder" | "columns" | "fold" | "sign" | "reused" | "toolbar";
  readonly className: string;
  readonly parts: readonly OrnamentPart[];
  readonly link?: Link;
}

export type OrnamentPart =
  | { readonly text: string; readonly className?: string; readonly css?: string }
  | ControlPart
  | EmbeddedPart
  | { readonly image: string; readonly name: string; readonly height?: string }
  | { readonly formula: string }
  /** Drawn again only when the key changes. */
  | { readonly key: number; readonly draw: () => HTMLElement }
  | { readonly columnWidth: string };

export interface Look {
  readonly element: "span" | "td";
  readonly className: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly leading: readonly Ornament[];
  readonly trailing: readonly Ornament[];
  /** An input method is writing in this box's DOM, which must be thrown away afterwards. */
  readonly isComposing?: boolean;
}

export interface LookOptions {
  readonly tagMode: TagMode;
  /** Where an input method is writing. */
  readonly composingAt: number | undefined;
  /** Undefined for an image that may not be loaded. */
  imageUrl(href: string, base: string): string | undefined;
  /** Without it, a form control is drawn as its value. */
  controlPart?(node: Cursor, control: FormControl): ControlPart;
  /** Without it, embedded pages and media are left out. */
  readonly load?: LoadResource;
}

type TagStyle = "attributes" | "name" | "marker" | "none";

const TAG_STYLES: Record<TagMode, { block: TagStyle; inline: TagStyle }> = {
  "full-attributes": { block: "attributes", inline: "attributes" },
  full: { block: "name", inline: "name" },
  block: { block: "name", inline: "marker" },
  inline: { block: "none", inline: "name" },
  partial: { block: "none", inline: "marker" },
  none: { block: "none", inline: "none" },
};

export const showsBlockTags = (mode: TagMode): boolean => TAG_STYLES[mode].block !== "none";

/** Longer attribute values are cut short in a tag. */
const MAX_VALUE_LENGTH = 48;

export type TablePart = "table" | "group" | "row" | "column";

export function lookOf(node: Cursor, options: LookOptions): Look {
  const { style } = node;
  const generated = node.context.cascade.generated(node, style);
  const parts = (content: readonly ContentPart[]): OrnamentPart[] =>
    content.map((part) => partOf(part, node, options));
  const box = (pseudo: GeneratedBox | undefined): Ornament[] =>
    pseudo
      ? [
          {
            role: "generated",
            className: classFor(pseudo.style),
            parts: parts(pseudo.parts),
            link: pseudo.link,
          },
        ]
      : [];
  const picture = picturePart(node);
  const shown = picture ? [picture] : parts(generated.content);
  const content: Ornament[] = shown.length > 0 ? [{ role: "generated", className: "", parts: shown }] : [];
  const [startTag, endTag] =
    node.kind === "element" ? tagsOf(node, options.tagMode) : delimitersOf(node, options.tagMode);
  const attributes: Record<string, string> = node.kind === "element" ? { "data-name": node.tag.name } : {};
  if (generated.inlineCss) attributes.style = generated.inlineCss;
  if (node.kind === "reference") attributes.title = referenceProblem(node.node) ?? `&${node.tag.name};`;
  const lang = node.kind === "element" && node.tag.attributes.find(({ name }) => name === "xml:lang");
  if (lang) attributes.lang = lang.value;
  const classes = [classFor(style), ...kindClasses(node, options)];
  if (picture) classes.push("tw-picture");
  if (node.context.cascade.valueOf(style, "-tw-for-writers") === "true") classes.push("tw-for-writers");
  if (startTag.length > 0 && node.kind === "element" && style.isBlock && !tablePartOf(node)) {
    classes.push("tw-tagged");
    if (generated.before ? generated.before.style.isBlock : startsWithBlock(node))
      classes.push("tw-tag-above");
    if (generated.after ? generated.after.style.isBlock : endsWithBlock(node)) classes.push("tw-tag-below");
  }
  if (style.collapsesText && !node.firstChild) classes.push("tw-collapsed-text");
  if (generated.link)
    Object.assign(attributes, { "data-link": generated.link.href, "data-trigger": generated.link.trigger });
  const { outerBefore, before, after, outerAfter } = generated;
  const leading = [...startTag, ...[...outerBefore, before].flatMap(box), ...content];
  const trailing = [
    ...placeholderOf(node, generated.placeholder, startTag),
    ...[after, ...outerAfter].flatMap(box),
    ...endTag,
    ...toolbarOf(parts(generated.toolbar)),
  ];
  const values = controlValuesIn(node, [...leading, ...trailing]);
  if (values) attributes["data-values"] = values;
  return {
    element: style.display === "table-cell" ? "td" : "span",
    className: classes.join(" "),
    attributes,
    leading,
    trailing,
  };
}

function toolbarOf(parts: readonly OrnamentPart[]): Ornament[] {
  if (!parts.some((part) => "control" in part)) return [];
  const separated = parts.map((part) =>
    "text" in part && part.text.trim() === "|" ? { text: "", className: "tw-separator" } : part,
  );
  return [{ role: "toolbar", className: "tw-floating-toolbar", parts: separated }];
}

/** The box carries what its form controls show, as JSON, so that a new value does not draw them anew. */
function controlValuesIn(node: Cursor, ornaments: readonly Ornament[]): string | undefined {
  const targets = ornaments.flatMap(({ parts }) =>
    parts.flatMap((part) => ("control" in part && part.control.edit) || []),
  );
  if (targets.length === 0) return undefined;
  return JSON.stringify(Object.fromEntries(targets.map((target) => [target, controlValue(node, target)])));
}

/** The arrow beside a foldable element, and the pill that stands for what is folded away. */
export function withFoldHandles(look: Look, element: Cursor, isFolded: boolean): Look {
  const leading: Ornament[] = [{ role: "fold", className: "tw-fold", parts: [] }, ...look.leading];
  if (!isFolded) return { ...look, leading };
  const summary: Ornament = {
    role: "fold",
    className: "tw-fold-summary",
    parts: [{ text: `${element.tag.name} …` }],
  };
  return {
    ...look,
    className: `${look.className} tw-folded`,
    leading,
    trailing: [summary, ...look.trailing],
  };
}

function startsWithBlock(parent: Cursor): boolean {
  return parent.node.firstChild?.isText === false && parent.child(0, parent.contentStart).isBlock;
}

function endsWithBlock(parent: Cursor): boolean {
  const { lastChild, childCount } = parent.node;
  return (
    lastChild?.isText === false &&
    parent.child(childCount - 1, parent.contentEnd - lastChild.nodeSize).isBlock
  );
}

function kindClasses(node: Cursor, { tagMode, composingAt = -1 }: LookOptions): string[] {
  if (node.kind === "element") {
    // An input method cannot write in what is not laid out.
    const isComposedIn = node.pos < composingAt && composingAt < node.end;
    if (tablePartOf(node) !== "column")
      return isComposedIn && node.style.display === "none" ? ["tw-revealed"] : [];
    return [showsBlockTags(tagMode) || isComposedIn || node.node.textContent ? "tw-column" : "tw-hidden"];
  }
  const classes = [`tw-${node.kind}`];
  const isInGrid = node.parent !== undefined && tablePartOf(node.parent) !== undefined;
  if (isInGrid) classes.push(node.kind === "reference" && !node.isEmpty ? "tw-transparent" : "tw-in-grid");
  else if (node.isBlock) classes.push("tw-block");
  if (node.kind === "reference" && node.node.content.size <= 2 && !node.isEmpty) classes.push("tw-character");
  if (node.kind === "reference" && referenceProblem(node.node)) classes.push("tw-unresolved");
  return classes;
}

function partOf(part: ContentPart, node: Cursor, { imageUrl, controlPart, load }: LookOptions): OrnamentPart {
  if (part.kind === "text")
    return part.css === undefined
      ? { text: part.text }
      : { text: part.text, className: "tw-label", css: part.css };
  if (part.kind === "control") {
    const { edit } = part.control;
    return controlPart?.(node, part.control) ?? { text: edit ? controlValue(node, edit) : "" };
  }
  if (part.kind === "embedding")
    return load ? { embedding: part.embedding, documentBase: baseUrlOf(node), load } : { text: "" };
  const url = part.href ? imageUrl(part.href, part.base ?? baseUrlOf(node)) : undefined;
  return { image: url ?? "", name: part.href, height: part.height };
}

/** An empty node needs somewhere for the caret to stand, and so does a last line that is empty. */
function placeholderOf(node: Cursor, text: string | undefined, startTag: readonly Ornament[]): Ornament[] {
  const isGrid = tablePartOf(node) !== undefined;
  if (node.isEmpty ? isGrid && startTag.length > 0 : !node.node.lastChild!.text?.endsWith("\n")) return [];
  const isNamedByTag = text === node.tag.name && startTag.some(({ parts }) => parts.length > 0);
  const label = node.kind === "reference" ? `&${node.tag.name};` : isNamedByTag ? "" : text;
  const shown = node.isEmpty && label ? [{ text: label }] : [];
  return [{ role: "placeholder", className: shown.length ? "tw-placeholder" : "tw-blank", parts: shown }];
}

function tagsOf(element: Cursor, mode: TagMode): [Ornament[], Ornament[]] {
  const tagStyle = TAG_STYLES[mode][element.style.isBlock ? "block" : "inline"];
  if (tagStyle === "none" || !element.style.showsTags) return [[], []];
  const { name, attributes } = element.tag;
  const part = tablePartOf(element);
  const tag = (side: string, parts: OrnamentPart[]): Ornament[] => {
    const kind =
      tagStyle === "marker" ? "tw-marker" : element.style.isBlock ? "tw-tag tw-of-block" : "tw-tag";
    return [{ role: "tag", className: `${kind} tw-${side}${part ? ` tw-of-${part}` : ""}`, parts }];
  };
  if (tagStyle === "marker") {
    const isUnmarked = element.context.cascade.valueOf(element.style, "-tw-tag-marks") === "none";
    return isUnmarked ? [[], []] : [tag("start", []), tag("end", [])];
  }
  const written = (tagStyle === "attributes" ? attributes : []).flatMap(({ name: attribute, value }) => [
    { text: ` ${attribute}=`, className: "tw-attribute" },
    {
      text: `"${value.length > MAX_VALUE_LENGTH ? `${value.slice(0, MAX_VALUE_LENGTH)}…` : value}"`,
      className: "tw-value",
    },
  ]);
  const start = [{ text: name }, ...written];
  return part === "column" && element.isEmpty
    ? [tag("start tw-end", start), []]
    : [tag("start", start), tag("end", [{ text: name }])];
}

function delimitersOf({ kind, tag }: Cursor, mode: TagMode): [Ornament[], Ornament[]] {
  const delimiter = (text: string): Ornament[] => [
    { role: "tag", className: "tw-delimiter", parts: [{ text }] },
  ];
  if (kind === "instruction") return [delimiter(`<?${tag.name} `), delimiter("?>")];
  if (kind === "comment") return [delimiter("<!--"), delimiter("-->")];
  return kind === "cdata" && mode.startsWith("full") ? [delimiter("<![CDATA["), delimiter("]]>")] : [[], []];
}

const inserted = new Set<string>();
const sheet = new CSSStyleSheet();

/** The class that carries a computed style. Its rule is added on first use. */
export function classFor({ className, css }: ComputedStyle): string {
  if (!inserted.has(className)) {
    inserted.add(className);
    sheet.insertRule(`.tw-content .${className} {${css}}`, sheet.cssRules.length);
  }
  return className;
}

/** Makes the classes apply in the page or the shadow tree that a node is in. */
export function adoptClassesAround(node: Node): void {
  const { adoptedStyleSheets } = rootOf(node);
  if (!adoptedStyleSheets.includes(sheet)) adoptedStyleSheets.push(sheet);
}

/** How much of the text a hover shows. */
const TITLE_LENGTH = 600;

/** An element with a `-tw-mark`, such as a footnote, shrinks to that mark while the writer is elsewhere. */
export const hasMark = ({ context, style }: Cursor): boolean =>
  context.cascade.valueOf(style, "-tw-mark") !== undefined;

/** The content stays in the drawing, unseen, so that positions need no mapping. */
export function asMark(look: Look, element: Cursor): Look {
  const { node, context, style } = element;
  const text = context.cascade.markOf(element, style);
  const lines = element.hasText ? [node] : node.children;
  const title = lines.map(({ textContent }) => textContent).join("\n");
  return {
    ...look,
    className: `${look.className} tw-as-mark`,
    attributes: { ...look.attributes, title: title.slice(0, TITLE_LENGTH) },
    leading: [{ role: "generated", className: "", parts: [{ text }] }],
    trailing: [],
  };
}

export const TAG_MODE_LABELS: Record<TagMode, string> = {
  "full-attributes": "Full Tags with Attributes",
  full: "Full Tags",
  block: "Block Tags",
  inline: "Inline Tags",
  partial: "Partial Tags",
  none: "No Tags",
};
