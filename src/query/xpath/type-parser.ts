/** Reads node tests and sequence types. No node has a type from a schema. */
import { isNCName } from "../../xml/index.ts";
import { NODE_TYPE, type NodeType } from "../node.ts";
import { isAtomicType, LIST_TYPES, normalizeSpace } from "./cast.ts";
import { Fault } from "./fault.ts";
import { type NodeTest, SCHEMA_NAMESPACE } from "./syntax.ts";
import type { Tokens } from "./tokens.ts";
import {
  ANY_ITEM,
  ANYTHING,
  arrayType,
  atomicType,
  functionType,
  mapType,
  nodeType,
  NOTHING,
  sequenceType,
} from "./types.ts";
import type { ItemType, SequenceType } from "./values.ts";

export const ANY_NODE: NodeTest = () => true;

const KINDS = new Map<string, NodeType | undefined>([
  ["node", undefined],
  ["text", NODE_TYPE.text],
  ["comment", NODE_TYPE.comment],
  ["namespace-node", NODE_TYPE.namespace],
  ["processing-instruction", NODE_TYPE.instruction],
  ["document-node", NODE_TYPE.document],
  ["element", NODE_TYPE.element],
  ["attribute", NODE_TYPE.attribute],
  ["schema-element", NODE_TYPE.element],
  ["schema-attribute", NODE_TYPE.attribute],
]);

export const seesKindTest = (tokens: Tokens): boolean =>
  KINDS.has(tokens.peek().text) && tokens.peek(1).text === "(";

export function parseNameTest(tokens: Tokens, type: NodeType): NodeTest {
  const { namespace, localName } = tokens.nameOrWildcard(
    type === NODE_TYPE.element ? (tokens.namespaceOf("") ?? "") : "",
  );
  if (localName === "*")
    return (node) => node.nodeType === type && (namespace === "*" || node.xmlName.namespace === namespace);
  const test: NodeTest = ({ nodeType, xmlName }) =>
    nodeType === type &&
    xmlName.localName === localName &&
    (xmlName.namespace === namespace || namespace === "*");
  return Object.assign(test, { isExact: namespace !== "*" });
}

export function parseKindTest(tokens: Tokens): NodeTest {
  const { text: kind, offset } = tokens.next();
  const type = KINDS.get(kind);
  tokens.expect("(");
  if (kind.startsWith("schema-")) {
    throw new Fault("XPST0008", `no schema declares ${tokens.name("").name}`, offset);
  }
  if (tokens.take(")")) return type ? (node) => node.nodeType === type : ANY_NODE;
  const test = parseKindDetail(tokens, type);
  tokens.expect(")");
  return test;
}

function parseKindDetail(tokens: Tokens, type: NodeType | undefined): NodeTest {
  const { kind, offset } = tokens.peek();
  if (type === NODE_TYPE.instruction) {
    const target = kind === "string" ? normalizeSpace(tokens.string()) : tokens.next().text;
    if (!isNCName(target))
      throw new Fault(kind === "string" ? "XPTY0004" : "XPST0003", `"${target}" is not a name`, offset);
    return (node) => node.nodeType === type && node.xmlName.name === target;
  }
  if (type === NODE_TYPE.document && /^(schema-)?element$/.test(tokens.peek().text)) {
    const isRoot = parseKindTest(tokens);
    return (node) => {
      const content =
        node.nodeType === type ? node.children.filter((child) => child.nodeType <= NODE_TYPE.text) : [];
      return content.length === 1 && isRoot(content[0]!);
    };
  }
  if (type !== NODE_TYPE.element && type !== NODE_TYPE.attribute) return tokens.unexpected('")"');
  const test = parseNameTest(tokens, type);
  if (!tokens.take(",")) return test;
  const { namespace, localName, name } = tokens.name(tokens.namespaceOf("") ?? "");
  tokens.take("?");
  const isKnown =
    isAtomicType(localName) ||
    LIST_TYPES.has(localName) ||
    /^(anyType|anySimpleType|untyped)$/.test(localName);
  if (namespace !== SCHEMA_NAMESPACE || !isKnown)
    throw new Fault("XPST0008", `there is no type ${name}`, offset);
  const ofUntyped =
    type === NODE_TYPE.element ? /^(anyType|untyped)$/ : /^(any(Simple|Atomic)?Type|untypedAtomic)$/;
  return ofUntyped.test(localName) ? test : () => false;
}

export function parseSequenceType(tokens: Tokens): SequenceType {
  if (tokens.take("empty-sequence", "(", ")")) return NOTHING;
  if (tokens.take("item", "(", ")", "*")) return ANYTHING;
  return sequenceType(parseItemType(tokens), tokens.takeOneOf(["?", "*", "+"]));
}

function parseItemType(tokens: Tokens): ItemType {
  const first = tokens.peek();
  if (tokens.take("item", "(", ")")) return ANY_ITEM;
  if (tokens.take("function", "(", "*", ")")) return functionType("function(*)");
  if (tokens.take("map", "(", "*", ")")) return mapType("map(*)");
  if (tokens.take("array", "(", "*", ")")) return arrayType("array(*)");
  if (seesKindTest(tokens)) {
    const test = parseKindTest(tokens);
    return nodeType(tokens.since(first), test);
  }
  if (tokens.take("function", "(")) {
    const parameters = tokens.list(")", () => parseSequenceType(tokens));
    tokens.expect("as");
    const result = parseSequenceType(tokens);
    return functionType(tokens.since(first), { parameters, result });
  }
  if (tokens.take("map", "(")) {
    const key = parseAtomicType(tokens);
    tokens.expect(",");
    const value = closed(tokens, parseSequenceType(tokens));
    return mapType(tokens.since(first), key, value);
  }
  if (tokens.take("array", "(")) {
    const member = closed(tokens, parseSequenceType(tokens));
    return arrayType(tokens.since(first), member);
  }
  return tokens.take("(") ? closed(tokens, parseItemType(tokens)) : parseAtomicType(tokens);
}

function closed<Value>(tokens: Tokens, value: Value): Value {
  tokens.expect(")");
  return value;
}

function parseAtomicType(tokens: Tokens): ItemType {
  const { offset } = tokens.peek();
  const { namespace, localName, name } = tokens.name(tokens.namespaceOf("") ?? "");
  if (namespace === SCHEMA_NAMESPACE && isAtomicType(localName)) return atomicType(localName);
  throw new Fault("XPST0051", `there is no atomic type ${name}`, offset);
}
