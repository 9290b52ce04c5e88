/**
 * Review markup cuts a text into pieces and fills an empty element, so a comment on a word would change what a rule says of
 * it. Rules therefore see a document without it, as they do in the editor. Only a pattern that asks for it is shown it.
 */
import { markerFor } from "../model/index.ts";
import { NODE_TYPE, TreeBuilder, XPathNode } from "../query/index.ts";
import type { TreeElement } from "../xml/index.ts";
import { elementsIn, isVariable, xsltNamed } from "./source.ts";
import type { PatternSyntax, SchemaSyntax } from "./syntax.ts";

const ASKING = /processing-instruction\s*\(|\boxy_/;

const asks = ({ tag, children }: TreeElement): boolean =>
  tag.attributes.some(({ localName, value }) => localName !== "match" && ASKING.test(value)) ||
  elementsIn(children).some(asks);

/** Gives the test for a pattern. What the schema's variables and functions ask for, any pattern may need. */
export function asksForReview({
  content,
  phaseVariables,
}: SchemaSyntax): (pattern: PatternSyntax) => boolean {
  const isShared = [...content.filter(isVariable), ...phaseVariables, ...xsltNamed(content, "function")].some(
    asks,
  );
  return ({ element, variables, rules }) =>
    isShared ||
    [element, ...variables, ...rules.flatMap((rule) => [rule.element, ...rule.content])].some(asks);
}

const isMarker = ({ nodeType, name }: XPathNode): boolean =>
  nodeType === NODE_TYPE.instruction && markerFor(name, "") !== undefined;

const holdsMarker = (node: XPathNode): boolean => isMarker(node) || node.children.some(holdsMarker);

/** The document itself, if it has none. */
export function withoutReview(document: XPathNode): XPathNode {
  if (!holdsMarker(document)) return document;
  const builder = new TreeBuilder(document.tree);
  const copy = (node: XPathNode): void => {
    const { tag, text, at } = node;
    if (tag) {
      builder.startElement(tag, node.scope, at);
      node.children.forEach(copy);
      builder.endElement();
    } else if (node.nodeType === NODE_TYPE.text) builder.character(text, text, at);
    else if (node.nodeType === NODE_TYPE.comment) builder.comment(text, at);
    else if (!isMarker(node)) builder.instruction(node.name, " ", text, at);
  };
  document.children.forEach(copy);
  return builder.document;
}
