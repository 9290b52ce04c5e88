/**
 * Puts the edits of one document in order.
 *
 * All that has been asked for since the last append is drafted on the latest version, and appended at once. If
 * another authority has appended first, the drafts are dropped and made again after its commits. Nobody hears of
 * a commit before the log has it, so the log alone says what has happened, and an authority may die at any time.
 */
import { cached, Queue } from "../base/index.ts";
import { InvalidEditException } from "../edit/index.ts";
import { Carets, mapSelected } from "./carets.ts";
import { type Draft, draftEdits, draftEntities, draftMerge, draftSentMerge, type Merge } from "./drafting.ts";
import { CANNOT_WRITE, type Sender, type Vet } from "./judge.ts";
import type { DocumentLog, Snapshot } from "./log.ts";
import { isClientMessage } from "./messages.ts";
import type { Caret, ClientMessage, Commit, DocumentMessage, Person, Submission } from "./protocol.ts";
import { firstSnapshot, type OpenText, Timeline, type Version } from "./timeline.ts";
import { stateOf, textOf, versionDigest } from "./versions.ts";

export interface AuthorityOptions {
  /** Goes into every message. */
  readonly path: string;
  readonly log: DocumentLog;
  /** Asked only if the log has not been begun. */
  readonly initialText: () => Promise<string>;
  /** Opens a text with its grammar and its stylesheets. */
  readonly open: OpenText;
  /** Hears of commits once they are in the log. `areOwn`: this authority has appended them. */
  readonly onCommits?: (commits: readonly Commit[], areOwn: boolean) => void;
  /** Hears of its own members' carets, to pass them to `hearCarets` of the others. */
  readonly onCarets?: (carets: readonly Caret[]) => void;
  readonly onError?: (error: unknown) => void;
  readonly now?: () => number;
  /** A snapshot is taken after so many commits, and stored after as many more. By default 500. */
  readonly compactEvery?: number;
}

/** One client's place at an authority. */
export interface Member {
  /** Takes any JSON, and never rejects. */
  receive(message: unknown): Promise<void>;
  close(): void;
}

/** For someone who is trusted with less than their role is. */
export interface Restriction {
  readonly vet?: Vet;
  /** They get no commit from before they first joined, since that may hold text which is gone. */
  readonly hidesPast?: boolean;
}

interface Seat extends Sender, Restriction {
  readonly send: (message: DocumentMessage) => void;
  /** Set once it has joined. */
  writer?: string;
}

interface Request {
  readonly header: Pick<Commit, "by" | "writer" | "serial">;
  /** Undefined if there is nothing to commit. */
  draft(time: number): Promise<Draft | undefined>;
  resolve(draft: Draft | undefined): void;
  reject(error: unknown): void;
}

export class Authority {
  private readonly seats = new Set<Seat>();
  private readonly carets = new Carets();
  /** By the id of each person from whom the past is hidden, the version at which they first joined here. */
  private readonly arrivals = new Map<string, number>();
  /** Whatever reads or extends the timeline takes its turn here. */
  private readonly turns = new Queue();
  private waiting: Request[] = [];
  private nextSnapshot: (() => Snapshot) | undefined;

  private constructor(
    private readonly options: AuthorityOptions,
    private timeline: Timeline,
  ) {}

  static async open(options: AuthorityOptions): Promise<Authority> {
    const { log, open, initialText } = options;
    let snapshot = await log.snapshot();
    const isNew = !snapshot;
    if (!snapshot) {
      await log.begin(await firstSnapshot(await initialText(), open));
      snapshot = (await log.snapshot())!;
    }
    const authority = new Authority(options, await Timeline.from(snapshot, open));
    await authority.readLog(true);
    if (!isNew) await authority.request({}, async () => draftEntities(authority.timeline));
    return authority;
  }

  /** The latest that the log has confirmed. */
  get version(): number {
    return this.timeline.confirmed.number;
  }

  get memberCount(): number {
    return this.seats.size;
  }

  /** The text of that version, without a byte-order mark. */
  toXml(): string {
    const { opened, doc } = this.timeline.confirmed;
    return textOf(opened.editor, doc);
  }

  /** A broadcast is the same object for all members, so that it can be written once. */
  connect(person: Person, send: (message: DocumentMessage) => void, restriction?: Restriction): Member {
    const seat: Seat = { person, send, ...restriction };
    this.seats.add(seat);
    return {
      receive: async (message) => {
        try {
          if (isClientMessage(message) && this.seats.has(seat)) await this.receive(seat, message);
        } catch (error) {
          this.options.onError?.(error);
          this.askToRejoin(seat);
        }
      },
      close: () => {
        if (this.seats.delete(seat)) this.leave(seat);
      },
    };
  }

  /** Takes in what other authorities have appended. */
  catchUp(): Promise<void> {
    return this.turns.run(() => this.readLog());
  }

