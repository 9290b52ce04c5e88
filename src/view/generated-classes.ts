import type { ComputedStyle } from "../style/index.ts";
import { rootOf } from "./dom-root.ts";

const inserted = new Set<string>();
const sheet = new CSSStyleSheet();

/** The class that carries a computed style. Its rule is added on first use. */
export function classFor({ className, css }: ComputedStyle): string {
  if (!inserted.has(className)) {
    inserted.add(className);
    sheet.insertRule(`.tw-content .${className} {${css}}`, sheet.cssRules.length);
  }
  return className;
}

/** Makes the classes apply in the page or the shadow tree that a node is in. */
export function adoptClassesAround(node: Node): void {
  const { adoptedStyleSheets } = rootOf(node);
  if (!adoptedStyleSheets.includes(sheet)) adoptedStyleSheets.push(sheet);
}
