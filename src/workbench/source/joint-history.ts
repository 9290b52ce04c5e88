import { redo, redoDepth, undo, undoDepth } from "@codemirror/commands";
import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Node } from "prosemirror-model";
import type { TagwrightDocument } from "../../edit/index.ts";
import { rightfulDocument } from "../../features/source/index.ts";

/** The styled page that waits behind the source. */
export interface Page {
  doc: TagwrightDocument;
  /** The content that the file holds, if the document has ever had it. */
  saved: Node | undefined;
}

/** One history for both modes: where the source's own steps run out, the page's go on. */
export class JointHistory {
  /** The source as it was when the page's steps began, for the sake of its redo steps, and how far back the page is. */
  private detour: { readonly from: EditorState; depth: number } | undefined;

  /** `showPage` puts the page's source into the view, with an empty history. */
  constructor(
    private readonly view: EditorView,
    private readonly page: Page | undefined,
    private readonly showPage: () => void,
  ) {}

  get canUndo(): boolean {
    return undoDepth(this.view.state) > 0 || this.page?.doc.editor.canUndo === true;
  }

  get canRedo(): boolean {
    return redoDepth(this.view.state) > 0 || (this.isAtPage && this.page?.doc.editor.canRedo === true);
  }

  undo(): void {
    if (undo(this.view) || !this.page?.doc.undo()) return;
    this.detour ??= { from: this.view.state, depth: 0 };
    this.detour.depth++;
    this.followPage(this.page);
  }

  redo(): void {
    if (redo(this.view) || !this.isAtPage || !this.page?.doc.redo()) return;
    this.followPage(this.page);
    if (!this.detour || --this.detour.depth > 0) return;
    this.view.setState(this.detour.from);
    this.detour = undefined;
  }

  /** An edit of the source ends the way back. */
  edited(): void {
    this.detour = undefined;
  }

  private get isAtPage(): boolean {
    return undoDepth(this.view.state) === 0;
  }

  private followPage(page: Page): void {
    page.doc = rightfulDocument(page.doc);
    this.showPage();
  }
}
