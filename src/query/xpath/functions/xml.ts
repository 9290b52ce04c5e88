/** XML as text, and the files that an expression reads. */
import {
  escapeText,
  findIllegalCharacter,
  type Problem,
  readDocument,
  readFragment,
  XmlError,
} from "../../../xml/index.ts";
import { makeElement } from "../../construct.ts";
import type { FileCache } from "../../files.ts";
import { XPathNode } from "../../node.ts";
import { flatten, serialize } from "../../serialize.ts";
import { TreeBuilder } from "../../tree-builder.ts";
import { inDocumentOrder } from "../axes.ts";
import { stringOf } from "../cast.ts";
import { mapKey } from "../compare.ts";
import type { Context } from "../context.ts";
import { fail, unlessFaulty } from "../fault.ts";
import type { FunctionTable } from "../library.ts";
import { anyUri, type Item, MapItem, type Sequence } from "../values.ts";
import { option, optionValue } from "./options.ts";
import { writeAdaptively, writeJson } from "./write-json.ts";

export function parseXml(text: string, url = "", isFragment = false): XPathNode {
  const builder = new TreeBuilder({ url, isMade: true }, isFragment);
  let problem: Problem | undefined;
  try {
    if (isFragment)
      readFragment(text.replace(/^<\?xml\s+(version\s*=\s*\S+\s+)?encoding\s*=\s*\S+?\s*\?>/, ""), builder);
    else [problem] = readDocument(text, builder);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    ({ problem } = error);
  }
  return problem && problem.code !== "control-character"
    ? fail("FODC0006", `the text cannot be read as XML: ${problem.message}`)
    : builder.document;
}

/** An element with no parent. */
export function parseElement(text: string): XPathNode {
  const { xmlName, children, scope } = parseXml(text).children[0]!;
  return makeElement(xmlName, children, scope);
}

const SERIALIZATION = "http://www.w3.org/2010/xslt-xquery-serialization";

const LACKING_PARAMETERS = [
  "use-character-maps",
  "cdata-section-elements",
  "doctype-system",
  "doctype-public",
];

/** The element form of the parameters, as the map form. */
function parametersIn(given: Item | undefined): MapItem | undefined {
  if (given === undefined || given instanceof MapItem) return given;
  if (
    !(given instanceof XPathNode) ||
    given.namespaceURI !== SERIALIZATION ||
    given.localName !== "serialization-parameters"
  )
    return fail(
      "XPTY0004",
      "the parameters of serialize() must be a map or an output:serialization-parameters element",
    );
  const entries = given.children
    .filter(({ namespaceURI }) => namespaceURI === SERIALIZATION)
    .map(({ localName, attributes }) => {
      const value = attributes.find(({ name }) => name === "value")?.text.trim() ?? "";
      return [
        mapKey(localName),
        [localName, value === "omit" ? [] : [value === "yes" || (value !== "no" && value)]],
      ] as const;
    });
  return new MapItem(new Map(entries));
}

function serializeWith(items: Sequence, parameters: MapItem | undefined): string {
  const lacking = LACKING_PARAMETERS.find((name) => optionValue(parameters, name)?.length);
  if (lacking) fail("SEPM0016", `serialize() does not have the parameter "${lacking}"`);
  const method = option(parameters, "method", "string") ?? "xml";
  const separator = option(parameters, "item-separator", "string");
  const indent = option(parameters, "indent", "boolean");
  if (method === "json")
    return writeJson(items, option(parameters, "allow-duplicate-names", "boolean") ?? false);
  if (method === "adaptive") return items.map(writeAdaptively).join(separator ?? "\n");
  if (method === "text")
    return parseXml(serialize(flatten(items), { separator: separator && escapeText(separator) }), "", true)
      .data;
  if (method !== "xml" && method !== "xhtml") fail("SEPM0016", `serialize() has no method "${method}"`);
  const standalone = option(parameters, "standalone", "boolean");
  const declaration = `<?xml version="1.0" encoding="UTF-8"${standalone === undefined ? "" : ` standalone="${standalone ? "yes" : "no"}"`}?>`;
  return (
    (option(parameters, "omit-xml-declaration", "boolean") === false ? declaration : "") +
    serialize(items, { separator, indent })
  );
}

