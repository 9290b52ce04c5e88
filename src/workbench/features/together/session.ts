/** A workbench's connection to the team's server, and the tabs that share their documents through it. */
import { createStore } from "zustand";
import { Connection, GATHER, type Person, type ProjectMessage, SYNC_ROUTE } from "../../../sync/index.ts";
import {
  documentOf,
  editableOf,
  followMove,
  noteRole,
  openBehind,
  type Tab,
  type Workbench,
} from "../../services/index.ts";
import { LeftBehind } from "./left-behind.ts";
import { SharedFile } from "./shared-file.ts";

/** Others change the files that references lead to, and nothing tells of that. */
const REFERENCES_INTERVAL_MS = 15_000;

export class Session {
  /** A new object whenever something that is shown may have changed. */
  readonly store = createStore<object>(() => ({}));
  readonly connection = new Connection(() => {
    const url = new URL(`${SYNC_ROUTE}?${GATHER}`, location.origin);
    return new WebSocket(url.href.replace(/^http/, "ws"));
  });
  /** With those whose tabs were closed before all was confirmed. */
  readonly files = new Set<SharedFile>();
  isPointerDown = false;
  private roles = "";
  private readonly woken = new Set<string>();

  private constructor(
    readonly wb: Workbench,
    private readonly signedIn: Person,
    readonly leftBehind: LeftBehind,
  ) {
    const { connection } = this;
    connection.subscribe((message) => this.hear(message));
    wb.store.subscribe(({ tabs }, previous) => tabs !== previous.tabs && this.followTabs());
    // A socket may not notice for minutes that the network has gone.
    for (const type of ["online", "offline"]) window.addEventListener(type, () => connection.reconnect());
    // A button may come up unseen, as under a menu of the browser's, so every move and key sets this right.
    const noteButtons = (event: Event): void =>
      void (this.isPointerDown = event.type === "drag" || (event as PointerEvent).buttons > 0);
    for (const type of [
      "pointerdown",
      "pointermove",
      "pointerup",
      "pointercancel",
      "drag",
      "dragend",
      "keydown",
    ])
      window.addEventListener(type, noteButtons, true);
    document.addEventListener("visibilitychange", () => this.keepAll());
    window.addEventListener("beforeunload", (event) => {
      if ([...this.files].some(({ isKept }) => !isKept)) event.preventDefault();
      this.keepAll();
    });
    setInterval(() => document.hidden || wb.referenceCache.catchUp(), REFERENCES_INTERVAL_MS);
  }

  static async start(wb: Workbench): Promise<Session> {
    const { id, team } = await wb.project.describe();
    const { person } = team!;
    return new Session(wb, person, await LeftBehind.claim(JSON.stringify([id, person.name])));
  }

  get person(): Person {
    return this.connection.person ?? this.signedIn;
  }

  fileOf({ file }: Pick<Tab, "file">): SharedFile | undefined {
    return [...this.files].find((shared) => shared.file === file);
  }

  readonly changed = (): void => {
    this.followRoles();
    this.store.setState({}, true);
  };

  /** What the window offers depends on the person's role, in the project and in each file. */
  private followRoles(): void {
    const roles = [this.person, ...this.files].map(({ role }) => role).join();
    if (roles === this.roles) return;
    this.roles = roles;
    noteRole(this.person.role);
    this.wb.store.setState({});
  }

  private keepAll(): void {
    for (const shared of this.files) shared.keep();
  }

  private followTabs(): void {
    const { wb } = this;
    for (const shared of [...this.files]) shared.follow(wb.tabOf(shared.file));
    for (const tab of wb.state.tabs) {
      const { path, content } = tab;
      // A tab from the last visit reads its file only when it comes to the front.
      if (content.kind === "loading" && this.leftBehind.at(path) && !this.woken.has(path)) {
        this.woken.add(path);
        queueMicrotask(() => void openBehind(wb, path));
      }
      // What the file does not hold yet, such as a mended text, is saved in the ordinary way first.
      if (this.fileOf(tab) || !documentOf(tab) || tab.isSaving || editableOf(tab)!.isUnsaved) continue;
      // The server cannot read a file that declares the wrong encoding, so whoever may save files saves it whole.
      if (tab.encoding && ["editor", "admin"].includes(this.person.role)) continue;
      const waiting = [...this.files].find((shared) => shared.path === path && !wb.tabOf(shared.file));
      waiting?.follow(tab);
      if (!this.fileOf(tab) && !SharedFile.hasLeft(documentOf(tab)!))
        this.files.add(new SharedFile(this, tab));
      this.changed();
    }
  }

  private hear(message: ProjectMessage | undefined): void {
    if (message?.type === "moved") void this.wb.attempt(() => followMove(this.wb, message));
    if (message?.type === "trouble")
      for (const shared of this.files) if (shared.path === message.path) shared.trouble = message.message;
    this.changed();
  }
}
