/**
 * Colours code when it is published, so that a reader needs no script. A block may hold markup of its own, such as
 * callouts and bold words. So its text is highlighted whole, and the colours are then dealt out to the pieces.
 */
import type { HLJSApi } from "highlight.js";
import { element, escapeHtml } from "./html.ts";
import { isFootnote, type Part } from "./part.ts";
import { isShownInParent } from "./structure.ts";

/** As `RenderOptions.highlight`. */
export type Highlight = (block: Part) => Map<Part, string[]> | undefined;

/** The highlighter's patterns can be slow on a long text. A longer block stays plain. */
const LONGEST_BLOCK = 50_000;

/** Our few colours, each with the highlighter's scopes that get it. */
const KINDS = new Map(
  Object.entries({
    keyword: "keyword doctag template-tag selector-pseudo deletion",
    string: "string regexp char link addition",
    value: "number literal symbol bullet attr attribute variable template-variable selector-attr",
    name: "name title section type built_in selector-tag selector-id selector-class",
    comment: "comment meta quote",
  }).flatMap(([kind, scopes]) => scopes.split(" ").map((scope) => [scope, kind] as const)),
);

/** DITA writes `language-xml` among other words, and DocBook the name alone. */
function languageOf(block: Part): string | undefined {
  const written = block.setting("code-language")?.trim().toLowerCase() ?? "";
  return (/(?:^|\s)lang(?:uage)?-(\S+)/.exec(written) ?? /^(\S+)$/.exec(written))?.[1];
}

/** Loads no more of the highlighter than these blocks need. */
export async function highlightFor(blocks: readonly Part[]): Promise<Highlight | undefined> {
  const languages = [...new Set(blocks.flatMap((block) => languageOf(block) ?? []))];
  if (languages.length === 0) return undefined;
  let { default: highlighter } = await import("highlight.js/lib/common");
  if (!languages.every((each) => highlighter.getLanguage(each)))
    ({ default: highlighter } = await import("highlight.js"));
  return (block) => highlighted(block, highlighter);
}

function highlighted(block: Part, highlighter: HLJSApi): ReturnType<Highlight> {
  const language = languageOf(block);
  const pieces = textsIn(block);
  const code = pieces.map(({ text }) => text).join("");
  if (!language || !highlighter.getLanguage(language) || code.length > LONGEST_BLOCK) return undefined;
  const runs = runsOf(highlighter.highlight(code, { language, ignoreIllegals: true }).value).reverse();
  const byParent = new Map<Part, string[]>();
  for (const { parent, index, text } of pieces) {
    let html = "";
    for (let start = 0; start < text.length;) {
      const run = runs.at(-1) ?? { length: Infinity, kind: undefined };
      const piece = text.slice(start, start + run.length);
      html += run.kind
        ? element("span", { class: `tw-code-${run.kind}` }, escapeHtml(piece))
        : escapeHtml(piece);
      start += piece.length;
      if ((run.length -= piece.length) === 0) runs.pop();
    }
    if (!byParent.has(parent)) byParent.set(parent, []);
    byParent.get(parent)![index] = html;
  }
  return byParent;
}

function textsIn(parent: Part): { parent: Part; index: number; text: string }[] {
  return parent.children.flatMap((child, index) => {
    if (typeof child === "string") return { parent, index, text: child };
    return child.style.preservesSpace && isShownInParent(child) && !isFootnote(child) ? textsIn(child) : [];
  });
}

/** Only lengths and kinds are taken from the highlighter's HTML. The text that is written is always the source's. */
function runsOf(html: string): { length: number; kind: string | undefined }[] {
  const runs: ReturnType<typeof runsOf> = [];
  const open: (string | undefined)[] = [];
  for (const [markup, scope, text] of html.matchAll(
    /<span class="(?:hljs-)?([^" ]*)[^>]*>|<\/span>|([^<]+)/g,
  )) {
    if (text) runs.push({ length: text.replace(/&[#\w]+;/g, "&").length, kind: open.at(-1) });
    else if (markup === "</span>") open.pop();
    else open.push(KINDS.get(scope!));
  }
  return runs;
}
