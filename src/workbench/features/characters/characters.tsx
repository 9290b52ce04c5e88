/** The characters that writers look for most, under the names that they look for. */
import type { Outcome, TagwrightDocument } from "../../../edit/index.ts";
import { Stored, stringsIn, type Workbench } from "../../services/index.ts";
import { type PickerItem, showPicker } from "../../ui/index.ts";
import "./characters.css";

interface SpecialCharacter {
  readonly character: string;
  readonly name: string;
}

/** Each entry is a character and its name. */
const listed = (text: string): SpecialCharacter[] =>
  text.split(/, |,?\n */).flatMap((entry) => (entry ? { character: entry[0]!, name: entry.slice(2) } : []));

const PUNCTUATION = listed(`
  — em dash, – en dash, … ellipsis, “ left double quote, ” right double quote, ‘ left single quote
  ’ right single quote or apostrophe, „ low double quote, « left guillemet, » right guillemet, • bullet
  · middle dot, § section sign, ¶ paragraph sign, † dagger, ‡ double dagger, ¿ inverted question mark
  ¡ inverted exclamation mark, \u00a0 no-break space, \u202f narrow no-break space, \u2009 thin space
  \u2002 en space, \u2003 em space, \u200b zero-width space, \u00ad soft hyphen, \u2011 no-break hyphen
  \u2060 word joiner, \u200e left-to-right mark, \u200f right-to-left mark`);

const SYMBOLS = listed(`
  © copyright, ® registered trademark, ™ trademark, ° degree, µ micro, № numero, ✓ check mark, ✗ cross mark
  ★ star, ⚠ warning, ☐ empty checkbox, ☑ ticked checkbox, ⌘ Command key, ⌥ Option key, ⇧ Shift key
  ⌃ Control key, ↵ Return key, ⌫ Backspace key, ⇥ Tab key, ␣ visible space
  € euro, £ pound, ¥ yen or yuan, ¢ cent, ₹ rupee, ₩ won, ₽ rouble, ₺ lira, ₪ shekel
  ← left arrow, → right arrow, ↑ up arrow, ↓ down arrow, ↔ left and right arrow, ⇒ double right arrow
  ⇐ double left arrow, ⇔ double left and right arrow, ▸ right triangle`);

const MATHEMATICS = listed(`
  × times, ÷ divided by, − minus, ± plus or minus, ≠ not equal, ≈ almost equal, ≡ identical
  ≤ less than or equal, ≥ greater than or equal, ∞ infinity, √ square root, ∑ sum, ∏ product, ∫ integral
  ∂ partial derivative, ∈ element of, ∉ not an element of, ⊂ subset, ∩ intersection, ∪ union, ∅ empty set
  ∀ for all, ∃ there exists, ¬ not, ∧ and, ∨ or, ‰ per mille, ′ prime or feet, ″ double prime or inches
  ½ one half, ⅓ one third, ¼ one quarter, ¾ three quarters, ¹ superscript one, ² squared, ³ cubed`);

const LETTERS = listed(`
  α alpha, β beta, γ gamma, δ delta, ε epsilon, ζ zeta, η eta, θ theta, ι iota, κ kappa, λ lambda, μ mu, ν nu
  ξ xi, ο omicron, π pi, ρ rho, σ sigma, τ tau, υ upsilon, φ phi, χ chi, ψ psi, ω omega
  æ ae ligature, œ oe ligature, ø o with stroke, ł l with stroke, đ d with stroke, ð eth, þ thorn, ß sharp s`);

const ACCENTS: readonly (readonly [mark: string, name: string, letters: string])[] = [
  ["\u0301", "acute", "aceinosuyz"],
  ["\u0300", "grave", "aeiou"],
  ["\u0302", "circumflex", "aeiou"],
  ["\u0308", "umlaut", "aeiouy"],
  ["\u0303", "tilde", "ano"],
  ["\u030a", "ring", "au"],
  ["\u0327", "cedilla", "cs"],
  ["\u030c", "caron", "cdenrstz"],
  ["\u0304", "macron", "aeiou"],
  ["\u0328", "ogonek", "ae"],
];

const ACCENTED = ACCENTS.flatMap(([mark, name, letters]) =>
  Array.from(letters, (letter) => ({
    character: (letter + mark).normalize(),
    name: `${letter} with ${name}`,
  })),
);

function withCapital(letter: SpecialCharacter): SpecialCharacter[] {
  const character = letter.character.toUpperCase();
  return character.length === 1 ? [letter, { character, name: `capital ${letter.name}` }] : [letter];
}

const SPECIAL_CHARACTERS: readonly SpecialCharacter[] = [
  ...PUNCTUATION,
  ...SYMBOLS,
  ...MATHEMATICS,
  ...[...LETTERS, ...ACCENTED].flatMap(withCapital),
];

/** Reads `U+00E9`, `#xE9`, `&#xE9;`, `#233` and `&#233;`. */
function characterOfCode(text: string): string | undefined {
  const [, hex, decimal] = /^(?:(?:U\+|&?#x|0x)([\da-f]{1,6})|&?#(\d{1,7}));?$/i.exec(text) ?? [];
  const code = hex ? parseInt(hex, 16) : Number(decimal);
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}

const RECENT_COUNT = 8;
const stored = new Stored("tagwright.characters", 1);
const NAMES = new Map(SPECIAL_CHARACTERS.map(({ character, name }) => [character, name]));

function itemFor(character: string): PickerItem & { readonly character: string } {
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
  const icon = (
    <span className="character-glyph" aria-hidden>
      {character}
    </span>
  );
  return { character, icon, label: NAMES.get(character) ?? "character", detail: code };
}

export async function pickCharacter(wb: Workbench, doc: TagwrightDocument): Promise<Outcome> {
  const recent = stringsIn(stored.read().recent).filter(Boolean);
  const chosen = await showPicker(wb, {
    title: "Insert special character",
    placeholder: "A name, or a code such as U+2603 or #233",
    items: [...new Set([...recent, ...NAMES.keys()])].map(itemFor),
    itemForText(text) {
      const character = characterOfCode(text);
      return character === undefined ? undefined : itemFor(character);
    },
  });
  if (!chosen) return undefined;
  const refusal = doc.type(chosen.character);
  if (!refusal) stored.update({ recent: [...new Set([chosen.character, ...recent])].slice(0, RECENT_COUNT) });
  return refusal;
}
