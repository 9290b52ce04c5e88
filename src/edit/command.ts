import type { TagwrightDocument } from "./document.ts";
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
  /** False keeps it out of the toolbar and the palette of a document that it does not suit. */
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
