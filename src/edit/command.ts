/** Commands, and the keys that run them. */
import type { Work } from "../base/index.ts";
import type { TagwrightDocument } from "./document.ts";
import type { Edit } from "./edit.ts";
import type { Outcome } from "./refusal.ts";

/**
 * Something that a key, a button or a menu can do to its target: a document, or the whole workbench.
 * Where both have a command of one id, the two are one thing, and the workbench's asks for what the other needs.
 */
export interface Command<Target> {
  readonly id: string;
  readonly label: string;
  /** As `keyName` spells them. The first is the one to show. */
  readonly shortcuts?: readonly string[];
  readonly description?: string;
  /** A returned string is for the writer, mostly a refusal. One that must wait, as for the writer's answers, returns a promise. */
  run(target: Target, args?: Readonly<Record<string, unknown>>): Outcome | void | Promise<Outcome | void>;
  /** For a toggle, whether it is on at the selection. */
  isActive?(target: Target): boolean;
  /** Why `run` would be refused now, found without changing anything. Of a long edit only the start is tried. Menus grey such a command out. */
  refusal?(target: Target, args?: Readonly<Record<string, unknown>>): Outcome;
  /**
   * Where the toolbar shows it: as a button with `toolbar`, or in the menu `text`, `structure` or `insert`.
   * Any other name makes a menu of that name, and `insert/Note` is a submenu.
   */
  readonly group?: string;
  /** For a button: `bullets`, `numbers`, `promote`, `demote` or an image's URL. Without one it shows its label. */
  readonly icon?: string;
  /** It does nothing useful without arguments, so the command palette leaves it out. */
  readonly needsArguments?: boolean;
  /** Why it can never run, as when it needs Java. */
  readonly unsupported?: string;
  /** The id of the one action that it runs, if that is all it does. */
  readonly standsFor?: string;
  /** False keeps it out of the toolbar, the menus and the palette, where it does not apply. Its keys still work. */
  isOffered?(target: Target): boolean;
}

/** A command on a document, which `doc.run` runs by its id. */
export interface Action extends Command<TagwrightDocument> {
  run(doc: TagwrightDocument, args?: Readonly<Record<string, unknown>>): Outcome | void | Promise<Outcome>;
}

/** Something that an action needs to be told. */
export interface Question {
  readonly message: string;
  readonly kind: "text" | "lines" | "password" | "url" | "list" | "editableList" | "radio";
  readonly choices: readonly { readonly value: string; readonly label: string }[];
  readonly defaultValue: string | undefined;
}

/** Resolves to an answer for each question, or to nothing if the writer cancels. */
export type Ask = (title: string, questions: readonly Question[]) => Promise<readonly string[] | undefined>;

export type ActionArguments = Readonly<Record<string, unknown>>;

/** All of an action but what it does. */
export type ActionInfo = Omit<Action, "run" | "refusal">;

/** A long edit that gets this far is taken to be possible, so that a menu opens at once. */
const MOST_STEPS_TRIED = 500;

/** An action that is one edit, and so can be tried out before it is offered. */
export function editAction(
  info: ActionInfo,
  build: (edit: Edit, args: ActionArguments) => Work<void>,
): Action {
  return {
    ...info,
    run: (doc, args = {}) => doc.pacedEdit(info.label, (edit) => build(edit, args)),
    refusal: (doc, args = {}) => doc.editor.refusalOf((edit) => build(edit, args), MOST_STEPS_TRIED),
  };
}

export const missingArgument = (name: string): string => `This action needs the argument \`${name}\`.`;

/** For an action that is given an element's name. */
export function withName(
  run: (doc: TagwrightDocument, name: string) => Outcome | Promise<Outcome>,
): Action["run"] {
  return (doc, args) => (typeof args?.name === "string" ? run(doc, args.name) : missingArgument("name"));
}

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
