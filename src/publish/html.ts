/** All text reaches the output through these, so it stays text. */

export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => ESCAPES[character]!);

const ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An undefined value leaves the attribute out. */
export function startTag(name: string, attributes: Attributes = {}): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) tag += ` ${key}="${escapeHtml(String(value))}"`;
  return `${tag}>`;
}

/** Strings that are added stay in pieces, which take ten times the room of their text. `join` copies them into one. */
const LONGEST_JOINED = 2 ** 14;

export function element(name: string, attributes: Attributes, html: string): string {
  const [start, end] = [startTag(name, attributes), `</${name}>`];
  return html.length < LONGEST_JOINED ? [start, html, end].join("") : start + html + end;
}

export const cssString = (text: string): string =>
  `"${text.replace(/[\p{Cc}"\\<>]/gu, (each) => `\\${each.charCodeAt(0).toString(16)} `)}"`;

/** A link to anything else could run script, or lead nowhere once it is published. */
export const isWebAddress = (url: string): boolean => /^(https?:\/\/|ftp:\/\/|mailto:|tel:)/i.test(url);
