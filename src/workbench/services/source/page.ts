import { redo, redoDepth, undo, undoDepth } from "@codemirror/commands";
import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Node } from "prosemirror-model";
import type { Progressing } from "../../../base/index.ts";
import { InvalidEditException, type TagwrightDocument } from "../../../edit/index.ts";
import { adoptSource, documentAfterUndo, readsAlike } from "../../../features/source/index.ts";
import { CANCELLED, withProgress } from "../../../view/index.ts";
import { XmlError } from "../../../xml/index.ts";
import { askChoice, type Host } from "../../ui/index.ts";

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
    return undoDepth(this.view.state) > 0 || this.page?.doc.canUndo === true;
  }

  get canRedo(): boolean {
    return redoDepth(this.view.state) > 0 || (this.isAtPage && this.page?.doc.canRedo === true);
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
    page.doc = documentAfterUndo(page.doc);
    this.showPage();
  }
}

/** What came of making the edits of the source tracked changes. With "untracked" the page is as it was, and the writer wants the text all the same. */
export type Tracked = "tracked" | "untracked" | "cancelled";

function* refusalOf(
  doc: TagwrightDocument,
  text: string,
  caret: number,
  mayBeIllFormed: boolean,
): Progressing<{ reason?: string }> {
  if (!readsAlike(doc, text))
    return { reason: "They change the encoding, the document type, its entities, a schema or a stylesheet." };
  try {
    yield* adoptSource(doc, text, { isTracked: true, caret });
    return {};
  } catch (error) {
    if (error instanceof InvalidEditException) return { reason: error.message };
    if (mayBeIllFormed && error instanceof XmlError) return { reason: "The text is not well-formed yet." };
    throw error;
  }
}

/** Gives the page the edits as tracked changes, or else asks. Throws an `XmlError` if the text is ill-formed, unless it `mayBeIllFormed`. */
export async function trackEdits(
  host: Host,
  doc: TagwrightDocument,
  text: string,
  caret: number,
  mayBeIllFormed: boolean,
): Promise<Tracked> {
  const result = await withProgress(
    { notify: (message) => void host.attempt(() => message) },
    "Track the edits",
    refusalOf(doc, text, caret, mayBeIllFormed),
  );
  if (result === CANCELLED) return "cancelled";
  if (!result.reason) return "tracked";
  const answer = await askChoice(host, {
    title: "These edits cannot be tracked",
    message: result.reason,
    choices: [{ id: "untracked", label: "Keep them untracked", tone: "danger" }],
  });
  return answer ?? "cancelled";
}
