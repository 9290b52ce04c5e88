/** A publication as a reader gets it: one tree, filtered, with its includes, reuse, keys and links resolved. */
import type { ExpandedElement, ReferenceProblem } from "./expansion.ts";
import type { SourceElement } from "./source.ts";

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
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 60) || "at";
