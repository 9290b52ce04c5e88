const MODIFIERS: Record<string, string> = {
  mod: "Mod",
  ctrl: "Mod",
  control: "Mod",
  cmd: "Mod",
  meta: "Mod",
  controlormeta: "Mod",
  alt: "Alt",
  option: "Alt",
  shift: "Shift",
};

const ALIASES: Record<string, string> = {
  " ": "Space",
  Left: "ArrowLeft",
  Right: "ArrowRight",
  Up: "ArrowUp",
  Down: "ArrowDown",
  Return: "Enter",
  Del: "Delete",
  Esc: "Escape",
};

export interface Key {
  /** As `KeyboardEvent.key` names it, but "Space" for a space. */
  readonly name: string;
  /** Ctrl, or Cmd on macOS. */
  readonly mod: boolean;
  readonly alt: boolean;
  readonly shift: boolean;
}

/** Reads "Enter", "Shift+ArrowLeft", "Control+B" or "Mod-b". */
export function parseKey(text: string): Key {
  const parts = text.split(/[+-](?!$)/);
  const name = parts.pop()!;
  const modifiers = parts.map((part) => MODIFIERS[part.toLowerCase()]);
  if (modifiers.includes(undefined))
    throw new RangeError(`\`${text}\` names a modifier key that does not exist.`);
  return {
    name: ALIASES[name] ?? name,
    mod: modifiers.includes("Mod"),
    alt: modifiers.includes("Alt"),
    shift: modifiers.includes("Shift"),
  };
}

/** The one spelling of a key that shortcuts are declared in, such as "Mod+Shift+Z". */
export function keyName({ name, mod, alt, shift }: Key): string {
  const base = name.length === 1 ? name.toUpperCase() : name;
  return `${mod ? "Mod+" : ""}${alt ? "Alt+" : ""}${shift ? "Shift+" : ""}${base}`;
}
