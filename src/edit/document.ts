import type { Node } from "prosemirror-model";
import { atOnce, type Progressing, type Work } from "../base/index.ts";
import {
  type AuthorNode,
  type Cursor,
  type Place,
  placeAt,
  SourcePieces,
  splitsCharacter,
  toOffset,
  toPos,
  writeDocument,
} from "../model/index.ts";
import type { Codec, Problem } from "../xml/index.ts";
import type { Change } from "./change.ts";
import { type Action, type Ask, keyName, parseKey } from "./command.ts";
import type { Edit } from "./edit.ts";
import type { ChangeOptions, Editor } from "./editor.ts";
import { runHooks } from "./feature.ts";
import { outermostLine } from "./navigation.ts";
import { type Outcome, outcomeInSlices } from "./refusal.ts";
import type { TagMode } from "./tag-modes.ts";
import { typeInSlices } from "./transforms/typing.ts";

/** In offsets. `head` is where the caret is. */
export interface Selection {
  readonly anchor: number;
  readonly head: number;
}

/** Runs work that may be long. If it is, the writer can watch it, and cancel it. */
export type Pace = (label: string, work: Progressing<Outcome>) => Outcome | Promise<Outcome>;

/** Features add the options that they need. */
export interface DocumentOptions {
  readonly author: string;
  /** The framework's own. One with the id of a feature's command replaces it. */
  readonly actions: readonly Action[];
  readonly notices: readonly Problem[];
}

/**
 * An open document, with no page attached. The keyboard and the clipboard come in through the same methods.
 * Its features add members of their own, such as `review` and `paste`.
 */
export class TagwrightDocument {
  readonly actions: ReadonlyMap<string, Action>;
  /** What was missing or odd on opening, such as a DTD or stylesheet that could not be read. */
  readonly notices: readonly Problem[];
  /** Puts an action's questions to the writer. Without it they take their defaults. */
  ask: Ask | undefined;
  /** @internal Without it, every action is done at once. */
  pace: Pace | undefined;
  /** @internal */
  readonly closeListeners: (() => void)[] = [];
  author: string;
  /** Backspace and Delete pass over the tags that this mode hides. */
  tagMode: TagMode = "partial";
  /** @internal The action that last moved the caret, if nothing has happened since. */
  lastAction: string | undefined;
  /** Set while `pacing` waits for its edit. */
  private pacer: ((work: Progressing<Outcome>) => Outcome) | undefined;
  private readonly pieces = new SourcePieces();
  private readonly shortcuts = new Map<string, Action>();

  /** @internal */
  constructor(
    readonly editor: Editor,
    options: DocumentOptions,
  ) {
    this.author = options.author;
    this.notices = options.notices;
    const { features } = editor.context;
    for (const feature of features) Object.assign(this, feature.setUp?.(this, options));
    const actions = [...features.flatMap((feature) => feature.commands?.(this) ?? []), ...options.actions];
    this.actions = new Map(actions.map((action) => [action.id, action]));
    for (const action of this.actions.values()) {
      for (const shortcut of action.shortcuts ?? []) this.shortcuts.set(shortcut, action);
    }
    editor.select(outermostLine(editor.root, -1));
    editor.subscribe(() => (this.lastAction = undefined));
  }

  get url(): string {
    return this.editor.context.url;
  }

  /** @internal The content. It is the same object for as long as nothing changes it. */
  get version(): Node {
    return this.editor.doc;
  }

  /** @internal */
  get root(): Cursor {
    return this.editor.root;
  }

  /** @internal */
  get caret(): Place {
    return placeAt(this.editor.root, this.editor.head);
  }

  /** @internal */
  get hasSelection(): boolean {
    return this.editor.anchor !== this.editor.head;
  }

  /** @internal */
  get codec(): Codec {
    return this.editor.context.codec;
  }

  /** @internal */
  get canUndo(): boolean {
    return this.editor.canUndo;
  }

  /** @internal */
  get canRedo(): boolean {
    return this.editor.canRedo;
  }

  /** The name of the encoding that `toBytes` writes. */
  get encoding(): string {
    return this.codec.name;
  }

  /** When off, the grammar still proposes and validates, but refuses and repairs nothing. */
  get schemaAware(): boolean {
    return this.editor.isSchemaAware;
  }

  set schemaAware(isOn: boolean) {
    this.editor.isSchemaAware = isOn;
  }

  /** When on, every edit is refused, a program's too. */
  get readOnly(): boolean {
    return this.editor.readOnlyReason !== undefined;
  }

  set readOnly(isOn: boolean) {
    this.editor.readOnlyReason = isOn ? "This document is read-only." : undefined;
  }

  get selection(): Selection {
    return { anchor: toOffset(this.editor.anchor), head: toOffset(this.editor.head) };
  }

