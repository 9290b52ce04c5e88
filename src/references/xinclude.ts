import type { StartTag } from "../xml/index.ts";
import { type Files, Unavailable } from "./files.ts";
import { pauseIfDue } from "./pause.ts";
import { isSourceElement, type SourceElement, type SourceNode } from "./source.ts";
import { textFragment } from "./text-fragment.ts";
import { fileNameOf, isRemote, resolveUrl } from "./urls.ts";
import { faultAt, type Mention, type Step } from "./vocabulary.ts";
import { evaluatePointer } from "./xpointer.ts";

const isXInclude = ({ namespace }: StartTag): boolean =>
  /^http:\/\/www\.w3\.org\/200[13]\/XInclude$/.test(namespace);

export const isInclude = (tag: StartTag): boolean => tag.localName === "include" && isXInclude(tag);

/** An element's subtree, without what is inside includes: a fallback counts only once it is used. */
export function outsideIncludes(element: SourceElement, into: SourceElement[] = []): SourceElement[] {
  into.push(element);
  if (!isInclude(element.tag))
    for (const child of element.children) if (isSourceElement(child)) outsideIncludes(child, into);
  return into;
}

export async function followInclude(include: SourceElement, files: Files): Promise<Step> {
  const href = include.attribute("href") ?? "";
  const parse = include.attribute("parse") ?? "xml";
  const isXml = /(^|[/+])xml$/.test(parse);
  const [xpointer, fragid] = [include.attribute("xpointer"), include.attribute("fragid")];
  const pointer = isXml ? (xpointer ?? fragid) : (fragid ?? xpointer);
  const name = href || fileNameOf(include.file.url);
  if (href.includes("#")) {
    return faultAt(include, `Cannot include "${href}": put what follows the # in the xpointer attribute.`);
  }

  const failure = (message: string): Step => {
    const fallback = include.elements.find(({ name, tag }) => name === "fallback" && isXInclude(tag));
    return fallback ? { content: fallback.children } : faultAt(include, message);
  };
  if (!isXml && !/^text(\/|$)/.test(parse))
    return failure(`Cannot include "${name}": parse is "${parse}", and must be "xml" or "text".`);
  const nothingSelected = (): Step => failure(`"${pointer}" selects nothing in "${name}".`);

  if (!isXml) {
    const text = await files.text(href, include.base, include.attribute("encoding"));
    if (text instanceof Unavailable) return failure(text.describe(name));
    const part = pointer ? textFragment(text, pointer) : text;
    return part === undefined
      ? nothingSelected()
      : { content: [part], textUrl: resolveUrl(href, include.base) };
  }
  const file = href ? await files.xml(href, include.base) : include.file;
  if (file instanceof Unavailable) {
    // A fallback is for a file that is absent; it must not hide one that is damaged.
    return file.isIllFormed ? faultAt(include, file.describe(name)) : failure(file.describe(name));
  }
  const content = pointer ? await evaluatePointer(pointer, file) : [file.root];
  if (content.length === 0) return nothingSelected();
  // An element keeps the language that it had from those around it.
  const language = isSourceElement(content[0]!) ? languageOf(content[0]) : undefined;
  return language && language !== languageOf(include)
    ? { content, attributes: { "xml:lang": language } }
    : { content };
}

const languageOf = (element: SourceElement | undefined): string | undefined =>
  element && (element.attribute("xml:lang") ?? languageOf(element.parent));

export function includeMentions(include: SourceElement, files: Files): Mention[] {
  const href = include.attribute("href") ?? "";
  const mentions: Mention[] = [];
  if (href && !isRemote(href)) mentions.push({ kind: "file", attribute: "href", start: 0, text: href });
  const attribute = include.attribute("xpointer") === undefined ? "fragid" : "xpointer";
  const ids = /^[^\s(=]+$|(?<=element\()[^/)]+|(?<=id\(['"]|@(?:xml:)?id ?= ?['"])[^'"]+/g;
  for (const { 0: text, index: start } of include.attribute(attribute)?.matchAll(ids) ?? []) {
    const referents = async (): Promise<readonly SourceElement[]> => {
      const file = href ? await files.xml(href, include.base) : include.file;
      return file instanceof Unavailable ? [] : file.elementsWithId(text).slice(0, 1);
    };
    mentions.push({ kind: "id", attribute, start, text, referents });
  }
  return mentions;
}

const ELEMENTS_BETWEEN_PAUSES = 4096;

/** Visits every element of the document that the includes assemble, in order. What is included twice counts once. */
export async function visitAssembled(
  root: SourceElement,
  files: Files,
  visit: (element: SourceElement) => void,
): Promise<void> {
  const entered = new Set([root]);
  const waiting = [root];
  for (let count = 1, element; (element = waiting.pop()); count++) {
    if (count % ELEMENTS_BETWEEN_PAUSES === 0) await pauseIfDue();
    visit(element);
    let next: readonly SourceNode[] = element.children;
    if (isInclude(element.tag)) {
      const isText = /^text/.test(element.attribute("parse") ?? "");
      const { content = [] } = isText ? {} : await followInclude(element, files);
      next = content.filter((node) => isSourceElement(node) && entered.size < entered.add(node).size);
    }
    for (let index = next.length - 1; index >= 0; index--) {
      const node = next[index]!;
      if (isSourceElement(node)) waiting.push(node);
    }
  }
}
