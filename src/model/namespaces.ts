import type { Fragment, Node } from "prosemirror-model";
import {
  type Dtd,
  extendScope,
  type NamespaceScope,
  parseStartTag,
  type StartTag,
  XMLNS_NAMESPACE,
} from "../xml/index.ts";
import { isElement, mapChildren, tagOf, withAttrs } from "./schema.ts";
import { withAttribute, withoutAttribute } from "./start-tag.ts";

const declarationOf = (prefix: string): string => (prefix ? `xmlns:${prefix}` : "xmlns");

/**
 * Makes content mean the same in another scope, by declaring what its names need where the scope
 * lacks it. Content that needs nothing is returned as it is.
 */
export function declareNamespaces(content: Fragment, scope: NamespaceScope, dtd?: Dtd): Fragment {
  let isChanged = false;
  const declared = mapChildren(content, (node) => {
    if (!isElement(node)) return node;
    const tag = declaring(tagOf(node), scope, dtd);
    const inner = declareNamespaces(node.content, extendScope(scope, tag), dtd);
    if (tag === tagOf(node) && inner === node.content) return node;
    isChanged = true;
    return withAttrs(node, { tag }, inner);
  });
  return isChanged ? declared : content;
}

function declaring(tag: StartTag, outer: NamespaceScope, dtd?: Dtd): StartTag {
  const scope = extendScope(outer, tag);
  const names = [
    tag,
    ...tag.attributes.filter(({ prefix, namespace }) => prefix && namespace !== XMLNS_NAMESPACE),
  ];
  const raw = names
    .filter(({ prefix, namespace }) => (scope[prefix] ?? "") !== namespace)
    .reduce(
      (source, { prefix, namespace }) => withAttribute(source, declarationOf(prefix), namespace),
      tag.raw,
    );
  return raw === tag.raw ? tag : parseStartTag(raw, outer, dtd);
}

/** Drops the declarations that the scope already makes, such as those that copying added. */
export function dropRepeatedNamespaces(content: Fragment, scope: NamespaceScope, dtd?: Dtd): Fragment {
  return mapChildren(content, (node: Node) => {
    if (!isElement(node)) return node;
    const written = tagOf(node);
    const raw = written.attributes
      .filter(({ namespace }) => namespace === XMLNS_NAMESPACE)
      .filter(({ prefix, localName, value }) => (scope[prefix ? localName : ""] ?? "") === value)
      .reduce((source, { name }) => withoutAttribute(source, name), written.raw);
    const tag = raw === written.raw ? written : parseStartTag(raw, scope, dtd);
    return withAttrs(node, { tag }, dropRepeatedNamespaces(node.content, extendScope(scope, tag), dtd));
  });
}
