/** The files that a stylesheet names, for a program that copies it with them. */
import { tokenize, tokenTypes } from "css-tree/tokenizer";
import { string, url } from "css-tree/utils";

export interface CssReference {
  /** Offsets of the `url()` or the string, or of a whole `@import` rule. */
  readonly start: number;
  readonly end: number;
  readonly href: string;
  /** Of an import only: what follows its address, such as `print`. */
  readonly media?: string;
}

const {
  AtKeyword,
  Function: Call,
  LeftParenthesis,
  RightParenthesis,
  Semicolon,
  String: Text,
  Url,
} = tokenTypes;

/** Reads tokens and not rules, so that syntax that the parser does not know hides nothing. */
export function referencesIn(css: string): CssReference[] {
  const found: CssReference[] = [];
  const calls: { name: string; start: number; href?: string }[] = [];
  let rule: { name: string; start: number; address?: CssReference } | undefined;

  function note(reference: CssReference): void {
    if (rule) rule.address ??= reference;
    else found.push(reference);
  }

  function endRule(at: number, end: number): void {
    if (rule?.name === "@import" && rule.address)
      found.push({
        start: rule.start,
        end,
        href: rule.address.href,
        media: css.slice(rule.address.end, at).trim(),
      });
    rule = undefined;
  }

  tokenize(css, (type, start, end) => {
    const token = css.slice(start, end);
    const call = calls.at(-1);
    if (type === AtKeyword && /^@(import|namespace)$/i.test(token))
      rule = { name: token.toLowerCase(), start };
    else if (type === Semicolon) endRule(start, end);
    else if (type === Url) note({ start, end, href: url.decode(token) });
    else if (type === Call || type === LeftParenthesis) calls.push({ name: token.toLowerCase(), start });
    else if (type === Text && call?.name === "url(") call.href = string.decode(token);
    else if (type === Text && (rule || call?.name.endsWith("image-set(")))
      note({ start, end, href: string.decode(token) });
    else if (type === RightParenthesis && calls.pop()?.href !== undefined)
      note({ start: call!.start, end, href: call!.href! });
  });
  endRule(css.length, css.length);
  return found;
}
