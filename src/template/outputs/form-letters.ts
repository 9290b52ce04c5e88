/**
 * Draws a form's field whose letters no standard font has. The library lays the field out, but knows only one font for
 * it, and a line may need several. So it is given a stand-in that measures with ours and leaves each line as text, and
 * those lines are then spelt in glyphs.
 */
import {
  defaultDropdownAppearanceProvider,
  defaultOptionListAppearanceProvider,
  defaultTextFieldAppearanceProvider,
  type PDFContext,
  PDFDict,
  PDFDropdown,
  type PDFField,
  type PDFFont,
  PDFHexString,
  PDFName,
  type PDFObject,
  PDFObjectParser,
  PDFOperator,
  PDFOperatorNames,
  PDFOptionList,
  type PDFStream,
  PDFTextField,
} from "@cantoo/pdf-lib";
import { cached } from "../../base/index.ts";
import { EmbeddedFont, type Face, type Font } from "../../publish/index.ts";
import { quoted, refuse } from "../errors.ts";

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

/** Gives the reference to the font. */
function embed(font: EmbeddedFont, context: PDFContext): PDFObject {
  const parsed = (syntax: string): PDFObject =>
    PDFObjectParser.forBytes(new TextEncoder().encode(syntax), context).parseObject();
  return parsed(
    font.write({
      object: (body) => String(context.register(parsed(body))),
      stream(entries, content) {
        const stream = context.flateStream(content);
        for (const [key, value] of (parsed(`<<${entries}>>`) as PDFDict).entries())
          stream.dict.set(key, value);
        return String(context.register(stream));
      },
    }),
  );
}

/** `standard` stays the field's font for whoever types in it later. */
export function drawLetters(field: PDFField, font: Font, standard: PDFFont): void {
  const embedded = new Map<Face, EmbeddedFont>();
  const standIn: PDFFont = Object.assign(Object.create(standard), {
    encodeText: (text: string) => PDFHexString.fromText(text),
    widthOfTextAtSize: (text: string, size: number) =>
      font.shape(text, false).reduce((sum, { width }) => sum + width * size, 0),
  });
  function glyphsOf(line: string): string {
    if (RIGHT_TO_LEFT.test(line)) refuse(`The field ${field.getName()} cannot be written from right to left`);
    const words = font.shape(line, false).map((word) => {
      if (word.missing)
        refuse(
          `No font has ${quoted(word.missing)}, for the field ${field.getName()}. Install one that does`,
        );
      const own = cached(embedded, word.face, () => new EmbeddedFont(word.face, `/F${embedded.size}`));
      return `${own.name} 1 Tf [${own.spell(word)}]TJ`;
    });
    return words.join(" ");
  }
  function spelt(drawn: unknown): PDFOperator[] {
    let [size, x, y] = ["", "", ""];
    return (drawn as PDFOperator[]).map((operator) => {
      const [name, last = "", before = ""] = String(operator).split(" ").reverse();
      if (name === "Tf") size = last;
      if (name === "Tm") [x, y] = [before, last];
      if (name !== "Tj") return operator;
      const glyphs = glyphsOf(PDFHexString.of(last.slice(1, -1)).decodeText());
      return PDFOperator.of(PDFOperatorNames.ShowText, [`${size} 0 0 ${size} ${x} ${y} Tm ${glyphs} <>`]);
    });
  }
  if (field instanceof PDFTextField)
    field.updateAppearances(standIn, (...all) => spelt(defaultTextFieldAppearanceProvider(...all)));
  if (field instanceof PDFDropdown)
    field.updateAppearances(standIn, (...all) => spelt(defaultDropdownAppearanceProvider(...all)));
  if (field instanceof PDFOptionList)
    field.updateAppearances(standIn, (...all) => spelt(defaultOptionListAppearanceProvider(...all)));
  const { context } = field.doc;
  for (const each of embedded.values()) {
    const reference = embed(each, context);
    for (const widget of field.acroField.getWidgets())
      (context.lookup(widget.getNormalAppearance()) as PDFStream).dict
        .lookup(PDFName.of("Resources"), PDFDict)
        .lookup(PDFName.of("Font"), PDFDict)
        .set(PDFName.of(each.name.slice(1)), reference);
  }
}
