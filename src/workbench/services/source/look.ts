import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, tooltips } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const tint = (token: string, percent: number): string =>
  `color-mix(in srgb, var(${token}) ${percent}%, transparent)`;

const theme = EditorView.theme({
  "&": { height: "100%", color: "var(--tw-text)", background: "var(--tw-sheet)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--tw-mono)", fontVariantLigatures: "none", lineHeight: "1.65" },
  ".cm-content": { padding: "12px 0", caretColor: "var(--tw-text)" },
  ".cm-gutters": { color: "var(--tw-muted)", background: "var(--tw-sheet)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { paddingLeft: "16px" },
  ".cm-activeLine, .cm-activeLineGutter": { background: tint("--tw-accent", 7) },
  ".cm-lintRange-error": { backgroundColor: tint("--tw-error", 18) },
  "&.cm-focused .cm-matchingBracket": { background: tint("--tw-accent", 14) },
  ".cm-foldPlaceholder": { background: "var(--tw-hover)", border: "none", color: "var(--tw-muted)" },
  ".cm-tooltip": {
    overflow: "hidden",
    background: "var(--tw-raised)",
    border: "1px solid var(--tw-border)",
    borderRadius: "var(--tw-radius)",
    boxShadow: "var(--tw-shadow)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": {
    maxWidth: "min(480px, 36vw)",
    maxHeight: "240px",
    fontFamily: "var(--tw-sans)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "5px 10px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": {
    background: "var(--tw-selected)",
    color: "inherit",
  },
  ".cm-completionMatchedText": { color: "var(--tw-accent)", fontWeight: "650", textDecoration: "none" },
  ".cm-completionDetail": {
    marginLeft: "10px",
    color: "var(--tw-muted)",
    fontSize: "12px",
    fontStyle: "normal",
  },
});

const highlighting = HighlightStyle.define([
  { tag: [tags.tagName, tags.angleBracket], color: "var(--tw-accent)" },
  { tag: [tags.attributeName, tags.character], color: "var(--tw-warning)" },
  { tag: tags.attributeValue, color: "var(--tw-success)" },
  { tag: [tags.comment, tags.processingInstruction, tags.documentMeta], color: "var(--tw-muted)" },
]);

export const look: Extension = [
  theme,
  syntaxHighlighting(highlighting),
  // The editor's area clips what reaches beyond it.
  tooltips({ tooltipSpace: ({ dom }) => dom.getBoundingClientRect() }),
];
