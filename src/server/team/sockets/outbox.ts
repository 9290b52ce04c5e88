/**
 * What is sent to one socket.
 *
 * While a page's writer types, it draws the others' edits only after a key. Woken for each of them all the same, it
 * would spend more on that than on the keys. So a page asks to have them gathered, and then gets several as one array.
 */
import type { WebSocket } from "ws";
import { cached, Job } from "../../../base/index.ts";
import { type ServerMessage, TYPING_MS } from "../../../sync/index.ts";

/** What may wait to be sent, besides the longest message in it. */
const LONGEST_BACKLOG_BYTES = 4 * 2 ** 20;
const GATHER_MS = 50;

/** A broadcast is one object, and is encoded once. */
const encodings = new WeakMap<ServerMessage, Buffer>();

const [OPEN, COMMA, CLOSE] = [..."[,]"].map((each) => Buffer.from(each)) as [Buffer, Buffer, Buffer];

interface OutboxOptions {
  /** The id of the person, whose own commits never wait. */
  readonly person: string;
  readonly gathers: boolean;
  onTooSlow(): void;
}

export class Outbox {
  private readonly gathered: Buffer[] = [];
  private readonly sending = new Job(() => this.flush());
  private typingUntil = 0;
  private longestWaiting = 0;

  constructor(
    private readonly socket: WebSocket,
    private readonly options: OutboxOptions,
  ) {}

  /** Messages keep their order. */
  send(message: ServerMessage): void {
    const { person, gathers } = this.options;
    const isOwn = message.type === "commits" && message.commits.some(({ by }) => by?.id === person);
    if (isOwn && gathers) this.typingUntil = performance.now() + TYPING_MS;
    this.gathered.push(cached(encodings, message, () => Buffer.from(JSON.stringify(message))));
    const isOthers = message.type === "carets" || (message.type === "commits" && !isOwn);
    if (!gathers || !isOthers || performance.now() >= this.typingUntil) this.flush();
    else if (!this.sending.isPending) this.sending.schedule(GATHER_MS);
  }

  private flush(): void {
    const { socket } = this;
    const parts = this.gathered.splice(0);
    this.sending.cancel();
    if (socket.readyState !== socket.OPEN) return;
    const bytes =
      parts.length === 1
        ? parts[0]!
        : Buffer.concat([...parts.flatMap((part, index) => [index === 0 ? OPEN : COMMA, part]), CLOSE]);
    if (socket.bufferedAmount === 0) this.longestWaiting = 0;
    if (socket.bufferedAmount > LONGEST_BACKLOG_BYTES + this.longestWaiting) return this.options.onTooSlow();
    this.longestWaiting = Math.max(this.longestWaiting, bytes.length);
    socket.send(bytes, { binary: false });
  }
}
