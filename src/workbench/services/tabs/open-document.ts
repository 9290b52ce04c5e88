import type { Node } from "prosemirror-model";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { presentationOf } from "../../../framework/index.ts";
import { PieceEncoder } from "../../../model/index.ts";
import { DocumentView } from "../../../view/index.ts";
import type { Codec } from "../../../xml/index.ts";
import { imageHref } from "../files/project.ts";
import type { Workbench } from "../workbench.ts";
import { sharingOf } from "./sharing.ts";
import { type Editable, Snapshot } from "./tab.ts";

/** A well-formed document, shown as a styled page. */
export class OpenDocument implements Editable {
  readonly kind = "document";
  readonly view: DocumentView;
  /** The content that the file holds. */
  saved: Node | undefined;
  /** What a feature shows in the place of the page, and so takes its focus. */
  standIn: HTMLElement | undefined;
  private readonly encoder = new PieceEncoder();
  private readonly unsubscribes: (() => void)[] = [];

  /** `isOnDisk`: whether the file holds this content already. */
  constructor(
    private readonly wb: Workbench,
    readonly doc: TagwrightDocument,
    isOnDisk: boolean,
  ) {
    this.saved = isOnDisk ? doc.version : undefined;
    this.view = new DocumentView(doc, {
      imageUrl: wb.project.imageUrl,
      onRefusal: wb.notify,
      onCompletionRequest: () => wb.openPopup("completion"),
      enterOpensCompletion: () => wb.state.preferences.enterOpensCompletion,
    });
    this.addViewOptions();
  }

  /** Those of the features. A page that is older than they are gets them when they start. */
  addViewOptions(): void {
    for (const { viewOptions } of this.wb.features)
      if (viewOptions) this.view.addOptions(viewOptions(this.wb, this.doc));
  }

  get dom(): HTMLElement {
    return this.view.dom;
  }

  get typeName(): string {
    return presentationOf(this.doc).typeName ?? "XML";
  }

  get encoding(): string {
    return this.doc.encoding;
  }

  get codec(): Codec {
    return this.doc.codec;
  }

  get isUnsaved(): boolean {
    const { version } = this.doc;
    return !sharingOf(this.doc) && (version.nodeSize !== this.saved?.nodeSize || !version.eq(this.saved));
  }

  get canUndo(): boolean {
    return this.doc.canUndo;
  }

  get canRedo(): boolean {
    return this.doc.canRedo;
  }

  undo(): void {
    this.doc.undo();
  }

  redo(): void {
    this.doc.redo();
  }

  snapshot(): Snapshot {
    const content = this.doc.version;
    // Undo can then come back to exactly what was saved.
    this.doc.editor.closeGroup();
    const chunks = this.encoder.encode([...this.sourcePieces()], this.codec);
    return new Snapshot(chunks, () => (this.saved = content));
  }

  sourcePieces(): Iterable<string> {
    return this.doc.sourcePieces();
  }

  markUnsaved(): void {
    this.saved = undefined;
  }

  subscribe(listener: () => void): void {
    this.unsubscribes.push(this.doc.subscribe(listener));
  }

  /** Calls the listener once for each image that cannot be shown. */
  onMissingImage(listener: (href: string) => void): void {
    const reported = new Set<string>();
    const report = ({ target }: Event): void => {
      const href = target instanceof HTMLImageElement ? imageHref(target.src) : undefined;
      if (href === undefined || reported.has(href)) return;
      reported.add(href);
      listener(href);
    };
    this.dom.addEventListener("error", report, { capture: true });
  }

  shown(): void {
    this.view.shown();
  }

  focus(): void {
    (this.standIn ?? this.view).focus();
  }

  destroy(): void {
    for (const unsubscribe of this.unsubscribes) unsubscribe();
    this.view.destroy();
    this.doc.close();
  }
}

export type DocumentProps = Pick<OpenDocument, "doc" | "view">;
