import type { CssNode, List } from "css-tree";
import { ident } from "css-tree/utils";
import type { Attribute } from "../xml/index.ts";
import { attributeValue, namePattern, type Namespaces } from "./selector.ts";
import parse from "css-tree/parser";
import { keywordOf, splitAtCommas, type Term, type Value } from "./terms.ts";

/** The sheet that a value is written in. */
export interface ValueScope {
  readonly url: string | undefined;
  readonly namespaces: Namespaces;
}

const DOCUMENT_SCOPE: ValueScope = { url: undefined, namespaces: new Map() };

const UNITS = new Set("px em ex rem ch pt pc in cm mm deg rad grad s ms".split(" "));
const ATTR_TYPES = new Set([
  ..."string url length percentage integer number color ident".split(" "),
  ...UNITS,
]);

/** A string, to be stepped over, or an `attr(` up to a prefix's separator, at which css-tree would stop. */
const STRING_OR_PREFIXED_ATTR = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(attr\(\s*[\w-]*)([|:])/gis;

/** Undefined if the text is not a value. */
export function parseValue(text: string, scope: ValueScope): Value | undefined {
  // Half of all values are one word, for which starting the parser costs more than the rest of their reading.
  if (/^-?[a-z][a-z-]*$/.test(text)) return [{ kind: "keyword", text }];
  const escaped = text.replace(STRING_OR_PREFIXED_ATTR, (all, start?: string, separator?: string) =>
    start ? `${start}\\${separator}` : all,
  );
  try {
    const node = parse(escaped, { context: "value", parseCustomProperty: true });
    return node.type === "Value" ? toValue(node.children, scope) : undefined;
  } catch {
    return undefined;
  }
}

function toValue(nodes: List<CssNode>, scope: ValueScope): Value {
  return nodes.toArray().flatMap((node): Term | Value => {
    switch (node.type) {
      case "Value":
        return toValue(node.children, scope);
      case "WhiteSpace":
        return [];
      case "Identifier":
        return { kind: "keyword", text: ident.decode(node.name) };
      case "String":
        return { kind: "string", text: node.value };
      case "Hash":
        return { kind: "hash", text: node.value };
      case "Operator":
        return { kind: "operator", text: node.value.trim() };
      case "Number":
        return { kind: "number", value: Number(node.value), unit: "" };
      case "Percentage":
        return { kind: "number", value: Number(node.value), unit: "%" };
      case "Dimension":
        return { kind: "number", value: Number(node.value), unit: node.unit };
      case "Url":
        return { kind: "url", href: node.value, base: scope.url };
      case "Parentheses":
        return { kind: "call", name: "", terms: toValue(node.children, scope) };
      case "Function": {
        const name = ident.decode(node.name).toLowerCase();
        const terms = toValue(node.children, scope);
        return name === "attr" ? toAttr(terms, scope) : { kind: "call", name, terms, base: scope.url };
      }
      default:
        throw new SyntaxError(`${node.type} has no place in a value`);
    }
  });
}

/** Reads Oxygen's `attr(name, type, fallback)` and the standard's `attr(name type, fallback)`. */
function toAttr(terms: Value, scope: ValueScope): Term {
  const [[name, standardType] = [], ...rest] = splitAtCommas(terms);
  // Oxygen also takes the name in quotes.
  if (name?.kind !== "keyword" && name?.kind !== "string") throw new SyntaxError("attr() needs a name");
  const oxygenType = keywordOf(rest[0]);
  const hasOxygenType = !standardType && oxygenType !== undefined && ATTR_TYPES.has(oxygenType);
  return {
    kind: "attr",
    name: namePattern(name.text, scope.namespaces, ""),
    type: hasOxygenType ? oxygenType : (keywordOf(standardType && [standardType]) ?? "string"),
    fallback: rest[hasOxygenType ? 1 : 0] ?? [],
  };
}

/** Replaces each `attr()`. One that has neither a fitting attribute nor a fallback stays as it is. */
export function substituteAttributes(value: Value, attributes: readonly Attribute[]): Value {
  return value.flatMap((term): Term | Value => {
    if (term.kind === "call") return { ...term, terms: substituteAttributes(term.terms, attributes) };
    if (term.kind !== "attr") return term;
    const text = attributeValue(attributes, term.name);
    const typed = text === undefined ? undefined : typedTerm(text, term.type);
    return typed ?? (term.fallback.length > 0 ? substituteAttributes(term.fallback, attributes) : term);
  });
}

function typedTerm(text: string, type: string): Term | undefined {
  if (type === "string") return { kind: "string", text };
  if (type === "url") return text.trim() ? { kind: "url", href: text.trim(), base: undefined } : undefined;
  const [term, extra] = parseValue(text, DOCUMENT_SCOPE) ?? [];
  if (!term || extra) return undefined;
  if (type === "color" || type === "ident") return term.kind === "url" ? undefined : term;
  if (term.kind !== "number") return undefined;
  if (type === "length") return { ...term, unit: term.unit || "px" };
  if (type === "percentage")
    return term.unit === "" || term.unit === "%" ? { ...term, unit: "%" } : undefined;
  if (term.unit !== "" || (type === "integer" && !Number.isInteger(term.value))) return undefined;
  return UNITS.has(type) ? { ...term, unit: type } : term;
}
