import type { Attribute, XmlName } from "../xml/index.ts";
import type { ContentPart } from "./computed.ts";
import { formatCounter } from "./counter-styles.ts";
import { keywordOf, splitAtCommas, substituteAttributes, type Term, type Value } from "./value.ts";

/** What the `content` of one box can ask for. */
export interface ContentScope {
  readonly name: XmlName;
  readonly attributes: readonly Attribute[];
  readonly quotes: readonly string[];
  readonly quoteDepth: number;
  /** The nested counters of this name, outermost first. */
  counters(name: string): readonly number[];
}

/** Neighbouring texts are joined. A function that the engine does not know gives nothing. */
export function evaluateContent(value: Value, scope: ContentScope): ContentPart[] {
  const parts: ContentPart[] = [];
  let depth = scope.quoteDepth;

  function quote(keyword: string): string {
    const mark = (side: number): string =>
      scope.quotes[Math.min(2 * depth, scope.quotes.length - 2) + side] ?? "";
    let text = "";
    if (keyword.endsWith("open-quote")) {
      text = mark(0);
      depth++;
    } else if (keyword.endsWith("close-quote") && depth > 0) {
      depth--;
      text = mark(1);
    }
    return keyword.startsWith("no-") ? "" : text;
  }

  for (const term of substituteAttributes(value, scope.attributes)) {
    // Alternative text for speech follows a slash.
    if (term.kind === "operator" && term.text === "/") break;
    if (term.kind === "url") {
      parts.push({ kind: "image", href: term.href, base: term.base });
      continue;
    }
    const text = term.kind === "keyword" ? quote(term.text) : textOf(term, scope);
    const last = parts.at(-1);
    if (last?.kind === "text") parts[parts.length - 1] = { kind: "text", text: last.text + text };
    else if (text) parts.push({ kind: "text", text });
  }
  return parts;
}

/** The functions that give text, by name. Each takes its comma-separated arguments. */
const FUNCTIONS = new Map<string, (args: readonly Value[], scope: ContentScope) => string>([
  ["counter", ([name, style], scope) => spellCounters(name, style, scope).at(-1)!],
  [
    "counters",
    ([name, separator = [], style], scope) =>
      spellCounters(name, style, scope).join(separator.map((term) => textOf(term, scope)).join("")),
  ],
  ["oxy_name", (_, scope) => scope.name.name],
  ["oxy_local-name", (_, scope) => scope.name.localName],
]);

function textOf(term: Term, scope: ContentScope): string {
  if (term.kind === "string") return term.text;
  if (term.kind === "number") return `${term.value}${term.unit}`;
  return term.kind === "call" ? (FUNCTIONS.get(term.name)?.(splitAtCommas(term.terms), scope) ?? "") : "";
}

/** Never empty: a counter that nothing has started reads as zero. */
function spellCounters([name]: Value = [], style: Value | undefined, scope: ContentScope): string[] {
  const values = name?.kind === "keyword" ? scope.counters(name.text) : [];
  return (values.length > 0 ? values : [0]).map((value) => formatCounter(value, keywordOf(style)));
}