  /** Offset 0 and the length, which lie outside the document's own markers, mean just inside them. */
  select(anchor: number, head = anchor): void {
    const { nodeSize, content } = this.editor.doc;
    const position = (offset: number): number => {
      if (!Number.isInteger(offset) || offset < 0 || offset > nodeSize) {
        throw new RangeError(`Offset ${offset} is outside the document, which ends at ${nodeSize}.`);
      }
      const pos = Math.min(Math.max(toPos(offset), 0), content.size);
      return splitsCharacter(this.editor.doc, pos) ? pos - 1 : pos;
    };
    this.editor.select(position(anchor), position(head));
  }

  type(text: string): Outcome {
    if (this.editor.anchor !== this.editor.head) this.editor.closeGroup();
    if (!text) return undefined;
    return runHooks(this.editor.context, "type", { doc: this, text }, (event) =>
      this.edit((edit) => typeInSlices(edit, event.text), "typing"),
    );
  }

  /** Takes names such as "Enter", "Shift+ArrowLeft" and "Control+B". */
  press(keys: string): Outcome {
    const key = parseKey(keys);
    const action = this.actionForKey(keyName(key));
    if (action) return this.perform(action);
    const character = key.name === "Space" ? " " : key.name;
    return [...character].length === 1 && !key.mod ? this.type(character) : `${keys} does nothing here.`;
  }

  /** @internal */
  actionForKey(name: string): Action | undefined {
    return this.shortcuts.get(name);
  }

  async run(id: string, args?: Readonly<Record<string, unknown>>): Promise<Outcome> {
    const action = this.actions.get(id);
    return action ? this.start(action, args) : `This kind of document has no action \`${id}\`.`;
  }

  undo(): boolean {
    return this.editor.undo();
  }

  redo(): boolean {
    return this.editor.redo();
  }

  /** Calls the listener after each change of the content or the selection. Returns a function that stops it. */
  subscribe(listener: () => void): () => void {
    return this.editor.subscribe(() => listener());
  }

  /** @internal As `subscribe`, and tells what has changed. */
  onChange(listener: (change: Change) => void): () => void {
    return this.editor.subscribe(listener);
  }

  /** @internal */
  nodeFor(cursor: Cursor): AuthorNode {
    return this.editor.nodes.nodeFor(cursor);
  }

  /** Lets go of the project's files, and tells the framework's extensions. */
  close(): void {
    for (const listener of this.closeListeners.splice(0)) listener();
  }

  /** The file's text, without a byte-order mark. */
  toXml(): string {
    return writeDocument(this.editor.doc, this.codec);
  }

  /** @internal The same text, of which only what was edited since the last call is written again. */
  sourcePieces(): Iterable<string> {
    return this.pieces.ofDocument(this.editor.doc, this.codec);
  }

  toBytes(): Uint8Array {
    return this.codec.encode(this.toXml());
  }

  /** @internal Makes a writer's edit: one undo step, or a refusal. */
  edit(build: (edit: Edit) => Work<void>, group?: ChangeOptions["group"]): Outcome {
    const { pacer = atOnce, editor } = this;
    return (editor.isInCompound ? atOnce : pacer)(this.editInSlices(build, group));
  }

  /**
   * @internal For a call that a key or the mouse has caused, and that ends in an edit. If that turns out to be long,
   * the call returns as if it were made, and this gives a promise of its outcome.
   */
  pacing(label: string, call: () => Outcome): Outcome | Promise<Outcome> {
    let later: Promise<Outcome> | undefined;
    this.pacer = (work) => {
      this.pacer = undefined;
      const outcome = this.paced(label, work);
      if (!(outcome instanceof Promise)) return outcome;
      later = outcome;
      return undefined;
    };
    try {
      const outcome = call();
      return later ?? outcome;
    } finally {
      this.pacer = undefined;
    }
  }

  /** @internal */
  editInSlices(build: (edit: Edit) => Work<void>, group?: ChangeOptions["group"]): Progressing<Outcome> {
    return outcomeInSlices(() => this.editor.changeInSlices(build, { group, isGuided: true }));
  }

  /** @internal Gives a promise only for work that turns out to be long. */
  paced(label: string, work: Progressing<Outcome>): Outcome | Promise<Outcome> {
    return this.pace && !this.editor.isInCompound ? this.pace(label, work) : atOnce(work);
  }

  /** @internal */
  pacedEdit(label: string, build: (edit: Edit) => Work<void>): Outcome | Promise<Outcome> {
    return this.paced(label, this.editInSlices(build));
  }

  /** @internal For a caller that cannot wait: long work is done at once, and an action that has questions goes on by itself. */
  perform(action: Action, args?: Readonly<Record<string, unknown>>): Outcome {
    const { pace } = this;
    this.pace = undefined;
    try {
      const outcome = this.start(action, args);
      return outcome instanceof Promise ? undefined : outcome;
    } finally {
      this.pace = pace;
    }
  }

  /** @internal */
  start(action: Action, args?: Readonly<Record<string, unknown>>): Outcome | Promise<Outcome> {
    const { doc } = this.editor;
    const outcome = action.run(this, args) ?? undefined;
    if (this.editor.doc === doc) this.lastAction = action.id;
    return outcome;
  }
}
