import { tokenize, tokenTypes } from "css-tree/tokenizer";
import { string, url } from "css-tree/utils";
import { decodeText, type LoadResource, type Resource, type ResourceRequest } from "../xml/index.ts";
import { withImports } from "./imports.ts";
import { type Medium, parseStylesheet, type Stylesheet } from "./stylesheet.ts";

/** Reads a stylesheet with all that it imports. Never rejects: what went wrong is in `problems`. */
export function loadStylesheet(
  request: ResourceRequest,
  load: LoadResource,
  medium?: Medium,
): Promise<Stylesheet> {
  return withImports(request, async (target) => {
    const resource = await load(target);
    return parseStylesheet(decodeCss(resource), resource.url, medium);
  });
}

/** Throws an `EncodingError` if the bytes are not what the stylesheet declares, by default UTF-8. */
export function decodeCss({ url, bytes }: Resource): string {
  const declared = /^@charset "([\w-]+)";/.exec(String.fromCharCode(...bytes.subarray(0, 64)))?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  return decodeText(bytes, { url, encoding: /^utf-16/i.test(declared ?? "") ? undefined : declared }).text;
}

/** A file that a stylesheet names, for a program that copies it with them. */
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
