/** A publication as a reader gets it: one tree, filtered, with its includes, reuse, keys and links resolved. */
import { escapeAttribute, escapeText, withoutIllegalCharacters, XMLNS_NAMESPACE } from "../xml/index.ts";
import type { ReferenceProblem } from "./problems.ts";
import type { SourceElement } from "./source.ts";

export interface Link {
  /** A file of the project, without a fragment; or an outside address as written. */
  readonly url: string;
  readonly isExternal?: boolean;
  /** Of a file of the project that is not XML, as the reference gives it. */
  readonly format?: string;
  /** The target as it is written, where it is XML. Reuse may bring it to `url` from another file. */
  readonly element?: SourceElement;
  /** The ids that lead to the target in the file at `url`, outermost first. */
  readonly ids?: readonly string[];
  /** The key scope in which the target is meant. */
  readonly scope: string;
  /** In an assembly, the very copy of the target that is meant. */
  readonly target?: Composed;
}

export type ExpandedNode = ExpandedElement | string;

export interface ExpandedElement {
  /** Gives the name, the default attributes and the place. */
  readonly source: SourceElement;
  /** Those written, with what a content reference sets. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly ExpandedNode[];
  /** It is part of a label, which only repeats what stands elsewhere. */
  readonly isCopy?: boolean;
  readonly link?: Link;
  readonly image?: { readonly url: string; readonly isExternal?: boolean };
}

/** Expanded content, or an element that the assembly adds around it. */
export interface Composed extends Pick<ExpandedElement, "attributes" | "link" | "image" | "isCopy"> {
  /** Where it is written, or the map's entry that it is made for. */
  readonly source?: SourceElement;
  /** Given for an element that no file holds. */
  readonly name?: string;
  readonly children: readonly (Composed | string)[];
  /** Names the keys and filters that hold from here down. */
  readonly scope?: string;
  /** The URLs of the files that bring it in, where those are not simply the files of the elements around it. */
  readonly placedBy?: readonly string[];
  /** It is the `target` of a link. */
  readonly isTarget?: boolean;
}

export interface Assembly {
  /** Undefined if the filter leaves nothing, or nothing is left of a skeleton. */
  readonly root: Composed | undefined;
  /** A file that is used twice may have its problems twice. */
  readonly problems: readonly ReferenceProblem[];
  /**
   * After `Publication.takeIn`, brings the tree and the problems up to date, in place. Gives the elements whose own
   * content is new: each has a `scope`, and still holds the same elements that have one. Gives undefined if that
   * cannot be done, and the assembly is then of no more use.
   */
  revise?(): Promise<readonly Composed[] | undefined>;
}

export interface AssemblyOptions {
  /** Of the one file to assemble, in place of the whole. */
  readonly url?: string;
  /** Without it, what is meant for only one of them is all there. */
  readonly medium?: "print" | "screen";
  /** Leaves out content that has no attributes, which is most of it. That is enough for a check of ids, links and conditions. */
  readonly isSkeleton?: boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

/** An element and all in it, in document order. */
export function elementsIn<Element extends { readonly children: readonly (Element | string)[] }>(
  element: Element,
  into: Element[] = [],
): Element[] {
  into.push(element);
  for (const child of element.children) if (typeof child !== "string") elementsIn(child, into);
  return into;
}

/** What an id is in the output. It may name a page's file, so it keeps to what every file system and PDF reader takes. */
export const anchorName = (id: string): string =>
  id
    .normalize()
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 60) || "at";

/** Whether a browser can show an image of this name. */
export const isWebImage = (url: string): boolean =>
  /\.(a?png|jpe?g|jfif|gif|svg|webp|avif|bmp|ico)$/i.test(url);

export function textOf(nodes: readonly ExpandedNode[]): string {
  return nodes.map((node) => (typeof node === "string" ? node : textOf(node.children))).join("");
}

/** Balanced XML that declares the namespaces it uses. `outer` are the bindings where it will stand. */
export function expandedXml(
  nodes: readonly ExpandedNode[],
  outer: Readonly<Record<string, string | undefined>> = {},
): string {
  const write = (node: ExpandedNode): string => {
    if (typeof node === "string") return escapeText(withoutIllegalCharacters(node));
    const { tag } = node.source;
    const scope = { ...outer };
    const attributes = new Map(node.attributes);
    for (const { prefix, namespace } of [tag, ...tag.attributes.filter(({ prefix }) => prefix !== "")]) {
      if (prefix === "xml" || namespace === XMLNS_NAMESPACE || (scope[prefix] ?? "") === namespace) continue;
      attributes.set(prefix ? `xmlns:${prefix}` : "xmlns", namespace);
    }
    let start = tag.name;
    for (const [name, value] of attributes) {
      if (/^xmlns(:|$)/.test(name)) scope[name.slice("xmlns:".length)] = value;
      start += ` ${name}="${escapeAttribute(value)}"`;
    }
    return node.children.length > 0
      ? `<${start}>${expandedXml(node.children, scope)}</${tag.name}>`
      : `<${start}/>`;
  };
  return nodes.map(write).join("");
}
