/**
 * Makes an expression tick, by rewriting its syntax tree (XQueryX), since the engine has no hook for it.
 * A loop needs items to run over. They come from the document, whose facade ticks, or from a range, a
 * list, a variable or a string taken apart, each of which is wrapped here.
 */
import fontoxpath, { type IDocumentWriter, type ISimpleNodesFactory, type Options } from "fontoxpath";
import { OWN, STANDARD } from "./functions.ts";

/** The little of the DOM that fontoxpath writes and reads a syntax tree with. */
class Syntax {
  readonly nodeType = 1;
  readonly namespaceURI = "http://www.w3.org/2005/XQueryX";
  attributes: { localName: string; value: string }[] = [];

  constructor(
    readonly localName: string,
    public childNodes: (Syntax | { nodeType: 3; data: string })[] = [],
  ) {}

  get elements(): Syntax[] {
    return this.childNodes.filter((child) => child instanceof Syntax);
  }

  attribute(name: string): string | undefined {
    return this.attributes.find(({ localName }) => localName === name)?.value;
  }
}

const localPart = (name: string): string => name.replace(/.*:/, "");

const factory = {
  createElementNS: (_: string, name: string) => new Syntax(localPart(name)),
  createTextNode: (data: string) => ({ nodeType: 3, data }),
  createComment: (data: string) => ({ nodeType: 8, data }),
} as unknown as ISimpleNodesFactory;

const writer = {
  insertBefore: (parent: Syntax, child: Syntax) => parent.childNodes.push(child),
  setAttributeNS: (element: Syntax, _: string, name: string, value: string) =>
    element.attributes.push({ localName: localPart(name), value }),
} as unknown as IDocumentWriter;

const node = (name: string, ...children: Syntax[]): Syntax => new Syntax(name, children);

function call(name: string, ...args: Syntax[]): Syntax {
  const functionName = new Syntax("functionName", [{ nodeType: 3, data: name }]);
  functionName.attributes = [{ localName: "URI", value: OWN }];
  return node("functionCallExpr", functionName, node("arguments", ...args));
}

/** `(inner)[tick()]` */
function tickingEach(inner: Syntax): Syntax {
  const primary = node("filterExpr", node("sequenceExpr", inner));
  return node("sequenceExpr", node("pathExpr", node("stepExpr", primary, node("predicates", call("tick")))));
}

/** `if (tick()) then inner else ()` */
function tickingOnce(inner: Syntax): Syntax {
  const clauses = [
    node("ifClause", call("tick")),
    node("thenClause", inner),
    node("elseClause", node("sequenceExpr")),
  ];
  return node("sequenceExpr", node("ifThenElseExpr", ...clauses));
}

function parsed(expression: string): Syntax {
  const body = (syntax: Syntax): Syntax =>
    syntax.localName === "queryBody" ? syntax : body(syntax.elements.at(-1)!);
  return body(
    fontoxpath.parseScript(expression, { annotateAst: false }, factory, writer) as unknown as Syntax,
  ).elements[0]!;
}

/** JavaScript would write a date or a large number in its own way. */
function withValuesAsText(inner: Syntax): Syntax {
  const mapping = parsed(". ! (if (. instance of xs:anyAtomicType) then string() else .)");
  mapping.childNodes[0] = node("pathExpr", node("stepExpr", node("filterExpr", node("sequenceExpr", inner))));
  return mapping;
}

const UPDATES = ["insertExpr", "deleteExpr", "replaceExpr", "renameExpr"];
const CALLS = ["functionCallExpr", "arrowExpr", "namedFunctionRef"];

/** Throws the engine's error if the expression cannot be parsed. */
export function withTicks(expression: string, { language, namespaceResolver, debug }: Options): object {
  /** The standard function that a name means, if any. One with a twin of our own is renamed to that. */
  function resolve(name: Syntax): string | undefined {
    const prefix = name.attribute("prefix") || "fn";
    const namespace = name.attribute("URI") ?? (prefix === "fn" ? STANDARD : namespaceResolver?.(prefix));
    const { data } = name.childNodes[0] as { data: string };
    if (data === "function-lookup" || (data === "evaluate" && /fontoxpath/.test(namespace ?? prefix)))
      throw new Error(`XPST0017: ${data}() is not supported, as no limit could be set on what it calls.`);
    if (namespace !== STANDARD) return undefined;
    if (/^(replace|tokenize|normalize-space)$/.test(data))
      name.attributes = [{ localName: "URI", value: OWN }];
    return data;
  }

  /** An update may stand in a list, but not in a path. A function of the script's own may be one. */
  const mayUpdate = (syntax: Syntax): boolean =>
    UPDATES.includes(syntax.localName) ||
    (syntax.localName === "functionName" &&
      !!syntax.attribute("prefix") &&
      /\bupdating\b/.test(expression)) ||
    syntax.elements.some(mayUpdate);

  function rewrite(syntax: Syntax): Syntax {
    const { localName, elements } = syntax;
    syntax.childNodes = syntax.childNodes.map((child) => (child instanceof Syntax ? rewrite(child) : child));
    if (localName === "queryBody" && !mayUpdate(syntax))
      return node(localName, withValuesAsText(syntax.elements[0]!));
    if (localName === "varRef") return tickingOnce(syntax);
    if (localName === "rangeSequenceExpr" || (localName === "sequenceExpr" && elements.length > 1))
      return mayUpdate(syntax) ? syntax : tickingEach(syntax);
    if (localName === "stringConcatenateOp") return call("bounded", syntax);
    if (!CALLS.includes(localName)) return syntax;

    const names = elements.filter((each) => /^(functionName|EQName)$/.test(each.localName));
    const last = names.map(resolve).at(-1) ?? "";
    const args = elements.at(-1)!;
    const isCalled =
      args.localName === "arguments" &&
      elements.at(-2) === names.at(-1) &&
      args.elements.every((each) => each.localName !== "argumentPlaceholder");
    if (last === "normalize-space" && localName === "functionCallExpr" && args.elements.length === 0)
      args.childNodes.push(parsed("string()"));
    if (isCalled && /^(concat|string-join)$/.test(last)) return call("bounded", syntax);
    return isCalled && /^(tokenize|string-to-codepoints)$/.test(last) ? tickingEach(syntax) : syntax;
  }

  const options = { language, debug, annotateAst: false };
  return rewrite(fontoxpath.parseScript(expression, options, factory, writer) as unknown as Syntax);
}
