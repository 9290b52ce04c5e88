/** Drafts in IndexedDB. A draft's text is stored in pieces, so that an edit rewrites only a few of them. */
import { type DBSchema, type IDBPDatabase, openDB } from "idb";

const VERSION = 1;
/** Storing a piece holds the thread, so the first draft of a book lets keys through after every few. */
const PUTS_AT_ONCE = 4;

export interface Draft {
  readonly version: typeof VERSION;
  readonly id: string;
  readonly project: string;
  readonly path: string;
  /** In milliseconds since 1970. */
  readonly time: number;
  /** Of the file that the edits were made to. */
  readonly etag: string | undefined;
  readonly encoding: string;
  readonly hasBom: boolean;
  /** The numbers of the pieces that make the text, in order. */
  readonly pieces: readonly number[];
  /** If the text is source with edits that are yet to be tracked, the pieces of the page that they were made to. */
  readonly pagePieces?: readonly number[];
  /** Those of the file that the edits were made to, so that they can be merged with a later version of it. */
  readonly basePieces?: readonly number[];
}

interface Schema extends DBSchema {
  drafts: { key: string; value: Draft; indexes: { project: string } };
  pieces: { key: [draft: string, piece: number]; value: string };
}

let opened: Promise<IDBPDatabase<Schema>> | undefined;

function database(): Promise<IDBPDatabase<Schema>> {
  const forget = (): void => void (opened = undefined);
  opened ??= openDB<Schema>("tagwright-drafts", VERSION, {
    upgrade(created) {
      created.createObjectStore("drafts", { keyPath: "id" }).createIndex("project", "project");
      created.createObjectStore("pieces");
    },
    blocking(_from, _to, { target }) {
      (target as IDBDatabase).close();
      forget();
    },
    terminated: forget,
  }).catch((error) => {
    forget();
    throw error;
  });
  return opened;
}

const piecesOf = (id: string): IDBKeyRange => IDBKeyRange.bound([id, 0], [id, Infinity]);

/** The newest comes first. */
export async function draftsOf(project: string): Promise<Draft[]> {
  const drafts = await (await database()).getAllFromIndex("drafts", "project", project);
  return drafts.filter(({ version }) => version === VERSION).sort((a, b) => b.time - a.time);
}

/** Undefined if it has been deleted. */
export async function readDraft(
  id: string,
): Promise<{ draft: Draft; text: string; pageText?: string; base?: string } | undefined> {
  const transaction = (await database()).transaction(["drafts", "pieces"]);
  const store = transaction.objectStore("pieces");
  const [draft, keys, texts] = await Promise.all([
    transaction.objectStore("drafts").get(id),
    store.getAllKeys(piecesOf(id)),
    store.getAll(piecesOf(id)),
  ]);
  const byNumber = new Map(keys.map(([, number], index) => [number, texts[index]!]));
  const textOf = (pieces: readonly number[]): string => pieces.map((number) => byNumber.get(number)).join("");
  const [pageText, base] = [draft?.pagePieces, draft?.basePieces].map((pieces) => pieces && textOf(pieces));
  return draft && { draft, text: textOf(draft.pieces), pageText, base };
}

export async function deleteDraft(id: string): Promise<void> {
  const transaction = (await database()).transaction(["drafts", "pieces"], "readwrite");
  await Promise.all([
    transaction.objectStore("drafts").delete(id),
    transaction.objectStore("pieces").delete(piecesOf(id)),
    transaction.done,
  ]);
}

/** Makes a project's drafts follow their files. */
export async function moveDrafts(project: string, moved: (path: string) => string): Promise<void> {
  const { store, done } = (await database()).transaction("drafts", "readwrite");
  const drafts = await store.index("project").getAll(project);
  const following = drafts.filter(({ version, path }) => version === VERSION && moved(path) !== path);
  await Promise.all([...following.map((draft) => store.put({ ...draft, path: moved(draft.path) })), done]);
}

/** Writes one draft again and again. A write is whole or not at all, and must end before the next starts. */
export class DraftWriter {
  readonly id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  /** The number of each stored piece, by its text. */
  private stored = new Map<string, number>();
  private lastNumber = 0;

  async write(
    facts: Omit<Draft, "version" | "id" | "pieces" | "pagePieces" | "basePieces">,
    texts: readonly string[],
    pageTexts?: readonly string[],
    baseTexts?: readonly string[],
  ): Promise<void> {
    const { id } = this;
    const stores = await database();
    // The browser's storage may have been cleared since the last write.
    const before = (await stores.getKey("drafts", id)) ? this.stored : new Map<string, number>();
    const transaction = stores.transaction(["drafts", "pieces"], "readwrite");
    const store = transaction.objectStore("pieces");
    const requests: Promise<unknown>[] = [];
    const finishRequests = (): Promise<unknown> =>
      Promise.race([Promise.all(requests.splice(0)), transaction.done]);
    const now = new Map<string, number>();
    const pieces: number[] = [];
    for (const text of [...texts, ...(pageTexts ?? []), ...(baseTexts ?? [])]) {
      let number = now.get(text) ?? before.get(text);
      if (number === undefined) {
        number = ++this.lastNumber;
        requests.push(store.put(text, [id, number]));
      }
      now.set(text, number);
      pieces.push(number);
      if (requests.length === PUTS_AT_ONCE) await finishRequests();
    }
    for (const [text, number] of before) if (!now.has(text)) requests.push(store.delete([id, number]));
    const base = baseTexts && { basePieces: pieces.splice(pieces.length - baseTexts.length) };
    const page = pageTexts && { pagePieces: pieces.splice(texts.length) };
    requests.push(
      transaction.objectStore("drafts").put({ ...facts, version: VERSION, id, pieces, ...page, ...base }),
    );
    await Promise.all([...requests, transaction.done]);
    this.stored = now;
  }
}

/**
 * A page holds the lock of each draft that it writes or offers. The browser frees it when the page ends,
 * however it ends, which tells a draft that was left behind from one that another tab is working on. Outside a
 * secure context there are no locks, and every draft counts as left behind.
 */
const lockNameOf = (id: string): string => `tagwright-draft-${id}`;

/** Waits for the lock, and resolves to the function that frees it. */
export function lockDraft(id: string, signal?: AbortSignal): Promise<() => void> {
  return new Promise((resolve, reject) => {
    if (!navigator.locks) return resolve(() => undefined);
    const hold = (): Promise<void> => new Promise((release) => resolve(release));
    navigator.locks.request(lockNameOf(id), { signal }, hold).catch(reject);
  });
}

export async function isLocked(id: string): Promise<boolean> {
  const { held = [] } = (await navigator.locks?.query()) ?? {};
  return held.some(({ name }) => name === lockNameOf(id));
}
