import fontoxpath, { type Options } from "fontoxpath";
import {
  AuthorAttribute,
  type AuthorElement,
  AuthorNode,
  AuthorTextNode,
  type NodeRegistry,
} from "../model/index.ts";
import { type Cursor, rootElement } from "../model/index.ts";
import { standaloneXml } from "../model/index.ts";
import { isElement, tagOf } from "../model/index.ts";
import { writeDocument } from "../model/index.ts";
import { extendScope } from "../xml/index.ts";
import { evaluateLimited, FACADE } from "./xquery/limited.ts";
import { ModelNode } from "./model-node.ts";

/** A node, an attribute, or an atomic value, map or array as JavaScript has it. A date, time or duration is a string. */
export type XPathItem = AuthorNode | AuthorAttribute | string | number | boolean | object;

export class XPathError extends Error {
  override readonly name = "XPathError";

  constructor(expression: string, cause: unknown) {
    const detail = cause instanceof Error ? cause.message : String(cause);
    const [, code, reason] = /\b([A-Z]{4}\d{4})[:,]? *(.*)/.exec(detail) ?? [];
    const column = /at <>:\d+:(\d+)/.exec(detail)?.[1];
    const summary = code === "XPST0003" ? "it cannot be parsed" : (reason ?? detail);
    super(
      `Bad XPath \`${expression}\`${column ? ` at column ${column}` : ""}: ${summary}${code ? ` (${code})` : ""}`,
      {
        cause,
      },
    );
  }
}

/** fontoxpath gives a date or a time as a `Date`, which forgets its type and zone, and a duration as an object of its own. */
const isOfTime = (item: unknown): boolean =>
  typeof item === "object" &&
  !(item instanceof ModelNode) &&
  !Array.isArray(item) &&
  Object.getPrototypeOf(item) !== Object.prototype;

const TIME_AS_STRING =
  "if (. instance of xs:anyAtomicType and not(. instance of xs:numeric or . instance of xs:boolean)) then string(.) else .";

/** Evaluates XPath 3.1. A name with no prefix is in the root element's default namespace. */
export function evaluateXPath(
  expression: string,
  context: Cursor,
  registry: NodeRegistry,
  options?: TreeOptions,
): XPathItem[] {
  const node = ModelNode.root(context.root).find(context);
  let items = evaluateInTree(expression, node, options);
  if (items.some(isOfTime)) items = evaluateInTree(`(${expression}) ! (${TIME_AS_STRING})`, node, options);
  return items.map((item) => (item instanceof ModelNode ? publicItem(item, registry) : (item as XPathItem)));
}

/** By default `trace()` would print among a command's results. */
const TO_STANDARD_ERROR = { trace: (message: string) => console.error(message) };

export interface TreeOptions extends Omit<Options, "namespaceResolver"> {
  /** Prefixes that need no declaration in the document. */
  readonly namespaces?: Readonly<Record<string, string>>;
  readonly variables?: Readonly<Record<string, unknown>>;
  /** For an expression that came with a project, and not from the user. */
  readonly isLimited?: boolean;
}

/** As `evaluateXPath`, but the context and the nodes found are `ModelNode`s. */
export function evaluateInTree(expression: string, context: ModelNode, options: TreeOptions = {}): unknown[] {
  const { namespaces = {}, variables, isLimited, ...rest } = options;
  try {
    const all = fontoxpath.evaluateXPath.ALL_RESULTS_TYPE;
    const namespaceResolver = (prefix: string): string | null =>
      namespaces[prefix] ?? namespaceOf(prefix, context.cursor);
    const settings = { logger: TO_STANDARD_ERROR, ...rest, namespaceResolver };
    return (
      isLimited
        ? evaluateLimited(expression, context, variables, all, settings)
        : fontoxpath.evaluateXPath(expression, context, FACADE, variables, all, settings)
    ) as unknown[];
  } catch (error) {
    throw new XPathError(expression, error);
  }
}

/** A prefix may be declared around the context or, failing that, anywhere in the document. */
function namespaceOf(prefix: string, context: Cursor): string | null {
  const { scope } = rootElement(context.root);
  if (!prefix) return scope[""] || null;
  let namespace = context.scope[prefix] ?? scope[prefix];
  if (namespace === undefined && !STANDARD_PREFIXES.has(prefix)) {
    context.root.node.descendants((node) => {
      if (isElement(node)) namespace ??= extendScope(scope, tagOf(node))[prefix];
      return namespace === undefined;
    });
  }
  return namespace ?? null;
}

const STANDARD_PREFIXES = new Set(["xs", "fn", "map", "array", "math"]);

function publicItem({ cursor, run, attribute, text }: ModelNode, registry: NodeRegistry): XPathItem {
  if (run) return new AuthorTextNode(cursor, registry, { ...run, text });
  const node = registry.nodeFor(cursor);
  return attribute ? new AuthorAttribute(attribute, attribute.value, node as AuthorElement) : node;
}

/** An element, comment, instruction or document as XML; anything else as its value. */
export function formatXPathItem(item: XPathItem): string {
  if (item instanceof AuthorTextNode) return item.getTextContent();
  if (item instanceof AuthorNode) {
    const { node, kind, context } = item.cursor;
    return kind === "document" ? writeDocument(node) : standaloneXml(node, context);
  }
  if (typeof item === "number") return String(item).replace("Infinity", "INF");
  if (typeof item !== "object" || item instanceof AuthorAttribute) return String(item);
  return JSON.stringify(item, (_key, value) => (value instanceof ModelNode ? value.data : value));
}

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
