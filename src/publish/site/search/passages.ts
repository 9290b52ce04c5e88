/** What a search can find: the text of each division, as a reader sees it. It comes from the filtered tree alone. */
import { isDrawing } from "../../foreign.ts";
import { labelOf } from "../../navigation.ts";
import type { Page } from "../../pages.ts";
import type { Part } from "../../part.ts";
import { languageOf } from "../../semantics.ts";
import { isShownInParent, type Structure } from "../../structure.ts";

export interface Passage {
  /** Its division. */
  readonly part: Part;
  readonly language: string;
  readonly title: string;
  /** Without its title, and without the divisions in it. */
  readonly text: string;
  /** Its keywords and index terms, which are found but not shown. */
  readonly keywords: string;
}

const isSearched = (part: Part): boolean => part.setting("searched") !== "false";

export function passagesOn({ contents: { shown, hidden } }: Page, structure: Structure): Passage[] {
  const keywords = new Map<Part, string>();
  for (const [part, holder] of hidden) {
    if (part.role !== "keyword" && part.role !== "index-term") continue;
    const { part: owner } = structure.divisionOf(holder);
    keywords.set(owner, `${keywords.get(owner) ?? ""} ${wordsIn(part)}`);
  }
  // The pages under one have their own say.
  const isFound = (part: Part): boolean => {
    const { isSplit, parent } = structure.divisionOf(part);
    return isSearched(part) && (isSplit || isFound(parent!.part));
  };
  return shown.flatMap((part) => {
    const division = structure.divisions.get(part);
    if (!division || !isFound(part)) return [];
    const text = readingOf(part, structure, (each) => each === division.titlePart);
    const title = division.title || (division.parent && text ? labelOf(division) : "");
    const language = languageOf(part) ?? "en";
    return title || text ? { part, language, title, text, keywords: keywords.get(part) ?? "" } : [];
  });
}

/** The levels of an index term have no space between them. */
const wordsIn = ({ children }: Part): string =>
  children.map((child) => (typeof child === "string" ? child : wordsIn(child))).join(" ");

/** The text in a part, with a space wherever the page sets two words apart. */
export function readingOf(top: Part, structure: Structure, isLeftOut: (part: Part) => boolean): string {
  const pieces: string[] = [];
  const isRead = (part: Part): boolean =>
    !isLeftOut(part) &&
    !part.isReviewMark &&
    isShownInParent(part) &&
    !isDrawing(part) &&
    !structure.divisions.has(part) &&
    isSearched(part) &&
    (part.role !== "footnote-by-reference" || structure.footnotes.markOf(part) !== undefined);

  function read({ children }: Part): void {
    for (const child of children) {
      if (typeof child === "string") pieces.push(child);
      else if (isRead(child)) {
        const isApart = child.style.display !== "inline" || child.role?.startsWith("footnote");
        const { before, after } = isApart ? NO_BOXES : child.generated;
        pieces.push(isApart ? " " : textOf(before));
        read(child);
        pieces.push(isApart ? " " : textOf(after));
      }
    }
  }

  read(top);
  return pieces
    .join("")
    .replace(/[ \t\r\n]{2,}|[\t\r\n]/g, " ")
    .trim();
}

const NO_BOXES = { before: undefined, after: undefined };

/** The marks that a stylesheet puts around a phrase, such as quotation marks and the arrows of a menu. Its words and numbers are not the writer's. */
function textOf(box: Part["generated"]["before"]): string {
  const text = box?.parts.map((part) => (part.kind === "text" ? part.text : "")).join("") ?? "";
  return /[\p{L}\p{N}]/u.test(text) ? " " : text;
}
