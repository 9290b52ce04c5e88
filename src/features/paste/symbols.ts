/** Fonts that show a Greek letter or a sign where the text has a Latin letter. */
import { codePoint } from "dingbat-to-unicode";

const FONTS = ["Symbol", "Wingdings", "Wingdings 2", "Wingdings 3", "Webdings"] as const;
export type SymbolFont = (typeof FONTS)[number];

export function symbolFontOf(family: string): SymbolFont | undefined {
  const first = family.split(",")[0]!.replace(/["']/g, "").trim().toLowerCase();
  return FONTS.find((font) => font.toLowerCase() === first);
}

/** Word gives a font's codes 128 to 159 as the characters that they are in Windows-1252. */
const FROM_128 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** Or it gives any code in the private use area, from here on. */
const PRIVATE_START = 0xf000;

/** The text that a reader sees. Spaces, and characters that the font lacks, stay as they are. */
export function shownIn(font: SymbolFont | undefined, text: string): string {
  if (!font) return text;
  return text.replace(/\S/gu, (character) => {
    const [written, index] = [character.codePointAt(0)!, FROM_128.indexOf(character)];
    const code = index >= 0 ? 128 + index : written >= PRIVATE_START ? written - PRIVATE_START : written;
    return codePoint(font, code)?.string ?? character;
  });
}
