import { normalizeLineEnds } from "./characters.ts";
import { type DtdOptions, loadDtd } from "./dtd/load.ts";
import { type Place, Source, XmlError } from "./errors.ts";
import { attributeValue, IGNORING_SINK, type NamespaceScope, type StartTag, type XmlSink } from "./events.ts";
import { readDocument, type ReadOptions } from "./reader.ts";

/** A plain tree for schemas and catalogs. Adjacent text is one string; comments and instructions are dropped. */
export interface TreeElement extends Place {
  readonly tag: StartTag;
  /** Includes the element's own declarations. */
  readonly scope: NamespaceScope;
  readonly children: readonly (TreeElement | string)[];
}

/** Throws an `XmlError` if the text is ill-formed, or if an entity's content would be left out. */
export async function parseTree(text: string, options: DtdOptions): Promise<TreeElement> {
  return readTree(text, { url: options.url, dtd: await loadDtd(text, options) });
}

/** As `parseTree`, where there is no DTD to load. */
export function readTree(text: string, options: ReadOptions = {}): TreeElement {
  const source = new Source(text, options.url);
  const top: (TreeElement | string)[] = [];
  const open = [top];

  function append(characters: string): void {
    const siblings = open.at(-1)!;
    if (siblings === top || characters === "") return;
    if (typeof siblings.at(-1) === "string") siblings[siblings.length - 1] += characters;
    else siblings.push(characters);
  }

  const sink: XmlSink = {
    ...IGNORING_SINK,
    startElement(tag, scope, at) {
      const children: (TreeElement | string)[] = [];
      open.at(-1)!.push({ tag, scope, children, ...source.place(at) });
      open.push(children);
    },
    endElement: () => void open.pop(),
    text: (raw) => append(normalizeLineEnds(raw)),
    cdata: (raw) => append(normalizeLineEnds(raw)),
    character: append,
    startEntity(_name, problem, at) {
      if (problem) source.fail(problem, at);
    },
  };
  const problem = readDocument(text, sink, options).find(({ code }) => code !== "control-character");
  if (problem) throw new XmlError(problem.message, { ...problem, url: options.url ?? "" });
  return top[0] as TreeElement;
}

/** The child elements with a local name; with none, all. */
export function childrenOf(parent: TreeElement | undefined, name?: string): TreeElement[] {
  return (parent?.children ?? []).filter(
    (child): child is TreeElement => typeof child !== "string" && (!name || child.tag.localName === name),
  );
}

export const childOf = (parent: TreeElement | undefined, name: string): TreeElement | undefined =>
  childrenOf(parent, name)[0];

export const attributeOf = (element: TreeElement | undefined, name: string): string | undefined =>
  element && attributeValue(element.tag, name);

export const treeText = (node: TreeElement | string | undefined): string =>
  typeof node === "object" ? node.children.map(treeText).join("") : (node ?? "");
