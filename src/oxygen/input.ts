import type { TagwrightDocument } from "../edit/document.ts";
import type { Edit } from "../edit/edit.ts";
import { type Outcome, outcomeOf, refuse } from "../edit/refusal.ts";
import { type ClipboardContent, copyRange, parsePasted } from "../edit/transforms/clipboard.ts";
import { deleteSelection } from "../edit/transforms/deletion.ts";
import { settleCaret } from "../edit/transforms/structure.ts";
import { typeText } from "../edit/transforms/typing.ts";
import { withFilledElements } from "../edit/transforms/whole-text.ts";
import { deleteAtCaret, type DeleteOptions, nodesToJoin } from "../features/keys/delete-keys.ts";
import { type Pasted, pastesCells, smartPaste } from "../features/paste/index.ts";
import { shedEmptyStyles } from "../features/styles/toggle.ts";
import { copyCells, isRectangle, selectedCells } from "../features/tables/index.ts";
import { AuthorDocumentFragment, type AuthorNode, toOffset } from "../model/index.ts";
import { AuthorAccess } from "./access.ts";
import { AuthorOperationException } from "./controller/errors.ts";

/** What led to an edit. */
export const SchemaAwareAction = {
  ACTION_ID_TYPING: 0,
  ACTION_ID_DELETE: 1,
  ACTION_ID_BACKSPACE: 2,
  ACTION_ID_PASTE: 3,
  ACTION_ID_CUT: 4,
  ACTION_ID_DND: 5,
  ACTION_ID_INSERT_FRAGMENT: 6,
  CREATE_FRAGMENT_PURPOSE_COPY: 0,
  CREATE_FRAGMENT_PURPOSE_CUT: 1,
  CREATE_FRAGMENT_PURPOSE_DND_COPY: 2,
  CREATE_FRAGMENT_PURPOSE_DND_MOVE: 3,
} as const;

/**
 * A framework's say in the writer's edits. A method returns true when it has made the edit, returns
 * false to leave it to the defaults, or throws an `InvalidEditException` to refuse it. Whatever it
 * changed is taken back if it throws.
 */
export interface AuthorSchemaAwareEditingHandler {
  handleTyping?(offset: number, text: string, access: AuthorAccess): boolean;
  /** Asked when the defaults found no way either. */
  handleTypingFallback?(offset: number, text: string, access: AuthorAccess): boolean;
  /** As the two above, and asked before them, when one character is typed. */
  handleCodePointTyping?(offset: number, codePoint: number, access: AuthorAccess): boolean;
  handleCodePointTypingFallback?(offset: number, codePoint: number, access: AuthorAccess): boolean;
  handleDeleteElementTags?(element: AuthorNode, access: AuthorAccess): boolean;
  /** Gives what to copy in place of the selection, or null. Both offsets are inclusive. */
  handleCreateDocumentFragment?(
    start: number,
    end: number,
    purpose: number,
    access: AuthorAccess,
  ): AuthorDocumentFragment | null;
  handleDelete?(offset: number, actionId: number, access: AuthorAccess, wordLevel: boolean): boolean;
  /** Both offsets are inclusive. */
  handleDeleteSelection?(start: number, end: number, actionId: number, access: AuthorAccess): boolean;
  handleDeleteNodes?(nodes: AuthorNode[], actionId: number, access: AuthorAccess): boolean;
  handleJoinElements?(target: AuthorNode, nodesToJoin: AuthorNode[], access: AuthorAccess): boolean;
  handlePasteFragment?(
    offset: number,
    fragments: AuthorDocumentFragment[],
    actionId: number,
    access: AuthorAccess,
  ): boolean;
}

/** Hears of what is pasted or dropped from other programs. A method returns true if it has inserted it. */
export interface ExternalHandler {
  insertURLs?(access: AuthorAccess, urls: string[]): boolean;
  insertXHTMLFragment?(access: AuthorAccess, html: string): boolean;
}

type Ask = (handler: AuthorSchemaAwareEditingHandler, access: AuthorAccess) => boolean | undefined;

