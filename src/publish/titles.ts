/** A title as it reads away from its place: in the contents, a running head or a window's name. */
import type { ContentPart } from "../style/index.ts";
import { isMath, mathHtml } from "./foreign.ts";
import { element, escapeHtml } from "./html.ts";
import { isFootnote, type Part } from "./part.ts";

const PHRASE_TAGS = /^(b|cite|code|em|i|kbd|s|samp|strong|sub|sup|var)$/;

const PLAIN = "0123456789+-−=()";
const SCRIPTS: Readonly<Record<string, string>> = { sup: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾", sub: "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎" };

type Writer = (phrase: Part, content: string) => string;

/** With what the stylesheet adds to the phrases in it, such as quotation marks and ™. */
function write(parent: Part, text: (text: string) => string, phrase: Writer): string {
  const words = (parts: readonly ContentPart[] = []): string =>
    text(parts.map((part) => (part.kind === "text" ? part.text : "")).join(""));
  const written = parent.children.map((child) => {
    if (typeof child === "string") return text(child);
    if (child.isReviewMark || child.style.display === "none" || isFootnote(child)) return "";
    const { before, content, after } = child.cascade.generated(child, child.style);
    return phrase(
      child,
      words(before?.parts) + words(content) + write(child, text, phrase) + words(after?.parts),
    );
  });
  return written.join("");
}

const collapsed = (text: string): string => text.replace(/[ \t\r\n]+/g, " ").trim();

export function titleHtml(title: Part): string {
  const phrase: Writer = (part, html) => {
    const tag = part.setting("tag") ?? "";
    return isMath(part) ? mathHtml(part) : PHRASE_TAGS.test(tag) ? element(tag, {}, html) : html;
  };
  return collapsed(write(title, escapeHtml, phrase));
}

/** Raised and lowered figures stay so, since 10³ is not 103. */
export function titleText(title: Part): string {
  const phrase: Writer = (part, text) => {
    const tag = part.setting("tag");
    if (tag !== "sup" && tag !== "sub") return text;
    return text.replace(/./g, (character) => SCRIPTS[tag]![PLAIN.indexOf(character)] ?? character);
  };
  return collapsed(write(title, (text) => text, phrase));
}

/** The parts of a name may have no space between them, and a person's may be followed by an address. */
export function nameIn(part: Part): string {
  const first = part.firstChild;
  if (part.hasText || !first) return part.plainText;
  return first.firstChild
    ? nameIn(first)
    : [...part.childElements()]
        .flatMap((each) => (each.firstChild || each.style.isBlock ? [] : each.plainText))
        .join(" ");
}
