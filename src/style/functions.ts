/** Oxygen's value functions. Each call is reduced to a string, a number or a URL. */
import { LimitError, percentDecoded, TimedRegExp, withinTimeLimit } from "../base/index.ts";
import type { Attribute, XmlName } from "../xml/index.ts";
import { keywordOf, splitAtCommas, type Term, type Value } from "./terms.ts";
import { substituteAttributes } from "./value.ts";

/** What a function can ask about the node, beyond its tag. */
export interface NodeFacts {
  readonly baseUrl: string;
  /** As written; "" where the document has none. */
  readonly doctype: string;
  /** `isStatic`: the first result may be kept for as long as the node lives. */
  xpath(expression: string, isStatic: boolean): string;
  linkText(): string;
  unparsedEntityUri(name: string): string;
  /** Gives the text to stand for a result that could not be had. Without it, the message does. */
  failed?(message: string): string;
}

export interface FunctionScope {
  readonly name: XmlName;
  readonly attributes: readonly Attribute[];
  readonly facts: () => NodeFacts | undefined;
}

type Result = string | number | Term;
type Implementation = (args: readonly Value[], scope: FunctionScope) => Result;

/** A value as text. What is still a call or an `attr()` gives nothing. */
export function textOf(value: Value | undefined): string {
  return (value ?? [])
    .map((term) => {
      if (term.kind === "number") return `${term.value}${term.unit}`;
      if (term.kind === "url") return term.href;
      if (term.kind === "hash") return `#${term.text}`;
      return "text" in term ? term.text : "";
    })
    .join("");
}

const numberOf = (value: Value | undefined): number => parseFloat(textOf(value));

const onTexts = (apply: (...texts: string[]) => Result): Implementation => {
  return (args) => apply(...args.map(textOf));
};

/** The last argument names the result's unit. */
function arithmetic(combine: (a: number, b: number) => number): Implementation {
  return (args) => {
    const type = textOf(args.at(-1));
    const operands = args.slice(0, -1).map(numberOf);
    const value = operands.length > 0 ? operands.reduce(combine) : NaN;
    const unit = type === "integer" || type === "number" ? "" : type === "percentage" ? "%" : type;
    return Number.isFinite(value)
      ? { kind: "number", value: type === "integer" ? Math.trunc(value) : value, unit }
      : "";
  };
}

function replace(args: readonly Value[], { facts }: FunctionScope): string {
  const [text = "", target = "", replacement = "", isRegex] = args.map(textOf);
  if (isRegex !== "true") return text.replaceAll(target, () => replacement);
  try {
    return withinTimeLimit(target, () => text.replace(new TimedRegExp(target, "g"), replacement));
  } catch (error) {
    if (!(error instanceof LimitError)) return text;
    const message = `The pattern \`${target}\` was given up: ${error.message}.`;
    return facts()?.failed?.(message) ?? message;
  }
}

function someText(text = "", limit = "", hasEllipsis = "true"): string {
  if (!(text.length > Number(limit))) return text;
  return text.slice(0, Number(limit)) + (hasEllipsis === "true" ? "…" : "");
}

/** Each argument is resolved against those before it. */
function joinUrl(args: readonly Value[], { facts }: FunctionScope): Result {
  const [first] = args[0] ?? [];
  const start = (first?.kind === "url" && first.base) || facts()?.baseUrl;
  const href = args.map(textOf).reduce((base, part) => URL.parse(part, base)?.href ?? part, start ?? "");
  return { kind: "url", href, base: start };
}

function xpath([expression, ...options]: readonly Value[], { facts }: FunctionScope): string {
  const mode = options[options.findIndex((option) => keywordOf(option) === "evaluate") + 1];
  return facts()?.xpath(textOf(expression), ["static", "dynamic-once"].includes(textOf(mode))) ?? "";
}

const concat = onTexts((...texts) => texts.join(""));

const FUNCTIONS = new Map<string, Implementation>(
  Object.entries<Implementation>({
    concat,
    oxy_concat: concat,
    oxy_name: (_, { name }) => name.name,
    "oxy_local-name": (_, { name }) => name.localName,
    oxy_attributes: (_, { attributes }) =>
      attributes.flatMap(({ name, value }) => (name.startsWith(":") ? [] : `${name}="${value}"`)).join(" "),
    oxy_capitalize: onTexts((text = "") => text.charAt(0).toUpperCase() + text.slice(1)),
    oxy_uppercase: onTexts((text = "") => text.toUpperCase()),
    oxy_lowercase: onTexts((text = "") => text.toLowerCase()),
    oxy_replace: replace,
    oxy_substring: onTexts((text = "", start, end) =>
      text.slice(Number(start), end ? Number(end) : undefined),
    ),
    oxy_indexof: onTexts((text = "", sought = "", from) => text.indexOf(sought, Number(from ?? 0))),
    oxy_lastindexof: onTexts((text = "", sought = "", from) =>
      text.lastIndexOf(sought, Number(from ?? Infinity)),
    ),
    oxy_getsometext: onTexts(someText),
    oxy_unescapeurlvalue: onTexts((text = "") => percentDecoded(text)),
    oxy_url: joinUrl,
    "oxy_parent-url": onTexts((url = "") => url.replace(/[^/]*\/?$/, "")),
    "oxy_base-uri": (_, { facts }) => facts()?.baseUrl ?? "",
    "oxy_unparsed-entity-uri": ([name], { facts }) => facts()?.unparsedEntityUri(textOf(name)) ?? "",
    "oxy_link-text": (_, { facts }) => facts()?.linkText() ?? "",
    "-tw-doctype": (_, { facts }) => facts()?.doctype ?? "",
    oxy_xpath: xpath,
    oxy_add: arithmetic((a, b) => a + b),
    oxy_subtract: arithmetic((a, b) => a - b),
    oxy_multiply: arithmetic((a, b) => a * b),
    oxy_divide: arithmetic((a, b) => a / b),
    oxy_modulo: arithmetic((a, b) => a % b),
  }),
);

/** Whether the value differs from node to node. */
export function dependsOnNode(value: Value): boolean {
  return value.some(
    (term) =>
      term.kind === "attr" ||
      (term.kind === "call" && (FUNCTIONS.has(term.name) || dependsOnNode(term.terms))),
  );
}

/** Replaces each `attr()` and each of Oxygen's value functions by its result. */
export function resolveValue(value: Value, scope: FunctionScope): Value {
  const resolveCalls = (terms: Value): Value =>
    terms.map((term) => {
      if (term.kind !== "call") return term;
      const inner = resolveCalls(term.terms);
      const result = FUNCTIONS.get(term.name)?.(splitAtCommas(inner), scope) ?? { ...term, terms: inner };
      if (typeof result === "number") return { kind: "number", value: result, unit: "" };
      return typeof result === "string" ? { kind: "string", text: result } : result;
    });
  return resolveCalls(substituteAttributes(value, scope.attributes));
}
