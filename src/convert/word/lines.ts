/** The runs of one of Word's paragraphs, by what their formats, fields and marks mean. */
import { cached } from "../../base/index.ts";
import {
  type Block,
  type Image,
  type Inset,
  type Link,
  type Run,
  TEXT_STYLES,
} from "../../features/paste/index.ts";
import { type Format, isMonospace, linkTarget, runOf } from "../../features/reading/index.ts";
import { formatPairs } from "../../review/index.ts";
import { valueOf } from "../office/package.ts";
import {
  type Inline,
  type WordBlock,
  type WordComment,
  type WordField,
  type WordParagraph,
  wordsOfField,
} from "./model.ts";
import { isOn, propertiesOf } from "./styles.ts";

export interface LineContext {
  /** What the style map makes of a character style. */
  targetOf(inline: Inline): string | undefined;
  blocksOf(note: readonly WordBlock[]): Block[];
  /** Undefined if the picture is not there. */
  imageOf(inline: Extract<Inline, { kind: "image" }>): Image | undefined;
  lose(what: string): void;
}

/** The word after a switch such as `\l`. */
const after = (words: readonly string[], name: string): string | undefined =>
  words.includes(name) ? words[words.indexOf(name) + 1] : undefined;

/** An address is stored once, and written for each link. */
const LONGEST_ADDRESS = 8192;

const fieldAddresses = new WeakMap<WordField, string>();

function addressOfField(field: WordField): string {
  return cached(fieldAddresses, field, () => {
    const [type, ...words] = wordsOfField(field);
    if (type === "REF" || type === "PAGEREF") return `#${words[0]}`;
    if (type !== "HYPERLINK") return "";
    const address = words.find(
      (word, index) => !/^\\\w$/.test(word) && !/^\\[lot]$/.test(words[index - 1] ?? ""),
    );
    return (address ?? "") + (after(words, "\\l") ? `#${after(words, "\\l")}` : "");
  });
}

/** An address, or a bookmark after a `#`. */
export const addressOf = ({ link, fields = [] }: Inline): string | undefined =>
  link || fields.map(addressOfField).find(Boolean);

export const isInField = ({ fields = [] }: Inline, type: string): boolean =>
  fields.some(
    ({ instruction }) =>
      instruction.trimStart().toUpperCase().startsWith(`${type} `) || instruction.trim() === type,
  );

function linkOf(inline: Inline, context: LineContext): Link | undefined {
  const address = addressOf(inline);
  // Word does not mind the case of a bookmark's name.
  if (address?.startsWith("#")) return { href: address, to: address.slice(1).toLowerCase() };
  if (address && address.length > LONGEST_ADDRESS)
    return void context.lose("links whose address is too long to work");
  const href = linkTarget(address?.replaceAll("\\", "/").replace(/^(?=[a-z]:\/)/i, "file:///"));
  if (address && !href) context.lose("links of a kind that could run something");
  return href ? { href } : undefined;
}

function formatOf(inline: Inline, target: string | undefined, context: LineContext): Format {
  const link = linkOf(inline, context);
  const { properties = () => undefined, style } = inline;
  // A style that has a meaning needs no look besides.
  const ofStyle = target && target !== "text" ? propertiesOf(undefined, style, "rPr") : () => undefined;
  const property: typeof properties = (name) =>
    properties(name) === ofStyle(name) ? undefined : properties(name);
  const isColoured = !link && !/^(auto|000000)$/.test(valueOf(property("color")) ?? "auto");
  if (isColoured || ["highlight", "caps", "smallCaps"].some((name) => isOn(property(name))))
    context.lose("colours, highlights and capitals that are only a format");
  return {
    link,
    bold: isOn(property("b")),
    italic: isOn(property("i")),
    underline: isOn(property("u")),
    strike: isOn(property("strike")) || isOn(property("dstrike")),
    superscript: valueOf(property("vertAlign")) === "superscript",
    subscript: valueOf(property("vertAlign")) === "subscript",
    isMonospace: isMonospace(valueOf(property("rFonts"), "ascii") ?? ""),
    ...(TEXT_STYLES.some((each) => each === target) && { [target!]: true }),
  };
}

