/**
 * The only way from a stylesheet to the browser. A document's CSS is untrusted, so none of its source
 * is passed on: values are spelt anew from their terms, and whatever is not known to be harmless is left out.
 */
import { ident } from "css-tree/utils";
import { keywordOf, type Term, type Value } from "./terms.ts";
import { parseValue } from "./value.ts";

/** None of these can name a resource, whatever a custom property puts inside it. */
const HARMLESS_FUNCTIONS = new Set([
  "",
  ...`var calc min max clamp round mod rem abs sign pow sqrt minmax repeat fit-content
    rgb rgba hsl hsla hwb lab lch oklab oklch color color-mix light-dark
    linear-gradient radial-gradient conic-gradient
    repeating-linear-gradient repeating-radial-gradient repeating-conic-gradient
    translate translatex translatey scale scalex scaley rotate skew skewx skewy matrix
    blur brightness contrast drop-shadow grayscale hue-rotate invert opacity saturate sepia
    rect inset circle ellipse polygon cubic-bezier steps`.split(/\s+/),
]);

/** These would undo what the engine decided. */
const WITHHELD = new Set(["all", "white-space-collapse"]);
const PROPERTY_NAME = /^(--[\w-]+|-?[a-z][a-z-]*)$/;

/** The other positions can escape from the page and cover the shell. */
const POSITIONS = new Set(["static", "relative", "sticky"]);

/** Whether the engine acts on the property, and the browser does not. */
export function isForEngine(property: string): boolean {
  return /^(-oxy-.*|-tw-.*|content|quotes|counter-(reset|increment|set))$/.test(property);
}

/** `property:value`, or undefined if the browser must not see the declaration. */
export function browserDeclaration(property: string, value: Value): string | undefined {
  if (isForEngine(property) || WITHHELD.has(property) || !PROPERTY_NAME.test(property)) return undefined;
  const keyword = keywordOf(value);
  if (property === "position" && !POSITIONS.has(keyword ?? "")) return undefined;
  // The model's text is already normalised, and each space in it must take room for the caret.
  if (property === "white-space" && keyword !== "inherit") {
    return keyword === "nowrap" ? "white-space:pre" : "white-space:pre-wrap";
  }
  if (property === "display" && keyword === "-oxy-morph") return "display:inline";
  const text = spell(value);
  return text ? `${property}:${text}` : undefined;
}

/** As `browserDeclaration`, for values given as text. */
export function declarationsFrom(texts: Readonly<Record<string, string>>): string[] {
  return Object.entries(texts).flatMap(([property, text]) => {
    const value = parseValue(text, { url: undefined, namespaces: new Map() });
    return (value && browserDeclaration(property.toLowerCase(), value)) ?? [];
  });
}

/** As `declarationsFrom`, for the text of a `style` attribute. */
export function declarationsIn(css: string): string[] {
  const pairs = Array.from(css.matchAll(/([\w-]+)\s*:([^;{}]+)/g), ([, property, text]) => [
    property!,
    text!,
  ]);
  return declarationsFrom(Object.fromEntries(pairs));
}

function spell(value: Value): string | undefined {
  const texts = value.map(spellTerm);
  if (texts.includes(undefined)) return undefined;
  return texts.map((text, index) => (index === 0 || text === "," ? text : ` ${text}`)).join("");
}

function spellTerm(term: Term): string | undefined {
  switch (term.kind) {
    case "keyword":
      return /^[\w\-\u0080-\uffff]+$/.test(term.text) ? ident.encode(term.text) : undefined;
    case "string":
      return `"${term.text.replace(/[\p{Cc}"\\<>{};]/gu, (char) => `\\${char.charCodeAt(0).toString(16)} `)}"`;
    case "hash":
      return /^[\da-f]+$/i.test(term.text) ? `#${term.text}` : undefined;
    case "operator":
      return /^[,/*+-]$/.test(term.text) ? term.text : undefined;
    case "number":
      return /^(%|[a-z]*)$/i.test(term.unit) ? `${term.value}${term.unit}` : undefined;
    case "call": {
      const inside = HARMLESS_FUNCTIONS.has(term.name) ? spell(term.terms) : undefined;
      return inside === undefined ? undefined : `${term.name}(${inside})`;
    }
    case "url":
    case "attr":
      return undefined;
  }
}