/** Routes the writer's edits: first to the framework's handler, then to the defaults. */
export class Input {
  readonly access: AuthorAccess;
  externalHandler: ExternalHandler | undefined;
  private isAsking = false;

  constructor(private readonly doc: TagwrightDocument) {
    this.access = new AuthorAccess(doc);
  }

  type(text: string): Outcome {
    const { doc } = this;
    const byDefault = (): Outcome => doc.edit((edit) => typeText(edit, text), "typing");
    const codePoint = [...text].length === 1 ? text.codePointAt(0) : undefined;
    const asking =
      (kind: "Typing" | "TypingFallback"): Ask =>
      (handler, access) =>
        (codePoint !== undefined &&
          handler[`handleCodePoint${kind}`]?.(doc.selection.head, codePoint, access)) ||
        handler[`handle${kind}`]?.(doc.selection.head, text, access);
    const orFallback = (): Outcome => {
      const refusal = byDefault();
      return refusal && this.route(asking("TypingFallback"), () => refusal);
    };
    return this.replacingSelection(SchemaAwareAction.ACTION_ID_TYPING, () =>
      this.route(asking("Typing"), orFallback),
    );
  }

  delete(options: DeleteOptions): Outcome {
    const { doc } = this;
    const { editor } = doc;
    const actionId =
      options.direction < 0 ? SchemaAwareAction.ACTION_ID_BACKSPACE : SchemaAwareAction.ACTION_ID_DELETE;
    if (editor.anchor !== editor.head) return this.deleteSelection(actionId);
    const ask: Ask = (handler, access) => {
      if (handler.handleDelete?.(doc.selection.head, actionId, access, options.wholeWord ?? false))
        return true;
      const [target, other] =
        nodesToJoin(editor.draft(), options.direction)?.map((node) => editor.nodes.nodeFor(node)) ?? [];
      return target && handler.handleJoinElements?.(target, [other!], access);
    };
    const byDefault = (edit: Edit): void => {
      const enter = options.direction < 0 && !options.wholeWord ? edit.lastGesture("enter") : undefined;
      if (enter) return edit.takeBack(enter);
      deleteAtCaret(edit, options);
      if (edit.steps.length > 0) shedEmptyStyles(edit);
    };
    return this.route(ask, () => doc.edit(byDefault, "deleting"));
  }

  deleteSelection(actionId: number): Outcome {
    const draft = this.doc.editor.draft();
    const { from, to } = draft.selection;
    if (from === to) return undefined;
    const deleted = (): string | undefined =>
      (isRectangle(draft) ? copyCells(draft, selectedCells(draft)) : copyRange(draft.root, { from, to })).xml;
    const isReplaced =
      actionId === SchemaAwareAction.ACTION_ID_TYPING || actionId === SchemaAwareAction.ACTION_ID_PASTE;
    const byDefault = (edit: Edit): void => {
      const whole =
        actionId === SchemaAwareAction.ACTION_ID_CUT && withFilledElements(edit.root, { from, to });
      const isWidened = whole && whole.from < from;
      if (isWidened) edit.select(whole.from, whole.to);
      deleteSelection(edit, isReplaced ? "insert" : "delete");
      if (isWidened) settleCaret(edit);
      shedEmptyStyles(edit);
      edit.gesture = { name: "cut", deleted };
    };
    return this.route(
      (handler, access) =>
        handler.handleDeleteSelection?.(toOffset(from), toOffset(to) - 1, actionId, access),
      () => this.doc.edit(byDefault),
    );
  }

  /** What the handler would copy in place of the selection. */
  customCopy(purpose: number): ClipboardContent | undefined {
    const { controller, editor, schemaAwareHandler } = this.doc;
    const { from, to } = editor.draft().selection;
    const fragment =
      from < to &&
      schemaAwareHandler?.handleCreateDocumentFragment?.(
        toOffset(from),
        toOffset(to) - 1,
        purpose,
        this.access,
      );
    if (!fragment) return undefined;
    return {
      xml: controller.serializeFragmentToXML(fragment),
      text: fragment.content.textBetween(0, fragment.content.size),
    };
  }

