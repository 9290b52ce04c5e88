import {
  type Hooks,
  type Outcome,
  outcomeOf,
  parsePasted,
  refuse,
  type TagwrightDocument,
} from "../edit/index.ts";
import { deleteSelected, type DeletionCause, nodesToJoin } from "../features/keys/index.ts";
import { type Pasted, pastesCells } from "../features/paste/index.ts";
import { AuthorDocumentFragment, type AuthorNode } from "../model/index.ts";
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

type Question = (handler: AuthorSchemaAwareEditingHandler, access: AuthorAccess) => boolean | undefined;

const ACTION_IDS: Readonly<Record<DeletionCause, number>> = {
  typing: SchemaAwareAction.ACTION_ID_TYPING,
  delete: SchemaAwareAction.ACTION_ID_DELETE,
  backspace: SchemaAwareAction.ACTION_ID_BACKSPACE,
  paste: SchemaAwareAction.ACTION_ID_PASTE,
  cut: SchemaAwareAction.ACTION_ID_CUT,
};

/** Put each of the writer's edits to the framework's handlers first. */
export const HANDLER_HOOKS: Partial<Hooks> = {
  type({ doc, text }, next) {
    const codePoint = [...text].length === 1 ? text.codePointAt(0) : undefined;
    const asking =
      (kind: "Typing" | "TypingFallback"): Question =>
      (handler, access) =>
        (codePoint !== undefined &&
          handler[`handleCodePoint${kind}`]?.(doc.selection.head, codePoint, access)) ||
        handler[`handle${kind}`]?.(doc.selection.head, text, access);
    const orFallback = (): Outcome => {
      const refusal = next();
      return refusal && ask(doc, asking("TypingFallback"), () => refusal);
    };
    return replacingSelection(doc, "typing", () => ask(doc, asking("Typing"), orFallback));
  },

  deleteAtCaret({ doc, direction, wholeWord = false }, next) {
    const { editor } = doc;
    const actionId = ACTION_IDS[direction < 0 ? "backspace" : "delete"];
    const question: Question = (handler, access) => {
      if (handler.handleDelete?.(doc.selection.head, actionId, access, wholeWord)) return true;
      const [target, other] =
        nodesToJoin(editor.draft(), direction)?.map((node) => editor.nodes.nodeFor(node)) ?? [];
      return target && handler.handleJoinElements?.(target, [other!], access);
    };
    return ask(doc, question, next);
  },

  deleteSelection: ({ doc, cause }, next) =>
    ask(
      doc,
      (handler, access) => handler.handleDeleteSelection?.(...selected(doc), ACTION_IDS[cause], access),
      next,
    ),

  deleteNodes: ({ doc, nodes }, next) =>
    ask(doc, (handler, access) => handler.handleDeleteNodes?.([...nodes], ACTION_IDS.delete, access), next),

  deleteTags: ({ doc, element }, next) =>
    ask(doc, (handler, access) => handler.handleDeleteElementTags?.(element, access), next),

  copy({ doc, purpose }, next) {
    const [start, end] = selected(doc);
    const fragment =
      start <= end && doc.schemaAwareHandler?.handleCreateDocumentFragment?.(start, end, purpose, doc.access);
    if (!fragment) return next();
    return {
      xml: doc.controller.serializeFragmentToXML(fragment),
      text: fragment.content.textBetween(0, fragment.content.size),
    };
  },

  receive({ doc, content: { xml, html, text = "" } }, next) {
    const { externalHandler: handler, access } = doc;
    if (!handler || xml) return next();
    const lines = text.trim().split(/\s*\n\s*/);
    const areUrls = lines.every((line) => /^\w+:\/\/\S+$/.test(line));
    const insert = (): boolean | undefined =>
      (areUrls && handler.insertURLs?.(access, lines)) ||
      (!!html && handler.insertXHTMLFragment?.(access, html));
    return orElse(doc, insert, next);
  },

  paste({ doc, content: clipboard }, next) {
    let content = clipboard;
    const refusal = outcomeOf(() => (content = processed(doc, clipboard)));
    if (refusal) return refusal;
    const byDefault = (): Outcome | Promise<Outcome> => next({ doc, content });
    if (doc.schemaAwareHandler && pastesCells(doc.editor.draft(), content)) return byDefault();
    const question: Question = (handler, access) => {
      if (!handler.handlePasteFragment || !(content.xml || content.text)) return false;
      const xml =
        content.xml || content.text!.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
      return handler.handlePasteFragment(
        doc.selection.head,
        [fragmentOf(doc, xml)],
        ACTION_IDS.paste,
        access,
      );
    };
    return replacingSelection(doc, "paste", () => ask(doc, question, byDefault));
  },
};

