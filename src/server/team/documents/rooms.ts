/** The documents that are open in this process, and the rounds in which their files are kept. */
import { sql } from "kysely";
import { cachedLoad, Queue } from "../../../base/index.ts";
import { HttpError } from "../../../node/index.ts";
import type { News } from "../database/engine.ts";
import { isWithin } from "../reach/paths.ts";
import { type Fate, Room, type Surroundings } from "./room.ts";

/** A reload comes back within this time. */
const IDLE_MS = 30_000;
/** Enough to hide the wait for the disk. */
const FILES_AT_ONCE = 8;

export class Rooms {
  private readonly opening = new Map<string, Promise<Room>>();
  private readonly open = new Map<number, Room>();
  /** This process writes files for one purpose at a time, and the database's locks keep the processes apart. */
  private readonly turns = new Queue();

  constructor(private readonly around: Surroundings) {}

  /** With what its file holds now. Rejects if the file is missing or ill-formed. */
  async enter(path: string): Promise<Room> {
    const room = await this.load(path);
    room.usedAt = performance.now();
    if (room.occupants.size === 0 && room.isDue) await this.reconcile([room], true);
    const { fate } = room;
    if (fate) throw new HttpError(404, fate.type === "closed" ? fate.reason : `${path} has been moved.`);
    return room;
  }

  /** Saves what has waited long enough, takes in changes on disk, and closes what nobody needs. */
  async round(): Promise<void> {
    await this.reconcile([...this.open.values()].filter((room) => room.isDue));
    for (const room of this.open.values()) {
      if (room.occupants.size > 0) room.usedAt = performance.now();
      else if (performance.now() - room.usedAt > IDLE_MS) this.shut(room, { type: "closed", reason: "" });
    }
  }

  /** Makes up for news that was lost, and takes over the edits that a process which has gone left unsaved. */
  async catchUp(): Promise<void> {
    const { rows } = await sql<{ id: number; path: string | null; version: number }>`
      select id, path, version from documents
      where id = any(${[...this.open.keys()]}::int[])
        or (version > saved_version and path is not null and changed_at < now() - interval '0.7 seconds')`.execute(
      this.around.database.db,
    );
    for (const { id, path, version } of rows) {
      const room = this.open.get(id);
      if (!room) (await this.load(path!).catch(this.around.onError))?.lookAgain(0);
      else if (room.path !== path) room.lookAgain(0);
      else if (version > room.authority.version) room.authority.catchUp().catch(this.around.onError);
    }
  }

  hear(news: News): void {
    if (news.type === "commits") this.open.get(news.document)?.authority.catchUp().catch(this.around.onError);
    if (news.type === "carets") this.open.get(news.document)?.authority.hearCarets(news.carets);
    if (news.type === "moved") this.moved(news);
  }

  moved({ from, to }: { readonly from: string; readonly to: string }): void {
    for (const room of this.open.values())
      if (isWithin(room.path, from)) this.shut(room, { type: "moved", from, to });
  }

  /** Has the file hold the edits that this process knows of. */
  async save(path: string): Promise<void> {
    const room = await this.opening.get(path)?.catch(() => undefined);
    if (room?.isUnsaved && !room.trouble) await this.reconcile([room]);
  }

  /** Runs a task while no file is saved. Before it all are, and after it what it has changed is taken in. */
  alone<Result>(task: () => Promise<Result>): Promise<Result> {
    return this.holdingAll(async () => {
      const unsaved = await this.around.database.db
        .selectFrom("documents")
        .select("path")
        .whereRef("version", ">", "saved_version")
        .where("path", "is not", null)
        .execute();
      const rooms = await Promise.all(unsaved.map(({ path }) => this.load(path!).catch(this.around.onError)));
      await this.reconcileHeld(rooms.filter((room) => room !== undefined));
      return task();
    });
  }

  /** As `alone`, but it saves nothing first. */
  holdingAll<Result>(task: () => Promise<Result>): Promise<Result> {
    return this.turns.run(() =>
      this.around.database.withAllFiles(async () => {
        const result = await task();
        await this.reconcileHeld([...this.open.values()].filter((room) => room.isDue));
        return result;
      }),
    );
  }

  /** Nobody may be connected any more. */
  async close(): Promise<void> {
    const rooms = [...this.open.values()];
    await Promise.allSettled(rooms.map(({ authority }) => authority.catchUp()));
    await this.reconcile(rooms.filter((room) => room.isUnsaved)).catch(this.around.onError);
    await Promise.allSettled(rooms.map(({ authority }) => authority.close()));
    await this.turns.drained;
  }

  private load(path: string): Promise<Room> {
    return cachedLoad(this.opening, path, async () => {
      const room = await Room.open(path, this.around);
      // A document that another process has moved may still be open here under its old path.
      const twin = this.open.get(room.id);
      if (twin) this.shut(twin, { type: "moved", from: twin.path, to: path });
      this.open.set(room.id, room);
      room.lookAgain(0);
      return room;
    });
  }

  /** One whose file another process is writing stays due. */
  private async reconcile(rooms: readonly Room[], isJoining = false): Promise<void> {
    if (rooms.length === 0) return;
    const ids = rooms.map(({ id }) => id);
    await this.turns.run(() =>
      this.around.database.withFiles(ids, (held) =>
        this.reconcileHeld(
          rooms.filter(({ id }) => held.includes(id)),
          isJoining,
        ),
      ),
    );
  }

  private async reconcileHeld(rooms: readonly Room[], isJoining = false): Promise<void> {
    const waiting = rooms.values();
    const work = async (): Promise<void> => {
      for (const room of waiting) {
        if (room.fate) continue;
        try {
          const fate = await room.reconcile(isJoining);
          if (fate) this.shut(room, fate);
        } catch (error) {
          room.lookAgain(0);
          this.around.onError(error);
        }
      }
    };
    await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
  }

  private shut(room: Room, fate: Fate): void {
    if (room.fate) return;
    room.fate = fate;
    this.open.delete(room.id);
    this.opening.delete(room.path);
    for (const occupant of room.occupants) occupant.evict(fate);
    room.authority.close().catch(this.around.onError);
  }
}