export const XML_FUNCTIONS: FunctionTable = {
  "parse-xml(string?): document-node()?"(text?: string) {
    return text === undefined ? undefined : parseXml(text, this.evaluation.statics.baseUrl);
  },
  "parse-xml-fragment(string?): document-node()?"(text?: string) {
    return text === undefined ? undefined : parseXml(text, this.evaluation.statics.baseUrl, true);
  },
  "serialize(item()*, [item()?]): string": (items: Sequence, parameters?: Item) =>
    serializeWith(items, parametersIn(parameters)),
};

const filesOf = ({ evaluation }: Context, code: string): FileCache =>
  evaluation.dynamic.files ?? fail(code, "no file can be read here");

function urlOf(
  context: Context,
  href: string,
  code: string,
  base = context.evaluation.statics.baseUrl,
): string {
  const url = /^:|%(?![\da-f]{2})/i.test(href) ? null : URL.parse(href, base || undefined);
  return url?.href ?? fail(code, `"${href}" is not the address of a file`);
}

/** The document that is being checked is given as it now is, not as it was saved. */
function documentAt(context: Context, url: string): XPathNode {
  const { current } = context.evaluation;
  const file = url.replace(/#.*/s, "");
  const isOwn = current instanceof XPathNode && current.tree.url === file && !current.tree.isMade;
  return isOwn ? current.root : filesOf(context, "FODC0002").document(file);
}

export function readText(context: Context, href: string, encoding?: string): string {
  const url = urlOf(context, href, "FOUT1170");
  if (url.includes("#")) fail("FOUT1170", `"${href}" names a part of a file`);
  const text = filesOf(context, "FOUT1170").text(url, encoding);
  return findIllegalCharacter(text, "1.0") < 0
    ? text
    : fail("FOUT1190", `"${href}" has a character that XML does not allow`);
}

const collectionAt = (context: Context, href: string | undefined): string[] =>
  filesOf(context, "FODC0002").collection(
    urlOf(context, href ?? fail("FODC0002", "there is no default collection"), "FODC0004"),
  );

export const FILE_FUNCTIONS: FunctionTable = {
  "doc(string?): document-node()?"(href?: string) {
    return href === undefined ? undefined : documentAt(this, urlOf(this, href, "FODC0005"));
  },
  "doc-available(string?): boolean"(href?: string) {
    return (
      href !== undefined && unlessFaulty(() => documentAt(this, urlOf(this, href, "FODC0005"))) !== undefined
    );
  },
  /** XSLT's: an address in a node is relative to that node's file. Under XPath 1.0 a missing file gives nothing. */
  "document(item()*, [node()]): node()*"(references: Sequence, from?: XPathNode) {
    const documents = references.flatMap((reference) => {
      const base = (from ?? (reference instanceof XPathNode ? reference : undefined))?.baseUrl;
      const read = (): XPathNode =>
        documentAt(this, urlOf(this, stringOf(reference), "FODC0005", base || undefined));
      return this.evaluation.statics.isVersion1 ? (unlessFaulty(read) ?? []) : read();
    });
    return inDocumentOrder(documents);
  },
  "collection([string?])"(href?: string) {
    return filesOf(this, "FODC0002").documents(collectionAt(this, href));
  },
  "uri-collection([string?]): anyURI*"(href?: string) {
    return collectionAt(this, href).map(anyUri);
  },
  "unparsed-text(string?, [string]): string?"(href?: string, encoding?: string) {
    return href === undefined ? undefined : readText(this, href, encoding);
  },
  "unparsed-text-lines(string?, [string]): string*"(href?: string, encoding?: string) {
    const lines = href === undefined ? [] : readText(this, href, encoding).split(/\r\n?|\n/);
    return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
  },
  "unparsed-text-available(string?, [string]): boolean"(href?: string, encoding?: string) {
    return href !== undefined && unlessFaulty(() => readText(this, href, encoding)) !== undefined;
  },
  // What a project supplies learns nothing of the machine.
  "environment-variable(string): string?": () => undefined,
  "available-environment-variables(): string*": () => undefined,
};
