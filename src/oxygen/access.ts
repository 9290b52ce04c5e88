import type { TagwrightDocument } from "../edit/index.ts";
import type { Review } from "../features/review/index.ts";
import type { AuthorDocumentController } from "./controller/controller.ts";
import { AuthorPersistentHighlighter } from "./highlighter.ts";

export interface AuthorCaretListener {
  caretMoved(event: { getOffset(): number }): void;
}

/** What an extension is given to work with. */
export class AuthorAccess {
  private readonly editorAccess: AuthorEditorAccess;

  /** @internal */
  constructor(readonly document: TagwrightDocument) {
    this.editorAccess = new AuthorEditorAccess(document);
  }

  getDocumentController(): AuthorDocumentController {
    return this.document.controller;
  }

  getEditorAccess(): AuthorEditorAccess {
    return this.editorAccess;
  }

  getReviewController(): Review {
    return this.document.review;
  }
}

/** The caret and the selection, under Oxygen's names. A selection's end is exclusive. */
export class AuthorEditorAccess {
  private readonly caretListeners = new Map<AuthorCaretListener, () => void>();

  /** @internal */
  constructor(private readonly doc: TagwrightDocument) {}

  getEditorLocation(): URL {
    return new URL(this.doc.url);
  }

  getCaretOffset(): number {
    return this.doc.selection.head;
  }

  setCaretPosition(offset: number): void {
    this.doc.select(offset);
  }

  select(startOffset: number, endOffset: number): void {
    this.doc.select(startOffset, endOffset);
  }

  hasSelection(): boolean {
    return this.getSelectionStart() < this.getSelectionEnd();
  }

  getSelectionStart(): number {
    return Math.min(this.doc.selection.anchor, this.doc.selection.head);
  }

  getSelectionEnd(): number {
    return Math.max(this.doc.selection.anchor, this.doc.selection.head);
  }

  getSelectedText(): string {
    const start = this.getSelectionStart();
    return this.doc.controller.getFilteredText(start, this.getSelectionEnd() - start);
  }

  deleteSelection(): void {
    if (this.hasSelection()) this.doc.controller.delete(this.getSelectionStart(), this.getSelectionEnd() - 1);
  }

  addAuthorCaretListener(listener: AuthorCaretListener): void {
    let known = this.getCaretOffset();
    const tell = (): void => {
      const offset = this.getCaretOffset();
      if (offset === known) return;
      known = offset;
      listener.caretMoved({ getOffset: () => offset });
    };
    this.removeAuthorCaretListener(listener);
    this.caretListeners.set(listener, this.doc.subscribe(tell));
  }

  removeAuthorCaretListener(listener: AuthorCaretListener): void {
    this.caretListeners.get(listener)?.();
    this.caretListeners.delete(listener);
  }

  getPersistentHighlighter(): AuthorPersistentHighlighter {
    return new AuthorPersistentHighlighter(this.doc);
  }
}
