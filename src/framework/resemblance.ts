import type { ContentState, Grammar } from "../grammar/index.ts";
import { BASE_SCOPE, type StartTag } from "../xml/index.ts";

const SAMPLE_LENGTH = 20_000;
const FITTING_SHARE = 0.7;
const NOT_CONTENT =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?\?>|<!DOCTYPE[^[>]*\[[^]*?\]\s*>/g;
const TAG = /<(\/?)([\p{L}_][^\s/<>]*)(?:[^<>"']|"[^"<]*"|'[^'<]*')*?(\/?)>/gu;

/**
 * Whether most kinds of element at the start of a text have a parent that the grammar would give them.
 * Names alone would not do: many vocabularies have a `book` with a `title` and an `author`.
 */
export function resembles(text: string, grammar: Grammar): boolean {
  const open: { name: string; content: ContentState | undefined }[] = [{ name: "", content: grammar.start }];
  const fits = new Map<string, boolean>();
  for (const [, closes, name, isEmpty] of text
    .slice(0, SAMPLE_LENGTH)
    .replace(NOT_CONTENT, "")
    .matchAll(TAG)) {
    // Prefixed elements are guests from other vocabularies, and say nothing about this one.
    if (name!.includes(":")) continue;
    if (closes) {
      if (open.length > 1) open.pop();
      continue;
    }
    const tag: StartTag = {
      name: name!,
      prefix: "",
      localName: name!,
      namespace: "",
      attributes: [],
      raw: "",
    };
    const parent = open.at(-1)!;
    const pair = `${parent.name} ${name}`;
    if (!fits.has(pair)) fits.set(pair, parent.content?.fillBefore(tag) !== undefined);
    const { content } = (parent.content ?? grammar.start).enter(tag, BASE_SCOPE);
    if (!isEmpty) open.push({ name: name!, content: content.isUnknown ? undefined : content });
  }
  return [...fits.values()].filter(Boolean).length >= FITTING_SHARE * fits.size;
}
