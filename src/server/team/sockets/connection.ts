/** One socket: the documents that it has joined, and the limits on what it sends and on how slowly it reads. */
import { setImmediate } from "node:timers/promises";
import type { FastifyBaseLogger } from "fastify";
import { RateLimiterMemory } from "rate-limiter-flexible";
import type { WebSocket } from "ws";
import { cached, Queue } from "../../../base/index.ts";
import { HttpError } from "../../../node/index.ts";
import {
  type ClientMessage,
  CLOSED_FOR_GOOD,
  isClientMessage,
  type Member,
  type Person,
  PROTOCOL_VERSION,
  type ServerMessage,
} from "../../../sync/index.ts";
import { ResourceError, XmlError } from "../../../xml/index.ts";
import { describe, type Fate, type Occupant, type Room } from "../documents/room.ts";
import type { Rooms } from "../documents/rooms.ts";
import type { Visitor } from "../people/people.ts";
import type { Access } from "../reach/access.ts";
import { newReferenceIn } from "../reach/new-references.ts";
import { isSecretPath, plainPath } from "../reach/paths.ts";
import type { Reach } from "../reach/reach.ts";
import { Outbox } from "./outbox.ts";

/** A merge brings two versions of a file. */
export const LONGEST_MESSAGE_BYTES = 32 * 2 ** 20;

/** A message costs a point, and one more for each of these. */
const BYTES_PER_POINT = 2 ** 14;
/** The answer to a `join` may be the whole document. */
const JOIN_POINTS = 5;
const RATE = { points: 5000, duration: 10 };

const MOST_DOCUMENTS = 500;

export const CLOSE = {
  goingAway: 1001,
  unreadable: 1007,
  policy: 1008,
  comeBack: 1012,
  later: 1013,
} as const;

export interface Hall {
  readonly rooms: Rooms;
  readonly access: Access;
  /** Someone has joined or left a document. */
  onChange(): void;
}

interface Seat extends Occupant {
  readonly room: Room;
  readonly member: Member;
  readonly mayEdit: boolean;
}

const limiter = new RateLimiterMemory(RATE);

let gathering: Promise<void> | undefined;

/**
 * Resolves once every socket has been read. The edits that have come by then are appended and broadcast together, so a
 * busy server does less for each. PGlite answers without a pause, and would otherwise take them one by one.
 */
const allHaveBeenRead = (): Promise<void> =>
  (gathering ??= setImmediate().then(() => (gathering = undefined)));

export class Connection {
  readonly reach: Reach | undefined;
  private readonly seats = new Map<string, Seat>();
  /** While a document is being opened, its messages wait here. */
  private readonly waiting = new Map<string, Queue>();
  private readonly key = crypto.randomUUID();
  private readonly outbox: Outbox;
  private lastMove: { from: string; to: string; time: number } | undefined;
  private hasAnswered = true;

  constructor(
    private readonly socket: WebSocket,
    readonly visitor: Visitor,
    private readonly hall: Hall,
    private readonly log: FastifyBaseLogger,
    gathers: boolean,
  ) {
    // One that does not keep up catches up from the log when it comes back.
    const onTooSlow = (): void => this.drop("it reads too slowly");
    this.outbox = new Outbox(socket, { person: visitor.id, gathers, onTooSlow });
    this.reach = hall.access.reachOf(visitor);
    socket.on("message", (data: Buffer) => void this.receive(data));
    socket.on("pong", () => (this.hasAnswered = true));
    socket.on("close", () => this.leaveAll());
    this.send({ type: "welcome", protocol: PROTOCOL_VERSION, person: this.person });
  }

  get person(): Person {
    const { id, name, role } = this.visitor;
    return { id, name, role };
  }

  get paths(): string[] {
    return [...this.seats.keys()];
  }

  get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  readonly send = (message: ServerMessage): void => this.outbox.send(message);

  /** Once, however many of its documents have gone along. */
  tellOfMove({ from, to }: { readonly from: string; readonly to: string }): void {
    const { lastMove } = this;
    this.lastMove = { from, to, time: performance.now() };
    const isTold = lastMove?.from === from && lastMove.to === to && this.lastMove.time - lastMove.time < 100;
    if (!isTold) this.send({ type: "moved", from, to });
  }

  /** From now on it gets nothing and changes nothing, even if the other end never agrees to close. */
  close(code: number, reason: string): void {
    if (this.isOpen) this.log.info({ person: this.visitor.id, code, reason }, "closed a socket");
    this.socket.close(code, reason);
    this.leaveAll();
  }

  /** Drops a connection that has not answered since the last call. */
  checkPulse(): void {
    if (!this.hasAnswered) return this.drop("it does not answer");
    this.hasAnswered = false;
    this.socket.ping();
  }

