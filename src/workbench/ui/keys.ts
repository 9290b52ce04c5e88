/** Keys as commands name them, and as the writer reads them. */
import { keyName } from "../../edit/index.ts";
import { IS_APPLE } from "../../view/index.ts";

const PUNCTUATION: Readonly<Record<string, string>> = { BracketLeft: "[", BracketRight: "]", Period: "." };

export function shortcutOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  // Shift, Option and non-Latin layouts change the character, so then the key's place names it.
  const place = /^(?:Key|Digit)(.)$/.exec(code)?.[1] ?? (altKey ? PUNCTUATION[code] : undefined);
  const name = key === " " ? "Space" : /^[a-z]$/i.test(key) ? key : (place ?? key);
  return keyName({ name, mod: ctrlKey || metaKey, alt: altKey, shift: shiftKey });
}

const APPLE_KEYS: Readonly<Record<string, string>> = { Mod: "⌘", Alt: "⌥", Shift: "⇧" };

/** A shortcut as this platform writes it. */
export function formatShortcut(spelt: string): string {
  const shortcut = spelt.replace("Arrow", "");
  if (!IS_APPLE) return shortcut.replace("Mod", "Ctrl");
  // With Cmd these belong to the system, so there the Control key stands for Mod.
  return shortcut
    .replace(/^Mod\+(?=H$|Space|Shift\+(?:Space|\d))/, "⌃")
    .replace(/(Mod|Alt|Shift)\+/g, (_, name: string) => APPLE_KEYS[name]!);
}
