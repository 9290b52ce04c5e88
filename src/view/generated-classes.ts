import type { ComputedStyle } from "../style/index.ts";

const inserted = new Set<string>();
let sheet: CSSStyleSheet | undefined;

/** The class that carries a computed style. Its rule is added to the page on first use. */
export function classFor({ className, css }: ComputedStyle): string {
  if (!inserted.has(className)) {
    inserted.add(className);
    if (!sheet) document.adoptedStyleSheets.push((sheet = new CSSStyleSheet()));
    sheet.insertRule(`.tw-content .${className} {${css}}`, sheet.cssRules.length);
  }
  return className;
}