  /** `now` is the same person as the database has them, if they may still come in. */
  checkAccess(now: Visitor | undefined): void {
    if (!now || now.endsAt <= Date.now())
      return this.close(CLOSED_FOR_GOOD, "Your link has expired or was revoked.");
    const { role, path } = this.visitor;
    if (now.role !== role || now.path !== path) return this.close(CLOSE.comeBack, "Your access has changed.");
    Object.assign(this.visitor, now);
  }

  /** A file may have left the publication that the link is limited to. */
  async checkReach(): Promise<void> {
    await this.reach?.fresh();
    for (const [path, seat] of this.reach ? this.seats : []) {
      if (!this.reach!.reads(path))
        seat.evict({ type: "closed", reason: `Your link no longer shares ${path}.` });
      else if (this.reach!.edits(path) !== seat.mayEdit)
        this.close(CLOSE.comeBack, "Your access has changed.");
    }
  }

  private drop(reason: string): void {
    this.log.warn({ person: this.visitor.id, reason }, "dropped a socket");
    this.socket.terminate();
  }

  private async receive(data: Buffer): Promise<void> {
    const message = parsed(data);
    const points =
      (Object(message).type === "join" ? JOIN_POINTS : 1) + Math.floor(data.length / BYTES_PER_POINT);
    const isInRate = await limiter.consume(this.key, points).then(Boolean, () => false);
    await allHaveBeenRead();
    if (!this.isOpen) return;
    if (!isInRate) return this.close(CLOSE.policy, "There have been too many messages.");
    if (!isClientMessage(message))
      return this.close(CLOSE.unreadable, "That message is not of the protocol.");
    const { type, path } = message;
    if (type !== "join" && !this.waiting.has(path)) return this.pass(message);
    const queue = cached(this.waiting, path, () => new Queue());
    const turn = queue.run(() => (type === "join" ? this.join(message) : this.pass(message)));
    const { drained } = queue;
    await Promise.all([turn, drained]);
    if (queue.drained === drained) this.waiting.delete(path);
  }

  private pass(message: ClientMessage): void {
    if (message.type === "leave") return this.leave(message.path);
    void this.seats.get(message.path)?.member.receive(message);
  }

  private async join(message: ClientMessage): Promise<void> {
    const { path } = message;
    try {
      if (!this.seats.has(path)) await this.takeSeat(path);
      const seat = this.seats.get(path);
      await seat?.member.receive(message);
      if (seat?.room.trouble) seat.trouble(seat.room.trouble);
    } catch (error) {
      const isLasting =
        error instanceof XmlError ||
        error instanceof ResourceError ||
        (error instanceof HttpError && error.statusCode < 500);
      if (isLasting) return this.send({ type: "closed", path, reason: describe(error, path) });
      this.log.error(error);
      this.close(CLOSE.later, "The server cannot open documents just now.");
    }
  }

  private async takeSeat(path: string): Promise<void> {
    const { reach, hall } = this;
    // One file must not have two logs.
    if (plainPath(path) !== path)
      throw new HttpError(400, `"${path}" is not a plain path from the project's root.`);
    if (this.seats.size + this.waiting.size > MOST_DOCUMENTS)
      throw new HttpError(400, `One connection can have ${MOST_DOCUMENTS} documents open.`);
    await hall.access.locate(path, reach);
    const mayEdit = reach?.edits(path) ?? true;
    const isSetting = this.visitor.role !== "admin" && (await hall.access.isSetting(path));
    const isHarmless = reach && (await hall.access.harmlessTargets(reach));
    const room = await hall.rooms.enter(path);
    if (!this.isOpen) return;
    const touched = new Set<string>();
    const member = room.authority.connect(
      mayEdit && !isSetting ? this.person : { ...this.person, role: "reader" },
      this.send,
      isHarmless && {
        vet: (before, after) =>
          newReferenceIn(before, after, { url: room.url, vocabulary: room.vocabulary, isHarmless, touched }),
        hidesPast: true,
      },
    );
    const seat: Seat = {
      room,
      member,
      mayEdit,
      trouble: (message) => this.send({ type: "trouble", path, message }),
      evict: (fate) => (this.leave(path), this.tell(path, fate)),
    };
    room.occupants.add(seat);
    this.seats.set(path, seat);
    hall.onChange();
  }

  private tell(path: string, fate: Fate): void {
    if (fate.type === "closed") return this.send({ ...fate, path });
    if (isSecretPath(fate.to)) this.send({ type: "closed", path, reason: `${path} has been deleted.` });
    else this.tellOfMove(fate);
  }

  private leave(path: string): void {
    const seat = this.seats.get(path);
    if (!seat) return;
    this.seats.delete(path);
    seat.room.occupants.delete(seat);
    seat.member.close();
    this.hall.onChange();
  }

  private leaveAll(): void {
    for (const path of this.paths) this.leave(path);
  }
}

function parsed(data: Buffer): unknown {
  try {
    return JSON.parse(String(data));
  } catch {
    return undefined;
  }
}
