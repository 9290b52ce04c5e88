import type { TagwrightDocument } from "../edit/index.ts";
import { parseDocument } from "../framework/index.ts";
import type { EditorOptions } from "./options.ts";

const ROOT = "file:///";

const urlOf = (path: string): string => ROOT + path.split("/").map(encodeURIComponent).join("/");

/** One document, and the way back to where it came from. */
export class StoredFile {
  private constructor(
    readonly doc: TagwrightDocument,
    private readonly options: EditorOptions,
    private etag: string | undefined,
  ) {}

  /** Rejects with an `XmlError` if the document is ill-formed. */
  static async open(options: EditorOptions): Promise<StoredFile> {
    const { value, path = "document.xml", storage, author, frameworks } = options;
    const stored = value === undefined ? await storage?.readFile(path) : undefined;
    const readResource = async (url: string): Promise<Uint8Array | undefined> =>
      url.startsWith(ROOT)
        ? (await storage?.readFile(decodeURIComponent(new URL(url).pathname.slice(1))))?.bytes
        : undefined;
    const parseOptions = {
      url: urlOf(path),
      author,
      readResource,
      frameworks: frameworks?.map(urlOf),
      trustsModule: () => true,
    };
    return new StoredFile(
      await parseDocument(stored?.bytes ?? value ?? "", parseOptions),
      options,
      stored?.etag,
    );
  }

  get canSave(): boolean {
    return this.options.storage?.writeFile !== undefined && this.options.path !== undefined;
  }

  async save(): Promise<void> {
    const { storage, path } = this.options;
    if (!this.canSave) throw new Error("Saving needs a `path`, and a `storage` with `writeFile`.");
    this.etag = (await storage!.writeFile!(path!, this.doc.toBytes(), this.etag)) ?? undefined;
  }
}
