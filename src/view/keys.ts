/** Which key an event is, on each system and keyboard layout. */
import type { Key } from "../edit/index.ts";
import { IS_APPLE } from "./dom.ts";

// prettier-ignore
const PUNCTUATION: Readonly<Record<string, string>> = {
  BracketLeft: "[", BracketRight: "]", Comma: ",", Period: ".", Slash: "/",
};

/** What Control with a letter does in all text on a Mac. */
// prettier-ignore
const APPLE_TEXT_KEYS: Readonly<Record<string, string>> = {
  A: "Home", E: "End", B: "ArrowLeft", F: "ArrowRight", P: "ArrowUp", N: "ArrowDown", D: "Delete", K: "DeleteToEnd",
};

/** And Cmd with these. */
const APPLE_LINE_KEYS: Readonly<Record<string, string>> = {
  ArrowLeft: "Home",
  ArrowRight: "End",
  Backspace: "DeleteToStart",
};

/** Whether a click is made with Ctrl, or with Cmd on a Mac. */
export const hasMod = (event: MouseEvent): boolean => (IS_APPLE ? event.metaKey : event.ctrlKey);

/** On a Mac, a click with Control is one too. */
export const isRightClick = ({ button, ctrlKey }: MouseEvent): boolean =>
  button === 2 || (IS_APPLE && button === 0 && ctrlKey);

/** Option, Shift on a digit, and layouts of other scripts change the character, so then the key's place names it. */
function nameOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  if (key === " ") return "Space";
  // WebKitGTK has no name for Shift+Tab, and on a Mac Option+Space is another kind of space.
  if (code === "Tab" || code === "Space") return code;
  if (!(ctrlKey || metaKey || altKey) || /^[a-z]$/i.test(key)) return key;
  const isChanged =
    /^([^\0-\x7f]|Dead)$/.test(key) || (IS_APPLE && altKey) || (shiftKey && /^Digit/.test(code));
  return (isChanged && (/^(?:Key|Digit)(.)$/.exec(code)?.[1] ?? PUNCTUATION[code])) || key;
}

const appleTextKey = (event: KeyboardEvent): string | undefined =>
  IS_APPLE && event.ctrlKey && !event.metaKey && !event.altKey
    ? APPLE_TEXT_KEYS[nameOf(event).toUpperCase()]
    : undefined;

/** The key as a shortcut names it. On a Mac, Control stands for Cmd too, since the system keeps some keys with Cmd. */
export function keyOf(event: KeyboardEvent): Key {
  const { ctrlKey, metaKey, altKey: alt, shiftKey: shift } = event;
  // Windows reports AltGr as Ctrl and Alt, and it types a character. Firefox on a Mac calls Option AltGr.
  if (!IS_APPLE && event.getModifierState("AltGraph"))
    return { name: event.key, mod: false, alt: false, shift };
  const mod = IS_APPLE ? metaKey || (ctrlKey && !appleTextKey(event)) : ctrlKey;
  return { name: nameOf(event), mod, alt, shift };
}

/** As `keyOf`, but a Mac's own keys for text have the names of those that do the same elsewhere. */
export function textKeyOf(event: KeyboardEvent): Key {
  const key = keyOf(event);
  const name = IS_APPLE && event.metaKey && !key.alt ? APPLE_LINE_KEYS[key.name] : appleTextKey(event);
  return name ? { ...key, name, mod: false } : key;
}
