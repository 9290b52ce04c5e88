import type { ContentPart } from "./computed.ts";
import { partFor } from "./controls.ts";
import { formatCounter } from "./counter-styles.ts";
import { type FunctionScope, resolveValue, textOf } from "./functions.ts";
import { keywordOf, splitAtCommas, type Term, type Value } from "./terms.ts";

/** What the `content` of one box can ask for. */
export interface ContentScope extends FunctionScope {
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

  for (const term of resolveValue(withCountersSpelt(value, scope), scope)) {
    // Alternative text for speech follows a slash.
    if (term.kind === "operator" && term.text === "/") break;
    if (term.kind === "url") {
      parts.push({ kind: "image", href: term.href, base: term.base });
      continue;
    }
    const part = term.kind === "call" ? partFor(term) : undefined;
    const text = term.kind === "keyword" ? quote(term.text) : term.kind === "operator" ? "" : textOf([term]);
    const last = parts.at(-1);
    if (part) parts.push(part);
    else if (last?.kind === "text" && last.css === undefined)
      parts[parts.length - 1] = { kind: "text", text: last.text + text };
    else if (text) parts.push({ kind: "text", text });
  }
  return parts;
}

/** Also inside other functions, such as a label's text. */
function withCountersSpelt(value: Value, scope: ContentScope): Value {
  return value.map((term): Term => {
    if (term.kind === "attr") return { ...term, fallback: withCountersSpelt(term.fallback, scope) };
    if (term.kind !== "call") return term;
    const [name, second, third] = splitAtCommas(term.terms);
    if (term.name === "counter") return { kind: "string", text: spellCounters(name, second, scope).at(-1)! };
    if (term.name === "counters")
      return { kind: "string", text: spellCounters(name, third, scope).join(textOf(second)) };
    return { ...term, terms: withCountersSpelt(term.terms, scope) };
  });
}

/** Never empty: a counter that nothing has started reads as zero. */
function spellCounters([name]: Value = [], style: Value | undefined, scope: ContentScope): string[] {
  const values = name?.kind === "keyword" ? scope.counters(name.text) : [];
  return (values.length > 0 ? values : [0]).map((value) => formatCounter(value, keywordOf(style)));
}
