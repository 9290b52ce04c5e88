/** `<tagwright-editor>`. Importing this module defines it, and is harmless on a server, since the view is fetched only when a document opens. */
import type { TagMode, TagwrightDocument } from "../edit/index.ts";
import type { Frame } from "./frame.ts";
import type { EditorOptions, EditorStorage } from "./options.ts";
import type { StoredFile } from "./stored-file.ts";

export type { EditorOptions, EditorStorage };

const TAG_NAME = "tagwright-editor";
const PROPERTIES = ["value", "path", "storage", "frameworks", "readOnly", "tagMode", "author"] as const;

const Base = globalThis.HTMLElement ?? (class {} as typeof HTMLElement);

/** Fires `load` when a document can be edited, `change` after each edit, `save`, and `error` with the cause in `error`. */
export class TagwrightElement extends Base implements EditorOptions {
  static readonly observedAttributes = ["path", "readonly", "tag-mode", "author"];

  readonly #root = this.attachShadow({ mode: "open", delegatesFocus: true });
  readonly #options: EditorOptions = {};
  #open: { file: StoredFile; frame: Frame } | undefined;
  /** Counts the requests to open, so that only the latest is shown. */
  #request = 0;
  #isOpening = false;

  constructor() {
    super();
    // A property that was set before the element was defined hides its accessor.
    for (const name of PROPERTIES.filter((each) => Object.hasOwn(this, each))) {
      const value = this[name];
      delete (this as Partial<this>)[name];
      Object.assign(this, { [name]: value });
    }
  }

  /** The open document, with the whole of the library's API. */
  get doc(): TagwrightDocument | undefined {
    return this.#open?.file.doc;
  }

  /** Setting other text opens it afresh, with no undo history. */
  get value(): string | undefined {
    return this.#isOpening ? this.#options.value : (this.doc?.toXml() ?? this.#options.value);
  }

  set value(value: string | undefined) {
    if (value !== this.value) this.#reopen({ value });
  }

  get path(): string | undefined {
    return this.#options.path;
  }

  set path(path: string | undefined) {
    if (path !== this.path) this.#reopen({ path });
  }

  get storage(): EditorStorage | undefined {
    return this.#options.storage;
  }

  /** Serves from the next read or write on. Unsaved edits stay. */
  set storage(storage: EditorStorage | undefined) {
    this.#options.storage = storage;
    if (!this.#open) this.#reopen({});
  }

  get frameworks(): readonly string[] | undefined {
    return this.#options.frameworks;
  }

  /** The text stays as it has been edited. */
  set frameworks(frameworks: readonly string[] | undefined) {
    if (String(frameworks) !== String(this.frameworks)) this.#reopen({ frameworks }, true);
  }

  get readOnly(): boolean {
    return this.#options.readOnly ?? false;
  }

  set readOnly(readOnly: boolean | undefined) {
    this.#configure({ readOnly });
  }

  get tagMode(): TagMode | undefined {
    return this.doc?.tagMode ?? this.#options.tagMode;
  }

  set tagMode(tagMode: TagMode | undefined) {
    this.#configure({ tagMode });
  }

  get author(): string | undefined {
    return this.#options.author;
  }

  set author(author: string | undefined) {
    this.#configure({ author });
  }

  /** Writes the document to `path` in `storage`. */
  async save(): Promise<void> {
    if (!this.#open) throw new Error("No document is open.");
    await this.#open.file.save();
    this.dispatchEvent(new Event("save"));
  }

  override focus(): void {
    this.#open?.frame.view.focus();
  }

  connectedCallback(): void {
    if (this.#open) this.#open.frame.view.shown();
    else this.#reopen({});
  }

  /** An element that only moves keeps its history. One that stays out keeps its text. */
  disconnectedCallback(): void {
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#options.value = this.value;
      this.#close();
    });
  }

  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (name === "readonly") this.readOnly = value !== null;
    else Object.assign(this, { [name === "tag-mode" ? "tagMode" : name]: value ?? undefined });
  }

  #configure(change: EditorOptions): void {
    Object.assign(this.#options, change);
    if (this.doc) this.doc.author = this.author ?? "";
    this.#open?.frame.configure(this.readOnly, change.tagMode);
  }

  #reopen(change: EditorOptions, keepsEdits = false): void {
    const edited = keepsEdits && !this.#isOpening && this.doc?.canUndo ? { value: this.value } : {};
    Object.assign(this.#options, edited, change);
    const { value, path, storage } = this.#options;
    if (!this.isConnected || (value === undefined && !(path && storage))) return;
    this.#isOpening = true;
    void this.#load(++this.#request);
  }

  async #load(request: number): Promise<void> {
    const [{ Frame, styleSheet }, { StoredFile }] = await Promise.all([
      import("./frame.ts"),
      import("./stored-file.ts"),
    ]);
    if (request !== this.#request) return;
    const file = await StoredFile.open(this.#options).catch((error: Error) => error);
    if (request !== this.#request) return;
    this.#close();
    this.#isOpening = false;
    if (!this.#root.adoptedStyleSheets.includes(styleSheet))
      this.#root.adoptedStyleSheets.unshift(styleSheet);
    if (!(file instanceof StoredFile)) {
      const fault = { className: "frame fault", role: "alert", textContent: file.message };
      this.#root.append(Object.assign(document.createElement("div"), fault));
      return this.#fail(file);
    }
    const frame = new Frame(file.doc, () => this.#saveOnKey());
    this.#open = { file, frame };
    this.#root.append(frame.dom);
    frame.view.shown();
    this.#configure({ tagMode: this.#options.tagMode });
    file.doc.controller.addAuthorListener({
      documentChanged: () => this.dispatchEvent(new Event("change", { bubbles: true })),
    });
    this.dispatchEvent(new Event("load"));
  }

  #saveOnKey(): void {
    if (!this.#open?.file.canSave) return;
    this.save().catch((error: Error) => {
      this.#open?.frame.report(`Not saved, and your edits are still here. ${error.message}`);
      this.#fail(error);
    });
  }

  #fail(error: Error): void {
    this.dispatchEvent(new ErrorEvent("error", { error, message: error.message }));
  }

  #close(): void {
    this.#request++;
    this.#open?.frame.destroy();
    this.#open = undefined;
    this.#root.replaceChildren();
  }
}

if (globalThis.customElements && !customElements.get(TAG_NAME))
  customElements.define(TAG_NAME, TagwrightElement);

declare global {
  interface HTMLElementTagNameMap {
    [TAG_NAME]: TagwrightElement;
  }
}
