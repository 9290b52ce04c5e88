/** Keeps an open document in step with its authority. `unconfirmed.ts` has the editing, and this file the conversation. */
import type { Node } from "prosemirror-model";
import type { Change, TagwrightDocument } from "../edit/index.ts";
import { setupOf } from "../features/source/index.ts";
import { CARET_RENEWAL_MS, Carets, mapSelected } from "./carets.ts";
import type {
  Caret,
  ClientMessage,
  Commit,
  DocumentMessage,
  Joined,
  Person,
  Point,
  Selected,
} from "./protocol.ts";
import { takeRole } from "./roles.ts";
import { type OwnEdit, type Refusal, type StoredEdits, Unconfirmed } from "./unconfirmed.ts";
import { readModel, replayAll, textOf, versionDigest } from "./versions.ts";

type Pathless<Message> = Message extends unknown ? Omit<Message, "path"> : never;

/** The way to the authority. It may drop a message. */
export type Link = (message: Pathless<ClientMessage>) => void;

/** "joining": connected, and not yet caught up. "saving": some of the writer's edits are not confirmed. */
export type Status = "offline" | "joining" | "saving" | "saved" | "ended";

export interface ClientOptions {
  readonly person?: Person;
  /** What an earlier client of this person has left unconfirmed. */
  readonly stored?: StoredEdits;
  readonly onRefusal: (refusal: Refusal) => void;
  /** Says when to take in what has arrived. By default, at once. */
  readonly schedule?: (task: () => void) => void;
  /** Says when to send what the writer has done. By default, at once. */
  readonly afterEdit?: (task: () => void) => void;
  /** Whether the writer is in the middle of something that others' edits would upset. It is asked again by `schedule`. */
  readonly isBusy?: () => boolean;
  /** Opens a text that names another DTD, schema or stylesheet, and calls `attach`. Without it, the old ones stay. */
  readonly reopen?: (text: string) => Promise<void>;
}

/** `tick` is to be called this often. */
export const TICK_MS = 1000;
/** So many ticks pass before a question that has no answer is asked again. */
const PATIENCE = 5;

interface Waiter {
  /** The last edit that it waits for. */
  readonly edit: OwnEdit | undefined;
  /** The question for what the server has, once that is asked. */
  ping?: number;
  resolve(): void;
  reject(error: Error): void;
}

export class Client {
  person: Person | undefined;
  /** Why it has ended, once it has. */
  endReason: string | undefined;
  private readonly id: string;
  private readonly edits: Unconfirmed;
  private readonly carets = new Carets();
  private readonly listeners = new Set<() => void>();
  private readonly inbox: DocumentMessage[] = [];
  private waiters: Waiter[] = [];
  private link: Link | undefined;
  /** What commits call this client. Set while it is joined. */
  private writer: string | undefined;
  private at: Point | undefined;
  /** The serial of the last submission that was sent since joining. */
  private submitted: number | undefined;
  /** Whether its copy is as it was read from the file, and the digest by which the authority may know that. */
  private isFresh: boolean;
  private digest: string | undefined;
  private pings = 0;
  private ticks = { unanswered: 0, sinceCaret: 0, sinceRejoin: 1 };
  private hasMoved = false;
  private isWriting = false;
  private isScheduled = false;
  private isReopening = false;
  /** What was taken back may have been a change of the document's kind. */
  private hasRefusal = false;
  /** What the document was opened with. */
  private opened!: Node;
  private detach!: () => void;

  /** The document's content counts as unchanged by the writer, and gives way to the authority's. */
  constructor(
    public doc: TagwrightDocument,
    private readonly options: ClientOptions,
  ) {
    const { stored, person, onRefusal } = options;
    this.person = person;
    this.id = stored?.client ?? randomName();
    [this.at, this.isFresh] = [stored?.at, !stored];
    this.edits = new Unconfirmed(doc.editor, (refusal) => {
      onRefusal(refusal);
      this.hasRefusal = true;
      this.wake();
    });
    const { version } = doc;
    if (stored) this.edits.restore(stored);
    this.listenTo(doc, version);
  }

