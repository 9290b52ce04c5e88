/** The content of a paragraph: text, links, fields, pictures, footnotes' calls and tracked changes. */
import { type Box, type Content, type Item, pointsIn, shownText, sizeOfPicture } from "../boxes/index.ts";
import type { Revision } from "../review-marks.ts";
import type { Shared } from "./shared.ts";
import { attribute, characters, FIELD_END, fieldStart, val, w } from "./markup.ts";
import { equationOf } from "./math.ts";
import type { Relationships } from "./package.ts";
import { type ParagraphStyle, phraseStyleName } from "./styles.ts";

const RTL = "\\u0590-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc";
const HAS_RTL = new RegExp(`[${RTL}]`);
/** A stretch that runs against its paragraph. Word is told the direction of each run, and gives signs that of theirs. */
const AGAINST = {
  ltr: new RegExp(`([${RTL}](?:(?:[${RTL}]|\\P{L})*[${RTL}])?)`, "u"),
  rtl: new RegExp(`((?![${RTL}])\\p{L}(?:[^${RTL}]*(?![${RTL}])[\\p{L}\\d])?)`, "u"),
};
const SPECIAL: Readonly<Record<string, string>> = {
  "\n": w("br"),
  "\t": w("tab"),
  "\u00ad": w("softHyphen"),
};
/** English metric units in a point. */
const EMU = 12700;
/** It stands for a page's number until Word has counted the pages. */
const UNCOUNTED = "–";

/** A phrase has no margins in Word, so a space stands for one that keeps two words apart. */
function withGaps(items: readonly Item[]): Item[] {
  let [isAfterWord, hasGap] = [false, false];
  return items.flatMap((item): Item | Item[] => {
    const { kind, box, text } = item;
    const { margin, isRtl, size } = box.style;
    if (kind === "open" || kind === "close") {
      hasGap ||=
        !box.traits.comment &&
        !box.is("tw-page") &&
        pointsIn(margin[(kind === "open") === isRtl ? 1 : 3], 0) > size / 10;
      return item;
    }
    const needsSpace = hasGap && isAfterWord && !/^\s/.test(text);
    [isAfterWord, hasGap] = [!/\s$/.test(text), false];
    return needsSpace && kind === "text" ? { ...item, text: ` ${text}` } : item;
  });
}

export class Runs {
  constructor(
    private readonly shared: Shared,
    private readonly relationships: Relationships,
    private readonly style: ParagraphStyle,
    private readonly room: { readonly width: number; readonly height: number },
  ) {}

  of(items: readonly Item[]): string {
    let [xml, linked] = ["", ""];
    let link: string | undefined;
    let skipped: Box | undefined;
    const endLink = (): void => {
      const target =
        link?.[0] === "#"
          ? { anchor: this.shared.bookmarkName(link.slice(1)) }
          : link && { "r:id": this.relationships.to("hyperlink", URL.parse(link)?.href ?? link) };
      xml += target && linked ? w("hyperlink", target, linked) : linked;
      linked = "";
    };
    for (const item of withGaps(items)) {
      const { kind, box } = item;
      if (skipped) {
        if (box === skipped && kind === "close") skipped = undefined;
        continue;
      }
      const isCall = box.is("tw-note-reference");
      const own = isCall ? undefined : box.closest((each) => each.link)?.link;
      if (own !== link) endLink();
      link = own;
      if (kind === "open" && (isCall || box.traits.comment)) skipped = box;
      if (kind === "open" || kind === "atom") linked += this.shared.marksOf(box);
      // These marks keep the signs at the ends of a left-to-right phrase, such as a path's slashes, with it.
      if ((kind === "open" || kind === "close") && !box.style.isRtl && box.parent!.style.isRtl)
        linked += this.run(box, "\u200e");
      linked += this.tracked(
        box,
        kind === "text"
          ? this.text(item)
          : kind === "atom"
            ? this.atom(box, box.content!)
            : kind === "open" && isCall
              ? this.call(box)
              : "",
      );
    }
    endLink();
    return xml;
  }

  private format(box: Box, name = phraseStyleName(box), isRtl = false): string {
    // Word has its own look for changes.
    const shown = box.is("tw-inserted") || box.is("tw-deleted") ? box.parent! : box;
    const format = this.shared.styles.run(shown, this.style, name);
    const whole = isRtl ? format.replace(/(?=<w:lang )|$/, w("rtl")) : format;
    return whole && w("rPr", {}, whole);
  }

  private tracked({ traits: { inserted, deleted }, style, parent }: Box, runs: string): string {
    const change: Revision | undefined = deleted ?? (style.isBlock && parent ? undefined : inserted);
    return change && runs ? w(deleted ? "del" : "ins", this.shared.stampOf(change), runs) : runs;
  }

