/**
 * Writes an edition as a tagged PDF. It arranges the boxes, has them typeset, and draws each page. No program is run,
 * and nothing is read but the fonts: text reaches the file only as the numbers of glyphs, or as hexadecimal strings.
 */
import { addTo } from "../../base/index.ts";
import { type Box, boxesOf } from "../boxes/index.ts";
import type { Edition } from "../edition.ts";
import { paced, type PaperJob, type Press } from "../paper.ts";
import { type Place, typeset } from "../typeset/index.ts";
import { information, pageLabels, writeOutline, xmp } from "./catalog.ts";
import { byteString, decimal, name, PdfFile, reference, textString } from "./file.ts";
import { type LinkArea, Painter } from "./painter.ts";
import { Resources } from "./resources.ts";
import { Tags } from "./tags.ts";

export async function pdfOf(edition: Edition, press: Press, job: PaperJob): Promise<Uint8Array> {
  const tree = await boxesOf(edition, job);
  const set = await typeset(edition, tree, press, job);
  const { pages, places } = set.pages;
  const file = new PdfFile(press.deflate);
  const [resources, tags] = [new Resources(), new Tags(file)];
  const [ofResources, ofPages] = [file.reserve(), file.reserve()];
  const numbers = pages.map(() => file.reserve());
  const destinationOf = ({ page, y }: Place): string =>
    `[${reference(numbers[page.index]!)}/XYZ null ${decimal(page.master.height - y + 6)} null]`;

  function annotation(
    { link, element, area: [left, top, width, height] }: LinkArea,
    { canvas }: Painter,
    page: number,
  ): string[] {
    const place = places.get(link.slice(1));
    if (link[0] === "#" && !place) return [];
    const action =
      link[0] === "#"
        ? `/Dest${destinationOf(place!)}`
        : `/A<</S/URI/URI${byteString(URL.parse(link)?.href ?? link)}>>`;
    const number = file.reserve();
    const rectangle = `[${canvas.point(left, top + height)} ${canvas.point(left + width, top)}]`;
    return [
      file.object(
        `<</Type/Annot/Subtype/Link/Rect${rectangle}/Border[0 0 0]/F 4${action}/StructParent ${tags.link(element, number, page)}>>`,
        number,
      ),
    ];
  }

  let done = 0;
  function* writePages(): Generator<void> {
    for (const page of pages) {
      const [number, key] = [numbers[done++]!, tags.startPage()];
      const painter = new Painter(page, set, resources, { tags, key, number }, job);
      painter.paint();
      const links = painter.links.flatMap((link) => annotation(link, painter, number));
      file.object(
        `<</Type/Page/Parent ${reference(ofPages)}/MediaBox[0 0 ${decimal(page.master.width)} ${decimal(page.master.height)}]/Resources ${reference(ofResources)}` +
          `/Contents ${file.stream("", painter.canvas.toString())}/StructParents ${key}/Tabs/S${links.length > 0 ? `/Annots[${links.join(" ")}]` : ""}>>`,
        number,
      );
      yield;
    }
  }
  await paced(writePages(), job, () => `Writing page ${done}/${pages.length}`);
  const structure = await paced(tags.write(), job, () => "Writing the tags");
  await resources.write(file, ofResources, job.signal);
  reportMissing(set.setter.type.missing);

  const metadata = { title: edition.structure.root.title, authors: tree.authors, language: edition.language };
  const outline = writeOutline(file, set.pages, destinationOf);
  const destinations = [...places].map(([id, place]) => name(id) + destinationOf(place));
  const catalog = file.object(
    `<</Type/Catalog/Pages ${file.object(`<</Type/Pages/Count ${pages.length}/Kids[${numbers.map(reference).join(" ")}]>>`, ofPages)}` +
      `/StructTreeRoot ${structure}/MarkInfo<</Marked true>>/Lang${textString(edition.language)}/PageLabels${pageLabels(pages)}/Dests ${file.object(`<<${destinations.join("")}>>`)}` +
      `/ViewerPreferences<</DisplayDocTitle true${tree.root.style.isRtl ? "/Direction/R2L" : ""}>>${outline ? `/Outlines ${outline}/PageMode/UseOutlines` : ""}` +
      `/Metadata ${file.rawStream("/Type/Metadata/Subtype/XML", new TextEncoder().encode(xmp(metadata)))}>>`,
  );
  return file.finish(`/Root ${catalog}/Info ${file.object(information(metadata))}`);
}

/** A script that no font covers would otherwise be told of in every paragraph. */
const [MOST_PLACES, MOST_CHARACTERS] = [20, 10];

function reportMissing(missing: ReadonlyMap<string, Box>): void {
  const byPart = new Map<Box["source"], string[]>();
  for (const [character, { source }] of missing)
    addTo(byPart, byPart.size < MOST_PLACES ? source : [...byPart.keys()].at(-1)!, character);
  for (const [part, characters] of byPart) {
    const named = characters
      .slice(0, MOST_CHARACTERS)
      .map((each) => `${each} (U+${each.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")})`);
    const more =
      characters.length > MOST_CHARACTERS ? ` and ${characters.length - MOST_CHARACTERS} more` : "";
    part.omit(
      `No font has ${named.join(", ")}${more}. Install a font that does, or name one with @font-face in your stylesheet.`,
    );
  }
}
