import { CatchUp, inSlices, Job, nextTask } from "../../../base/index.ts";
import { decodeXml } from "../../../xml/index.ts";
import {
  type DiskFile,
  type DraftOffer,
  type Editable,
  editableOf,
  savedVersionOf,
  type Tab,
  textOf,
  type TextVersion,
  type Workbench,
} from "../../services/index.ts";
import { messageOf } from "../../ui/index.ts";
import { restoreEdits, restoreInTab } from "../conflicts/index.tsx";
import { offerUndo } from "../files/index.tsx";
import { deleteDraft, draftsOf, DraftWriter, isLocked, lockDraft, readDraft } from "./draft-store.ts";

/** One tab's drafts: its own, those that other pages are writing, and those that were left behind. */
export class TabDrafts {
  readonly keeper: DraftKeeper;
  private readonly closed = new AbortController();
  /** The ids of other pages' drafts that are being waited for, or are on offer. */
  private readonly followed = new Set<string>();
  private readonly inUse = new Set<string>();
  /** By the id of each draft on offer, what withdraws it and leaves it stored. */
  private readonly releases = new Map<string, () => void>();
  private editable: Editable | undefined;

  constructor(
    private readonly wb: Workbench,
    private readonly file: DiskFile,
    onStart: () => void,
  ) {
    this.keeper = new DraftKeeper(wb, file, onStart);
  }

  /** To be called whenever the tab has changed. */
  update(tab: Tab, previous: Tab | undefined): void {
    const editable = editableOf(tab);
    if (editable !== this.editable) editable?.subscribe(this.keeper.schedule);
    this.editable = editable;
    if (previous?.isUnsaved && !tab.isUnsaved) void this.keeper.flush();
    else this.keeper.schedule();
    if (tab.content !== previous?.content) void this.lookForOthers();
  }

  /** Drafts that were on offer stay stored, for the next time that the file is opened. */
  close(): void {
    this.closed.abort();
    void this.keeper.flush();
  }

  async lookForOthers(): Promise<void> {
    if (this.wb.tabOf(this.file)?.content.kind === "loading") return;
    // Where drafts cannot be read none can be written, and the keeper says so at the first edit.
    const drafts = await this.wb.project
      .describe()
      .then(({ id }) => draftsOf(id))
      .catch(() => []);
    for (const { id, path } of drafts) {
      // After Save as, what was on offer stays with the old file.
      if (path !== this.file.path) this.releases.get(id)?.();
      if (path !== this.file.path || id === this.keeper.draftId || this.followed.has(id)) continue;
      this.followed.add(id);
      this.follow(id).catch(() => this.followed.delete(id));
    }
  }

  /** Offers a draft once the page that writes it has gone, unless that page saved first. */
  private async follow(id: string): Promise<void> {
    const { signal } = this.closed;
    if (await isLocked(id)) this.setInUse(id, true);
    const unlock = await lockDraft(id, signal).finally(() => this.setInUse(id, false));
    signal.addEventListener("abort", unlock);
    const found = await readDraft(id);
    const editable = editableOf(this.wb.tabOf(this.file));
    if (signal.aborted || found?.draft.path !== this.file.path) return unlock();
    if (editable?.isUnsaved === false && textOf(editable) === found.text)
      return deleteDraft(id).finally(unlock);
    const { draft, ...texts } = found;
    this.offer(id, { ...draft, ...texts }, await savedVersionOf(this.wb, this.file), unlock);
  }

  private offer(
    id: string,
    draft: TextVersion & { time: number; base?: string },
    since: TextVersion | undefined,
    unlock: () => void,
  ): void {
    const { file } = this;
    const withdraw = (): void => {
      this.releases.delete(id);
      this.setOffers((offers) => offers.filter((each) => each !== offer));
    };
    const offer: DraftOffer = {
      ...draft,
      restore: async () => {
        if (!(await restoreEdits(this.wb, file, draft, since))) return;
        withdraw();
        if (await this.keeper.flush()) await deleteDraft(id).finally(unlock);
      },
      discard: async () => {
        withdraw();
        await deleteDraft(id).finally(unlock);
        offerUndo(this.wb, "Discarded the draft.", () => restoreInTab(this.wb, file, draft, since));
      },
    };
    this.releases.set(id, () => {
      withdraw();
      this.followed.delete(id);
      unlock();
    });
    this.setOffers((offers) => [...offers, offer].sort((a, b) => b.time - a.time));
  }

