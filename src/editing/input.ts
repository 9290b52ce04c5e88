import { AuthorDocumentFragment, type AuthorNode, toOffset } from "../model/index.ts";
import type { AuthorDocumentController } from "./controller/controller.ts";
import type { TagwrightDocument } from "./document.ts";
import { parsePasted } from "./handlers/clipboard.ts";
import { deleteAtCaret, type DeleteOptions, deleteSelection, nodesToJoin } from "./handlers/deletion.ts";
import { typeText } from "./handlers/typing.ts";
import { type Pasted, pastesCells, smartPaste } from "./paste/index.ts";
import { type Outcome, outcomeOf, refuse } from "./refusal.ts";

/** What led to an edit. */
export const SchemaAwareAction = {
  ACTION_ID_TYPING: 0,
  ACTION_ID_DELETE: 1,
  ACTION_ID_BACKSPACE: 2,
  ACTION_ID_PASTE: 3,
  ACTION_ID_CUT: 4,
  ACTION_ID_DND: 5,
  ACTION_ID_INSERT_FRAGMENT: 6,
} as const;

export interface AuthorAccess {
  readonly document: TagwrightDocument;
  getDocumentController(): AuthorDocumentController;
}

/**
 * A framework's say in the writer's edits. A method returns true when it has made the edit, returns
 * false to leave it to the defaults, or throws an `InvalidEditException` to refuse it. Whatever it
 * changed is taken back if it throws.
 */
export interface AuthorSchemaAwareEditingHandler {
  handleTyping?(offset: number, text: string, access: AuthorAccess): boolean;
  /** Asked when the defaults found no way either. */
  handleTypingFallback?(offset: number, text: string, access: AuthorAccess): boolean;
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

type Ask = (handler: AuthorSchemaAwareEditingHandler, access: AuthorAccess) => boolean | undefined;

/** Routes the writer's edits: first to the framework's handler, then to the defaults. */
export class Input {
  constructor(private readonly doc: TagwrightDocument) {}

  type(text: string): Outcome {
    const { doc } = this;
    const byDefault = (): Outcome => doc.edit((edit) => typeText(edit, text), "typing");
    const orFallback = (): Outcome => {
      const refusal = byDefault();
      return (
        refusal &&
        this.route(
          (handler, access) => handler.handleTypingFallback?.(doc.selection.head, text, access),
          () => refusal,
        )
      );
    };
    return this.replacingSelection(SchemaAwareAction.ACTION_ID_TYPING, () =>
      this.route((handler, access) => handler.handleTyping?.(doc.selection.head, text, access), orFallback),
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
    return this.route(ask, () => doc.edit((edit) => deleteAtCaret(edit, options), "deleting"));
  }

  deleteSelection(actionId: number): Outcome {
    const { from, to } = this.doc.editor.draft().selection;
    if (from === to) return undefined;
    return this.route(
      (handler, access) =>
        handler.handleDeleteSelection?.(toOffset(from), toOffset(to) - 1, actionId, access),
      () => this.doc.edit(deleteSelection),
    );
  }

  paste(content: Pasted): Outcome {
    const { doc } = this;
    const byDefault = (): Outcome => doc.edit((edit) => smartPaste(edit, content));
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

  route(ask: Ask, byDefault: () => Outcome): Outcome {
    const { doc } = this;
    const handler = doc.schemaAware ? doc.schemaAwareHandler : undefined;
    if (!handler) return byDefault();
    let isHandled = false;
    const access = { document: doc, getDocumentController: () => doc.controller };
    const refusal = this.atomically(() => void (isHandled = ask(handler, access) === true));
    return refusal ?? (isHandled ? undefined : byDefault());
  }

  /** With a handler, the selection goes in a step of its own, so that the handler hears of both. */
  private replacingSelection(actionId: number, insert: () => Outcome): Outcome {
    const { schemaAwareHandler, editor } = this.doc;
    if (!schemaAwareHandler || editor.anchor === editor.head) return insert();
    return this.atomically(() => {
      const refusal = this.deleteSelection(actionId) ?? insert();
      if (refusal) refuse(refusal);
    });
  }

  private atomically(changes: () => void): Outcome {
    const { editor } = this.doc;
    editor.beginCompound();
    try {
      return outcomeOf(() => {
        try {
          changes();
        } catch (error) {
          editor.cancelCompound();
          throw error;
        }
      });
    } finally {
      editor.endCompound();
    }
  }
}
