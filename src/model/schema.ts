import { Fragment, type Mark, type Node, type NodeSpec, Schema } from "prosemirror-model";
import type { SubjectKind } from "../style/index.ts";
import type { StartTag } from "../xml/index.ts";
import { bareNode } from "./internals.ts";

/**
 * The bytes around a node's two markers that are not content: indentation, and the spelling of the
 * end tag. They live on the node, so they move, vanish and come back with it.
 */
export interface Layout {
  readonly before: string;
  readonly afterStart: string;
  readonly beforeEnd: string;
  /** Only where text follows; between two nodes the whitespace is the second one's `before`. */
  readonly after: string;
  /** "" for the plain `</name>`. */
  readonly endTag: string;
  /** Set on the comments and instructions that stand above the DOCTYPE. */
  readonly aboveDoctype?: true;
}

export const NO_LAYOUT: Layout = { before: "", afterStart: "", beforeEnd: "", after: "", endTag: "" };

/** What the file holds outside its nodes, as written. */
export interface Prolog {
  readonly declaration: string;
  /** With the whitespace before it. */
  readonly doctype: string;
  /** The line end that most lines have, and that new lines get. */
  readonly lineEnd: string;
}

const markup = { id: {}, tag: {}, layout: {} };
const container: NodeSpec = { group: "inline", inline: true, content: "inline*", attrs: markup };
const textOnly: NodeSpec = { ...container, content: "text*" };

/** Every node is inline, because XML mixes text and blocks freely. CSS alone says what is a block. */
export const schema = new Schema({
  topNode: "document",
  nodes: {
    document: { content: "inline*", attrs: { ...markup, prolog: {}, markers: {} } },
    element: container,
    reference: { ...container, attrs: { ...markup, problem: { default: null } } },
    comment: textOnly,
    instruction: textOnly,
    cdata: textOnly,
    text: { group: "inline" },
  },
  marks: {
    /** Each character under this mark is written as `raw`: a space as "\n  ", a quote as "&quot;". */
    spelling: { attrs: { raw: {} }, inclusive: false },
  },
});

export type NodeKind = SubjectKind;

export const kindOf = (node: Node): NodeKind | "text" => node.type.name as NodeKind | "text";
export const isElement = (node: Node | null | undefined): boolean => node?.type === schema.nodes.element;

/** Comments, instructions and CDATA sections hold characters and no markup. */
export const holdsRawText = (node: Node): boolean => node.type.spec.content === "text*";

/** Stays with a node through edits, and is never shared by two nodes of a document. */
export const idOf = (node: Node): number => node.attrs.id;
export const tagOf = (node: Node): StartTag => node.attrs.tag;
export const layoutOf = (node: Node): Layout => node.attrs.layout;
export const prologOf = (doc: Node): Prolog => doc.attrs.prolog;

/** Why an entity reference has no content. */
export const referenceProblem = (node: Node): string | undefined => node.attrs.problem ?? undefined;

export function spellingOf(text: Node): string | undefined {
  const mark = text.marks[0];
  return mark?.type === schema.marks.spelling ? mark.attrs.raw : undefined;
}

export const spelling = (raw: string): readonly Mark[] => [schema.marks.spelling.create({ raw })];

let lastId = 0;
export const newId = (): number => ++lastId;

export function createNode(
  kind: NodeKind,
  tag: StartTag,
  content: Fragment | readonly Node[] = Fragment.empty,
  layout: Layout = NO_LAYOUT,
): Node {
  const attrs = { id: newId(), tag, layout };
  if (kind === "reference" || kind === "document") return schema.nodes[kind].create(attrs, content);
  return bareNode(schema.nodes[kind], attrs, Fragment.from(content));
}

export function withAttrs(node: Node, attrs: Record<string, unknown>, content = node.content): Node {
  return node.type.create({ ...node.attrs, ...attrs }, content, node.marks);
}

export function withLayout(node: Node, layout: Partial<Layout>, content = node.content): Node {
  return bareNode(node.type, { ...node.attrs, layout: { ...layoutOf(node), ...layout } }, content);
}

export function mapChildren(content: Fragment, change: (child: Node, index: number) => Node): Fragment {
  return Fragment.fromArray(content.content.map(change));
}

/** A copy that can stand in the same document as the original. */
export function withNewIds(content: Fragment): Fragment {
  return mapChildren(content, (node) =>
    node.isText ? node : bareNode(node.type, { ...node.attrs, id: newId() }, withNewIds(node.content)),
  );
}

/** They are not enumerable, so `Node.eq` does not see them, and a document does not count as changed by them. */
export function withPseudoClasses(tag: StartTag, value: readonly string[] | undefined): StartTag {
  return value ? Object.defineProperty({ ...tag }, "pseudoClasses", { value }) : tag;
}

/** The `tag` of a node that is not an element. */
export function pseudoTag(name: string): StartTag {
  return { name, prefix: "", localName: name, namespace: "", attributes: [], raw: "" };
}

export const DOCUMENT_TAG = pseudoTag("#document");
export const COMMENT_TAG = pseudoTag("#comment");
export const CDATA_TAG = pseudoTag("#cdata");

/** The document's start marker is offset 0, and ProseMirror starts counting just after it. */
export const toOffset = (pos: number): number => pos + 1;
export const toPos = (offset: number): number => offset - 1;
