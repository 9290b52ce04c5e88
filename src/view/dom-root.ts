/** A view may live in a shadow tree, where the document's own answers stop at the host. */

export const rootOf = (node: Node): Document | ShadowRoot => {
  const root = node.getRootNode();
  return root instanceof ShadowRoot ? root : document;
};

export const hasFocus = (dom: Element): boolean => rootOf(dom).activeElement === dom;

/** Chromium keeps a selection for each shadow root. Firefox gives the document's, which reaches inside. */
export const selectionAround = (node: Node): Selection =>
  (rootOf(node) as Partial<Document>).getSelection?.() ?? getSelection()!;