  offerExternal({ xml, html, text = "" }: ClipboardContent, otherwise: () => void): Outcome {
    const { externalHandler: handler, access } = this;
    if (!handler || xml) return void otherwise();
    const lines = text.trim().split(/\s*\n\s*/);
    const urls = lines.every((line) => /^\w+:\/\/\S+$/.test(line)) ? lines : undefined;
    return this.atomically(() => {
      if (
        !(urls && handler.insertURLs?.(access, urls)) &&
        !(html && handler.insertXHTMLFragment?.(access, html))
      )
        otherwise();
    });
  }

  /** Whether the handler has inserted a program's fragment. */
  handlesInsertion(offset: number, fragment: AuthorDocumentFragment): boolean {
    let isHandled = true;
    const refusal = this.route(
      (handler, access) =>
        handler.handlePasteFragment?.(
          offset,
          [fragment],
          SchemaAwareAction.ACTION_ID_INSERT_FRAGMENT,
          access,
        ),
      () => void (isHandled = false),
    );
    if (refusal) throw new AuthorOperationException(refusal);
    return isHandled;
  }

  paste(clipboard: Pasted): Outcome | Promise<Outcome> {
    const { doc } = this;
    let content = clipboard;
    const refusal = outcomeOf(() => (content = this.processed(clipboard)));
    if (refusal) return refusal;
    const byDefault = (): Outcome | Promise<Outcome> =>
      doc.pacedEdit("Paste", (edit) => {
        const cut = content.xml ? edit.lastGesture("cut") : undefined;
        if (!cut || cut.deleted?.() !== content.xml) return smartPaste(edit, content);
        edit.takeBack(cut);
        if (!content.isCells) edit.select(edit.selection.to);
      });
    if (doc.schemaAwareHandler && pastesCells(doc.editor.draft(), content)) return byDefault();
    const ask: Ask = (handler, access) => {
      if (!handler.handlePasteFragment || !(content.xml || content.text)) return false;
      const xml =
        content.xml || content.text!.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
      const fragment = new AuthorDocumentFragment(parsePasted(doc.editor.draft(), xml), doc.editor.context);
      return handler.handlePasteFragment(
        doc.selection.head,
        [fragment],
        SchemaAwareAction.ACTION_ID_PASTE,
        access,
      );
    };
    return this.replacingSelection(SchemaAwareAction.ACTION_ID_PASTE, () => this.route(ask, byDefault));
  }

  route<Result>(ask: Ask, byDefault: () => Result): Outcome | Result {
    const { doc } = this;
    const handler = doc.schemaAware && !this.isAsking ? doc.schemaAwareHandler : undefined;
    if (!handler) return byDefault();
    let isHandled = false;
    const refusal = this.atomically(() => {
      // A handler that types or pastes in its turn reaches the defaults.
      this.isAsking = true;
      try {
        isHandled = ask(handler, this.access) === true;
      } finally {
        this.isAsking = false;
      }
    });
    return refusal ?? (isHandled ? undefined : byDefault());
  }

  /** With a handler, the selection goes in a step of its own, so that the handler hears of both. */
  private replacingSelection<Result>(actionId: number, insert: () => Result): Outcome | Result {
    const { schemaAwareHandler, editor } = this.doc;
    if (!schemaAwareHandler || editor.anchor === editor.head) return insert();
    return this.atomically(() => {
      // Nothing is put off in a compound edit.
      const refusal = this.deleteSelection(actionId) ?? (insert() as Outcome);
      if (refusal) refuse(refusal);
    });
  }

  private processed(clipboard: Pasted): Pasted {
    const { controller, editor } = this.doc;
    let { xml } = clipboard;
    for (const processor of controller.clipboardProcessors) {
      if (!xml) break;
      const fragment = new AuthorDocumentFragment(parsePasted(editor.draft(), xml), editor.context);
      const result = processor.process({ getFragment: () => fragment }) ?? xml;
      xml = typeof result === "string" ? result : controller.serializeFragmentToXML(result);
    }
    return xml === clipboard.xml ? clipboard : { ...clipboard, xml, expandedXml: undefined };
  }

  private atomically(changes: () => void): Outcome {
    return outcomeOf(() => this.doc.editor.atomically(changes));
  }
}
