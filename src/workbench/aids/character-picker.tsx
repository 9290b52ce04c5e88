import type { Outcome, TagwrightDocument } from "../../edit/index.ts";
import { type PickerItem, showPicker } from "../controls/index.ts";
import { Stored, stringsIn } from "../stored.ts";
import { characterOfCode, SPECIAL_CHARACTERS } from "./characters.ts";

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

export async function pickCharacter(doc: TagwrightDocument): Promise<Outcome> {
  const recent = stringsIn(stored.read().recent).filter(Boolean);
  const chosen = await showPicker({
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