  private setOffers(change: (offers: readonly DraftOffer[]) => DraftOffer[]): void {
    this.wb.updateTab(this.file, { draftOffers: change(this.wb.tabOf(this.file)?.draftOffers ?? []) });
  }

  private setInUse(id: string, isInUse: boolean): void {
    if (isInUse) this.inUse.add(id);
    else this.inUse.delete(id);
    this.wb.updateTab(this.file, { isEditedElsewhere: this.inUse.size > 0 });
  }
}

/** How long a draft waits for a save. */
const SAVE_WAIT_MS = 350;

/** Keeps a draft of one tab for as long as the tab has unsaved edits. */
class DraftKeeper {
  private current: { readonly writer: DraftWriter; readonly unlock: () => void } | undefined;
  private lastWritten: readonly unknown[] = [];
  private base: { readonly etag: string | undefined; readonly texts: readonly string[] } | undefined;
  private lastTurn = Promise.resolve(true);
  // A save that is under way mostly makes the draft needless, and would be slowed by it.
  private readonly job = new CatchUp(() =>
    this.wb.tabOf(this.file)?.isSaving ? this.afterSave.schedule(SAVE_WAIT_MS) : this.flush(),
  );
  private readonly afterSave = new Job(() => this.flush());
  private isQueued = false;
  private hasWarned = false;

  /** `onStart` is called when a new draft is first stored. */
  constructor(
    private readonly wb: Workbench,
    private readonly file: DiskFile,
    private readonly onStart: () => void,
  ) {}

  get draftId(): string | undefined {
    return this.current?.writer.id;
  }

  /** Cheap enough to call for every key. */
  readonly schedule = (): void => {
    if (!this.afterSave.isPending) this.job.schedule();
  };

  /** Brings the draft up to date, or deletes it. Resolves to whether all that the tab holds is now kept. */
  flush(): Promise<boolean> {
    this.job.cancel();
    this.afterSave.cancel();
    if (this.isQueued) return this.lastTurn;
    this.isQueued = true;
    return (this.lastTurn = this.lastTurn.then(() => {
      this.isQueued = false;
      return this.update().catch((error) => this.warn(error));
    }));
  }

  private async update(): Promise<boolean> {
    const editable = editableOf(this.wb.tabOf(this.file));
    if (editable?.isUnsaved && this.wb.state.preferences.drafts) {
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
    const texts = await inSlices(collect(editable.sourcePieces()), SLICE_MS);
    const pageTexts = pagePieces && (await inSlices(collect(pagePieces), SLICE_MS));
    if (this.base?.etag !== etag) this.base = await this.readBase(encoding);
    const written = [path, etag, encoding, ...texts, ...(pageTexts ?? [])];
    const { lastWritten } = this;
    if (written.length === lastWritten.length && written.every((each, at) => each === lastWritten[at]))
      return;
    if (!this.current) {
      const writer = new DraftWriter();
      this.current = { writer, unlock: await lockDraft(writer.id) };
    }
    const project = (await this.wb.project.describe()).id;
    await this.current.writer.write(
      { project, path, etag, encoding, hasBom, time: Date.now() },
      texts,
      pageTexts,
      this.base?.etag === etag ? this.base?.texts : undefined,
    );
    this.lastWritten = written;
    if (lastWritten.length === 0) this.onStart();
  }

  /** The text that the edits were made to, in pieces that are quick to store. */
  private async readBase(encoding: string): Promise<DraftKeeper["base"]> {
    const { file } = this;
    if (!file.knowsContent) return undefined;
    const { etag, content } = file;
    await nextTask();
    try {
      return { etag, texts: decodeXml(content, { encoding }).text.match(/[^]{1,65536}/g) ?? [] };
    } catch {
      // The writer has given the file another encoding. The draft is whole without its base.
      return undefined;
    }
  }

  private warn(error: unknown): false {
    const cause = messageOf(error) || "its storage is full";
    if (!this.hasWarned)
      this.wb.addNotice(this.file, `The browser cannot keep a draft of your edits, so save often: ${cause}`);
    this.hasWarned = true;
    return false;
  }
}

/** How long the writing of a draft may keep a key waiting. */
const SLICE_MS = 3;

/** The first draft of a book takes a while, and lets the keys through meanwhile. */
function* collect(pieces: Iterable<string>): Generator<unknown, string[]> {
  const all = [];
  for (const piece of pieces) yield all.push(piece);
  return all;
}
