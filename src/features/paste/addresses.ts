/** Keeps the references of copied content leading to the same things from its new place. */
import type { Fragment } from "prosemirror-model";
import { idOfTag } from "../../assembly/index.ts";
import { canonicalUrl, isRemote, relativeUrl, resolveUrl, splitFragment } from "../../base/index.ts";
import type { Edit } from "../../edit/index.ts";
import {
  baseUrlOf,
  type Cursor,
  isElement,
  mapChildren,
  tagOf,
  withAttribute,
  withAttrs,
} from "../../model/index.ts";
import { type Attribute, attributeValue, isInclude, parseStartTag, type StartTag } from "../../xml/index.ts";
import type { Addressing } from "./vocabulary.ts";

/** Where content stands: the URL that its addresses start from, and the scope of its ids. */
export interface Site {
  readonly url: string;
  readonly scope?: string;
}

export function siteOf(parent: Cursor, addressing: Addressing | undefined): Site {
  const scope = [...parent.ancestry()].map((each) => addressing?.scopeOf?.(each)).find(Boolean);
  return { url: canonicalUrl(baseUrlOf(parent)), scope };
}

/** An address that was written for `from`, as written for `to`. One that needs no change keeps its spelling. */
export function rebased(address: string, from: string, to: string): string {
  const [path, fragment] = splitFragment(address);
  const url = isRemote(address) || path.startsWith("/") ? undefined : resolveUrl(path, from);
  if (!url || (resolveUrl(path, to) === url && path !== from)) return address;
  return relativeUrl(url, to) + (fragment === undefined ? "" : `#${fragment}`);
}

/** The content for `parent`. A reference to something that was copied along leads to the copy. */
export function relocated(
  edit: Edit,
  content: Fragment,
  parent: Cursor,
  from: Site,
  addressing: Addressing | undefined,
): Fragment {
  const to = siteOf(parent, addressing);
  const [ids, scopes] = [new Set<string>(), new Set<string>()];
  const collect = (holder: Cursor, isInScope: boolean): void => {
    for (const element of holder.childElements()) {
      const [id, scope] = [idOfTag(element.tag), addressing?.scopeOf?.(element)];
      if (scope) scopes.add(scope);
      else if (id && !isInScope) ids.add(id);
      collect(element, isInScope || !!scope);
    }
  };
  collect(parent.holding(content), false);

  const moved = (address: string, isInScope: boolean, tag: StartTag): string => {
    const [path, fragment] = splitFragment(address);
    const isOwn = fragment !== undefined && !isRemote(address) && resolveUrl(path, from.url) === from.url;
    if (!isOwn || isInclude(tag)) return rebased(address, from.url, to.url);
    if (!addressing?.scopeOf) {
      const staysTrue = ids.has(fragment) || (!path && addressing?.sharesIds);
      return staysTrue ? `#${fragment}` : rebased(address, from.url, to.url);
    }
    const [scope = "", id] = fragment.split("/");
    if (scopes.has(scope) || (scope === "." && isInScope)) return `#${fragment}`;
    if (id && ids.has(id) && (scope === "." || scope === from.scope))
      return `#${scope === "." ? scope : (to.scope ?? ".")}/${id}`;
    const isSameScope = from.url === to.url && from.scope === to.scope;
    const explicit = scope === "." && from.scope && !isSameScope ? `${path}#${from.scope}/${id}` : address;
    return rebased(explicit, from.url, to.url);
  };

  const visit = (holder: Cursor, isInScope: boolean): Fragment => {
    const cursors = new Map(Array.from(holder.children(), (child) => [child.node, child]));
    return mapChildren(holder.node.content, (node) => {
      if (!isElement(node)) return node;
      const [element, written] = [cursors.get(node)!, tagOf(node)];
      const isInner = isInScope || !!addressing?.scopeOf?.(element);
      // Under an `xml:base`, that is the only address that depends on the file.
      const hasBase = attributeValue(written, "xml:base") !== undefined;
      let { raw } = written;
      for (const { name, value } of hasBase ? named(written, "xml:base") : addressesOf(written, addressing)) {
        const address = value && moved(value, isInner, written);
        if (address !== value) raw = withAttribute(raw, name, address, edit.context.codec);
      }
      const tag =
        raw === written.raw
          ? written
          : parseStartTag(raw, { ...holder.scope, ...prefixesOf(written) }, edit.context.dtd);
      return withAttrs(node, { tag }, hasBase ? node.content : visit(element, isInner));
    });
  };
  return visit(parent.holding(content), false);
}

const named = ({ attributes }: StartTag, wanted: string): Attribute[] =>
  attributes.filter(({ name }) => name === wanted);

const addressesOf = (tag: StartTag, addressing: Addressing | undefined): Attribute[] =>
  isInclude(tag) ? named(tag, "href") : (addressing?.addressesOf(tag) ?? []);

/** A tag may use a prefix that is declared where the caret will be, and not yet where the selection starts. */
const prefixesOf = (tag: StartTag): Record<string, string> =>
  Object.fromEntries(
    [tag, ...tag.attributes]
      .filter(({ prefix }) => prefix)
      .map(({ prefix, namespace }) => [prefix, namespace]),
  );
