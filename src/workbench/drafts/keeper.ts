import { nextTask } from "../../base/index.ts";
import type { DiskFile } from "../files/disk-file.ts";
import { readProject } from "../files/project.ts";
import { messageOf } from "../files/read-content.ts";
import { addNotice, tabOf, useWorkbench } from "../store.ts";
import { type Editable, editableOf } from "../tab.ts";
import { deleteDraft, DraftWriter } from "./draft-store.ts";
import { lockDraft } from "./locks.ts";

/** From an edit to its draft. Further typing does not put it off. */
const DELAY_MS = 350;
/** How long the writing of a draft may keep a key waiting. */
const SLICE_MS = 3;

/** Keeps a draft of one tab for as long as the tab has unsaved edits. */
export class DraftKeeper {
  private current: { readonly writer: DraftWriter; readonly unlock: () => void } | undefined;
  private lastWritten: readonly unknown[] = [];
  private lastTurn = Promise.resolve(true);
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isQueued = false;
  private hasWarned = false;

  /** `onStart` is called when a new draft is first stored. */
  constructor(
    private readonly file: DiskFile,
    private readonly onStart: () => void,
  ) {}

  get draftId(): string | undefined {
    return this.current?.writer.id;
  }

  /** Cheap enough to call for every key. */
  readonly schedule = (): void => {
    this.timer ??= setTimeout(() => {
      // A save that is under way mostly makes the draft needless, and would be slowed by it.
      if (tabOf(this.file)?.isSaving) this.timer = setTimeout(() => this.flush(), DELAY_MS);
      else void this.flush();
    }, DELAY_MS);
  };

  /** Brings the draft up to date, or deletes it. Resolves to whether all that the tab holds is now kept. */
  flush(): Promise<boolean> {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.isQueued) return this.lastTurn;
    this.isQueued = true;
    return (this.lastTurn = this.lastTurn.then(() => {
      this.isQueued = false;
      return this.update().catch((error) => this.warn(error));
    }));
  }

  private async update(): Promise<boolean> {
    const editable = editableOf(tabOf(this.file));
    if (editable?.isUnsaved && useWorkbench.getState().preferences.drafts) {
      await this.write(editable);
      return true;
    }
    const { current } = this;
    if (current) {
      await deleteDraft(current.writer.id);
      current.unlock();
      [this.current, this.lastWritten] = [undefined, []];
    }
    return !editable?.isUnsaved;
  }

  private async write(editable: Editable): Promise<void> {
    const { path, etag } = this.file;
    const { name: encoding, hasBom } = editable.codec;
    const pagePieces = editable.pagePieces?.();
    const texts = await collected(editable.sourcePieces());
    const pageTexts = pagePieces && (await collected(pagePieces));
    const written = [path, etag, encoding, ...texts, ...(pageTexts ?? [])];
    const { lastWritten } = this;
    if (written.length === lastWritten.length && written.every((each, at) => each === lastWritten[at]))
      return;
    if (!this.current) {
      const writer = new DraftWriter();
      this.current = { writer, unlock: await lockDraft(writer.id) };
    }
    const project = (await readProject()).id;
    await this.current.writer.write(
      { project, path, etag, encoding, hasBom, time: Date.now() },
      texts,
      pageTexts,
    );
    this.lastWritten = written;
    if (lastWritten.length === 0) this.onStart();
  }

  private warn(error: unknown): false {
    const cause = messageOf(error) || "its storage is full";
    if (!this.hasWarned)
      addNotice(this.file, `The browser cannot keep a draft of your edits, so save often: ${cause}`);
    this.hasWarned = true;
    return false;
  }
}

/** The first draft of a book takes a while, and lets the keys through meanwhile. */
async function collected(pieces: Iterable<string>): Promise<string[]> {
  const all = [];
  let sliceEnd = performance.now() + SLICE_MS;
  for (const piece of pieces) {
    all.push(piece);
    if (performance.now() < sliceEnd) continue;
    await nextTask();
    sliceEnd = performance.now() + SLICE_MS;
  }
  return all;
}
