import { atOnce, type Progressing, type Work } from "../base/index.ts";
import { COMMON_ACTIONS, firstCaretPosition } from "../features/keys/actions.ts";
import {
  DocumentReferences,
  isReferenceAction,
  type ReferenceOptions,
  runReferenceAction,
} from "../features/links/index.ts";
import { FORMULA_ACTIONS } from "../features/media/formulas.ts";
import { IMAGE_ACTIONS } from "../features/media/images.ts";
import { type Copied, copySelection, readClipboard, type StoreImages } from "../features/paste/index.ts";
import { REVIEW_ACTIONS } from "../features/review/actions.ts";
import { Review } from "../features/review/review.ts";
import { FORMAT_ACTION, replaceSource } from "../features/source/index.ts";
import { Structure } from "../features/structure/structure.ts";
import { TABLE_ACTIONS } from "../features/tables/index.ts";
import { LiveValidation, type ValidationRules } from "../features/validation/live-validation.ts";
import { SourcePieces, splitsCharacter, toOffset, toPos, writeDocument } from "../model/index.ts";
import { AuthorDocumentController } from "../oxygen/controller/controller.ts";
import { type AuthorSchemaAwareEditingHandler, Input, SchemaAwareAction } from "../oxygen/input.ts";
import type { Problem } from "../xml/index.ts";
import type { Action, Ask } from "./command.ts";
import type { Edit } from "./edit.ts";
import type { ChangeOptions, Editor } from "./editor.ts";
import { keyName, parseKey } from "./keys.ts";
import { type Outcome, outcomeInSteps } from "./refusal.ts";
import type { ClipboardContent } from "./transforms/clipboard.ts";

export const TAG_MODES = ["full-attributes", "full", "block", "inline", "partial", "none"] as const;
export type TagMode = (typeof TAG_MODES)[number];

/** In offsets. `head` is where the caret is. */
export interface Selection {
  readonly anchor: number;
  readonly head: number;
}

/** Runs work that may be long. If it is, the writer can watch it, and cancel it. */
export type Pace = (label: string, work: Progressing<Outcome>) => Outcome | Promise<Outcome>;

export interface DocumentOptions {
  readonly author: string;
  /** The framework's own. One with the id of a common action replaces it. */
  readonly actions: readonly Action[];
  readonly notices: readonly Problem[];
  readonly validationRules: ValidationRules;
  readonly references: ReferenceOptions;
  readonly schemaAwareHandler?: AuthorSchemaAwareEditingHandler;
}

/** An open document, with no page attached. The keyboard and the clipboard come in through the same methods. */
export class TagwrightDocument {
  readonly controller: AuthorDocumentController;
  readonly actions: ReadonlyMap<string, Action>;
  /** What was missing or odd on opening, such as a DTD or stylesheet that could not be read. */
  readonly notices: readonly Problem[];
  /** The problems of the document as it is being edited. */
  readonly validation: LiveValidation;
  /** Inserts, renames and moves elements within the grammar, and says what is possible. */
  readonly structure = new Structure(this);
  /** Tracked changes, comments and highlights. */
  readonly review: Review;
  /** What its links, keys and includes come to. */
  readonly references: DocumentReferences;
  /** @internal */
  readonly input = new Input(this);
  /** Hears of each of the writer's edits before the default handlers do. */
  schemaAwareHandler: AuthorSchemaAwareEditingHandler | undefined;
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
  private readonly validateText: ValidationRules["validateText"];
  private readonly pieces = new SourcePieces();
  private readonly shortcuts = new Map<string, Action>();