  get status(): Status {
    if (this.endReason !== undefined) return "ended";
    if (!this.link) return "offline";
    return this.writer === undefined ? "joining" : this.edits.isEmpty ? "saved" : "saving";
  }

  get hasUnconfirmed(): boolean {
    return !this.edits.isEmpty;
  }

  /** The other clients' selections, as positions in the document. */
  get others(): (Pick<Caret, "writer" | "name"> & Selected)[] {
    const { mapping } = this.edits;
    const within = (pos: number): number => Math.min(pos, this.doc.root.contentEnd);
    return (mapping && this.writer ? this.carets.list(0) : []).flatMap(({ writer, name, selected }) => {
      const { anchor, head } = mapSelected(selected!, mapping!);
      return writer === this.writer ? [] : { writer, name, anchor: within(anchor), head: within(head) };
    });
  }

  /** Hears when the status, the person, the carets or what is unconfirmed may have changed. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Goes on in another document for the same file. If it `isEdit`, its content is the writer's doing. */
  attach(doc: TagwrightDocument, isEdit = false): void {
    const { version } = doc;
    this.detach();
    this.edits.moveInto(doc.editor, isEdit);
    this.listenTo((this.doc = doc), version);
    this.wake();
  }

  /** Undefined if all is confirmed. */
  store(): StoredEdits | undefined {
    if (this.edits.isEmpty) return undefined;
    const { isMerge, ...edits } = this.edits.store();
    return { format: 1, client: this.id, at: isMerge ? undefined : this.at, ...edits };
  }

  /** Resolves when the edits so far are confirmed or refused, and all that the server then had is here. */
  synced(): Promise<void> {
    if (this.endReason !== undefined) return Promise.reject(new Error(this.endReason));
    return new Promise((resolve, reject) => {
      this.waiters.push({ edit: this.edits.unsent.at(-1) ?? this.edits.sent?.at(-1), resolve, reject });
      this.wake();
    });
  }

  /** With no link, the client is offline. */
  connect(link: Link | undefined): void {
    if (this.endReason !== undefined) return;
    this.link = link;
    this.inbox.length = 0;
    this.join();
    this.tell();
  }

  receive(message: DocumentMessage): void {
    this.inbox.push(message);
    this.wake();
  }

  /** Asks again for what has had no answer. */
  tick(): void {
    const { ticks, edits, writer } = this;
    ticks.sinceRejoin++;
    if (++ticks.sinceCaret * TICK_MS >= CARET_RENEWAL_MS) this.hasMoved = true;
    const waits = writer === undefined || edits.sent || this.waiters.length > 0;
    ticks.unanswered = waits && this.inbox.length === 0 ? ticks.unanswered + 1 : 0;
    // Joining brings whatever was missed, and everything unanswered is then sent again.
    if (ticks.unanswered >= PATIENCE) this.join();
    this.speak();
  }

  /** The document can no longer be edited. What was unconfirmed is handed to `onRefusal`, if it `isLost`. */
  end(reason: string, isLost: boolean): void {
    if (this.endReason !== undefined) return;
    this.link?.({ type: "leave" });
    [this.endReason, this.link, this.writer] = [reason, undefined, undefined];
    this.detach();
    this.doc.editor.readOnlyReason = reason;
    if (isLost) this.edits.abandon(reason);
    for (const { reject } of this.waiters.splice(0)) reject(new Error(reason));
    this.tell();
  }

  private listenTo(doc: TagwrightDocument, opened: Node): void {
    const { editor } = doc;
    this.opened = opened;
    if (this.person) takeRole(doc, this.person);
    editor.onEdit = (change, step) => {
      if (!change.docChanged) return;
      this.edits.add(change, step, this.isWriting);
      this.isWriting = true;
    };
    const stop = editor.subscribe(({ docChanged, parts }) => {
      if (parts) return;
      this.isWriting &&= docChanged;
      this.hasMoved = true;
      if (this.inbox.length > 0) this.wake();
      (this.options.afterEdit ?? queueMicrotask)(this.speak);
      queueMicrotask(() => this.tell());
    });
    this.detach = () => {
      stop();
      editor.onEdit = editor.vet = undefined;
    };
  }

