/** What the body, the footnotes and the headers of one Word file have in common. */
import { cached } from "../../base/index.ts";
import type { IndexEntry } from "../../framework/index.ts";
import type { Attachment } from "../attachments.ts";
import type { Box, BoxTree } from "../boxes/index.ts";
import type { Edition } from "../edition.ts";
import type { Picture } from "../paper.ts";
import { isFootnote } from "../part.ts";
import type { Comment, Revision } from "../review-marks.ts";
import { type Attributes, characters, FIELD_END, fieldStart, root, w } from "./markup.ts";
import { Numbering } from "./numbering.ts";
import type { Styles } from "./styles.ts";

export interface Media {
  readonly picture: Picture;
  /** Paths in the package. */
  readonly bitmap: string;
  readonly outline?: string;
}

/** As the text of a field's argument, where a colon or a semicolon would mean something too. */
const quoted = (text: string): string => text.replace(/[\\":;“”„]/g, "\\$&");

export class Shared {
  readonly numbering = new Numbering();
  /** By id. Word counts the footnotes that have no mark of their own, through the whole file. */
  readonly notes = new Map<string, { readonly number: number; readonly isCounted: boolean }>();
  /** Those that have been called, with the format of the call. */
  readonly calledNotes: [note: Box, format: string][] = [];
  /** Whether a field waits for Word to count the pages. */
  hasPageNumbers = false;
  /** Word allows no footnote in a footnote. */
  isInNote = false;
  /** The field that counts the pages. */
  pageCount = "NUMPAGES";
  private readonly bookmarks = new Map<string, string>();
  private readonly placed = new Set<string>();
  private readonly sequences = new Map<string, number>();
  private readonly comments = new Map<Comment, number>();
  /** LibreOffice shows the wrong footnotes if a comment has the id of one, so these start far above them. */
  private ids = 1_000_000;

  constructor(
    private readonly edition: Edition,
    readonly styles: Styles,
    readonly media: ReadonlyMap<Attachment, Media>,
    private readonly terms: BoxTree["terms"],
  ) {
    const { structure } = edition;
    let number = 0;
    for (const part of structure.shown) {
      if (!isFootnote(part) || structure.footnotes.markOf(part) === undefined) continue;
      const isCounted = !part.setting("note-mark");
      this.notes.set(structure.idOf(part)!, { number: isCounted ? ++number : 0, isCounted });
    }
  }

  nextId(): number {
    return ++this.ids;
  }

  stampOf({ author, date }: Revision, id = this.nextId()): Attributes {
    return { id, author, date: date?.toISOString().replace(/\.\d+/, "") };
  }

  /** Gives its id. The first two are those of the rules above the footnotes. */
  queueNote(note: Box, format: string): number {
    return this.calledNotes.push([note, format]) + 1;
  }

  /** Word allows 40 letters, digits and underscores, and hides a name that starts with one of those. */
  bookmarkName(id: string): string {
    return cached(this.bookmarks, id, () => `_${id.replace(/\W/g, "_").slice(0, 30)}_${this.bookmarks.size}`);
  }

  /** A header may be written for several sections, but a bookmark only once. */
  bookmark(id: string, runs = ""): string {
    if (this.placed.has(id)) return runs;
    this.placed.add(id);
    const number = this.nextId();
    return (
      w("bookmarkStart", { id: number, name: this.bookmarkName(id) }) +
      runs +
      w("bookmarkEnd", { id: number })
    );
  }

  /** The instruction that numbers a caption. */
  sequence(kind: string, number: number): string {
    const expected = (this.sequences.get(kind) ?? 0) + 1;
    this.sequences.set(kind, number);
    return `SEQ ${sequenceName(kind)} \\* ARABIC${number === expected ? "" : ` \\r ${number}`}`;
  }

  /** What stands where a box starts: its bookmark, its entries for the index, and the ends of comments. */
  marksOf(box: Box): string {
    const {
      id,
      traits: { comment, endsComment },
    } = box;
    let xml = "";
    if (id !== undefined && !box.is("tw-footnote"))
      xml += this.bookmark(id) + (this.terms.get(id) ?? []).map((entry) => this.indexField(entry)).join("");
    if (comment) xml += w("commentRangeStart", { id: cached(this.comments, comment, () => this.nextId()) });
    const ended = this.comments.get((endsComment ?? (comment?.hasRange ? undefined : comment))!);
    return ended === undefined
      ? xml
      : xml + w("commentRangeEnd", { id: ended }) + w("r", {}, w("commentReference", { id: ended }));
  }

  private indexField({ terms, see, seeAlso }: IndexEntry): string {
    const { words, language } = this.edition;
    const other =
      see || seeAlso
        ? ` \\t "${quoted(`${words.say(see ? "See" : "See also", language)} ${see || seeAlso}`)}"`
        : "";
    return terms.some(Boolean)
      ? fieldStart(`XE "${terms.filter(Boolean).map(quoted).join(":")}"${other}`, "", false) + FIELD_END
      : "";
  }

  /** The comments, and which of them are replies or resolved. Undefined if there are none. */
  commentParts(): [comments: string, threads: string] | undefined {
    const all = [...this.comments.keys()];
    if (all.length === 0) return undefined;
    const paragraphId = (comment: Comment): string =>
      (0x10000000 + this.comments.get(comment)!).toString(16).toUpperCase();
    const byThread = new Map(all.filter(({ thread }) => thread).map((comment) => [comment.thread, comment]));
    const comments = [...this.comments].map(([comment, id]) => {
      const lines = comment.text.split(/\r?\n/);
      const paragraphs = lines.map((line, index) =>
        w(
          "p",
          { "w14:paraId": index === lines.length - 1 ? paragraphId(comment) : undefined },
          (index === 0 ? w("r", {}, w("annotationRef")) : "") +
            w("r", {}, w("t", { "xml:space": "preserve" }, characters(line))),
        ),
      );
      return w("comment", this.stampOf(comment, id), paragraphs.join(""));
    });
    const threads = all.map((comment) => {
      // Word has no replies to replies.
      let first = comment;
      for (let steps = 0; steps < all.length && byThread.has(first.answers); steps++)
        first = byThread.get(first.answers)!;
      return w("w15:commentEx", {
        "w15:paraId": paragraphId(comment),
        "w15:paraIdParent": first === comment ? undefined : paragraphId(first),
        "w15:done": Number(comment.isDone),
      });
    });
    return [root("comments", comments.join("")), root("w15:commentsEx", threads.join(""))];
  }
}

export const sequenceName = (kind: string): string =>
  kind.replace(/\W/g, "").replace(/^./, (first) => first.toUpperCase()) || "Item";
