/** What a schema declares for all its patterns: prefixes, the query binding, and XSLT's functions, keys and formats. */
import { GrammarError } from "../grammar/index.ts";
import {
  ANYTHING,
  type Atom,
  atomize,
  defineFunctions,
  type Definition,
  expandedName,
  fail,
  type FunctionLibrary,
  FUNCTIONS_NAMESPACE,
  inDocumentOrder,
  joinLibraries,
  nodesIn,
  type Sequence,
  stringOf,
  USES,
  type XPathContext,
  type XPathNode,
} from "../query/index.ts";
import type { TreeElement } from "../xml/index.ts";
import { HIDDEN, invoke } from "./instructions.ts";
import { type Declarations, Language } from "./language.ts";
import type { Scope } from "./scope.ts";
import { type Faults, named, optional, required, xsltNamed } from "./source.ts";
import type { SchemaSyntax } from "./syntax.ts";

const VERSION_1_BINDINGS = /^(xslt1?|xslt1\.1|exslt|xpath1?)$/;
const LATER_BINDINGS = /^(xslt|xpath|xquery)[23]1?$/;

const scopeOf = ({ evaluation }: XPathContext): Scope => evaluation.dynamic.host as Scope;

/** Throws a `GrammarError` if the rules are not in XPath. */
export function readDeclarations({ root, content }: SchemaSyntax, faults: Faults): Declarations {
  // Rules in a grammar have nowhere to name a binding. Those of TEI and DocBook need XPath 2.0.
  const binding = root ? (optional(root, "queryBinding")?.trim().toLowerCase() ?? "xslt") : "xslt2";
  if (!VERSION_1_BINDINGS.test(binding) && !LATER_BINDINGS.test(binding))
    throw new GrammarError(`The query binding "${binding}" is not known. Use xslt, xslt2 or xslt3.`, root!);
  // Some write XSLT's declarations inside a pattern.
  const places = [...content, ...named(content, "pattern").flatMap(({ children }) => children)];
  const functions = new Map<string, TreeElement>();
  const declarations: Declarations = {
    isVersion1: VERSION_1_BINDINGS.test(binding),
    namespaces: new Map(
      faults.map(named(content, "ns"), (ns) => [required(ns, "prefix"), required(ns, "uri")] as const),
    ),
    functions: joinLibraries(
      ownFunctions(functions),
      keyFunction(xsltNamed(places, "key")),
      XSLT_FUNCTIONS,
      NODE_SET,
    ),
    decimalFormats: new Map(
      xsltNamed(places, "decimal-format").map((each) => [
        optional(each, "name") ?? "",
        Object.fromEntries(each.tag.attributes.map(({ name, value }) => [name, value])),
      ]),
    ),
    templates: xsltNamed(places, "template"),
    modes: new Map(
      xsltNamed(places, "mode").map((each) => [
        optional(each, "name") ?? "#default",
        optional(each, "on-no-match"),
      ]),
    ),
  };
  const language = new Language(declarations);
  faults.map(xsltNamed(places, "function"), (each) =>
    functions.set(
      `${language.nameAt(each, required(each, "name"))}#${xsltNamed(each.children, "param").length}`,
      each,
    ),
  );
  return declarations;
}

/** `bodies` are by expanded name and number of parameters. */
const ownFunctions =
  (bodies: ReadonlyMap<string, TreeElement>): FunctionLibrary =>
  (name, arity): Definition | undefined => {
    const body = bodies.get(`${expandedName(name)}#${arity}`);
    if (!body) return undefined;
    const parameters = xsltNamed(body.children, "param");
    function call(this: XPathContext, ...args: Sequence[]): Sequence {
      const scope = scopeOf(this);
      return invoke(
        body!,
        new Map(parameters.map((each, index) => [scope.nameOf(each), args[index]!])),
        scope,
        undefined,
      );
    }
    return {
      name,
      parameters: parameters.map(() => ANYTHING),
      defaults: [],
      result: ANYTHING,
      uses: USES.more,
      call,
    };
  };

type KeyIndex = ReadonlyMap<string, readonly XPathNode[]>;

/** Each key is indexed for a document when it is first used there. */
function keyFunction(keys: readonly TreeElement[]): FunctionLibrary {
  const indexes = new WeakMap<XPathNode, Map<string, KeyIndex>>();

  function indexOf(name: string, root: XPathNode, scope: Scope): KeyIndex {
    const own = keys.filter((key) => optional(key, "name") === name);
    if (own.length === 0) fail("XTDE1260", `there is no key "${name}"`);
    const index = new Map<string, XPathNode[]>();
    for (const node of nodesIn(root)) {
      for (const key of own) {
        if (!scope.matches(required(key, "match"), key, node)) continue;
        const use = optional(key, "use");
        const values = use === undefined ? scope.construct(key, node) : scope.evaluate(use, key, node);
        for (const value of atomize(values).map(stringOf))
          if (!index.get(value)?.push(node)) index.set(value, [node]);
      }
    }
    return index;
  }

  return defineFunctions(FUNCTIONS_NAMESPACE, "fn", {
    "key(string, anyAtomicType*, node() = /): node()*"(name: string, values: Atom[], top: XPathNode) {
      const byName = indexes.get(top.root) ?? new Map<string, KeyIndex>();
      if (!byName.has(name))
        indexes.set(top.root, byName.set(name, indexOf(name, top.root, scopeOf(this).session.globals!)));
      const isUnderTop = (node: XPathNode | null): boolean =>
        node === top || (node !== null && isUnderTop(node.parent));
      return inDocumentOrder(
        values.flatMap((value) => byName.get(name)!.get(stringOf(value)) ?? []).filter(isUnderTop),
      );
    },
  });
}

function hidden(context: XPathContext, name: string): Sequence {
  const scope = scopeOf(context);
  return scope.has(name) ? scope.variable(name) : [];
}

const XSLT_FUNCTIONS = defineFunctions(FUNCTIONS_NAMESPACE, "fn", {
  "regex-group(integer): string"(number: bigint) {
    return hidden(this, HIDDEN.regexGroups)[Number(number)] ?? "";
  },
  "current-group()"() {
    return hidden(this, HIDDEN.group);
  },
  "current-grouping-key()"() {
    return hidden(this, HIDDEN.groupingKey);
  },
  "system-property(string): string": () => "",
});

/** Rules for XSLT 1.0 need it to look into a variable, and here that is nodes already. */
const NODE_SET = defineFunctions("http://exslt.org/common", "exsl", {
  "node-set(item()*)": (items: Sequence) => items,
});
