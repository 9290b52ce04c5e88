/** What an `xi:include` element asks for. */
import { fileNameOf } from "../../base/index.ts";
import { isInclude, isXIncludeNamespace } from "../../xml/index.ts";
import type { SourceElement, SourceFile } from "../source.ts";

export interface IncludeRequest {
  /** "" for the include's own file. */
  readonly href: string;
  /** What messages call the file. */
  readonly name: string;
  readonly parse: "xml" | "text" | undefined;
  readonly pointer: string | undefined;
  readonly fallbacks: readonly SourceElement[];
}

export function requestOf(include: SourceElement): IncludeRequest {
  const href = include.attribute("href") ?? "";
  const type = include.attribute("parse") ?? "xml";
  const parse = /(^|[/+])xml$/.test(type) ? "xml" : /^text(\/|$)/.test(type) ? "text" : undefined;
  const [xpointer, fragid] = [include.attribute("xpointer"), include.attribute("fragid")];
  return {
    href,
    name: href || fileNameOf(include.file.url),
    parse,
    pointer: parse === "xml" ? (xpointer ?? fragid) : (fragid ?? xpointer),
    fallbacks: include.elements.filter(
      ({ name, tag }) => name === "fallback" && isXIncludeNamespace(tag.namespace),
    ),
  };
}

/** What the standard calls a fatal error in the element itself: no fallback makes up for it. */
export function flawIn({ href, name, parse, pointer, fallbacks }: IncludeRequest): string | undefined {
  if (href.includes("#"))
    return `Cannot include "${href}": put what follows the # in the xpointer attribute.`;
  if (!href && !pointer && parse === "xml") return "The include names nothing. Give it `href` or `xpointer`.";
  return fallbacks.length > 1 ? `The include of "${name}" has more than one fallback.` : undefined;
}

const includesByFile = new WeakMap<SourceFile, readonly SourceElement[]>();

export const includesUnder = (element: SourceElement): SourceElement[] =>
  element.subtree().filter(({ tag }) => isInclude(tag));

export function includesIn(file: SourceFile): readonly SourceElement[] {
  if (!includesByFile.has(file)) includesByFile.set(file, includesUnder(file.root));
  return includesByFile.get(file)!;
}
