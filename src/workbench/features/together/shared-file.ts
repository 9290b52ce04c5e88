/** One file as it is shared. It outlasts the documents that its tab shows in turn, and the tab itself until all is confirmed. */
import { afterFrame, CatchUp, later } from "../../../base/index.ts";
import { InvalidEditException, type TagwrightDocument } from "../../../edit/index.ts";
import { Client, type Refusal, type Role, type StoredEdits } from "../../../sync/index.ts";
import { codecForText } from "../../../xml/index.ts";
import {
  type DiskFile,
  documentOf,
  nameOf,
  openBehind,
  parse,
  readingOf,
  revisionsOf,
  type Sharing,
  sharings,
  show,
  StorageError,
  type Tab,
  type TabContent,
} from "../../services/index.ts";
import { type ChoiceQuestion, messageOf } from "../../ui/index.ts";
import { showCarets } from "./carets.ts";
import { LiveSource } from "./live-source.ts";
import { Pace } from "./pace.ts";
import type { Session } from "./session.ts";

const LONGEST_FLUSH_MS = 20_000;

const left = new WeakSet<TagwrightDocument>();

export class SharedFile implements Sharing {
  readonly client: Client;
  file: DiskFile;
  path: string;
  /** Those that the writer has not dismissed, the earliest first. */
  refusals: readonly Refusal[];
  /** Why the server cannot write the file. */
  trouble: string | undefined;
  source: LiveSource | undefined;
  /** Whether all that is unconfirmed would outlast the page. */
  isKept = true;
  private content: TabContent | undefined;
  private stops: (() => void)[] = [];
  /** An edit that is not soon confirmed is stored in the browser. */
  private readonly keeping = new CatchUp(() => this.keep());
  /** The client's name, while something is stored under it. */
  private storedAs: string | undefined;
  private keptVersion: unknown;
  private readonly pace = new Pace();

  constructor(
    private readonly session: Session,
    tab: Tab,
  ) {
    const { path, file } = tab;
    [this.path, this.file, this.refusals] = [path, file, session.leftBehind.refusalsAt(path)];
    const clientWith = (stored?: StoredEdits): Client =>
      new Client(documentOf(tab)!, {
        person: session.person,
        stored,
        onRefusal: (refusal) => this.refused(refusal),
        schedule: this.pace.schedule,
        // Sending wakes other threads and processes, which would compete with the key's frame.
        afterEdit: afterFrame,
        isBusy: () => this.isBusy,
        reopen: (text) => this.reopen(text),
      });
    try {
      this.client = clientWith(session.leftBehind.at(path)?.edits);
      this.storedAs = session.leftBehind.take(path)?.edits.client;
    } catch (error) {
      if (!(error instanceof InvalidEditException)) throw error;
      // What was left behind is then offered as a file.
      this.client = clientWith();
    }
    sharings.set(this.client.doc, this);
    this.client.subscribe(() => this.clientChanged());
    session.connection.add(path, this.client);
    this.showIn(tab.content);
  }

  /** Whether a tab has gone on with this document alone. */
  static hasLeft(doc: TagwrightDocument): boolean {
    return left.has(doc);
  }

  get role(): Role {
    return this.client.person!.role;
  }

  get hasUnconfirmed(): boolean {
    return this.client.hasUnconfirmed;
  }

  get unsentWork(): ChoiceQuestion<"discard"> | undefined {
    const { client, refusals } = this;
    const isStranded = client.status === "ended" && client.hasUnconfirmed;
    if (!isStranded && !refusals.some(({ text }) => text.trim())) return undefined;
    return {
      title: "Discard the text that was kept for you?",
      message: `Some of what you wrote is not in ${nameOf(this.path)}. Cancel to go back and copy it.`,
      choices: [{ id: "discard", label: "Discard the text", tone: "danger" }],
    };
  }

  async flush(): Promise<void> {
    const { client } = this;
    const reason = this.source?.send();
    if (reason) throw new Error(reason);
    const away = new StorageError("unreachable", "The server is away. Your edits are sent when it is back.");
    if (client.status === "offline") throw away;
    this.pace.hurry();
    await new Promise<void>((resolve, reject) => {
      client
        .synced()
        .then(resolve, reject)
        .finally(later(LONGEST_FLUSH_MS, () => reject(away)));
    });
  }

  leave(): void {
    const { doc } = this.client;
    this.close();
    doc.editor.readOnlyReason = undefined;
    sharings.delete(doc);
    left.add(doc);
  }