/** `mid` pairs the two ends, however ranges overlap. */
function markerOf(
  kind: "commentStart" | "commentEnd",
  { id, author, timestamp, text, parentId, isDone }: WordComment,
): string {
  const mid = String(Number(id) + 1 || id);
  if (kind === "commentEnd") return `<?oxy_comment_end${formatPairs({ mid })}?>`;
  const ids = { id: commentId(id), parentID: parentId && commentId(parentId) };
  return `<?oxy_comment_start${formatPairs({ author, timestamp, comment: text, ...ids, flag: isDone ? "done" : undefined, mid })}?>`;
}

export const commentId = (id: string): string => `word_${id}`;

function insetOf(inline: Inline, context: LineContext): Inset | undefined {
  switch (inline.kind) {
    case "image": {
      const image = context.imageOf(inline);
      return image && { kind: "image", image };
    }
    case "note":
      return { kind: "footnote", blocks: context.blocksOf(inline.blocks) };
    case "formula":
      return { kind: "formula", xml: inline.xml, text: inline.text, isBlock: inline.isBlock };
    case "commentStart":
    case "commentEnd":
      return { kind: "marker", xml: markerOf(inline.kind, inline.comment) };
    case "field": {
      const [type, entry] = wordsOfField(inline.field);
      const terms =
        type === "XE" &&
        entry
          ?.split(/(?<!\\):/)
          .map((term) => term.replaceAll("\\:", ":").trim())
          .filter(Boolean);
      return terms && terms.length > 0 ? { kind: "index", terms } : undefined;
    }
    default:
      return undefined;
  }
}

const isAlike = (a: Run, b: Run): boolean =>
  a.inserted === b.inserted &&
  a.deleted === b.deleted &&
  a.link?.href === b.link?.href &&
  a.element === b.element &&
  String(a.styles) === String(b.styles);

/** Word parts a run wherever it was once edited. A comment's mark takes the format around it, so that it parts nothing. */
function joined(runs: readonly Run[]): Run[] {
  const all: Run[] = [];
  for (const run of runs) {
    const last = all.at(-1);
    if (last?.inset?.kind === "comment" && run.inset?.kind === "comment" && isAlike(last, run))
      all[all.length - 1] = { ...last, inset: { kind: "comment", text: last.inset.text + run.inset.text } };
    else if (last && !last.inset && !run.inset && isAlike(last, run))
      all[all.length - 1] = { ...last, text: last.text + run.text };
    else all.push(run);
  }
  const isText = ({ inset }: Run): boolean => inset?.kind !== "marker";
  return all.map((run, index) => {
    if (isText(run)) return run;
    const [before, next] = [all.slice(0, index).findLast(isText), all.slice(index).find(isText)];
    const styles = before?.styles.filter((style) => next?.styles.includes(style)) ?? [];
    return { ...run, styles, link: before?.link?.href === next?.link?.href ? next?.link : undefined };
  });
}

/** One for each stretch between line breaks. Hidden text becomes a draft comment, which is not published. */
export function linesOf({ inlines, style }: WordParagraph, context: LineContext): Run[][] {
  const lines: Run[][] = [[]];
  const ofParagraph = propertiesOf(undefined, style, "rPr");
  for (const inline of inlines) {
    const { inserted, deleted } = inline;
    const add = (run: Run): void => void lines.at(-1)!.push({ ...run, inserted, deleted });
    const target = context.targetOf(inline);
    const isHidden = isOn(inline.properties?.("vanish") ?? ofParagraph("vanish"));
    if (target === "omit") context.lose("what the style map omits");
    else if (inline.kind === "break" && (inserted || deleted) && !inline.isPage) {
      if (inlines.some((each) => each.kind === "text" && !each.inserted && !each.deleted))
        add({ text: "\n", styles: [] });
      else lines.push([]);
    } else if (inline.kind === "break") lines.push([]);
    else if (inline.kind === "text" && isHidden) {
      context.lose("the hiding of text, which is now a draft comment");
      add({ text: "", styles: [], inset: { kind: "comment", text: inline.text } });
    } else if (inline.kind === "text") {
      const isMeaning = !target || target === "text" || TEXT_STYLES.some((each) => each === target);
      add({
        ...runOf(inline.text, formatOf(inline, target, context)),
        element: isMeaning ? undefined : target,
      });
    } else if (isHidden && /^(image|note|formula)$/.test(inline.kind))
      context.lose("hidden pictures, notes and equations");
    else {
      const inset = insetOf(inline, context);
      if (inset?.kind === "marker") lines.at(-1)!.push(runOf("", {}, inset));
      else if (inset) add(runOf("", { link: linkOf(inline, context) }, inset));
    }
  }
  return lines.map(joined);
}