  /** For the carets of other authorities' members. */
  hearCarets(carets: readonly Caret[]): void {
    this.turns.run(() => this.moveCarets(carets)).catch(this.options.onError ?? (() => {}));
  }

  /**
   * Merges a text into the document. Without a person it is trusted, as a change on disk is. Rejects with an
   * `XmlError` if it is ill-formed, and with an `InvalidEditException` if the person may not make that change.
   */
  async merge(merge: Merge, person?: Person, vet?: Vet): Promise<{ conflicts: number }> {
    if (person?.role === "reader") throw new InvalidEditException(CANNOT_WRITE);
    return { conflicts: (await this.commitText(merge, person, person && { person, vet }))?.conflicts ?? 0 };
  }

  /** Goes back to a text that the document has had, with its review markup as it was. */
  async restore(text: string, person: Person): Promise<void> {
    if (person.role !== "editor" && person.role !== "admin")
      throw new InvalidEditException("Only an editor can restore a version.");
    await this.commitText({ text }, person);
  }

  /** Resolves when what was asked for is in the log. */
  async close(): Promise<void> {
    for (const seat of this.seats) this.leave(seat);
    this.seats.clear();
    await this.turns.run(() => this.timeline.confirmed.opened.close());
  }

  private get now(): number {
    return this.options.now?.() ?? Date.now();
  }

  private async receive(seat: Seat, message: ClientMessage): Promise<void> {
    const { path } = this.options;
    if (message.type === "join") return this.turns.run(() => this.join(seat, message));
    if (message.type === "leave") return this.leave(seat);
    // A message may follow its `join` before that is answered.
    if (seat.writer === undefined) await this.turns.drained;
    const { writer, person } = seat;
    if (writer === undefined) return seat.send({ type: "rejoin", path });
    if (message.type === "ping") {
      await this.catchUp();
      return seat.send({ type: "pong", path, id: message.id, version: this.version });
    }
    if (message.type !== "caret") return this.submit(seat, writer, message);
    const { version, selected } = message;
    const caret = {
      writer,
      name: person.name,
      version,
      selected: { anchor: selected.anchor, head: selected.head },
    };
    await this.turns.run(async () => {
      if (seat.writer === writer) this.options.onCarets?.(await this.moveCarets([caret]));
    });
  }

  private async join(
    seat: Seat,
    { client, at, digest }: Extract<ClientMessage, { type: "join" }>,
  ): Promise<void> {
    await this.readLog();
    const earliest = seat.hidesPast ? cached(this.arrivals, seat.person.id, () => this.version) : 0;
    const catchesUp = at?.epoch === this.timeline.epoch && at.version >= earliest;
    const commits = catchesUp ? await this.commitsAfter(at.version) : undefined;
    if (!this.seats.has(seat)) return;
    const { epoch, confirmed } = this.timeline;
    const { editor } = confirmed.opened;
    const hasIt = !commits && digest !== undefined && digest === versionDigest(editor, confirmed.doc);
    const { person } = seat;
    const writer = (seat.writer = `${person.id}/${client}`);
    seat.send({
      type: "joined",
      path: this.options.path,
      epoch,
      version: confirmed.number,
      person,
      writer,
      last: this.timeline.lastOf(writer),
      ...(commits ? { commits } : hasIt ? { digest } : { state: stateOf(editor, confirmed.doc) }),
      carets: this.carets.list(confirmed.number),
    });
  }

  private async commitsAfter(version: number): Promise<Commit[] | undefined> {
    const recent = this.timeline.commitsAfter(version);
    if (recent || version > this.version) return recent;
    const commits = (await this.options.log.read(version)).filter((each) => each.version <= this.version);
    return commits.length === this.version - version ? commits : undefined;
  }

  private leave(seat: Seat): void {
    const { writer, person } = seat;
    seat.writer = undefined;
    // A client that has connected again may be seen to leave only afterwards.
    if (writer === undefined || [...this.seats].some((other) => other.writer === writer)) return;
    const carets = [{ writer, name: person.name, version: 0 }];
    this.hearCarets(carets);
    this.options.onCarets?.(carets);
  }

  private askToRejoin({ send }: Seat): void {
    send({ type: "rejoin", path: this.options.path });
  }

  /** Gives those that could be placed, in the present version. */
  private async moveCarets(carets: readonly Caret[]): Promise<Caret[]> {
    if (carets.some(({ version }) => version > this.version)) await this.readLog();
    const { version, now } = this;
    const placed = carets.flatMap((caret): Caret[] => {
      if (!caret.selected) return [{ ...caret, version }];
      const since = this.timeline.since(caret.version);
      return since ? [{ ...caret, version, selected: mapSelected(caret.selected, since.mapping) }] : [];
    });
    for (const caret of placed) this.carets.set(caret, now);
    const all = [...placed, ...this.carets.expire(now, version)];
    if (all.length > 0) this.broadcast({ type: "carets", path: this.options.path, carets: all });
    return placed;
  }

