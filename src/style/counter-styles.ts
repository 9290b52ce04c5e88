/** Numbers in the styles of CSS lists: letters, Roman numerals and bullets. */

const LATIN = "abcdefghijklmnopqrstuvwxyz";
const GREEK = "αβγδεζηθικλμνξοπρστυφχψω";

/** Units, tens, hundreds and thousands: the letters for one, five and ten of each. */
const ROMAN_LETTERS = ["ivx", "xlc", "cdm", "m"];
const ROMAN_DIGITS = ["", "0", "00", "000", "01", "1", "10", "100", "1000", "02"];
const MAX_ROMAN = 3999;

/** Spells a counter in a `list-style-type`. An unknown style, or a value outside its range, is decimal. */
export function formatCounter(value: number, style: string | undefined): string {
  switch (style) {
    case "none":
      return "";
    case "disc":
      return "•";
    case "circle":
      return "◦";
    case "square":
      return "▪";
    case "decimal-leading-zero":
      return String(value).padStart(2, "0");
    case "lower-roman":
      return roman(value);
    case "upper-roman":
      return roman(value).toUpperCase();
    case "lower-alpha":
    case "lower-latin":
      return alphabetic(value, LATIN);
    case "upper-alpha":
    case "upper-latin":
      return alphabetic(value, LATIN).toUpperCase();
    case "lower-greek":
      return alphabetic(value, GREEK);
    default:
      return String(value);
  }
}

function roman(value: number): string {
  if (value < 1 || value > MAX_ROMAN) return String(value);
  return ROMAN_LETTERS.map((letters, place) => {
    const digit = Math.floor(value / 10 ** place) % 10;
    return ROMAN_DIGITS[digit]!.replace(/\d/g, (index) => letters[Number(index)]!);
  })
    .reverse()
    .join("");
}

function alphabetic(value: number, alphabet: string): string {
  if (value < 1 || !Number.isSafeInteger(value)) return String(value);
  let text = "";
  for (let rest = value; rest > 0; rest = Math.floor((rest - 1) / alphabet.length)) {
    text = alphabet[(rest - 1) % alphabet.length] + text;
  }
  return text;
}
