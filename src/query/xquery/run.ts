/** Runs XQuery 3.1, with the Update Facility, on a copy of a document that may be changed. */
import fontoxpath, { type EvaluableExpression, type IDomFacade } from "fontoxpath";
import {
  type Attr,
  Document,
  type Element,
  Node,
  parseXmlDocument,
  serializeToWellFormedString,
} from "slimdom";
import { LimitError, tick, withinTimeLimit } from "../../base/index.ts";
import { escapeText } from "../../xml/index.ts";
import { OWN, STANDARD } from "./functions.ts";
import { withTicks } from "./ticks.ts";

export interface XQueryOptions {
  /** Values for the variables that it declares as external. */
  readonly parameters?: Readonly<Record<string, string>>;
  /** The path down to the context element, by the index of each among its parent's elements. */
  readonly start?: readonly number[];
  /** What a name with no prefix is in, unless the script declares that. */
  readonly defaultNamespace?: string;
  /** Gives a document as XML that needs no DTD. */
  readonly readXml?: (href: string) => Promise<string>;
  /** Called often while it runs. It may `exceed` a limit of the host's. */
  readonly onTick?: () => void;
}

export interface XQueryResult {
  /** The changed document, or else what the query returns. */
  readonly xml: string;
  readonly isUpdate: boolean;
}

/** The line and column are in the script, and 1 where the engine does not say. */
export class XQueryError extends Error {
  override readonly name = "XQueryError";
  readonly line: number;
  readonly column: number;

  /** `trace` is the engine's account of where it was. */
  constructor(cause: unknown, trace = String(cause)) {
    const detail = cause instanceof Error ? cause.message : String(cause);
    const [, code, reason] = /\b([A-Z]{4}\d{4})[:,]? *(.*)/.exec(detail) ?? [];
    const summary = code === "XPST0003" ? "The query cannot be parsed here." : (reason ?? detail);
    super(
      cause instanceof LimitError
        ? `The query was stopped, as ${detail}.`
        : `${summary}${code ? ` (${code})` : ""}`,
    );
    const [, line = 1, column = 1] = /at <[^>]*>:(\d+):(\d+)/.exec(trace) ?? [];
    [this.line, this.column] = [Number(line), Number(column)];
  }
}

/** Time beyond the usual limit, for each character of the document. */
const MS_PER_CHARACTER = 0.02;
const VISITS_PER_TICK = 256;

/** The documents that a run has read, and the first that it lacks. */
interface Library {
  readonly documents: Map<string, Document>;
  wanted?: string;
  readonly onTick?: () => void;
}

fontoxpath.registerCustomXPathFunction(
  { namespaceURI: OWN, localName: "tick" },
  [],
  "xs:boolean",
  ({ currentContext }) => {
    tick();
    (currentContext as Library).onTick?.();
    return true;
  },
);

fontoxpath.registerCustomXPathFunction(
  { namespaceURI: STANDARD, localName: "doc" },
  ["xs:string"],
  "node()",
  ({ currentContext }, href: string) => {
    const library = currentContext as Library;
    if (library.documents?.has(href)) return library.documents.get(href);
    library.wanted = href;
    throw new Error(`FODC0002: ${href} cannot be read here.`);
  },
);

/** As `runXQuery`, for a script that may call `doc()`. It starts again each time that it lacks a document. */
export async function runXQueryWithFiles(
  script: string,
  xml: string,
  options: XQueryOptions,
): Promise<XQueryResult> {
  for (const documents = new Map<string, Document>(); ;) {
    const library: Library = { documents, onTick: options.onTick };
    try {
      return run(script, xml, options, library);
    } catch (error) {
      if (library.wanted === undefined || !options.readXml) throw error;
      const read = await options
        .readXml(library.wanted)
        .catch((cause) => Promise.reject(new XQueryError(cause)));
      documents.set(library.wanted, parseXmlDocument(read));
    }
  }
}

/** `xml` needs no DTD. Throws an `XQueryError`. */
export function runXQuery(script: string, xml: string, options: XQueryOptions = {}): XQueryResult {
  return run(script, xml, options, { documents: new Map() });
}

function run(...job: [script: string, xml: string, options: XQueryOptions, library: Library]): XQueryResult {
  try {
    return evaluateQuery(...job, false);
  } catch (error) {
    if (error instanceof RangeError)
      throw new XQueryError(new LimitError("it goes past the limit on memory"));
    if (error instanceof LimitError || job[3].wanted !== undefined) throw new XQueryError(error);
    // The engine tells the place only in a slower mode, so that is used only to fail again.
    try {
      evaluateQuery(...job, true);
    } catch (traced) {
      throw new XQueryError(error, `${traced} ${error}`);
    }
    throw new XQueryError(error);
  }
}

