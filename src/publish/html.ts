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

export const element = (name: string, attributes: Attributes, html: string): string =>
  `${startTag(name, attributes)}${html}</${name}>`;

export const cssString = (text: string): string =>
  `"${text.replace(/[\p{Cc}"\\<>]/gu, (each) => `\\${each.charCodeAt(0).toString(16)} `)}"`;

/** A link to anything else could run script, or lead nowhere once it is published. */
export const isWebAddress = (url: string): boolean => /^(https?:\/\/|ftp:\/\/|mailto:|tel:)/i.test(url);
