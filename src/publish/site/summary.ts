/** What the rest of a site knows of one page. It is worked out from the page's own content, and kept while that stays. */
import { cached } from "../../base/index.ts";
import type { Page, PageContents } from "../pages.ts";
import { isFootnote, type Part } from "../part.ts";
import type { Structure } from "../structure.ts";
import { helpIdsOn } from "./addresses.ts";
import { type Passage, passagesOn, readingOf } from "./search/passages.ts";

export interface Summary {
  /** Its short description or, without one, the start of its first paragraph. */
  readonly description: string;
  readonly passages: readonly Passage[];
  readonly helpIds: ReturnType<typeof helpIdsOn>;
}

/** Search engines show about this much. */
const LONGEST_EXCERPT = 160;

const known = new WeakMap<PageContents, Summary>();

export const summaryOf = (page: Page, structure: Structure): Summary =>
  cached(known, page.contents, () => ({
    description: descriptionOf(page, structure),
    passages: passagesOn(page, structure),
    helpIds: helpIdsOn(page),
  }));

function descriptionOf({ division, contents: { shown } }: Page, structure: Structure): string {
  const own = shown.find((part) => part.role === "description" && structure.divisionOf(part) === division);
  if (own) return readingOf(own, structure, isFootnote);
  const isProse = (part: Part | undefined): boolean =>
    !part ||
    structure.divisions.has(part) ||
    (!part.role &&
      !/table|list/.test(part.style.display) &&
      !/^fig/.test(part.setting("tag") ?? "") &&
      isProse(part.parent));
  const first = shown.find(
    (part) => part.style.isBlock && !part.style.preservesSpace && part.hasText && isProse(part),
  );
  const text = [...(first ? readingOf(first, structure, isFootnote) : "")];
  if (text.length <= LONGEST_EXCERPT) return text.join("");
  return `${text
    .slice(0, LONGEST_EXCERPT)
    .join("")
    .replace(/ \S{0,30}$/, "")}…`;
}
