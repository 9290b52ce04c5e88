/** What word processors put beside the text: footnotes, which are kept, and review marks, which are not. */
import { attributeOf, type Declarations, descendants, type HtmlElement, isHtmlElement } from "./html.ts";

export interface Footnotes {
  /** From the mark in the text to the element that holds the note. */
  readonly byMark: ReadonlyMap<HtmlElement, HtmlElement>;
  /** The notes where they stand at the end, and their links back to the text. */
  readonly hidden: ReadonlySet<HtmlElement>;
}

/** Word links `#_ftn1` to the element `ftn1`, and LibreOffice `#sdfootnote1sym` to `sdfootnote1`. */
const MARK = /#_?((?:ftn|edn|sdfootnote|sdendnote)\d+)(?:sym)?$/;
const LINK_BACK = /#(_(ftn|edn)ref\d+|sd(foot|end)note\d+anc)$/;

export function footnotesIn(root: HtmlElement): Footnotes {
  const elements = [...descendants(root)].filter(isHtmlElement);
  const byId = new Map(elements.map((element) => [attributeOf(element, "id"), element]));
  const byMark = new Map<HtmlElement, HtmlElement>();
  const hidden = new Set<HtmlElement>();
  for (const element of elements) {
    const href = attributeOf(element, "href") ?? "";
    const id = MARK.exec(href)?.[1];
    const note = id && byId.get(id);
    if (LINK_BACK.test(href)) hidden.add(element);
    if (!note || hidden.has(note) || [...descendants(note)].includes(element)) continue;
    byMark.set(element, note);
    hidden.add(note);
  }
  return { byMark, hidden };
}

/** Word's comments, and text whose deletion it was tracking. */
export const isAnnotation = (element: HtmlElement, css: Declarations): boolean =>
  /^(MsoCommentReference|msocomanchor|msoDel)$/.test(attributeOf(element, "class") ?? "") ||
  css.get("mso-element")?.startsWith("comment") === true;
