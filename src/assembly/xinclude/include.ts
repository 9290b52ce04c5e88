/** What an `xi:include` element asks for. */
import { fileNameOf } from "../../base/index.ts";
import {
  type Attribute,
  escapeAttribute,
  isInclude,
  isXIncludeNamespace,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
} from "../../xml/index.ts";
import { SourceElement, type SourceFile } from "../source.ts";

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

/** What XInclude does to the attributes of the elements that it brings in. Their base needs nothing: each knows its file. */

const LOCAL_ATTRIBUTES = "http://www.w3.org/2001/XInclude/local-attributes";

const local = (name: string, value: string): Attribute => ({
  name,
  prefix: "",
  localName: name,
  namespace: "",
  value,
});

const ofXml = (localName: string, value: string): Attribute => ({
  name: `xml:${localName}`,
  prefix: "xml",
  localName,
  namespace: XML_NAMESPACE,
  value,
});

/** DocBook 4 says `lang`. */
const languageOf = (element: SourceElement | undefined): Attribute | undefined =>
  element &&
  (element.tag.attributes.find(({ name }) => /^(xml:)?lang$/.test(name)) ?? languageOf(element.parent));

/** XInclude 1.1, section 4.3. */
function copiedFrom(include: SourceElement): Attribute[] {
  return include.tag.attributes.flatMap((attribute) => {
    const { name, localName, namespace, value } = attribute;
    if (name === "set-xml-id") return ofXml("id", value);
    if (namespace === LOCAL_ATTRIBUTES) return local(localName, value);
    return ["", XML_NAMESPACE, XMLNS_NAMESPACE].includes(namespace) ? [] : attribute;
  });
}

/**
 * The element itself, or a copy with another tag. It keeps a language that it had from those around it.
 * One that had none takes the includer's, as writers expect, where the standard would blank it.
 */
export function fixedUp(element: SourceElement, include: SourceElement): SourceElement {
  const { tag } = element;
  const language = languageOf(element);
  const isLost =
    language && !tag.attributes.includes(language) && language.value !== languageOf(include.parent)?.value;
  const changes = [...(isLost ? [language] : []), ...copiedFrom(include)];
  if (changes.length === 0) return element;

  const isChanged = ({ localName, namespace }: Attribute): boolean =>
    changes.some((each) => each.localName === localName && each.namespace === namespace);
  const attributes = [
    ...tag.attributes.filter((each) => !isChanged(each)),
    ...changes.filter(({ name, value }) => name !== "xml:id" || value !== ""),
  ];
  const raw = `<${tag.name}${attributes.map(({ name, value }) => ` ${name}="${escapeAttribute(value)}"`).join("")}>`;
  const copy = new SourceElement(
    element.file,
    element.parent,
    { ...tag, attributes, raw },
    element.origin,
    element.at,
  );
  for (const child of element.children) copy.children.push(child);
  return copy;
}
