/** The fonts that a PDF uses, each embedded with only its glyphs, and with the text that they stand for. */
import { cached } from "../../base/index.ts";
import type { Face, Word } from "../paper.ts";
import { decimal, hex, name, type PdfFile, textString, utf16 } from "./file.ts";

/** A character map takes so many entries in one block. */
const BLOCK = 100;

const thousandths = (ems: number): string => decimal(ems * 1000, 10);

const move = (ems: number): string => (Math.abs(ems) < 0.0001 ? "" : thousandths(ems));

export class EmbeddedFont {
  /** By glyph; "" for one that only ever shares a cluster. */
  private readonly texts = new Map<number, string>();
  private readonly spellings = new Map<Word, string>();

  constructor(
    readonly face: Face,
    readonly name: string,
  ) {}

  /** What shows a word, inside the array of a `TJ`. The font is to have the size 1. */
  spell(word: Word): string {
    return cached(this.spellings, word, () =>
      word.clusters
        .map((cluster) => this.spellCluster(cluster))
        .join("")
        .replaceAll("><", ""),
    );
  }

  private spellCluster({ text, glyphs }: Word["clusters"][number]): string {
    const shown = glyphs.map(({ id, advance, x, y }) => {
      if (!this.texts.get(id)) this.texts.set(id, glyphs.length === 1 && id > 0 ? text : "");
      const [before, after] = [move(-x), move(this.face.advanceOf(id) - advance + x)];
      const glyph = `${before && ` ${before}`}<${hex(id)}>${after}`;
      return y === 0 ? glyph : `]TJ ${decimal(y, 1000)} Ts[${glyph}]TJ 0 Ts[`;
    });
    const isPlain = glyphs.length === 1 && this.texts.get(glyphs[0]!.id) === text;
    return isPlain ? shown[0]! : `]TJ/Span<</ActualText${textString(text)}>>BDC[${shown.join("")}]TJ EMC[`;
  }

  write(file: Pick<PdfFile, "object" | "stream">): string {
    const { face } = this;
    const glyphs = [...this.texts.keys()].sort((a, b) => a - b);
    const { isCff, bytes } = face.subset(glyphs);
    // Six capitals tell one subset of a font from another.
    const seed = glyphs.reduce((hash, glyph) => (hash * 31 + glyph) % 26 ** 6, Number(this.name.slice(2)));
    const tag = Array.from({ length: 6 }, (_, place) =>
      String.fromCharCode(65 + (Math.floor(seed / 26 ** place) % 26)),
    ).join("");
    const base = name(`${tag}+${face.name}`);
    const program = isCff
      ? `/FontFile3 ${file.stream("/Subtype/CIDFontType0C", bytes)}`
      : `/FontFile2 ${file.stream(`/Length1 ${bytes.length}`, bytes)}`;
    const [ascent, descent] = [thousandths(face.ascent), thousandths(-face.descent)];
    const descriptor = file.object(
      `<</Type/FontDescriptor/FontName${base}/Flags ${face.isItalic ? 68 : 4}/FontBBox[-500 ${descent} 2000 ${ascent}]/ItalicAngle ${face.isItalic ? -10 : 0}` +
        `/Ascent ${ascent}/Descent ${descent}/CapHeight 700/StemV ${Math.round(face.weight / 5)}${program}>>`,
    );
    const widths = glyphs.map((glyph) => `${glyph}[${thousandths(face.advanceOf(glyph))}]`).join("");
    const descendant = file.object(
      `<</Type/Font/Subtype/${isCff ? "CIDFontType0" : "CIDFontType2/CIDToGIDMap/Identity"}/BaseFont${base}` +
        `/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>/FontDescriptor ${descriptor}/W[${widths}]>>`,
    );
    return file.object(
      `<</Type/Font/Subtype/Type0/BaseFont${base}/Encoding/Identity-H/DescendantFonts[${descendant}]/ToUnicode ${file.stream("", this.characterMap())}>>`,
    );
  }

  private characterMap(): string {
    const pairs = [...this.texts].flatMap(([glyph, text]) =>
      text ? `<${hex(glyph)}> <${utf16(text)}>` : [],
    );
    let blocks = "";
    for (let block = pairs.splice(0, BLOCK); block.length > 0; block = pairs.splice(0, BLOCK))
      blocks += `${block.length} beginbfchar\n${block.join("\n")}\nendbfchar\n`;
    return (
      "/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap\n" +
      "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n/CMapName /Adobe-Identity-UCS def\n/CMapType 2 def\n" +
      `1 begincodespacerange\n<0000> <ffff>\nendcodespacerange\n${blocks}endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend`
    );
  }
}
