/**
 * A publication as it is meant for paper, before any line is broken: a tree of boxes with computed styles, its front
 * and back matter made, and the masters of its pages. The PDF is typeset from it, and the Word file is written from it,
 * so the two agree, and CSS means the same to both.
 */
import { addTo, resolveUrl } from "../../base/index.ts";
import type { IndexEntry } from "../../framework/index.ts";
import { type AtRule, keywordOf, parseStylesheet } from "../../style/index.ts";
import type { Attachment } from "../attachments.ts";
import type { Edition } from "../edition.ts";
import { type PaperJob, paced } from "../paper.ts";
import { themeCss } from "../theme.ts";
import { Box } from "./box.ts";
import { Builder, isHtml } from "./builder.ts";
import { MARGIN_BOX, Masters } from "./masters.ts";
import PAPER_CSS from "./paper.css?raw";
import { Styling } from "./styling.ts";

export { Box, type Cell, type Content, type Field, type Grid, isOnPage, type Row } from "./box.ts";
export { columnExtents, columnWidths, type Extent, tighten } from "./grids.ts";
export { familiesOf } from "./longhands.ts";
export type { Master, Strings } from "./masters.ts";
export { contentOf, type Item, type Paragraph, shownText } from "./paragraphs.ts";
export { bordersOf, fillsOf } from "./borders.ts";
export { picturesOf, sizeOfPicture } from "./pictures.ts";
export type { Border, Decoration, Sides, Style } from "./style.ts";
export { listStyleOf } from "./styling.ts";
export { type Color, onWhite, PIXEL, pointsIn } from "./values.ts";

export interface BoxTree extends Pick<Styling, "pictures" | "characters"> {
  readonly top: Box;
  /** The box of the root element. */
  readonly root: Box;
  readonly masters: Masters;
  readonly authors: readonly string[];
  /** The entries of the index, by the id of the box at which they stand. */
  readonly terms: ReadonlyMap<string, readonly IndexEntry[]>;
  /** The images that stylesheets name, by URL. */
  readonly images: ReadonlyMap<string, Attachment>;
  readonly fontFaces: readonly AtRule[];
}

const FRAME = parseStylesheet(PAPER_CSS, "paper.css", "print");

export async function boxesOf(edition: Edition, job: PaperJob): Promise<BoxTree> {
  const { part } = edition.structure.root;
  const top = Object.assign(new Box(undefined, ""), { part, language: edition.language });
  const builder = new Builder(edition);
  await paced(
    builder.build(top.add("html").add("body", "tw-whole").add("main")),
    job,
    () => "Arranging the text",
  );
  // In XHTML the user's rules have met the HTML already.
  const rules = edition.ownSheets
    .flatMap((sheet) => sheet.rules)
    .filter(({ selectorText }) => !isHtml(part) || selectorText.includes(".tw-"));
  warnOfPositions(edition);
  const styling = new Styling(FRAME, [
    ...parseStylesheet(themeCss(edition.theme), "theme.css", "print").rules,
    ...rules,
  ]);
  await paced(styling.style(top), job, () => "Arranging the text");

  const atRules = [FRAME, ...edition.ownSheets].flatMap((sheet) => sheet.atRules ?? []);
  const pageRules = atRules.filter(({ name }) => name === "page");
  const wanted = new Map([...styling.backgroundImages].map(([url, box]) => [url, box.source]));
  for (const rule of pageRules.flatMap((each) => [each, ...each.children])) {
    if (rule.name !== "page" && !MARGIN_BOX.test(rule.name))
      part.omit(
        `The stylesheet's \`@${rule.name}\` has no effect. Use a box at the top or the bottom.`,
        "warning",
      );
    for (const term of rule.declarations.flatMap(({ value }) => value)) {
      if (term.kind === "url") wanted.set(resolveUrl(term.href, term.base ?? term.href) ?? "", part);
      if (term.kind === "string") styling.note(term.text);
    }
  }
  styling.note(
    [edition.structure.root.title, edition.theme.header, edition.theme.footer, job.paper.watermark].join(),
  );
  const images = new Map<string, Attachment>();
  for (const [url, user] of wanted) {
    const file = await edition.attachments.read(url);
    if (typeof file === "string") user.omit(file);
    else images.set(url, file);
  }
  const { root, authors, matter } = builder;
  const terms = new Map<string, IndexEntry[]>();
  for (const place of edition.structure.indexed) addTo(terms, matter.targetOf(place), place.entry);
  const { pictures, characters } = styling;
  const masters = new Masters(pageRules, job.paper.pageSize ?? "A4", root, (url) => images.get(url));
  return {
    top,
    root,
    masters,
    authors,
    terms,
    images,
    pictures,
    characters,
    fontFaces: atRules.filter(({ name }) => name === "font-face"),
  };
}

/** The cascade drops these, so no box can tell of them. */
function warnOfPositions({ ownSheets, structure }: Edition): void {
  for (const { declarations, place } of ownSheets.flatMap(({ rules }) => rules)) {
    const position = keywordOf(declarations.findLast(({ property }) => property === "position")?.value);
    if (position !== "absolute" && position !== "fixed") continue;
    structure.root.part.omit(
      `The stylesheet's \`position: ${position}\` has no effect on paper. The element stays where it is in the text.`,
      "warning",
      place,
    );
  }
}