/** Whether the handler has inserted a program's fragment. */
export function handlesInsertion(
  doc: TagwrightDocument,
  offset: number,
  fragment: AuthorDocumentFragment,
): boolean {
  const question: Question = (handler, access) =>
    handler.handlePasteFragment?.(offset, [fragment], SchemaAwareAction.ACTION_ID_INSERT_FRAGMENT, access);
  const answer = ask(doc, question, () => false);
  if (typeof answer === "string") throw new AuthorOperationException(answer);
  return answer !== false;
}

/** The documents whose handler is at work. One that types or pastes in its turn reaches the defaults. */
const answering = new WeakSet<TagwrightDocument>();

function ask<Result>(doc: TagwrightDocument, question: Question, byDefault: () => Result): Outcome | Result {
  const handler = doc.schemaAware && !answering.has(doc) ? doc.schemaAwareHandler : undefined;
  if (!handler) return byDefault();
  const answer = (): boolean => {
    answering.add(doc);
    try {
      return question(handler, doc.access) === true;
    } finally {
      answering.delete(doc);
    }
  };
  return orElse(doc, answer, byDefault);
}

/** Gives an extension its turn, as one undo step. It says whether it has made the edit. */
function orElse<Result>(
  doc: TagwrightDocument,
  handle: () => unknown,
  byDefault: () => Result,
): Outcome | Result {
  let isHandled: unknown;
  const refusal = outcomeOf(() => doc.editor.atomically(() => (isHandled = handle())));
  return refusal ?? (isHandled ? undefined : byDefault());
}

/** With a handler, the selection goes in a change of its own, so that the handler hears of both. */
function replacingSelection<Result>(
  doc: TagwrightDocument,
  cause: DeletionCause,
  insert: () => Result,
): Outcome | Result {
  const { schemaAwareHandler, editor } = doc;
  if (!schemaAwareHandler || editor.anchor === editor.head) return insert();
  return outcomeOf(() =>
    editor.atomically(() => {
      // Nothing is put off in a compound edit.
      const refusal = deleteSelected(doc, cause) ?? (insert() as Outcome);
      if (refusal) refuse(refusal);
    }),
  );
}

/** Both offsets are inclusive. */
const selected = ({ selection: { anchor, head } }: TagwrightDocument): [start: number, end: number] => [
  Math.min(anchor, head),
  Math.max(anchor, head) - 1,
];

const fragmentOf = ({ editor }: TagwrightDocument, xml: string): AuthorDocumentFragment =>
  new AuthorDocumentFragment(parsePasted(editor.draft(), xml), editor.context);

function processed(doc: TagwrightDocument, clipboard: Pasted): Pasted {
  const { controller } = doc;
  let { xml } = clipboard;
  for (const processor of controller.clipboardProcessors) {
    if (!xml) break;
    const fragment = fragmentOf(doc, xml);
    const result = processor.process({ getFragment: () => fragment }) ?? xml;
    xml = typeof result === "string" ? result : controller.serializeFragmentToXML(result);
  }
  return xml === clipboard.xml ? clipboard : { ...clipboard, xml, expandedXml: undefined };
}