  private join(): void {
    [this.writer, this.submitted, this.ticks.unanswered] = [undefined, undefined, 0];
    for (const waiter of this.waiters) waiter.ping = undefined;
    if (!this.link) return;
    const { at, edits } = this;
    this.digest = this.isFresh ? versionDigest(this.doc.editor, edits.confirmed) : undefined;
    this.link({ type: "join", client: this.id, at, digest: this.digest });
  }

  private wake(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    (this.options.schedule ?? queueMicrotask)(() => {
      this.isScheduled = false;
      this.advance();
    });
  }

  private advance(): void {
    if (this.endReason !== undefined || this.isReopening || this.doc.editor.isInCompound) return;
    if (this.inbox.length > 0 && this.waiters.length === 0 && this.options.isBusy?.()) return this.wake();
    if (this.reopenIfNeeded()) return;
    const changes: Change[] = [];
    try {
      for (const message of this.inbox.splice(0)) this.take(message, changes);
      this.edits.follow(changes);
    } catch (error) {
      // The whole state will put this copy right.
      this.doc.editor.warn(`The document has to be fetched again. ${error}`);
      [this.at, this.writer] = [undefined, undefined];
    }
    this.speak();
    this.tell();
  }

  private reopenIfNeeded(): boolean {
    const { reopen } = this.options;
    const states = this.inbox.flatMap((message) => [
      ...("state" in message ? [message.state] : []),
      ...(("commits" in message && message.commits) || []).map(({ state }) => state),
    ]);
    const text = states.findLast(Boolean)?.text ?? (reopen && this.hasRefusal ? this.doc.toXml() : undefined);
    this.hasRefusal = false;
    if (!reopen || !text || setupOf(text) === setupOf(textOf(this.doc.editor, this.opened))) return false;
    const { doc } = this;
    this.isReopening = true;
    void reopen(text)
      .catch((error: Error) => this.end(`The document could not be read again. ${error.message}`, false))
      .finally(() => {
        this.isReopening = false;
        if (this.doc === doc) this.end("The document is of another kind now. Open it again.", false);
        this.wake();
      });
    return true;
  }

  /** Others' changes are gathered in `changes`, so that the writer's own are rebased once for all of them. */
  private take(message: DocumentMessage, changes: Change[]): void {
    const { edits } = this;
    if (message.type === "joined")
      return this.writer === undefined ? this.joined(message, changes) : undefined;
    if (message.type === "rejoin") {
      // A server in trouble is asked no more than once a tick.
      if (this.ticks.sinceRejoin > 0) this.join();
      else [this.writer, this.ticks.unanswered] = [undefined, PATIENCE];
      this.ticks.sinceRejoin = 0;
      return;
    }
    if (this.writer === undefined) return;
    const { version } = this.at!;
    if (message.type === "pong" && message.version > version) return this.join();
    if (message.type === "commits") return this.takeCommits(message.commits, changes);
    if (message.type === "carets") {
      for (const caret of message.carets)
        if (caret.version === version || !caret.selected) this.carets.set(caret);
    } else if (message.type === "pong") {
      const answered = this.waiters.filter(({ ping }) => ping !== undefined && ping <= message.id);
      this.waiters = this.waiters.filter((waiter) => !answered.includes(waiter));
      for (const { resolve } of answered) resolve();
    } else if (edits.sent && message.serial === edits.serial) {
      edits.follow(changes.splice(0));
      edits.settle(edits.confirmed, [message]);
    }
  }

