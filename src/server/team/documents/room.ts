/**
 * A document that is open in this process, and the keeping of its file.
 *
 * The database knows what the file held when it was last read or written. If it now holds something else, another
 * program has changed it, and that change is merged into the live document first. A save is recorded as a version
 * before it is written, so whoever comes after a process that died in between knows the file for its own.
 */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Vocabulary } from "../../../assembly/index.ts";
import { mergeVersions, sidesOfMarkedText } from "../../../diff/index.ts";
import { dialectOf, parseDocument } from "../../../framework/index.ts";
import { causeOf, etagOf, type FileStore, type Project, replaceFiles } from "../../../node/index.ts";
import { Authority } from "../../../sync/index.ts";
import { codecForText, decodeXml, ResourceError, XmlError } from "../../../xml/index.ts";
import { Repository } from "../../git/repository.ts";
import type { Database } from "../database/database.ts";
import { credit } from "./credits.ts";
import { SqlLog } from "./log.ts";
import { stampOf } from "./stamp.ts";
import { documentAt, type Version, Versions } from "./versions.ts";

export interface Surroundings {
  readonly database: Database;
  readonly project: Project;
  readonly store: FileStore;
  onError(error: unknown): void;
}

/** Those who have a document open. */
export interface Occupant {
  /** The room is closed, and the document has that fate. */
  evict(fate: Fate): void;
  /** Without a message, the file follows the document again. */
  trouble(message: string | undefined): void;
}

export type Fate =
  | { readonly type: "moved"; readonly from: string; readonly to: string }
  | { readonly type: "closed"; readonly reason: string };

/** Keys that come within this time are saved together. */
const SAVE_DELAY_MS = 500;
/** A program may remove a file and write it anew, or be seen halfway through writing it. */
const PATIENCE_MS = 1000;
const RETRY_MS = 3000;

/** A carets message of this many fits a notification. */
const CARETS_AT_ONCE = 15;

export class Room {
  readonly occupants = new Set<Occupant>();
  readonly url: string;
  authority!: Authority;
  vocabulary!: Vocabulary;
  /** Why the file cannot follow the document. */
  trouble: string | undefined;
  /** Set once it is closed. */
  fate: Fate | undefined;
  usedAt = performance.now();
  private readonly file: string;
  private readonly versions: Versions;
  /** Of the file when it was last looked at. */
  private stamp: string | undefined;
  private dueAt = Infinity;
  private failingSince: number | undefined;

  private constructor(
    readonly id: number,
    readonly path: string,
    private readonly around: Surroundings,
  ) {
    this.file = join(around.project.root, path);
    this.url = pathToFileURL(this.file).href;
    this.versions = new Versions(around.database.db, id);
  }

  /** It has yet to be reconciled with its file. Rejects with an `XmlError` or a `ResourceError`. */
  static async open(path: string, around: Surroundings): Promise<Room> {
    const { database, project, store, onError } = around;
    const known = await database.db
      .selectFrom("documents")
      .select("id")
      .where("path", "=", path)
      .executeTakeFirst();
    // Asking for a file that is not there must leave no row behind.
    if (!known) await store.read(path);
    const document = known?.id ?? (await documentAt(database.db, path));
    const room = new Room(document, path, around);
    let first: Buffer;
    room.authority = await Authority.open({
      path,
      log: new SqlLog(database.db, document, async (transaction) => {
        const versions = new Versions(transaction, document);
        const [latest] = await versions.list(1);
        const { number } =
          latest?.etag === etagOf(first) ? latest : await versions.add(first, { kind: "found", authors: [] });
        await transaction
          .updateTable("documents")
          .set({ on_disk: number })
          .where("id", "=", document)
          .execute();
      }),
      initialText: async () => decodeXml((first = await store.read(path)), { url: room.url }).text,
      async open(text) {
        const doc = await parseDocument(text, { url: room.url, load: project.load });
        room.vocabulary = doc.references.vocabulary;
        return doc;
      },
      onCommits(_commits, areOwn) {
        room.lookAgain(SAVE_DELAY_MS);
        if (areOwn) database.tellOthers({ type: "commits", document });
      },
      onCarets(carets) {
        for (let start = 0; database.isShared && start < carets.length; start += CARETS_AT_ONCE)
          database.tellOthers({
            type: "carets",
            document,
            carets: carets.slice(start, start + CARETS_AT_ONCE),
          });
      },
      onError,
    });
    return room;
  }

  get isUnsaved(): boolean {
    return this.dueAt < Infinity;
  }

  get isDue(): boolean {
    return performance.now() >= this.dueAt || stampOf(this.file) !== this.stamp;
  }

  lookAgain(delayMs: number): void {
    this.dueAt = Math.min(this.dueAt, performance.now() + delayMs);
  }

