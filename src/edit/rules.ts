/** What a document is edited with, and the kinds of node that handlers tell apart by its rules and its styles. */
import type { Grammar } from "../grammar/index.ts";
import type { Cursor, DocumentContext } from "../model/index.ts";
import type { Codec } from "../xml/index.ts";
import type { Feature } from "./feature.ts";
import type { StartRecording } from "./recorder.ts";

export interface EditContext extends DocumentContext {
  readonly codec: Codec;
  readonly rules: EditingRules;
  readonly features: readonly Feature[];
  readonly startRecording: StartRecording;
  readonly grammar: Grammar | undefined;
  /** Whether a grammar that the document names could not be used. */
  readonly hasGrammarErrors: boolean;
  /** Set while the page hides what a condition set excludes. */
  isHidden?: (element: Cursor) => boolean;
  /** Whether the second half of a split element gets an attribute that is no id. */
  copiesOnSplit?: (attributeName: string, element: Cursor) => boolean;
}

/** What a vocabulary tells the editing handlers, beyond its grammar and its CSS. Features add what they need to know. */
export interface EditingRules {
  /** Attributes to keep unique, besides those that the grammar types as ids. Split and paste never repeat them. */
  readonly idAttributes: readonly string[];
  /** The elements to make, best first, when text must be wrapped in something. The first is the paragraph. */
  readonly naturalElements: readonly string[];
  /** The inline element that says nothing of itself. It holds text for the sake of an id or a condition. */
  readonly phrase?: string;
  /** The attributes by which a filter can leave content out of a document. */
  readonly conditions?: (document: Cursor) => readonly string[];
  /** Notes and warnings, whose kind goes with their text. */
  readonly admonitions?: readonly string[];
  /** Titles and terms. Enter goes on to what they head, even where the grammar would allow two of them. */
  readonly headings?: readonly string[];
  /** Inline elements whose text is no part of the sentence around them, such as footnotes and index terms. */
  readonly asides?: readonly string[];
  /** Elements that hold names and not words, and so are not spell-checked, though they are not set as code. */
  readonly names?: readonly string[];
  /** By element name: XML to insert where the smallest valid element is not what a writer means. */
  readonly templates: Readonly<Record<string, string>>;
  /** For a list that cannot hold one of its own kind, the names of the nested list and of its items. */
  readonly sublists: Readonly<Record<string, { readonly list: string; readonly item: string }>>;
}

export const DEFAULT_RULES: EditingRules = {
  idAttributes: ["id", "xml:id"],
  naturalElements: [],
  templates: {},
  sublists: {},
};

export const isTablePart = (node: Cursor): boolean =>
  node.style.display.startsWith("table-") && node.style.display !== "table-caption";

export const isListItem = (node: Cursor): boolean => node.style.display === "list-item";

export const isParagraph = (node: Cursor, rules: EditingRules): boolean =>
  node.tag.localName === rules.naturalElements[0];

export const isHeading = (node: Cursor, rules: EditingRules): boolean =>
  rules.headings?.includes(node.tag.localName) ?? false;

export const isAdmonition = (node: Cursor, rules: EditingRules): boolean =>
  rules.admonitions?.includes(node.tag.localName) ?? false;

/** Whether an element starts with a title or a term of its own, and so is no mere continuation of the one before. */
export const isHeaded = ({ firstChild: first, contentStart }: Cursor, rules: EditingRules): boolean =>
  first?.pos === contentStart && isHeading(first, rules) && !isBlankElement(first);

export const isAside = (node: Cursor, rules: EditingRules): boolean =>
  rules.asides?.includes(node.tag.localName) ?? false;

/** Whether two nodes are of one kind and name, and so could be joined. Cells and rows never are. */
export function areAlike(one: Cursor | undefined, other: Cursor | undefined): boolean {
  if (!one || !other || one.kind !== other.kind || one.kind === "reference" || isTablePart(one)) return false;
  if (one.isReplaced || other.isReplaced) return false;
  return one.tag.name === other.tag.name && one.tag.namespace === other.tag.namespace;
}

/** The innermost block element around a node, or the node itself. */
export const blockOf = (node: Cursor): Cursor =>
  node.closest((each) => each.kind === "element" && each.isBlock) ?? node.root;

/** Whether an element holds no text, and no empty element that speaks through attributes, as an image does. */
export function isBlankElement(node: Cursor): boolean {
  if (node.kind !== "element" || node.isReplaced) return false;
  if (node.node.children.some((child) => child.text?.trim())) return false;
  return [...node.children()].every(
    (child) => isBlankElement(child) && !(child.isEmpty && child.tag.attributes.length > 0),
  );
}

/** An empty paragraph that says nothing, and so gives way to a block that is put there. */
export const isPlaceholder = (node: Cursor, rules: EditingRules): boolean =>
  node.isEmpty && node.tag.attributes.length === 0 && isParagraph(node, rules);

/** A local name with the prefix that a node of the same vocabulary has. */
export const nameLike = ({ tag: { prefix } }: Cursor, localName: string): string =>
  prefix ? `${prefix}:${localName}` : localName;

export const MATHML = "http://www.w3.org/1998/Math/MathML";
const SVG = "http://www.w3.org/2000/svg";

export function pictureKind(node: Cursor): "math" | "svg" | undefined {
  if (node.kind !== "element" || node.isRootElement) return undefined;
  const { namespace, localName } = node.tag;
  if (localName === "math") return namespace === MATHML ? "math" : undefined;
  return localName === "svg" && namespace === SVG ? "svg" : undefined;
}
