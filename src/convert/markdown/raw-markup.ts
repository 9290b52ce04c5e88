/**
 * The tags that are written out in Markdown. They may be HTML or a vocabulary's own, so no HTML parser reads them: it
 * would ignore `/>`, and give `title` and `image` its own meanings.
 *
 * Markdown knows a tag, and not the element that it starts. So tags are paired among siblings, and an element holds
 * whatever lies between its two, Markdown too. One that is never closed ends with its block.
 */
import { characterEntities } from "character-entities";
import {
  type MarkupElement,
  markupElement,
  type MarkupNode,
  type MarkupProblem,
  MAX_DEPTH,
} from "./markup.ts";

export type Token =
  | MarkupNode
  | { readonly start: MarkupElement; readonly raw: string }
  | { readonly end: string }
  | { readonly endsBlock: true };

const ATTRIBUTE = /([^\s"'<>/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'<>]+)))?/dg;
const MARKUP =
  /<!--[^]*?(?:-->|$)|<(script|style)\b[^]*?(?:<\/\1\s*>|$)|<!\[CDATA\[([^]*?)]]>|<[!?][^>]*>|<(\/?)([a-z][\w:.-]*)((?:\s(?:[^<>"']|"[^"]*"|'[^']*')*?)?)(\/?)>/gi;
const VOID = /^(area|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
/** For those whose end tag HTML lets one leave out, the start tags that end them. */
const ENDED_BY: Readonly<Record<string, RegExp>> = {
  p: /^(p|div|[uod]l|li|d[td]|table|t[rdh]|pre|h[1-6])$/,
  li: /^li$/,
  dt: /^d[td]$/,
  dd: /^d[td]$/,
  td: /^t([rdh]|body|foot)$/,
  th: /^t([rdh]|body|foot)$/,
  tr: /^t(r|body|foot)$/,
  thead: /^t(body|foot)$/,
  tbody: /^t(body|foot)$/,
};

const endingOf = (name: string): RegExp | undefined =>
  Object.hasOwn(ENDED_BY, name) ? ENDED_BY[name] : undefined;

const decoded = (text: string): string =>
  text.replace(/&(?:#(\d{1,7})|#x([\da-f]{1,6})|(\w+));/gi, (whole, decimal, hex, name) => {
    if (name) return Object.hasOwn(characterEntities, name) ? characterEntities[name]! : whole;
    return String.fromCodePoint(Math.min(decimal ? Number(decimal) : parseInt(hex, 16), 0x10ffff));
  });

/** HTML's names ignore case, and a vocabulary's may have capitals inside. */
const nameOf = (written: string): string => (/[a-z]/.test(written) ? written : written.toLowerCase());

/** `html` is written in `text` from `from` on, where its lines may have the marks of a list or a quotation before them. */
export function tokensOf(html: string, text: string, from: number): Token[] {
  const tokens: Token[] = [];
  let [done, at] = [0, from - 1];
  for (const { 0: raw, 2: data, 3: isEnd, 4: name, 5: rest, 6: isEmpty, index } of html.matchAll(MARKUP)) {
    tokens.push(decoded(html.slice(done, index)), data ?? "");
    done = index + raw.length;
    if (!name) continue;
    at = Math.max(text.indexOf(/.*/.exec(raw)![0], at + 1), at);
    if (isEnd) {
      tokens.push({ end: nameOf(name) });
      continue;
    }
    const element = markupElement(nameOf(name), at);
    for (const { 1: key, 2: double, 3: single, 4: bare, indices } of rest!.matchAll(ATTRIBUTE)) {
      element.attributes.set(nameOf(key!), decoded(double ?? single ?? bare ?? key!));
      const value = indices![2] ?? indices![3] ?? indices![4];
      if (value) element.valuesAt.set(nameOf(key!), at + 1 + name.length + value[0]);
    }
    tokens.push(isEmpty || VOID.test(element.name) ? element : { start: element, raw });
  }
  return [...tokens, decoded(html.slice(done))].filter(Boolean);
}

/** By the index of each end tag, the element that it closes. */
function pairsAmong(tokens: readonly Token[]): Map<number, MarkupElement> {
  const pairs = new Map<number, MarkupElement>();
  const open: MarkupElement[] = [];
  tokens.forEach((token, index) => {
    if (typeof token === "string") return;
    if ("start" in token) open.push(token.start);
    const depth = "end" in token ? open.findLastIndex(({ name }) => name === token.end) : -1;
    if (depth >= 0) pairs.set(index, open.splice(depth)[0]!);
  });
  return pairs;
}

/** With `isText`, a start tag that is never closed may stay as it is written, as in `List<String>`. */
export function nested(
  tokens: readonly Token[],
  problems: MarkupProblem[],
  isText: (name: string) => boolean,
): MarkupNode[] {
  const pairs = pairsAmong(tokens);
  const closed = new Set(pairs.values());
  const top: MarkupNode[] = [];
  const open: MarkupElement[] = [];
  const add = (node: MarkupNode): void => void (open.at(-1)?.children ?? top).push(node);
  function closeWhile(test: (name: string) => boolean): void {
    while (open.length > 0 && !closed.has(open.at(-1)!) && test(open.at(-1)!.name)) open.pop();
  }
  tokens.forEach((token, index) => {
    if (typeof token === "string" || "name" in token) add(token);
    else if ("endsBlock" in token) closeWhile(() => true);
    else if ("end" in token) {
      if (open.includes(pairs.get(index)!)) open.length = open.indexOf(pairs.get(index)!);
    } else {
      const { start } = token;
      const isUnclosed = !closed.has(start) && !endingOf(start.name);
      if (isUnclosed && isText(start.name)) return add(token.raw);
      if (isUnclosed) {
        const message = `<${start.name}> has no end tag, so it ends with its block.`;
        problems.push({ at: start.at, severity: "warning", message });
      }
      closeWhile((name) => endingOf(name)?.test(start.name) ?? false);
      add(start);
      if (open.length < MAX_DEPTH) open.push(start);
      else
        problems.push({
          at: start.at,
          severity: "error",
          message: `Tags go deeper than the limit of ${MAX_DEPTH} levels.`,
        });
    }
  });
  return top;
}