  private run(box: Box, text: string, format = this.format(box)): string {
    const name = box.traits.deleted ? "delText" : "t";
    const content = text
      .split(/([\n\t\u00ad])/)
      .map((each, index) =>
        index % 2 ? SPECIAL[each] : each && w(name, { "xml:space": "preserve" }, characters(each)),
      );
    return text && w("r", {}, format + content.join(""));
  }

  private field(box: Box, instruction: string, result: string, format = this.format(box)): string {
    return fieldStart(instruction, format) + this.run(box, result, format) + FIELD_END;
  }

  private text(item: Item): string {
    const { box } = item;
    const { isRtl } = box.style;
    const text = box.style.word("text-transform") === "uppercase" ? item.text : shownText(item);
    const kind = box.is("tw-label") && box.parent!.traits.caption;
    const [, before, number, after] = (kind && /^(.*?)(\d+)(\D*)$/s.exec(text)) || [];
    if (kind && number)
      return (
        this.run(box, before!) +
        this.field(box, this.shared.sequence(kind, Number(number)), number) +
        this.run(box, after!)
      );
    if (!isRtl && !HAS_RTL.test(text)) return this.run(box, text);
    return text
      .split(AGAINST[isRtl ? "rtl" : "ltr"])
      .map((each, index) => this.run(box, each, this.format(box, undefined, (index % 2 === 0) === isRtl)))
      .join("");
  }

  private atom(box: Box, content: Content): string {
    switch (content.kind) {
      case "image":
        return this.picture(box, content);
      case "math":
        return equationOf(content.root);
      case "leader":
        return this.run(box, "\t");
      case "page":
        return this.field(box, "PAGE", "1");
      case "pages":
        return this.field(box, this.shared.pageCount, "1");
      case "page-of":
        this.shared.hasPageNumbers = true;
        return (
          this.run(box, content.lead ?? "") +
          this.field(box, `PAGEREF ${this.shared.bookmarkName(content.target)} \\h`, UNCOUNTED)
        );
      default:
        box.source.omit(
          "Word breaks its pages itself, so the total of a page is left out. Make a PDF to have it.",
        );
        return "";
    }
  }

  private call(box: Box): string {
    const { note } = box.traits;
    const format = this.format(box, "footnote reference");
    const { number, isCounted } = this.shared.notes.get(box.link!.slice(1)) ?? {};
    if (!note)
      return this.field(
        box,
        `NOTEREF ${this.shared.bookmarkName(box.link!.slice(1))} \\h`,
        isCounted ? String(number) : box.text,
        format,
      );
    if (this.shared.isInNote) return this.run(box.parent!, ` [${note.text.trim()}]`);
    const id = this.shared.queueNote(note, format);
    const reference = w("footnoteReference", { customMarkFollows: isCounted ? undefined : 1, id });
    return this.shared.bookmark(
      note.id!,
      w("r", {}, format + reference + (isCounted ? "" : w("t", {}, characters(box.text)))),
    );
  }

  private picture(box: Box, { file, alt }: Extract<Content, { kind: "image" }>): string {
    const media = this.shared.media.get(file);
    if (!media) return "";
    const { width, height } = sizeOfPicture(box, media.picture, this.room);
    const size = `cx="${Math.round(width * EMU)}" cy="${Math.round(height * EMU)}"`;
    const embed = (path: string): string => `r:embed="${this.relationships.to("image", path)}"`;
    const vector = media.outline
      ? `<a:extLst><a:ext uri="{96DAC541-7B7A-43D3-8B79-37D633B846F1}"><svg:svgBlip xmlns:svg="http://schemas.microsoft.com/office/drawing/2016/SVG/main" ${embed(media.outline)}/></a:ext></a:extLst>`
      : "";
    const names = `id="${this.shared.nextId()}" name="${attribute(file.name)}" descr="${attribute(alt)}"`;
    const picture =
      `<pic:pic><pic:nvPicPr><pic:cNvPr ${names}/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip ${embed(media.bitmap)}>${vector}</a:blip><a:stretch><a:fillRect/></a:stretch></pic:blipFill>` +
      `<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>`;
    const graphic = `<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture">${picture}</a:graphicData></a:graphic>`;
    return w(
      "r",
      {},
      w("rPr", {}, val("noProof", 1)) +
        w(
          "drawing",
          {},
          `<wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent ${size}/><wp:docPr ${names}/>${graphic}</wp:inline>`,
        ),
    );
  }
}
