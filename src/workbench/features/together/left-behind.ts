/**
 * Edits that the server has not confirmed are kept in IndexedDB, and the next page of the same person goes on with
 * them. The text of edits that were taken back is kept in local storage.
 */
import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import type { Refusal, StoredEdits } from "../../../sync/index.ts";
import { Stored } from "../../services/index.ts";
import { isLocked, lockDraft } from "../drafts/index.tsx";

const VERSION = 1;

export interface Kept {
  readonly version: typeof VERSION;
  /** The project's id and the person's name. */
  readonly owner: string;
  readonly path: string;
  readonly edits: StoredEdits;
  /** The document with the edits in it, for when its file has gone. */
  readonly text: string;
}

interface Schema extends DBSchema {
  edits: { key: string; value: Kept; indexes: { owner: string } };
}

/** A page holds the lock of each client whose edits it keeps, so that no two pages send them. */
export class LeftBehind {
  private readonly claimed = new Set<Kept>();
  private readonly locks = new Map<string, Promise<() => void>>();

  private constructor(
    private readonly owner: string,
    private readonly database: Promise<IDBPDatabase<Schema>>,
  ) {}

  /** Claims what earlier pages have left. Where the browser has no storage there is none, and `keep` rejects. */
  static async claim(owner: string): Promise<LeftBehind> {
    const database = (async () =>
      openDB<Schema>("tagwright-unconfirmed", VERSION, {
        upgrade: (created) => void created.createObjectStore("edits").createIndex("owner", "owner"),
      }))();
    const found = new LeftBehind(owner, database);
    const all = await database.then((each) => each.getAllFromIndex("edits", "owner", owner)).catch(() => []);
    for (const kept of all) {
      const { client, format } = kept.edits;
      if (kept.version !== VERSION || format !== 1 || (await isLocked(client))) continue;
      await found.lock(client);
      found.claimed.add(kept);
    }
    return found;
  }

  get paths(): string[] {
    return Array.from(this.claimed, ({ path }) => path);
  }

  at(path: string): Kept | undefined {
    return [...this.claimed].find((kept) => kept.path === path);
  }

  /** It stays stored until it is forgotten. */
  take(path: string): Kept | undefined {
    const kept = this.at(path);
    this.claimed.delete(kept!);
    return kept;
  }

  /** Makes edits of this page available as if an earlier one had left them. */
  offer(kept: Omit<Kept, "version" | "owner">): void {
    this.claimed.add({ version: VERSION, owner: this.owner, ...kept });
  }

  async keep(kept: Omit<Kept, "version" | "owner">): Promise<void> {
    const { client } = kept.edits;
    void this.lock(client);
    await (await this.database).put("edits", { version: VERSION, owner: this.owner, ...kept }, client);
  }

  async forget(client: string): Promise<void> {
    const lock = this.locks.get(client);
    this.locks.delete(client);
    await (await this.database).delete("edits", client).finally(async () => (await lock)?.());
  }

  /** Those with text that the person has neither put back nor discarded. */
  refusalsAt(path: string): Refusal[] {
    const found = this.takenBack.read()[`/${path}`];
    const isWhole = (each: Partial<Refusal> | null): boolean =>
      typeof each?.reason === "string" && typeof each.text === "string";
    return Array.isArray(found) ? found.filter(isWhole) : [];
  }

  /** Those of other pages stay. */
  replaceRefusals(path: string, old: readonly Refusal[], current: readonly Refusal[]): void {
    if (old.length + current.length === 0) return;
    const others = this.refusalsAt(path).filter(({ text }) => !old.some((each) => each.text === text));
    const all = [...others, ...current.filter(({ text }) => text.trim())];
    this.takenBack.update({ [`/${path}`]: all.length > 0 ? all : undefined });
  }

  private get takenBack(): Stored {
    return new Stored(`tagwright.taken-back.${this.owner}`, VERSION);
  }

  private lock(client: string): Promise<unknown> {
    if (!this.locks.has(client)) this.locks.set(client, lockDraft(client));
    return this.locks.get(client)!;
  }
}
