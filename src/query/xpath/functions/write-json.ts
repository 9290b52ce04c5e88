/** Values as JSON, and in the "adaptive" form that can show any value. */
import { isBlank } from "../../../xml/index.ts";
import { NODE_TYPE, XPathNode } from "../../node.ts";
import { serialize } from "../../serialize.ts";
import { cast, stringOf } from "../cast.ts";
import { fail, unlessFaulty } from "../fault.ts";
import { checkString } from "../limits.ts";
import { FUNCTIONS_NAMESPACE } from "../syntax.ts";
import {
  ArrayItem,
  type Atom,
  describe,
  FunctionItem,
  isDecimal,
  type Item,
  MapItem,
  numberIn,
  QName,
  type Sequence,
  textIn,
  toDouble,
  typeOf,
} from "../values.ts";

const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '"',
  "\\": "\\",
  "/": "/",
  "\b": "b",
  "\f": "f",
  "\n": "n",
  "\r": "r",
  "\t": "t",
};

export const jsonEscape = (character: string): string =>
  `\\${SHORT_ESCAPES[character] ?? `u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`}`;

const quoted = (text: string): string => `"${text.replace(/["\\/\p{Cc}]/gu, jsonEscape)}"`;

function listed(open: string, parts: readonly string[], close: string): string {
  const text = open + parts.join(",") + close;
  checkString(text.length);
  return text;
}

export function writeJson(items: Sequence, allowsDuplicates: boolean): string {
  const [item] = items;
  if (item === undefined) return "null";
  if (items.length > 1 || item instanceof FunctionItem)
    return fail(items.length > 1 ? "SERE0023" : "SERE0021", `JSON cannot hold ${describe(items)}`);
  if (item instanceof ArrayItem)
    return listed(
      "[",
      item.members.map((member) => writeJson(member, allowsDuplicates)),
      "]",
    );
  if (item instanceof MapItem) {
    const entries = [...item.entries.values()];
    if (!allowsDuplicates && new Set(entries.map(([key]) => stringOf(key))).size < entries.length)
      fail("SERE0022", "two keys are spelt alike");
    return listed(
      "{",
      entries.map(([key, value]) => `${quoted(stringOf(key))}:${writeJson(value, allowsDuplicates)}`),
      "}",
    );
  }
  const number = numberIn(item);
  if (number !== undefined && !Number.isFinite(toDouble(number)))
    fail("SERE0020", `JSON cannot hold ${stringOf(item)}`);
  if (number !== undefined || typeof item === "boolean") return stringOf(item);
  return quoted(item instanceof XPathNode ? serialize([item]) : stringOf(item));
}

export function writeAdaptively(item: Item): string {
  const value = (items: Sequence): string =>
    items.length === 1 ? writeAdaptively(items[0]!) : listed("(", items.map(writeAdaptively), ")");
  if (item instanceof ArrayItem) return listed("[", item.members.map(value), "]");
  if (item instanceof MapItem)
    return listed(
      "map{",
      Array.from(item.entries.values(), ([key, each]) => `${writeAdaptively(key)}:${value(each)}`),
      "}",
    );
  if (item instanceof FunctionItem)
    return `${item.name ?? "(anonymous-function)"}#${item.signature.parameters.length}`;
  if (item instanceof XPathNode)
    return item.nodeType === NODE_TYPE.attribute ? `${item.name}="${item.text}"` : serialize([item]);
  if (item instanceof QName) return `Q{${item.namespace}}${item.localName}`;
  if (typeof item === "boolean") return `${item}()`;
  if (typeof item === "number" && Number.isFinite(item))
    return item
      .toExponential()
      .replace(/^(-?\d)e/, "$1.0e")
      .replace("+", "");
  if (typeof item === "number" || typeof numberIn(item) === "bigint" || isDecimal(item))
    return stringOf(item);
  const text = textIn(item);
  return text === undefined ? `xs:${typeOf(item)}("${stringOf(item)}")` : `"${text.replaceAll('"', '""')}"`;
}

const notJson = (why: string): never => fail("FOJS0006", `the XML does not stand for JSON: ${why}`);

const attributeOf = (element: XPathNode, wanted: string): string | undefined =>
  element.attributes.find(({ name }) => name === wanted)?.text;

const typedAs = (text: string, type: string): Atom =>
  unlessFaulty(() => cast(text, type)) ?? notJson(`"${text}" is no ${type}`);

/** `flag` is the attribute that says whether the text has JSON's escapes already. */
function stringIn(element: XPathNode, text: string, flag: string): string {
  if (!typedAs(attributeOf(element, flag) ?? "0", "boolean")) return quoted(text);
  const escaped = text.replace(/\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|["\\/\p{Cc}]/gu, (found) =>
    found.length > 1
      ? found
      : found === "\\"
        ? fail("FOJS0007", `"${text}" has an escape that JSON lacks`)
        : jsonEscape(found),
  );
  return `"${escaped}"`;
}

/** `fn:xml-to-json`. */
export function xmlToJson(node: XPathNode): string {
  const elements = node.children.filter(({ tag }) => tag);
  if (node.nodeType === NODE_TYPE.document && elements.length === 1) return xmlToJson(elements[0]!);
  if (!node.tag || node.namespaceURI !== FUNCTIONS_NAMESPACE)
    notJson(`"${node.name}" is not one of its elements`);
  const stray = node.attributes.find(({ namespaceURI, name }) =>
    namespaceURI ? namespaceURI === FUNCTIONS_NAMESPACE : !/^(key|escaped(-key)?)$/.test(name),
  );
  if (stray) notJson(`"${stray.name}" is not one of its attributes`);
  const holdsValues = node.localName === "map" || node.localName === "array";
  const hasText = node.children.some(({ nodeType, text }) => nodeType === NODE_TYPE.text && !isBlank(text));
  if (holdsValues ? hasText : elements.length > 0) notJson(`"${node.name}" has content of the wrong kind`);
  switch (node.localName) {
    case "null":
      return hasText ? notJson("null has content") : "null";
    case "boolean":
      return stringOf(typedAs(node.data, "boolean"));
    case "number": {
      const number = typedAs(node.data, "double");
      return Number.isFinite(number) ? stringOf(number) : notJson(`${node.data} is not finite`);
    }
    case "string":
      return stringIn(node, node.data, "escaped");
    case "array":
      return listed("[", elements.map(xmlToJson), "]");
    case "map": {
      const keys = elements.map((each) =>
        stringIn(each, attributeOf(each, "key") ?? notJson("an entry has no key"), "escaped-key"),
      );
      if (new Set(keys.map((key) => JSON.parse(key))).size < keys.length) notJson("a key comes twice");
      return listed(
        "{",
        elements.map((each, index) => `${keys[index]}:${xmlToJson(each)}`),
        "}",
      );
    }
    default:
      return notJson(`"${node.name}" is not one of its elements`);
  }
}