  private joined(
    { epoch, version, person, writer, last, commits, state, digest, carets }: Joined,
    changes: Change[],
  ): void {
    const { edits } = this;
    takeRole(this.doc, (this.person = person));
    if (last.serial > edits.serial) {
      edits.assumeSent(last.serial);
      this.at = undefined;
    }
    if (digest !== undefined && digest === this.digest) this.at = { epoch, version };
    [this.isFresh, this.digest] = [false, undefined];
    if (!state && this.at?.epoch !== epoch) return this.join();
    [this.writer, this.hasMoved, this.ticks.unanswered] = [writer, true, 0];
    if (state) {
      edits.follow(changes.splice(0));
      const doc = readModel(this.doc.editor, state.model);
      this.at = { epoch, version };
      this.takeWhole(doc, last.serial === edits.serial ? last : undefined);
    } else this.takeCommits(commits ?? [], changes);
    if (this.at!.version < version) return this.join();
    this.carets.clear();
    for (const caret of carets) this.carets.set(caret);
  }

  private takeCommits(commits: readonly Commit[], changes: Change[]): void {
    const { edits } = this;
    const { editor } = this.doc;
    for (const commit of commits) {
      const { epoch, version } = this.at!;
      if (commit.version <= version) continue;
      if (commit.version > version + 1) return this.join();
      const isOwn =
        commit.writer === this.writer && commit.serial === edits.serial && edits.sent !== undefined;
      if (isOwn || commit.state) edits.follow(changes.splice(0));
      const base = changes.at(-1)?.doc ?? edits.confirmed;
      const made = replayAll(editor, base, commit.edits).filter(({ docChanged }) => docChanged);
      if (commit.state) {
        this.takeWhole(readModel(editor, commit.state.model), isOwn ? commit : undefined);
        this.carets.clear();
      } else if (isOwn) edits.settle(made.at(-1)?.doc ?? base, commit.refused);
      else changes.push(...made);
      this.carets.follow(
        made.flatMap(({ mapping }) => mapping.maps),
        commit,
      );
      this.at = { epoch, version: commit.version };
      if (isOwn) this.ticks.unanswered = 0;
    }
  }

  /** `answer` is given if the version has the last submission in it. */
  private takeWhole(doc: Node, answer: Pick<Commit, "refused"> | undefined): void {
    if (this.edits.sent && answer) this.edits.settle(doc, answer.refused, true);
    else this.edits.moveTo(doc);
  }

  /** Sends what is due. */
  private readonly speak = (): void => {
    const { edits, link, at, writer } = this;
    const { anchor, head, isInCompound } = this.doc.editor;
    if (!link || !at || writer === undefined || isInCompound) return;
    if (!edits.sent && edits.unsent.length > 0) edits.beginSubmission();
    const selected = { anchor, head };
    const { version } = at;
    if (edits.sent && edits.serial !== this.submitted) {
      const { submission, serial } = edits;
      this.submitted = serial;
      if ("base" in submission) link({ type: "merge", serial, ...submission });
      else if (edits.unsent.length > 0) link({ type: "submit", serial, version, ...submission });
      else {
        link({ type: "submit", serial, version, ...submission, selected });
        [this.hasMoved, this.ticks.sinceCaret] = [false, 0];
      }
    } else if (this.hasMoved && edits.isEmpty) {
      link({ type: "caret", version, selected });
      [this.hasMoved, this.ticks.sinceCaret] = [false, 0];
    }
    const isSettled = (edit: OwnEdit): boolean => !edits.sent?.includes(edit) && !edits.unsent.includes(edit);
    const due = this.waiters.filter(({ edit, ping }) => ping === undefined && (!edit || isSettled(edit)));
    if (due.length > 0) link({ type: "ping", id: ++this.pings });
    for (const waiter of due) waiter.ping = this.pings;
  };

  private tell(): void {
    for (const listener of this.listeners) listener();
  }
}

/** `randomUUID` is missing on a page that is not served over TLS. */
const randomName = (): string => crypto.getRandomValues(new Uint32Array(3)).join("-");