  private async submit(seat: Seat, writer: string, submission: Submission): Promise<void> {
    const { path, open } = this.options;
    const { serial } = submission;
    if (seat.person.role === "reader")
      return seat.send({ type: "refused", path, serial, reason: CANNOT_WRITE });
    if (submission.type === "submit" && submission.version > this.version) await this.catchUp();
    await this.request({ by: nameOf(seat.person), writer, serial }, async (time) => {
      if (submission.type === "submit")
        return draftEdits(this.timeline, submission, seat, time) ?? void this.askToRejoin(seat);
      return draftSentMerge(this.timeline, submission, { sender: seat, time, open });
    });
  }

  private commitText(merge: Merge, by: Person | undefined, sender?: Sender): Promise<Draft | undefined> {
    // A merge that changes nothing is not appended, and so would never learn that it is behind.
    return this.catchUp().then(() =>
      this.request(by ? { by: nameOf(by) } : {}, async (time) => {
        const draft = await draftMerge(this.timeline, merge, { sender, time, open: this.options.open });
        return draft.state || draft.edits.length > 0 ? draft : undefined;
      }),
    );
  }

  private request(header: Request["header"], draft: Request["draft"]): Promise<Draft | undefined> {
    return new Promise((resolve, reject) => {
      if (this.waiting.push({ header, draft, resolve, reject }) > 1) return;
      void this.turns.run(async () => {
        const requests = this.waiting.splice(0);
        try {
          while (!(await this.append(requests))) await this.readLog();
        } catch (error) {
          for (const each of requests) each.reject(error);
        }
      });
    });
  }

  /** Says whether the log took them. */
  private async append(requests: readonly Request[]): Promise<boolean> {
    const { timeline } = this;
    const commits: Commit[] = [];
    const answers: (() => void)[] = [];
    try {
      for (const { header, draft, resolve, reject } of requests) {
        const { writer, serial } = header;
        const isResent =
          writer !== undefined &&
          (serial! <= timeline.lastOf(writer).serial ||
            commits.some((each) => each.writer === writer && each.serial! >= serial!));
        try {
          const time = this.now;
          const made = isResent ? undefined : await draft(time);
          if (made) {
            const { edits, state, refused, selected, opened } = made;
            const commit = {
              version: timeline.head.number + 1,
              time,
              ...header,
              edits,
              state,
              refused,
              selected,
            };
            await timeline.add(commit, opened);
            commits.push(commit);
          }
          answers.push(() => resolve(made));
        } catch (error) {
          answers.push(() => reject(error));
        }
      }
      if (commits.length > 0 && !(await this.options.log.append(commits))) return false;
      for (let count = commits.length; count > 0; count--) this.confirmed(timeline.confirm(), true);
    } finally {
      timeline.dropDrafts();
    }
    this.announce(commits, true);
    for (const answer of answers) answer();
    return true;
  }

  private async readLog(isOpening = false): Promise<void> {
    const { log, open } = this.options;
    const commits = await log.read(this.version);
    if (commits.length > 0 && commits[0]!.version !== this.version + 1) {
      const snapshot = (await log.snapshot())!;
      if (snapshot.version <= this.version) throw new Error(`The log lacks version ${this.version + 1}.`);
      const { opened } = this.timeline.confirmed;
      this.timeline = await Timeline.from(snapshot, open);
      opened.close();
      this.carets.clear();
      for (const seat of this.seats) this.askToRejoin(seat);
      return this.readLog(isOpening);
    }
    const taken: Commit[] = [];
    try {
      for (const commit of commits) {
        this.confirmed(await this.timeline.replay(commit), false);
        taken.push(commit);
      }
    } finally {
      if (isOpening) this.carets.clear();
      else this.announce(taken, false);
    }
  }

  /** The snapshot that is stored is the one before, so that the log keeps a tail for clients to catch up by. */
  private confirmed({ number, commit, maps }: Version, isOwn: boolean): void {
    const { log, onError, compactEvery = 500 } = this.options;
    if (maps) this.carets.follow(maps, commit);
    else this.carets.clear();
    if (number % compactEvery !== 0) return;
    const snapshot = this.nextSnapshot;
    this.nextSnapshot = this.timeline.snapshotLater();
    if (snapshot && isOwn) this.turns.run(() => log.compact(snapshot())).catch(onError ?? (() => {}));
  }

  private announce(commits: readonly Commit[], areOwn: boolean): void {
    if (commits.length === 0) return;
    this.broadcast({ type: "commits", path: this.options.path, commits });
    this.options.onCommits?.(commits, areOwn);
  }

  private broadcast(message: DocumentMessage): void {
    for (const { writer, send } of this.seats) if (writer !== undefined) send(message);
  }
}

const nameOf = ({ id, name }: Person): Commit["by"] => ({ id, name });
