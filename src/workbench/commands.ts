import { keyName } from "../edit/index.ts";
import { IS_APPLE } from "../view/index.ts";
import { messageOf } from "./files/read-content.ts";
import { commitPendingValues } from "./pending-value.ts";
import { completeShell } from "./shell/later.tsx";
import { notify } from "./store.ts";

/** Something that the workbench can do, from a key, a button or a menu. */
export interface Command {
  readonly id: string;
  readonly label: string;
  /** As `keyName` spells it, such as "Mod+Space" or "Shift+F8". */
  readonly shortcut?: string;
  /** In a text field the shortcut keeps the meaning that the browser gives it. */
  readonly yieldsToFields?: boolean;
  /** A returned string is a refusal, and is shown in the status bar. */
  run(): string | undefined | void | Promise<string | undefined | void>;
}

const commands = new Map<string, Command>();

export function registerCommands(added: readonly Command[]): void {
  for (const command of added) commands.set(command.id, command);
}

export const allCommands = (): Command[] => [...commands.values()];

export const hasCommand = (id: string): boolean => commands.has(id);

export function commandById(id: string): Command {
  const command = commands.get(id);
  if (!command) throw new RangeError(`There is no command \`${id}\`.`);
  return command;
}

export function runCommand(id: string): Promise<void> {
  return reportOutcome(commandById(id).run);
}

/** Runs something that the writer asked for, and says in the status bar why it was refused or failed. */
export async function reportOutcome(run: Command["run"]): Promise<void> {
  try {
    notify(commitPendingValues() ?? (await run()));
  } catch (error) {
    notify(messageOf(error));
    // These are faults of the program, and not of a file or of the disk.
    if (error instanceof TypeError || error instanceof RangeError) throw error;
  }
}

/** Runs the command for a key that nothing nearer to the focus has taken. */
export function handleShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.isComposing || event.getModifierState("AltGraph")) return;
  const pressed = shortcutOf(event);
  const command = [...commands.values()].find(({ shortcut }) => shortcut === pressed);
  const isWithin = (selector: string): boolean =>
    event.target instanceof Element && event.target.closest(selector) !== null;
  if (!command || (command.yieldsToFields && isWithin("input, textarea, [contenteditable]"))) return;
  event.preventDefault();
  if (isWithin(".wb-overlay")) return;
  completeShell();
  void runCommand(command.id);
}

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
