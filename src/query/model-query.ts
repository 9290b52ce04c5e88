/** XPath on an open document, with results as the library gives them. */
import {
  AuthorAttribute,
  type AuthorElement,
  AuthorNode,
  AuthorTextNode,
  type Cursor,
  isElement,
  type NodeRegistry,
  rootElement,
  standaloneXml,
  tagOf,
  writeDocument,
} from "../model/index.ts";
import { extendScope } from "../xml/index.ts";
import { type FileCache, NotReadYet, withFiles } from "./files.ts";
import { ModelNode } from "./model-node.ts";
import { NODE_TYPE, XPathNode } from "./node.ts";
import { serialize } from "./serialize.ts";
import { shortestFloat, stringOf } from "./xpath/cast.ts";
import type { DynamicContext } from "./xpath/context.ts";
import { writeAdaptively } from "./xpath/functions/write-json.ts";
import { isUsualPrefix } from "./xpath/tokens.ts";
import {
  ArrayItem,
  FunctionItem,
  isCallable,
  isDecimal,
  type Item,
  MapItem,
  numberIn,
  type Sequence,
  toDouble,
  Typed,
} from "./xpath/values.ts";
import { XPath, XPathError, type XPathOptions } from "./xpath/xpath.ts";

declare module "../model/cursor.ts" {
  interface DocumentContext {
    /** What its stylesheets and actions have read. They keep it for as long as the document is open. */
    readonly files?: FileCache;
  }
}

/** A node, an attribute, or an atomic value, map or array as JavaScript has it. A date, time or duration is a string. */
export type XPathItem = AuthorNode | AuthorAttribute | string | number | boolean | object;

/** For an expression that the user typed, and not one that came with a project. */
const NO_LIMITS: DynamicContext = { extraMs: Infinity };

/** A name with no prefix is in the root element's default namespace, and an address is relative to the document. */
export function compileFor(context: Cursor, expression: string, options: XPathOptions = {}): XPath {
  return new XPath(expression, {
    baseUrl: context.context.url,
    ...options,
    namespaceOf: (prefix) => options.namespaceOf?.(prefix) ?? namespaceAround(context, prefix),
  });
}

/** A prefix may be declared around the context or, failing that, anywhere in the document. */
function namespaceAround(context: Cursor, prefix: string): string | undefined {
  const { scope } = rootElement(context.root);
  if (!prefix) return scope[""];
  let namespace = context.scope[prefix] ?? scope[prefix];
  if (namespace === undefined && !isUsualPrefix(prefix)) {
    context.root.node.descendants((node) => {
      if (isElement(node)) namespace ??= extendScope(scope, tagOf(node))[prefix];
      return namespace === undefined;
    });
  }
  return namespace;
}

/** Throws an `XPathError`, also if the expression needs a file that has not been read. */
export function evaluateXPath(expression: string, context: Cursor, registry: NodeRegistry): XPathItem[] {
  try {
    const dynamic = { ...NO_LIMITS, files: context.context.files };
    return compileFor(context, expression)
      .evaluate(ModelNode.at(context), dynamic)
      .map((item) => publicItem(item, registry));
  } catch (error) {
    if (!(error instanceof NotReadYet)) throw error;
    throw new XPathError(expression, "it reads another file, which only evaluateXPathAsync() can wait for");
  }
}

/** Reads the files that the expression asks for, as they are now. */
async function itemsOf(expression: string, context: Cursor): Promise<Sequence> {
  const [xpath, node] = [compileFor(context, expression), ModelNode.at(context)];
  const dynamic = { ...NO_LIMITS, files: context.context.files?.afresh() };
  return withFiles(() => xpath.evaluate(node, dynamic));
}

export async function evaluateXPathAsync(
  expression: string,
  context: Cursor,
  registry: NodeRegistry,
): Promise<XPathItem[]> {
  return (await itemsOf(expression, context)).map((item) => publicItem(item, registry));
}

/** Each item as `formatXPathItem` gives it, but with every digit of a number that JavaScript's cannot hold. */
export async function formattedResults(
  expression: string,
  context: Cursor,
  registry: NodeRegistry,
): Promise<string[]> {
  const isExact = (item: Item): boolean => typeof numberIn(item) === "bigint" || isDecimal(item);
  return (await itemsOf(expression, context)).map((item) =>
    isExact(item) ? stringOf(item) : formatXPathItem(publicItem(item, registry)),
  );
}

/** A node that is not the document's own comes as its XML. */
function publicItem(item: Item, registry: NodeRegistry): XPathItem {
  if (!(item instanceof ModelNode))
    return item instanceof XPathNode && item.hasContent ? serialize([item]) : plainValue(item);
  const { cursor, run, nodeType, xmlName, text } = item;
  if (run) return new AuthorTextNode(cursor, registry, { ...run, text });
  const node = registry.nodeFor(cursor);
  return nodeType === NODE_TYPE.attribute ? new AuthorAttribute(xmlName, text, node as AuthorElement) : node;
}

function plainValue(item: Item): string | number | boolean | object {
  const member = (items: Sequence): unknown =>
    items.length > 1 ? items.map(plainValue) : items.length > 0 ? plainValue(items[0]!) : null;
  if (item instanceof ArrayItem) return item.members.map(member);
  if (item instanceof MapItem)
    return Object.fromEntries(
      Array.from(item.entries.values(), ([key, value]) => [stringOf(key), member(value)]),
    );
  if (item instanceof FunctionItem) return writeAdaptively(item);
  const number = numberIn(item);
  if (number === undefined) return typeof item === "boolean" ? item : stringOf(item);
  return number instanceof Typed ? shortestFloat(toDouble(number)) : toDouble(number);
}

/** An element, comment, instruction or document as XML; anything else as its value. */
export function formatXPathItem(item: XPathItem): string {
  if (item instanceof AuthorTextNode) return item.getTextContent();
  if (item instanceof AuthorNode) {
    const { node, kind, context } = item.cursor;
    return kind === "document" ? writeDocument(node) : standaloneXml(node, context);
  }
  if (typeof item === "number") return String(item).replace("Infinity", "INF");
  return typeof item !== "object" || item instanceof AuthorAttribute ? String(item) : JSON.stringify(item);
}

/** An item as a page shows it: as its string value, but a double as people write it, with no exponent. */
export const shownText = (item: Item): string =>
  typeof item === "number" || isCallable(item) ? formatXPathItem(plainValue(item)) : stringOf(item);

/** An absolute path that selects the element, such as `/task[1]/title[1]`. */
export function pathTo(cursor: Cursor): string {
  const element = cursor.closest(({ kind }) => kind === "element");
  if (!element) return "";
  const parent = element.parent!.closest(({ kind }) => kind !== "reference")!;
  const namesakes = [...parent.childElements()].filter(({ tag }) => tag.name === element.tag.name);
  const { name, prefix, localName, namespace } = element.tag;
  const isForeign = !prefix && namespace !== (rootElement(cursor.root).scope[""] ?? "");
  const step = isForeign ? `Q{${namespace}}${localName}` : name;
  return `${pathTo(parent)}/${step}[${namesakes.findIndex(({ pos }) => pos === element.pos) + 1}]`;
}