  /** @internal */
  constructor(
    readonly editor: Editor,
    options: DocumentOptions,
  ) {
    this.author = options.author;
    this.notices = options.notices;
    this.schemaAwareHandler = options.schemaAwareHandler;
    this.controller = new AuthorDocumentController(editor);
    this.controller.handlesInsertion = (offset, fragment) => this.input.handlesInsertion(offset, fragment);
    this.controller.rereadReferences = () =>
      this.references.project.changedUnder(new URL("/", this.url).href);
    this.review = new Review(this);
    this.references = new DocumentReferences(editor, options.references);
    this.validation = new LiveValidation(editor, options.validationRules, this.references);
    this.validateText = options.validationRules.validateText;
    const { tables, images } = editor.context.rules;
    const ofVocabulary = [
      ...(tables ? TABLE_ACTIONS : []),
      ...(images ? IMAGE_ACTIONS : []),
      ...FORMULA_ACTIONS,
    ];
    this.actions = new Map(
      [...COMMON_ACTIONS, FORMAT_ACTION, ...REVIEW_ACTIONS, ...ofVocabulary, ...options.actions].map(
        (action) => [action.id, action],
      ),
    );
    for (const action of this.actions.values()) {
      for (const shortcut of action.shortcuts ?? []) this.shortcuts.set(shortcut, action);
    }
    editor.select(firstCaretPosition(this));
    editor.subscribe(() => (this.lastAction = undefined));
  }

  get url(): string {
    return this.editor.context.url;
  }

  /** The name of the encoding that `toBytes` writes. */
  get encoding(): string {
    return this.editor.context.codec.name;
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
    return text ? this.input.type(text) : undefined;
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

  /** The selection, in the flavours that `paste` takes. */
  copy(purpose: number = SchemaAwareAction.CREATE_FRAGMENT_PURPOSE_COPY): ClipboardContent {
    return this.input.customCopy(purpose) ?? copySelection(this);
  }

  /** What Cut does after `copy`. */
  deleteSelection(): Outcome {
    return this.input.deleteSelection(SchemaAwareAction.ACTION_ID_CUT);
  }

  /** `storeImages` may save the images of pasted HTML, and say where they are then. */
  async paste(
    content: ClipboardContent & Pick<Copied, "isPlainText">,
    storeImages?: StoreImages,
  ): Promise<Outcome> {
    let isHandled = true;
    const refusal = this.input.offerExternal(content, () => void (isHandled = false));
    if (isHandled) return refusal;
    const pasted = readClipboard(this.editor.draft(), content, storeImages);
    return this.input.paste(pasted instanceof Promise ? await pasted : pasted);
  }

  async run(id: string, args?: Readonly<Record<string, unknown>>): Promise<Outcome> {
    const action = this.actions.get(id);
    if (!action && isReferenceAction(id)) return runReferenceAction(this, id, args);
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

  /** Checks the text that would be saved, as `tagwright validate` does. */
  validate(): Promise<Problem[]> {
    return this.validation.references.joinedWith(() => this.validateText(this.toXml()));
  }

  /** Lets go of the project's files, and tells the framework's extensions. */
  close(): void {
    this.references.detach();
    for (const listener of this.closeListeners.splice(0)) listener();
  }

  /** The file's text, without a byte-order mark. */
  toXml(): string {
    return writeDocument(this.editor.doc, this.editor.context.codec);
  }

  /** @internal The same text, of which only what was edited since the last call is written again. */
  sourcePieces(): Iterable<string> {
    return this.pieces.ofDocument(this.editor.doc, this.editor.context.codec);
  }

  /** Makes the document say what the text says, as one undo step, tracked while tracking is on. The text must name the same DTD, schemas and encoding. */
  replaceSource(text: string): Outcome {
    return replaceSource(this, text);
  }

  toBytes(): Uint8Array {
    return this.editor.context.codec.encode(this.toXml());
  }

  /** @internal Makes a writer's edit: one undo step, or a refusal. */
  edit(build: (edit: Edit) => Work<void>, group?: ChangeOptions["group"]): Outcome {
    return atOnce(this.editInSteps(build, group));
  }

  /** @internal */
  editInSteps(build: (edit: Edit) => Work<void>, group?: ChangeOptions["group"]): Progressing<Outcome> {
    return outcomeInSteps(() => this.editor.changeInSteps(build, { group, isGuided: true }));
  }

  /** @internal Gives a promise only for work that turns out to be long. */
  paced(label: string, work: Progressing<Outcome>): Outcome | Promise<Outcome> {
    return this.pace && !this.editor.isInCompound ? this.pace(label, work) : atOnce(work);
  }

  /** @internal */
  pacedEdit(label: string, build: (edit: Edit) => Work<void>): Outcome | Promise<Outcome> {
    return this.paced(label, this.editInSteps(build));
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
