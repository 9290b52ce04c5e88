/** The sockets of this process: letting them in, ending those whose access has ended, and telling who is where. */
import { randomUUID } from "node:crypto";
import websockets from "@fastify/websocket";
import type { FastifyInstance } from "fastify";
import { sql } from "kysely";
import { addTo } from "../../../base/index.ts";
import { type Attendee, GATHER, SYNC_ROUTE } from "../../../sync/index.ts";
import type { Database } from "../database/database.ts";
import type { Rooms } from "../documents/rooms.ts";
import type { People } from "../people/people.ts";
import type { Access } from "../reach/access.ts";
import { isSecretPath, isWithin } from "../reach/paths.ts";
import { CLOSE, Connection, LONGEST_MESSAGE_BYTES } from "./connection.ts";

/** A link may be shared by a whole audience. */
const MOST_FOR_ONE_PERSON = 200;

/** Past this many, telling everyone of everyone would be most of the traffic. Each then hears of those in their own files. */
const MOST_ATTENDEES = 100;

const HEARTBEAT_MS = 5000;

export class Sockets {
  private readonly connections = new Set<Connection>();
  private readonly process = randomUUID();
  /** What each connection was last told of who is where. */
  private readonly told = new WeakMap<Connection, string>();
  private hasChanged = false;
  private hasNews = false;
  private sharedAt = -Infinity;

  constructor(
    private readonly database: Database,
    private readonly people: People,
    private readonly rooms: Rooms,
    private readonly access: Access,
  ) {}

  /** Its hooks must come before the guard's, which are then the last word on an upgrade. */
  static async prepare(app: FastifyInstance): Promise<void> {
    await app.register(websockets, {
      options: { maxPayload: LONGEST_MESSAGE_BYTES },
      // The library has closed the socket with the code that says why.
      errorHandler: (error, _socket, request) =>
        request.log.warn({ reason: error.message }, "a socket failed"),
    });
  }

  addRoute(app: FastifyInstance): void {
    const hall = { rooms: this.rooms, access: this.access, onChange: () => void (this.hasChanged = true) };
    app.get(`/${SYNC_ROUTE}`, { websocket: true }, (socket, { visitor, log, query }) => {
      if (
        [...this.connections].filter((each) => each.visitor.id === visitor.id).length >= MOST_FOR_ONE_PERSON
      )
        return socket.close(CLOSE.later, "This link has too many connections.");
      const connection = new Connection(socket, visitor, hall, log, GATHER in Object(query));
      this.connections.add(connection);
      hall.onChange();
      socket.on("close", () => (this.connections.delete(connection), hall.onChange()));
    });
  }

  /** Those whose time is up leave even while the database is away. */
  checkExpiry(): void {
    for (const connection of this.connections) connection.checkAccess(connection.visitor);
  }

  /** Reads again who may come in. */
  async checkAccess(): Promise<void> {
    const connections = [...this.connections].filter(({ isOpen }) => isOpen);
    if (connections.length === 0) return;
    const visitors = await this.people.visitors(connections.map(({ visitor }) => visitor.credential));
    const byCredential = new Map(visitors.map((visitor) => [visitor.credential, visitor]));
    for (const connection of connections)
      connection.checkAccess(byCredential.get(connection.visitor.credential));
  }

  async checkReach(): Promise<void> {
    for (const connection of this.connections) await connection.checkReach();
  }

  checkPulses(): void {
    for (const connection of this.connections) connection.checkPulse();
  }

  /** A limited link hears of a move only from the rooms that it is in, unless its own topic or map has moved. */
  tellOfMove(move: { readonly from: string; readonly to: string }): void {
    this.access.filesHaveMoved();
    const isShown = !isSecretPath(move.from) && !isSecretPath(move.to);
    for (const connection of this.connections) {
      const { path } = connection.visitor;
      const isOwn = path !== null && isWithin(path, move.from);
      if (isShown && (path === null || isOwn)) connection.tellOfMove(move);
      if (isOwn) connection.close(CLOSE.comeBack, "Your access has changed.");
    }
  }

  /** Another process has written its part of who is where. */
  hearOfPresence(): void {
    this.hasNews = true;
  }

  async tellWhoIsWhere(): Promise<void> {
    const isDue = this.database.isShared && performance.now() - this.sharedAt > HEARTBEAT_MS;
    if (!this.hasChanged && !this.hasNews && !isDue) return;
    const hasOwnNews = this.hasChanged;
    this.hasChanged = this.hasNews = false;
    const connections = [...this.connections].filter(({ isOpen }) => isOpen);
    const own = connections.map(({ person, paths }) => ({ ...person, paths }));
    const everyone = joined([...own, ...(await this.exchange(own, hasOwnNews || isDue))]);
    if (hasOwnNews) this.database.tellOthers({ type: "presence" });

    const byPath = new Map<string, Attendee[]>();
    for (const attendee of everyone) for (const path of attendee.paths) addTo(byPath, path, attendee);
    const whole = JSON.stringify(everyone);
    for (const connection of connections) {
      const { reach, paths, visitor } = connection;
      let people =
        everyone.length > MOST_ATTENDEES
          ? [...new Set(paths.flatMap((path) => byPath.get(path) ?? []))]
          : everyone;
      if (reach)
        people = people
          .map((each) => ({ ...each, paths: each.paths.filter((path) => reach.reads(path)) }))
          .filter((each) => each.paths.length > 0 || each.id === visitor.id);
      const text = people === everyone ? whole : JSON.stringify(people);
      if (this.told.get(connection) !== text) connection.send({ type: "people", people });
      this.told.set(connection, text);
    }
  }

  async close(): Promise<void> {
    for (const connection of this.connections) connection.close(CLOSE.goingAway, "The server is stopping.");
    await this.database.db.deleteFrom("processes").where("id", "=", this.process).execute();
    this.database.tellOthers({ type: "presence" });
  }

  /** Gives those of the other processes. One that has died is passed over after a while. */
  private async exchange(own: readonly Attendee[], writes: boolean): Promise<Attendee[]> {
    const { db, isShared } = this.database;
    if (!isShared) return [];
    if (writes) {
      this.sharedAt = performance.now();
      await sql`
        with gone as (delete from processes where seen_at < now() - interval '15 seconds' and id <> ${this.process})
        insert into processes values (${this.process}, ${JSON.stringify(own)}::text::jsonb, now())
        on conflict (id) do update set attendees = excluded.attendees, seen_at = now()`.execute(db);
    }
    const others = await db
      .selectFrom("processes")
      .select("attendees")
      .where("id", "<>", this.process)
      .orderBy("id")
      .execute();
    return others.flatMap(({ attendees }) => attendees);
  }
}

/** Someone with several connections is there once. */
function joined(attendees: readonly Attendee[]): Attendee[] {
  const byId = new Map<string, Attendee>();
  for (const each of attendees)
    byId.set(each.id, { ...each, paths: [...new Set([...(byId.get(each.id)?.paths ?? []), ...each.paths])] });
  return [...byId.values()];
}
