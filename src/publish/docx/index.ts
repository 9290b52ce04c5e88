/**
 * Writes an edition as a Word file, from the same boxes as the PDF. What Word can do itself is left to it, so the file
 * can be worked on: styles, the numbers of lists, headings and captions, footnotes, the contents and the index as
 * fields, equations, and, with the review shown, tracked changes and comments.
 */
import { atOnce } from "../../base/index.ts";
import type { Attachment } from "../attachments.ts";
import { boxesOf, type BoxTree, picturesOf } from "../boxes/index.ts";
import type { Edition } from "../edition.ts";
import { paced, type PaperJob, type Press } from "../paper.ts";
import { Body } from "./body.ts";
import { characters, root, val, w } from "./markup.ts";
import { Package, Relationships } from "./package.ts";
import { type Media, Shared } from "./shared.ts";
import { PLAIN_PARAGRAPH } from "./story.ts";
import { FONT_TABLE, Styles } from "./styles.ts";

const SEPARATORS = ["separator", "continuationSeparator"];

export async function docxOf(edition: Edition, press: Press, job: PaperJob): Promise<Uint8Array> {
  const { structure, theme, language } = edition;
  const tree = await boxesOf(edition, job);
  const parts = new Package();
  const shared = new Shared(
    edition,
    new Styles(tree.root, PLAIN_PARAGRAPH),
    await mediaOf(tree, press, job, parts),
    tree.terms,
  );
  const body = new Body(
    shared,
    tree,
    parts,
    { title: structure.root.title, header: theme.header ?? "", footer: theme.footer ?? "" },
    job.paper.watermark,
  );
  let done = 0;
  const counting = function* (): Generator<void> {
    for (const pause of body.block(tree.top)) yield (done++, pause);
  };
  await paced(counting(), job, () => `Writing section ${done}/${structure.divisions.size}`);
  const spellBody = body.complete();

  const ofNotes = new Relationships();
  const notes = [];
  for (const [note, format] of shared.calledNotes) {
    const story = body.inner(body.room, ofNotes);
    const mark = shared.notes.get(note.id!)?.isCounted
      ? w("footnoteRef")
      : w("t", {}, characters(note.traits.marker!.text));
    story.waiting = w("r", {}, format + mark) + w("r", {}, w("t", { "xml:space": "preserve" }, " "));
    shared.isInNote = true;
    atOnce(story.inside(note));
    notes.push(story.finish());
  }
  const separators = SEPARATORS.map((type, index) =>
    w("footnote", { type, id: index }, w("p", {}, w("r", {}, w(type)))),
  );
  const documentXml = spellBody();
  parts.attach(
    "footnotes",
    "footnotes",
    root(
      "footnotes",
      separators.join("") +
        notes
          .map((story, index) => w("footnote", { id: index + SEPARATORS.length }, story.toString()))
          .join(""),
    ),
    ofNotes,
  );
  const [comments, threads] = shared.commentParts() ?? [];
  if (comments) parts.attach("comments", "comments", comments);
  if (threads)
    parts.attach(
      "commentsExtended",
      "commentsExtended",
      threads,
      undefined,
      "http://schemas.microsoft.com/office/2011/relationships/commentsExtended",
    );
  parts.attach("styles", "styles", shared.styles.toString());
  parts.attach("numbering", "numbering", shared.numbering.toString());
  parts.attach("fontTable", "fontTable", FONT_TABLE);
  const settings = [
    w("autoHyphenation"),
    val("consecutiveHyphenLimit", 2),
    body.hasEvenPages && w("evenAndOddHeaders"),
    shared.hasPageNumbers && w("updateFields"),
    w("footnotePr", {}, SEPARATORS.map((_, index) => w("footnote", { id: index })).join("")),
    w(
      "compat",
      {},
      w("compatSetting", {
        name: "compatibilityMode",
        uri: "http://schemas.microsoft.com/office/word",
        val: 15,
      }),
    ),
  ];
  parts.attach("settings", "settings", root("settings", settings.filter(Boolean).join("")));
  parts.addPart("document", "document.main", documentXml, parts.relationships);
  const properties = Object.entries({
    title: structure.root.title,
    creator: tree.authors.join("; "),
    language,
  });
  return parts.zipped(properties.map(([name, value]) => w(`dc:${name}`, {}, characters(value))).join(""));
}

/** A drawing goes as SVG, and as a bitmap for the programs that know none. */
async function mediaOf(
  tree: BoxTree,
  press: Press,
  job: PaperJob,
  parts: Package,
): Promise<Map<Attachment, Media>> {
  const shown = tree.pictures.filter((box) => box.content?.kind === "image");
  const media = new Map<Attachment, Media>();
  for (const [file, picture] of await picturesOf({ ...tree, pictures: shown }, press, job)) {
    job.signal?.throwIfAborted();
    const { extension, bytes } = await picture.file();
    const [bitmap, outline] = [
      `media/image${media.size + 1}.${extension}`,
      picture.outline && `media/image${media.size + 1}.svg`,
    ];
    parts.addFile(`word/${bitmap}`, bytes);
    if (outline) parts.addFile(`word/${outline}`, picture.outline!);
    media.set(file as Attachment, { picture, bitmap, outline });
  }
  return media;
}
