import { offerUndo } from "../file-actions/undo.ts";
import type { DiskFile } from "../files/disk-file.ts";
import { readProject } from "../files/project.ts";
import { restoreEdits, restoreInTab, savedVersionOf, type TextVersion } from "../files/restore.ts";
import { tabOf, updateTab } from "../store.ts";
import { type DraftOffer, type Editable, editableOf, type Tab, textOf } from "../tab.ts";
import { deleteDraft, draftsOf, readDraft } from "./draft-store.ts";
import { DraftKeeper } from "./keeper.ts";
import { isLocked, lockDraft } from "./locks.ts";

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
    private readonly file: DiskFile,
    onStart: () => void,
  ) {
    this.keeper = new DraftKeeper(file, onStart);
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
    if (tabOf(this.file)?.content.kind === "loading") return;
    // Where drafts cannot be read none can be written, and the keeper says so at the first edit.
    const drafts = await readProject()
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
    const editable = editableOf(tabOf(this.file));
    if (signal.aborted || found?.draft.path !== this.file.path) return unlock();
    if (editable?.isUnsaved === false && textOf(editable) === found.text)
      return deleteDraft(id).finally(unlock);
    const { draft, ...texts } = found;
    this.offer(id, { ...draft, ...texts }, await savedVersionOf(this.file), unlock);
  }

  private offer(
    id: string,
    draft: TextVersion & { time: number },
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
        if (!(await restoreEdits(file, draft, since))) return;
        withdraw();
        if (await this.keeper.flush()) await deleteDraft(id).finally(unlock);
      },
      async discard() {
        withdraw();
        await deleteDraft(id).finally(unlock);
        offerUndo("Discarded the draft.", () => restoreInTab(file, draft, since));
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
    updateTab(this.file, { draftOffers: change(tabOf(this.file)?.draftOffers ?? []) });
  }

  private setInUse(id: string, isInUse: boolean): void {
    if (isInUse) this.inUse.add(id);
    else this.inUse.delete(id);
    updateTab(this.file, { isEditedElsewhere: this.inUse.size > 0 });
  }
}
