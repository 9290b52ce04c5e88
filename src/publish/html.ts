/** Writing HTML, from a tag to a whole page. All text reaches the output through these, so it stays text. */
import { directionOf } from "../style/index.ts";

export const escapeHtml = (text: string): string =>
  /[&<>"]/.test(text) ? text.replace(/[&<>"]/g, (character) => ESCAPES[character]!) : text;

const ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An undefined value leaves the attribute out. */
export function startTag(name: string, attributes: Attributes = {}): string {
  let tag = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) tag += ` ${key}="${escapeHtml(String(value))}"`;
  }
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

import BASE_CSS from "./publish.css?raw";

/** The document's classes are in a layer, so that any rule of the user's wins over them. */
export function stylesheetFor(classes: ReadonlyMap<string, string>, userCss: string, own = ""): string {
  const generated = [...classes].map(([css, name]) => `.${name}{${css}}`).join("\n");
  return `${BASE_CSS}\n@layer document {\n${generated}\n}\n${own}\n${userCss}`;
}

export interface Frame {
  readonly title: string;
  readonly language: string;
  /** A `style` or `link` element, and whatever else the head has. */
  readonly styles: string;
  /** Where images and styles may come from. Nothing is fetched from the web. */
  readonly sources: string;
  /** Where scripts may come from. Without it, none runs. */
  readonly scriptSources?: string;
  readonly bodyClass: string;
}

export const styleElement = (css: string): string => element("style", {}, css.replaceAll("</", "<\\/"));

export function htmlDocument(
  { title, language, styles, sources, scriptSources, bodyClass }: Frame,
  body: string,
): string {
  const policy = `default-src 'none'; img-src ${sources}; media-src ${sources}; font-src ${sources}; style-src 'unsafe-inline' ${sources}${scriptSources ? `; script-src ${scriptSources}` : ""}`;
  const head = [
    startTag("meta", { charset: "utf-8" }),
    startTag("meta", { "http-equiv": "Content-Security-Policy", content: policy }),
    startTag("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    element("title", {}, escapeHtml(title)),
    styles,
  ];
  return `<!doctype html>\n${element("html", { lang: language, dir: directionOf(language) === "rtl" ? "rtl" : undefined }, `\n${element("head", {}, head.join("\n"))}\n${element("body", { class: bodyClass }, body)}\n`)}\n`;
}
