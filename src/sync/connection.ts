/** One socket to a team server, for any number of documents. It is made again whenever it ends. */
import { later } from "../base/index.ts";
import { type Client, type Link, TICK_MS } from "./client.ts";
import {
  type Attendee,
  type ClientMessage,
  CLOSED_FOR_GOOD,
  type Person,
  type ProjectMessage,
  PROTOCOL_VERSION,
  type ServerMessage,
} from "./protocol.ts";

/** As much of a WebSocket as is used. */
export interface Socket {
  send(data: string): void;
  close(): void;
  addEventListener(type: "message", listener: (event: { data: unknown }) => void): void;
  addEventListener(type: "close", listener: (event: { code: number }) => void): void;
  addEventListener(type: "error", listener: () => void): void;
}

const [FIRST_RETRY_MS, LAST_RETRY_MS] = [200, 3000];
/** A socket that has brought nothing for so many ticks after a question is taken for dead. */
const MOST_SILENCE = 30;
const CARET_INTERVAL_MS = 100;

export const SIGNED_OUT = "Your access has ended. Ask the administrator for a new link.";
const OUTDATED = "The server has another version of Tagwright. Load the page again, or update the package.";

export class Connection {
  person: Person | undefined;
  people: readonly Attendee[] = [];
  isOnline = false;
  /** Why it is not made again. */
  endReason: string | undefined;
  private readonly clients = new Map<string, Client>();
  private readonly listeners = new Set<(message?: ProjectMessage) => void>();
  /** The latest for each path, held back for a moment after the one before. */
  private readonly carets = new Map<string, ClientMessage | undefined>();
  private readonly ticker = setInterval(() => this.tick(), TICK_MS);
  private socket: Socket | undefined;
  private retryMs = FIRST_RETRY_MS;
  private cancelRetry: (() => void) | undefined;
  /** Ticks since the first question that nothing has followed. */
  private silence: number | undefined;

  constructor(private readonly openSocket: () => Socket) {
    this.reconnect();
  }

  /** Hears of each message about the project before the clients do, and with none when `isOnline` changes. */
  subscribe(listener: (message?: ProjectMessage) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Also gives a client another path. */
  add(path: string, client: Client): void {
    const old = this.pathOf(client);
    if (old === path) return;
    if (old !== undefined) this.send({ type: "leave", path: old });
    this.clients.delete(old ?? path);
    this.clients.set(path, client);
    if (this.endReason) client.end(this.endReason, false);
    else client.connect(this.isOnline ? this.linkTo(path) : undefined);
  }

  remove(client: Client): void {
    client.end("The document is closed.", false);
    this.clients.delete(this.pathOf(client)!);
  }

  /** Drops the socket, and tries a new one at once. */
  reconnect(): void {
    if (this.endReason) return;
    this.drop();
    const socket = (this.socket = this.openSocket());
    this.silence = 0;
    socket.addEventListener("message", ({ data }) => {
      for (const message of [JSON.parse(String(data))].flat())
        if (this.socket === socket) this.receive(message);
    });
    // A `close` follows.
    socket.addEventListener("error", () => {});
    socket.addEventListener("close", ({ code }) => {
      if (this.socket !== socket) return;
      if (code === CLOSED_FOR_GOOD) return this.end(SIGNED_OUT);
      this.drop();
      // At different times, so that a server which starts again is not met by everyone at once.
      this.cancelRetry = later(this.retryMs * (0.5 + Math.random() / 2), () => this.reconnect());
      this.retryMs = Math.min(2 * this.retryMs, LAST_RETRY_MS);
    });
  }

  /** What is unconfirmed stays with the clients. */
  end(reason: string): void {
    if (this.endReason) return;
    this.endReason = reason;
    for (const client of this.clients.values()) client.end(reason, false);
    clearInterval(this.ticker);
    this.drop();
    this.tell();
  }

  private pathOf(client: Client): string | undefined {
    return [...this.clients].find(([, each]) => each === client)?.[0];
  }

  private drop(): void {
    const { socket, isOnline } = this;
    [this.socket, this.isOnline, this.people, this.silence] = [undefined, false, [], undefined];
    this.cancelRetry?.();
    socket?.close();
    if (!isOnline) return;
    for (const client of this.clients.values()) client.connect(undefined);
    this.tell();
  }

  private receive(message: ServerMessage): void {
    this.silence = undefined;
    switch (message.type) {
      case "welcome":
        if (message.protocol !== PROTOCOL_VERSION) return this.end(OUTDATED);
        [this.person, this.isOnline, this.retryMs] = [message.person, true, FIRST_RETRY_MS];
        for (const [path, client] of this.clients) client.connect(this.linkTo(path));
        return this.tell(message);
      case "people":
        this.people = message.people;
        return this.tell(message);
      case "moved":
        for (const [path, client] of [...this.clients])
          if (`${path}/`.startsWith(`${message.from}/`))
            this.add(message.to + path.slice(message.from.length), client);
        return this.tell(message);
      case "closed":
        this.clients.get(message.path)?.end(message.reason, false);
        return this.tell(message);
      case "trouble":
        return this.tell(message);
      default:
        this.clients.get(message.path)?.receive(message);
    }
  }

  private linkTo(path: string): Link {
    return (pathless) => {
      const message = { ...pathless, path } as ClientMessage;
      if (message.type === "caret") return this.sendCaret(message);
      if (this.carets.has(path)) this.carets.set(path, undefined);
      if (message.type !== "leave") this.silence ??= 0;
      this.send(message);
    };
  }

  private sendCaret(message: ClientMessage): void {
    const { path } = message;
    if (this.carets.has(path)) return void this.carets.set(path, message);
    this.send(message);
    this.carets.set(path, undefined);
    later(CARET_INTERVAL_MS, () => {
      const next = this.carets.get(path);
      this.carets.delete(path);
      if (next) this.sendCaret(next);
    });
  }

  private send(message: ClientMessage): void {
    if (this.isOnline) this.socket!.send(JSON.stringify(message));
  }

  private tick(): void {
    if (this.silence !== undefined && ++this.silence > MOST_SILENCE) return this.reconnect();
    for (const client of this.clients.values()) client.tick();
  }

  private tell(message?: ProjectMessage): void {
    for (const listener of this.listeners) listener(message);
  }
}
