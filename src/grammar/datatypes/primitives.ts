import { isNCName, type NamespaceScope, XML_NAMESPACE } from "../../xml/index.ts";
import { decimalKey, momentParser, parseDecimal, parseDuration, type Value } from "./values.ts";

/** What a type's facets can measure, besides its spelling and its listed values. */
export type Measure = "characters" | "bytes" | "items" | "order" | "digits" | "nothing";

export interface Primitive {
  readonly description: string;
  readonly measure: Measure;
  readonly needsScope?: boolean;
  readonly values?: readonly string[];
  /** `text` has had its whitespace normalised. */
  parse(text: string, scope: NamespaceScope): Value | undefined;
}

const FLOAT = /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)$/;
/** The bits that padding leaves over must be zero. */
const BASE64 = /^[A-Za-z0-9+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/;

function parseBoolean(text: string): Value | undefined {
  if (text === "true" || text === "1") return { kind: "plain", key: "boolean:true" };
  return text === "false" || text === "0" ? { kind: "plain", key: "boolean:false" } : undefined;
}

function parseDecimalValue(text: string): Value | undefined {
  const decimal = parseDecimal(text);
  return decimal && { kind: "decimal", key: `decimal:${decimalKey(decimal)}`, decimal };
}

function floatingPoint(type: "float" | "double"): Primitive {
  return {
    description: "a number such as 1.5 or 2E6",
    measure: "order",
    parse(text) {
      if (!FLOAT.test(text)) return undefined;
      const double = Number(text.replace("INF", "Infinity"));
      const number = type === "float" ? Math.fround(double) : double;
      return { kind: "float", key: `${type}:${number}`, number };
    },
  };
}

function parseHex(text: string): Value | undefined {
  if (text.length % 2 !== 0 || /[^0-9a-fA-F]/.test(text)) return undefined;
  return { kind: "sized", key: `hexBinary:${text.toLowerCase()}`, length: text.length / 2 };
}

function parseBase64(text: string): Value | undefined {
  const digits = text.replaceAll(" ", "");
  if (digits.length % 4 !== 0 || !BASE64.test(digits)) return undefined;
  const length = Math.floor((digits.replaceAll("=", "").length * 3) / 4);
  return { kind: "sized", key: `base64Binary:${digits}`, length };
}

/** Spaces and other characters that escaping would mend are allowed; only what it cannot mend is not. */
function parseUri(text: string): Value | undefined {
  const badEscape = /%(?![0-9a-fA-F]{2})/.test(text);
  const twoFragments = text.indexOf("#") !== text.lastIndexOf("#");
  const badScheme = /^[^/?#:]*:/.test(text) && !/^[a-zA-Z][a-zA-Z0-9+.-]*:[^#]/.test(text);
  return badEscape || twoFragments || badScheme ? undefined : { kind: "text", key: `anyURI:${text}`, text };
}

/** `undefined` for a malformed name or an undeclared prefix. No prefix means the default namespace. */
export function resolveQName(
  text: string,
  scope: NamespaceScope,
): { namespace: string; localName: string } | undefined {
  const colon = text.indexOf(":");
  const localName = text.slice(colon + 1);
  if (!isNCName(localName) || colon === 0) return undefined;
  if (colon < 0) return { namespace: scope[""] ?? "", localName };
  const prefix = text.slice(0, colon);
  const namespace = prefix === "xml" ? XML_NAMESPACE : scope[prefix];
  return namespace ? { namespace, localName } : undefined;
}

function qualifiedName(type: "QName" | "NOTATION", description: string): Primitive {
  return {
    description,
    measure: "characters",
    needsScope: true,
    parse(text, scope) {
      const name = resolveQName(text, scope);
      return name && { kind: "plain", key: `${type}:{${name.namespace}}${name.localName}` };
    },
  };
}

function moment(type: Parameters<typeof momentParser>[0], description: string): Primitive {
  return { description, measure: "order", parse: momentParser(type) };
}

export const PRIMITIVES = {
  string: {
    description: "text",
    measure: "characters",
    parse: (text) => ({ kind: "text", key: `string:${text}`, text }),
  },
  boolean: {
    description: "true or false",
    measure: "nothing",
    values: ["true", "false"],
    parse: parseBoolean,
  },
  decimal: { description: "a number", measure: "digits", parse: parseDecimalValue },
  float: floatingPoint("float"),
  double: floatingPoint("double"),
  duration: { description: "a duration such as P2DT3H30M", measure: "order", parse: parseDuration },
  dateTime: moment("dateTime", "a date and time such as 2024-05-31T14:30:00"),
  time: moment("time", "a time such as 14:30:00"),
  date: moment("date", "a date such as 2024-05-31"),
  gYearMonth: moment("gYearMonth", "a year and month such as 2024-05"),
  gYear: moment("gYear", "a year such as 2024"),
  gMonthDay: moment("gMonthDay", "a month and day such as --05-31"),
  gDay: moment("gDay", "a day of the month such as ---31"),
  gMonth: moment("gMonth", "a month such as --05"),
  hexBinary: { description: "pairs of hexadecimal digits", measure: "bytes", parse: parseHex },
  base64Binary: { description: "Base64 data", measure: "bytes", parse: parseBase64 },
  anyURI: { description: "a URI", measure: "characters", parse: parseUri },
  QName: qualifiedName("QName", "a name whose prefix, if it has one, is declared"),
  NOTATION: qualifiedName("NOTATION", "the name of a notation"),
} satisfies Record<string, Primitive>;
