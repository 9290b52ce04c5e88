/** What every output has around its content. */
import { element, escapeHtml, startTag } from "./html.ts";
import type { Renderer } from "./renderer.ts";
import BASE_CSS from "./publish.css?raw";

/** The document's classes are in a layer, so that any rule of the user's wins over them. */
export function stylesheetFor({ classes }: Renderer, userCss: string, own = ""): string {
  const generated = [...classes].map(([css, name]) => `.${name}{${css}}`).join("\n");
  return `${BASE_CSS}\n@layer document {\n${generated}\n}\n${own}\n${userCss}`;
}

export interface Frame {
  readonly title: string;
  readonly language: string;
  /** A `style` or `link` element. */
  readonly styles: string;
  /** Where images and styles may come from. No script runs, and nothing is fetched from the web. */
  readonly sources: string;
  readonly bodyClass: string;
}

export const styleElement = (css: string): string => element("style", {}, css.replaceAll("</", "<\\/"));

export function htmlDocument({ title, language, styles, sources, bodyClass }: Frame, body: string): string {
  const policy = `default-src 'none'; img-src ${sources}; font-src ${sources}; style-src 'unsafe-inline' ${sources}`;
  const head = [
    startTag("meta", { charset: "utf-8" }),
    startTag("meta", { "http-equiv": "Content-Security-Policy", content: policy }),
    startTag("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    element("title", {}, escapeHtml(title)),
    styles,
  ];
  return `<!doctype html>\n${element("html", { lang: language }, `\n${element("head", {}, head.join("\n"))}\n${element("body", { class: bodyClass }, body)}\n`)}\n`;
}
