/** Keys as commands name them, and as the writer reads them. */
import { keyName } from "../../edit/index.ts";
import { IS_APPLE, keyOf } from "../../view/index.ts";

export const shortcutOf = (event: KeyboardEvent): string => keyName(keyOf(event));

const APPLE_KEYS: Readonly<Record<string, string>> = { Mod: "⌘", Alt: "⌥", Shift: "⇧" };

/** A shortcut as this platform writes it. */
export function formatShortcut(spelt: string): string {
  const shortcut = spelt.replace("Arrow", "");
  if (!IS_APPLE) return shortcut.replace("Mod", "Ctrl");
  // With Cmd these belong to the system or the browser, so there the Control key stands for Mod.
  return shortcut
    .replace(/^Mod\+(?=H$|Alt\+W$|Space|Shift\+(?:Space|\d))/, "⌃")
    .replace(/(Mod|Alt|Shift)\+/g, (_, name: string) => APPLE_KEYS[name]!);
}