  /**
   * Brings the file and the document together, under the file's lock. Resolves to the document's fate if it can stay
   * open no longer. `isJoining`: nobody has it open, so there is no need to wait and see.
   */
  async reconcile(isJoining = false): Promise<Fate | undefined> {
    const { db } = this.around.database;
    [this.stamp, this.dueAt] = [stampOf(this.file), Infinity];
    const row = await db
      .selectFrom("documents")
      .selectAll()
      .where("id", "=", this.id)
      .executeTakeFirstOrThrow();
    if (row.path === null)
      return { type: "closed", reason: `Another file has taken the place of ${this.path}.` };
    if (row.path !== this.path) return { type: "moved", from: this.path, to: row.path };
    if (row.version > this.authority.version) await this.authority.catchUp();

    let trouble;
    try {
      await this.follow(row.on_disk!, row.saved_version);
      this.failingSince = undefined;
    } catch (error) {
      const isLasting =
        isJoining || performance.now() - (this.failingSince ??= performance.now()) >= PATIENCE_MS;
      this.lookAgain(isLasting ? RETRY_MS : PATIENCE_MS / 2);
      if (!isLasting) return undefined;
      const reason = describe(error, this.path);
      const isUnreadable = error instanceof XmlError || error instanceof ResourceError;
      // With no edits waiting, the page can show the file as it is, for someone to mend.
      if (isUnreadable && this.authority.version === row.saved_version) return { type: "closed", reason };
      trouble = `${reason} Edits are kept on the server, and reach the file once that is put right.`;
    }
    if (trouble !== (row.trouble ?? undefined)) {
      await db
        .updateTable("documents")
        .set({ trouble: trouble ?? null })
        .where("id", "=", this.id)
        .execute();
      if (trouble) this.around.onError(new Error(trouble));
    }
    if (trouble !== this.trouble) for (const occupant of this.occupants) occupant.trouble(trouble);
    this.trouble = trouble;
    return undefined;
  }

  private async follow(onDisk: number, savedVersion: number): Promise<void> {
    const { authority, versions } = this;
    const { database, store } = this.around;
    const record = async ({ number }: Version, saved_version: number): Promise<void> => {
      await database.db
        .updateTable("documents")
        .set({ on_disk: number, saved_version })
        .where("id", "=", this.id)
        .execute();
      savedVersion = saved_version;
    };
    const known = await versions.since(onDisk);
    let base = known[0]!;
    const found = await store.read(this.path).catch((error) => {
      // As git does, it keeps a file that one side has deleted and the other has changed.
      const isMissing = error instanceof ResourceError && error.kind === "missing";
      if (!isMissing || authority.version === savedVersion || this.failingSince === undefined) throw error;
      return undefined;
    });

    const etag = found && etagOf(found);
    if (found && etag !== base.etag) {
      const same = known.findLast((version) => version.etag === etag);
      if (same?.kind !== "saved") {
        const text = await this.textOf(found);
        await authority.merge({ base: await this.textOf((await versions.content("number", onDisk))!), text });
      }
      base = same ?? (await versions.add(found, { kind: "found", authors: [] }));
      await record(base, base.log_version ?? savedVersion);
      if (!same) known.push(base);
    } else if (authority.version === savedVersion) return;

    const [version, text] = [authority.version, authority.toXml()];
    const bytes = encoded(text, found ?? (await versions.content("number", onDisk))!);
    if (found?.equals(bytes)) return record(base, version);
    const authors = await this.authorsBetween(savedVersion, version);
    const latest = known.at(-1)!;
    const saved =
      latest.kind === "saved" && latest.log_version === version && latest.etag === etagOf(bytes)
        ? latest
        : await versions.add(bytes, { kind: "saved", authors, log_version: version }, latest);
    await credit(database.db, this.path, authors);
    await replaceFiles([{ path: await store.locate(this.path), bytes, expected: found }]);
    await record(saved, version);
  }

  /** Git's own conflict markers become conflicts in review markup. Throws an `XmlError` if it cannot be decoded. */
  private async textOf(bytes: Uint8Array): Promise<string> {
    const { text } = decodeXml(bytes, { url: this.url });
    const sides = sidesOfMarkedText(text);
    if (!sides) return text;
    const kind = await dialectOf(sides.ours, { url: this.url, load: this.around.project.load });
    // Anyone can name a branch after a person.
    const names = { ours: `git: ${sides.names.ours}`, theirs: `git: ${sides.names.theirs}` };
    const base = sides.base ?? (await this.baseOfMerge());
    return (await mergeVersions({ ...sides, base }, { ...kind, names })).text;
  }

  /** Git's usual markers leave the base out, and without it every difference is a conflict. Its index has it. */
  private async baseOfMerge(): Promise<string | undefined> {
    const bytes = await (await Repository.around(this.around.project.root))?.version(this.path, ":1");
    return bytes && decodeXml(bytes, { url: this.url }).text;
  }

  private async authorsBetween(after: number, last: number): Promise<string[]> {
    const rows = await this.around.database.db
      .selectFrom("commits")
      .select("author")
      .distinct()
      .where("document", "=", this.id)
      .where("version", ">", after)
      .where("version", "<=", last)
      .orderBy("author")
      .execute();
    return rows.flatMap(({ author }) => author ?? []);
  }
}

/** With the byte order mark and the spellings that the file has, unless the text now declares another encoding. */
export function encoded(text: string, present: Uint8Array): Uint8Array {
  const [old, declared] = [decodeXml(present), codecForText(text)];
  return (codecForText(old.text).name === declared.name ? old.codec : declared).encode(text);
}

export function describe(error: unknown, path: string): string {
  if (!(error instanceof XmlError)) return causeOf(error);
  const { line, column, message } = error.problem;
  return `On disk, ${path}:${line}:${column} is not well-formed. ${message}`;
}
