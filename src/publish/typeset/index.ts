/**
 * Sets a tree of boxes on pages, in one pass whose time and memory grow with the text.
 *
 * `blocks.ts` stacks lines and rows into a galley, and `pages.ts` cuts that into pages with their footnotes. A page
 * number that is not known yet keeps room in its line, and `fields.ts` fills it in when the page is drawn, so nothing
 * is set twice. No font or image is read here: the `Press` shapes and decodes.
 */
import { resolveUrl } from "../../base/index.ts";
import { type AtRule, keywordOf } from "../../style/index.ts";
import { type Box, type BoxTree, familiesOf, picturesOf } from "../boxes/index.ts";
import type { Edition } from "../edition.ts";
import { type FontFile, paced, type PaperJob, type Picture, type Press } from "../paper.ts";
import { Setter } from "./blocks.ts";
import { Pages } from "./pages.ts";
import { Type } from "./type.ts";

export { Fields, type PlacedRun } from "./fields.ts";
export { furnitureOf } from "./furniture.ts";
export { NOTE_GAP, type Page, type Pages, type Place } from "./pages.ts";
export { type Frame, heightOf, type Line, type Pane, type Strip } from "./strips.ts";
export { spacingIn } from "./type.ts";

export interface Typeset {
  readonly tree: BoxTree;
  readonly pages: Pages;
  readonly setter: Setter;
  /** By the file or the formula. */
  readonly pictures: ReadonlyMap<object, Picture>;
}

export async function typeset(
  edition: Edition,
  tree: BoxTree,
  press: Press,
  job: PaperJob,
): Promise<Typeset> {
  const { part, title } = edition.structure.root;
  const files = await Promise.all(tree.fontFaces.map((rule) => fontFileOf(rule, edition)));
  for (const problem of await press.loadFonts(
    files.flatMap((file) => file ?? []),
    tree.characters,
  ))
    part.omit(problem);
  const pictures = await picturesOf(tree, press, job);
  const pictureOf = ({ content }: Box): Picture | undefined =>
    content?.kind === "image" ? pictures.get(content.file) : content && pictures.get(content);
  const setter = new Setter(
    new Type(press),
    pictureOf,
    (id): string | undefined => pages.places.get(id)?.page.label,
  );
  const pages: Pages = new Pages(tree, setter, {
    title,
    header: edition.theme.header ?? "",
    footer: edition.theme.footer ?? "",
  });
  await paced(
    setter.block(tree.top, pages, 0, pages.width),
    job,
    () => `Setting page ${pages.pages.length + 1}`,
  );
  pages.end();
  return { tree, pages, setter, pictures };
}

async function fontFileOf({ declarations }: AtRule, { attachments }: Edition): Promise<FontFile | undefined> {
  const valueOf = (name: string): AtRule["declarations"][number]["value"] =>
    declarations.findLast(({ property }) => property === name)?.value ?? [];
  const [family] = familiesOf(valueOf("font-family"));
  const weights = valueOf("font-weight").map((term) =>
    term.kind === "number" ? term.value : keywordOf([term]) === "bold" ? 700 : 400,
  );
  for (const term of valueOf("src")) {
    // One that cannot be read has been reported with its stylesheet.
    const file =
      term.kind === "url" &&
      !/\.(eot|svg)\b/i.test(term.href) &&
      (await attachments.read(resolveUrl(term.href, term.base ?? term.href) ?? ""));
    if (family && typeof file === "object")
      return {
        family,
        file,
        weights: [weights[0] ?? 400, weights.at(-1) ?? 400],
        isItalic: /italic|oblique/.test(keywordOf(valueOf("font-style").slice(0, 1)) ?? ""),
      };
  }
  return undefined;
}
