import { Fragment, type Node } from "prosemirror-model";
import { BASE_SCOPE } from "../xml/index.ts";
import { type AuthorNode, NodeRegistry } from "./author-node.ts";
import { Cursor, type DocumentContext } from "./cursor.ts";
import { changeInRuns } from "./runs.ts";
import { createNode, DOCUMENT_TAG, kindOf, mapChildren, referenceProblem, withLayout } from "./schema.ts";
import { declareNamespaces } from "./start-tag.ts";
import { writeContent } from "./writer.ts";

/** Balanced content that belongs to no document. */
export class AuthorDocumentFragment {
  private readonly registry: NodeRegistry;

  /** @internal */
  constructor(
    readonly content: Fragment,
    context: DocumentContext,
  ) {
    const root = Cursor.root(createNode("element", DOCUMENT_TAG, content), context);
    this.registry = new NodeRegistry(() => root, true);
  }

  /** The number of characters, markers included. */
  getLength(): number {
    return this.content.size;
  }

  isEmpty(): boolean {
    return this.content.size === 0;
  }

  /** The top-level nodes other than text. */
  getContentNodes(): AuthorNode[] {
    return Array.from(this.registry.root().children(), (child) => this.registry.nodeFor(child));
  }
}

/** The content with each entity's value in place of its reference; the same content if it has none. */
export const withEntitiesExpanded = (content: Fragment): Fragment =>
  changeInRuns("expand", content, BASE_SCOPE, expanded);

function expanded(content: Fragment): Fragment {
  const nodes = content.content.flatMap((node): readonly Node[] => {
    if (node.isText) return [node];
    const inner = expanded(node.content);
    return kindOf(node) === "reference" && !referenceProblem(node) ? inner.content : [node.copy(inner)];
  });
  const isSame =
    nodes.length === content.childCount && nodes.every((node, index) => node === content.child(index));
  return isSame ? content : Fragment.fromArray(nodes);
}

/** XML that stands on its own: it declares its namespaces, and has no indentation around it. */
export function standaloneXml(content: Fragment | Node, context?: DocumentContext): string {
  const nodes = Fragment.from(content);
  const last = nodes.childCount - 1;
  const bare = mapChildren(nodes, (node, index) =>
    node.isText || (index > 0 && index < last)
      ? node
      : withLayout(node, { ...(index === 0 && { before: "" }), ...(index === last && { after: "" }) }),
  );
  return writeContent(declareNamespaces(bare, BASE_SCOPE, context?.dtd));
}