  /** To be called whenever the tabs have changed. Undefined if its own is closed. */
  follow(tab: Tab | undefined): void {
    const { client, session } = this;
    const doc = tab && documentOf(tab);
    if (tab && tab.path !== this.path) {
      session.leftBehind.replaceRefusals(this.path, this.refusals, []);
      session.leftBehind.replaceRefusals(tab.path, [], this.refusals);
      session.connection.add((this.path = tab.path), client);
    }
    if (tab?.content === this.content) return;
    if (tab) this.file = tab.file;
    // Closing the tab has asked.
    else this.setRefusals([]);
    // A file that has come back, or has been mended, is joined afresh.
    if (client.status === "ended" && doc !== client.doc) {
      if (doc) this.handOver();
      return this.close();
    }
    if (doc && doc !== client.doc) {
      const { content } = tab;
      const saved =
        content.kind === "document" ? content.saved : content.kind === "source" && content.page!.saved;
      sharings.set(doc, this);
      client.attach(doc, saved !== doc.version);
    }
    this.showIn(tab?.content);
    if (!doc && !client.hasUnconfirmed) this.close();
  }

  dismiss(refusal: Refusal): void {
    this.setRefusals(this.refusals.filter((each) => each !== refusal));
    this.session.changed();
  }

  /** Stores what is unconfirmed, or forgets what was. */
  keep(): void {
    const { client, path, storedAs } = this;
    const { leftBehind, wb } = this.session;
    const { version } = client.doc;
    const edits = client.store();
    this.keeping.cancel();
    this.storedAs = edits?.client;
    if (!edits) return void (storedAs && leftBehind.forget(storedAs).catch(() => undefined));
    leftBehind.keep({ path, edits, text: client.doc.toXml() }).then(
      () => {
        this.keptVersion = version;
        this.isKept = !client.hasUnconfirmed || client.doc.version === version;
      },
      (error) =>
        wb.notify(`The browser cannot keep your unsent edits, so leave this page open: ${messageOf(error)}`),
    );
  }

  private get isBusy(): boolean {
    const { content, file, session } = this;
    if (file.isInTurn) return true;
    if (session.wb.activeTab?.file !== file) return false;
    // These hold on to places in the document.
    const isChoosing =
      session.wb.state.popup || document.querySelector(".wb-overlay, .wb-popover, .tw-progress");
    return (
      !!isChoosing || session.isPointerDown || (content?.kind === "document" && content.view.isComposing)
    );
  }

  private showIn(content: TabContent | undefined): void {
    for (const stop of this.stops) stop();
    this.source?.destroy();
    this.content = content;
    this.stops =
      content?.kind === "document"
        ? [
            showCarets(content.view, this.client),
            content.doc.onChange(({ parts }) => parts || this.pace.keyed()),
          ]
        : [];
    this.source =
      content?.kind === "source" && content.page ? new LiveSource(content, this.session.changed) : undefined;
  }

  private clientChanged(): void {
    const { client, session, file } = this;
    const { wb } = session;
    if (!session.files.has(this)) return;
    this.isKept = !client.hasUnconfirmed || client.doc.version === this.keptVersion;
    if (!client.hasUnconfirmed) this.keep();
    else this.keeping.schedule();
    const tab = wb.tabOf(file);
    if (tab?.saveFailure && client.status === "saved" && !tab.isUnsaved)
      wb.updateTab(file, { saveFailure: undefined });
    if (!tab && !client.hasUnconfirmed && this.refusals.length === 0) this.close();
    session.changed();
  }

  private refused(refusal: Refusal): void {
    const { wb } = this.session;
    const last = this.refusals.at(-1);
    // Keys that follow a refused one go the same way.
    const continues = last?.reason === refusal.reason;
    this.setRefusals(
      continues
        ? this.refusals.with(-1, { ...last, text: last.text + refusal.text })
        : [...this.refusals, refusal],
    );
    if (!wb.tabOf(this.file)) queueMicrotask(() => void openBehind(wb, this.path));
    else if (wb.activeTab?.file !== this.file)
      wb.notify(`An edit of yours in ${nameOf(this.path)} was taken back. Its tab says why.`);
    revisionsOf(wb).schedule();
  }

  private setRefusals(refusals: readonly Refusal[]): void {
    this.session.leftBehind.replaceRefusals(this.path, this.refusals, refusals);
    this.refusals = refusals;
  }

  private async reopen(text: string): Promise<void> {
    const { wb } = this.session;
    const { doc, fault } = await parse(wb, this.path, codecForText(text).encode(text), undefined);
    if (!doc) throw new Error(fault!.message);
    if (wb.tabOf(this.file)) show(wb, this.file, readingOf(wb, doc, true));
    else this.client.attach(doc);
  }

  /** Leaves what is unconfirmed for the next to share this file. */
  private handOver(): void {
    const edits = this.client.store();
    if (edits) this.session.leftBehind.offer({ path: this.path, edits, text: this.client.doc.toXml() });
    this.storedAs = undefined;
  }

  private close(): void {
    const { session, storedAs } = this;
    if (!session.files.delete(this)) return;
    this.showIn(undefined);
    session.connection.remove(this.client);
    this.keeping.cancel();
    this.storedAs = undefined;
    if (storedAs) session.leftBehind.forget(storedAs).catch(() => undefined);
  }
}