/** A parameter is text, and the engine would not make it fit the type that its variable declares. */
function withTypedParameters(
  script: string,
  given: Readonly<Record<string, string>>,
): [string, Record<string, string>] {
  const parameters = { ...given };
  const declaration = /\bdeclare\s+variable\s+\$([^\s;]+)\s+as\s+(xs:\w+)[?*+]?\s+external\b/g;
  const typed = script.replace(declaration, (whole, name: string, type: string) => {
    if (!Object.hasOwn(given, name) || /^xs:(string|anyAtomicType)$/.test(type)) return whole;
    const text = `${name}.text`;
    parameters[text] = given[name]!;
    delete parameters[name];
    return `declare variable $${name} := ${type}($${text}); declare variable $${text} external${whole.replace(/[^\n]/g, "")}`;
  });
  return [typed, parameters];
}

function evaluateQuery(
  written: string,
  xml: string,
  options: XQueryOptions,
  library: Library,
  debug: boolean,
): XQueryResult {
  const { start = [], defaultNamespace } = options;
  const [script, parameters] = withTypedParameters(written, options.parameters ?? {});
  const document = parseXmlDocument(xml);
  const context = start.reduce<Document | Element>((parent, index) => parent.children[index]!, document);
  const root = document.documentElement!;
  const settings = {
    language: fontoxpath.evaluateXPath.XQUERY_UPDATE_3_1_LANGUAGE,
    namespaceResolver: (prefix: string) =>
      (prefix ? root.lookupNamespaceURI(prefix) : defaultNamespace) || null,
    currentContext: library,
    nodesFactory: Object.assign(new Document(), { createDocument: () => new Document() }),
    debug,
    logger: { trace: (message: string) => debug || console.error(message) },
  };
  const evaluate = (): XQueryResult => {
    const syntax = withTicks(script, settings) as EvaluableExpression;
    const facade = tickingFacade();
    try {
      const type = fontoxpath.evaluateXPath.ALL_RESULTS_TYPE;
      return {
        xml: serialize(fontoxpath.evaluateXPath(syntax, context, facade, parameters, type, settings)),
        isUpdate: false,
      };
    } catch (error) {
      // Said of an updating script before any of it is evaluated.
      if (!String(error).includes("XUST0001")) throw error;
    }
    const found = fontoxpath.evaluateUpdatingExpressionSync(syntax, context, facade, parameters, settings);
    const updates = found.pendingUpdateList as { type: string; target: Node }[];
    if (updates.some(({ target }) => [...library.documents.values()].includes(target.ownerDocument!)))
      throw new Error("Only the document that is transformed can be updated, and not one that doc() reads.");
    // fontoxpath renames an element by replacing it, and any later update of the old one would be lost.
    const renames = updates.filter(
      ({ type, target }) => type === "rename" && target.nodeType === Node.ELEMENT_NODE,
    );
    const later = new Set(renames);
    const apply = (some: object[]): void =>
      fontoxpath.executePendingUpdateList(some, undefined, settings.nodesFactory);
    apply(updates.filter((update) => !later.has(update)));
    apply(renames.filter(({ target }) => target.parentNode));
    return { xml: serialize([document]), isUpdate: true };
  };
  return withinTimeLimit(script, evaluate, xml.length * MS_PER_CHARACTER);
}

function tickingFacade(): IDomFacade {
  let visits = 0;
  const { domFacade } = fontoxpath;
  const ticking = <Name extends keyof IDomFacade>(name: Name): IDomFacade[Name] =>
    ((...args: unknown[]) => {
      if (++visits % VISITS_PER_TICK === 0) tick();
      return Reflect.apply(domFacade[name], domFacade, args);
    }) as IDomFacade[Name];
  return {
    getAllAttributes: ticking("getAllAttributes"),
    getAttribute: ticking("getAttribute"),
    getChildNodes: ticking("getChildNodes"),
    getData: ticking("getData"),
    getFirstChild: ticking("getFirstChild"),
    getLastChild: ticking("getLastChild"),
    getNextSibling: ticking("getNextSibling"),
    getPreviousSibling: ticking("getPreviousSibling"),
    getParentNode: ticking("getParentNode"),
  };
}

/** As the standard has it, a space parts two values, and nothing parts a node from its neighbour. */
function serialize(items: readonly unknown[]): string {
  const pieces = items.map((item, index) => {
    if (item instanceof Node && item.nodeType !== Node.ATTRIBUTE_NODE)
      return serializeToWellFormedString(item).replaceAll("\r", "&#13;");
    const value = item instanceof Node ? (item as Attr).value : String(item);
    return (index > 0 && !(items[index - 1] instanceof Node) ? " " : "") + escapeText(value);
  });
  return pieces.join("");
}
