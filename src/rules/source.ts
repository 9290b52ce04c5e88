/** The elements that rules are written in, and what can be wrong with one. */
import { isSchematron } from "../grammar/index.ts";
import { LimitError } from "../base/index.ts";
import { XPathError } from "../query/index.ts";
import { attributeValue, type Place, type TreeElement } from "../xml/index.ts";

export const XSLT_NAMESPACE = "http://www.w3.org/1999/XSL/Transform";

export type Content = TreeElement["children"];

/** A part of the rules cannot run. The message leaves the place out. */
export class RuleError extends Error {
  override readonly name = "RuleError";
  readonly place: Place;

  constructor(message: string, { url, line, column }: Place, cause?: unknown) {
    super(message, { cause });
    this.place = { url, line, column };
  }

  get placedMessage(): string {
    const { url, line, column } = this.place;
    return `${decodeURIComponent(url.replace(/.*\//, ""))}:${line}:${column}: ${this.message}`;
  }

  get isPastLimit(): boolean {
    return this.cause instanceof XPathError && this.cause.cause instanceof LimitError;
  }

  /** As a function in Java is. Such a rule may be right, in another program. */
  get lacksFunction(): boolean {
    return this.cause instanceof XPathError && this.cause.code === "XPST0017";
  }
}

/** What to throw for an error that came from an element's XPath. */
export const blamed = (error: unknown, place: Place): unknown =>
  error instanceof XPathError ? new RuleError(error.message, place, error) : error;

/** The faults that are found while rules are read. Each costs only the part that it is in. */
export class Faults {
  readonly all: RuleError[] = [];

  add(message: string, place: Place): void {
    this.all.push(new RuleError(message, place));
  }

  /** Leaves out the items for which `read` throws a `RuleError`. */
  map<From, To>(items: readonly From[], read: (item: From) => To): To[] {
    return items.flatMap((item) => {
      try {
        return [read(item)];
      } catch (error) {
        if (!(error instanceof RuleError)) throw error;
        this.all.push(error);
        return [];
      }
    });
  }
}

export const isXslt = ({ tag }: TreeElement): boolean => tag.namespace === XSLT_NAMESPACE;

export const elementsIn = (content: Content): TreeElement[] =>
  content.filter((item) => typeof item !== "string");

/** The Schematron elements with these names. */
export const named = (content: Content, ...names: string[]): TreeElement[] =>
  elementsIn(content).filter((each) => isSchematron(each) && names.includes(each.tag.localName));

export const xsltNamed = (content: Content, ...names: string[]): TreeElement[] =>
  elementsIn(content).filter((each) => isXslt(each) && names.includes(each.tag.localName));

export const isVariable = (element: TreeElement): boolean =>
  isXslt(element)
    ? /^(variable|param)$/.test(element.tag.localName)
    : isSchematron(element) && element.tag.localName === "let";

export const optional = ({ tag }: TreeElement, name: string): string | undefined => attributeValue(tag, name);

/** XSLT's settings that hold for all inside the element that has them. On any other element they take its prefix. */
const SETTINGS = ["xpath-default-namespace", "expand-text"] as const;

export const setting = (element: TreeElement, name: (typeof SETTINGS)[number]): string | undefined =>
  element.tag.attributes.find(
    ({ localName, namespace }) =>
      localName === name && (namespace === XSLT_NAMESPACE || (!namespace && isXslt(element))),
  )?.value;

/** An element's children, each with the settings that it inherits written on it. */
export function childrenWithSettings(parent: TreeElement): Content {
  const inherited = SETTINGS.flatMap((localName) => {
    const value = setting(parent, localName);
    return value === undefined
      ? []
      : { name: `xsl:${localName}`, prefix: "xsl", localName, namespace: XSLT_NAMESPACE, value };
  });
  if (inherited.length === 0) return parent.children;
  return parent.children.map((child) =>
    typeof child === "string"
      ? child
      : { ...child, tag: { ...child.tag, attributes: [...child.tag.attributes, ...inherited] } },
  );
}

export const isYes = (value: string | undefined): boolean => /^(yes|true|1)$/.test(value?.trim() ?? "");

export function required(element: TreeElement, name: string): string {
  const value = optional(element, name);
  if (value === undefined)
    throw new RuleError(`"${element.tag.localName}" needs the attribute "${name}".`, element);
  return value;
}
