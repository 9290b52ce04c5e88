import type { TagwrightDocument } from "../../edit/index.ts";
import type { Position } from "../../oxygen/index.ts";
import type { DiskFile } from "../files/disk-file.ts";
import { openFile } from "../files/tabs.ts";
import { activeDocument, activeTab } from "../store.ts";

/** A place in a file. It follows edits while the file is open, and keeps its offset while it is closed. */
export class Spot {
  private position: Position;
  private doc: WeakRef<TagwrightDocument>;

  constructor(
    private file: DiskFile,
    doc: TagwrightDocument,
    offset: number,
  ) {
    this.doc = new WeakRef(doc);
    this.position = doc.controller.createPositionInContent(offset);
  }

  static atCaret(): Spot | undefined {
    const doc = activeDocument()?.doc;
    return doc && new Spot(activeTab()!.file, doc, doc.selection.head);
  }

  get path(): string {
    return this.file.path;
  }

  get isInFront(): boolean {
    return activeTab()?.path === this.path && activeDocument() !== undefined;
  }

  /** A file that was read again has a new document, which the spot then moves to. */
  get offset(): number {
    const doc = this.isInFront ? activeDocument()!.doc : undefined;
    if (doc && doc !== this.doc.deref()) {
      const offset = Math.min(this.position.getOffset(), doc.editor.doc.nodeSize - 1);
      this.file = activeTab()!.file;
      this.doc = new WeakRef(doc);
      this.position = doc.controller.createPositionInContent(offset);
    }
    return this.position.getOffset();
  }

  async visit(): Promise<void> {
    if (!this.isInFront) await openFile(this.path);
    if (!this.isInFront) return;
    const { doc, view } = activeDocument()!;
    doc.select(this.offset);
    view.focus();
  }
}
