/** What a storage must do for itself where there is no server: settings, catalogs, order and ETags. */
import { digestOf, isHiddenPath } from "../../../base/index.ts";
import { hostingFrameworks, parseSettings, SETTINGS_FILE, SettingsError } from "../../../framework/index.ts";
import { type Answered, IndexClient, type Question } from "../../../project-index/index.ts";
import { type Catalog, LIMITS, loadCatalogs, type LoadResource, ResourceError } from "../../../xml/index.ts";
import type { IndexedSource } from "./index.worker.ts";
import {
  type FilesChange,
  filesUnder,
  fileUrl,
  type FileVersion,
  type FolderEntry,
  isMissing,
  type Loaded,
  pathOfUrl,
  type Project,
  type ProjectStorage,
  StorageError,
} from "./storage.ts";

const collator = new Intl.Collator(undefined, { numeric: true });
const byName = (a: FolderEntry, b: FolderEntry): number => collator.compare(a.name, b.name);

export abstract class BrowserStorage implements ProjectStorage {
  private catalog: Catalog | undefined;
  private load = this.loaderWith([]);
  /** By path. `stamp` is the size and the time that the file had when it was hashed. */
  private readonly etags = new Map<string, { readonly stamp: string; readonly etag: string }>();

  private readonly index = new IndexClient((onEnd) => {
    const worker = new Worker(new URL("./index.worker.ts", import.meta.url), { type: "module" });
    worker.onerror = onEnd;
    return {
      post: (request) => worker.postMessage({ request, id: this.identity.id, source: this.forWorker }),
      listen: (listener) => (worker.onmessage = ({ data }) => listener(data as never)),
    };
  });

  constructor(private readonly identity: Pick<Project, "id" | "name">) {}

  protected abstract entriesIn(folder: string): Promise<FolderEntry[]>;
  /** Undefined if there is nothing at the path. */
  protected abstract entryAt(path: string): Promise<File | "folder" | undefined>;
  /** Writes a file whatever is there, and makes its folders. */
  protected abstract put(path: string, bytes: Uint8Array): Promise<void>;
  protected abstract remove(path: string): Promise<void>;
  protected abstract putFolder(path: string): Promise<void>;
  /** There is something at `from`, and nothing at `to`. */
  protected abstract relocate(from: string, to: string): Promise<void>;

  /** The same files, in a form that a worker can be sent. */
  protected abstract get forWorker(): IndexedSource;

  async readProject(): Promise<Project> {
    const found = await this.readFile(SETTINGS_FILE).catch((error) => {
      if (!isMissing(error)) throw error;
    });
    try {
      const { catalogs, frameworks, preferences } = parseSettings(found?.bytes ?? new Uint8Array());
      const urls = catalogs.map((path) => new URL(fileUrl(path)).href);
      this.catalog = await loadCatalogs(urls, async (url) => (await this.readUrl(url, url)).bytes);
      this.load = this.loaderWith(frameworks);
      return { ...this.identity, author: "Author", preferences };
    } catch (error) {
      throw error instanceof SettingsError
        ? new StorageError("failed", `${SETTINGS_FILE}:${error.message}`)
        : error;
    }
  }

  async listFolder(path: string): Promise<FolderEntry[]> {
    const entries = await explained(`read ${path || "the folder"}`, this.entriesIn(path));
    return entries
      .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
      .sort((a, b) => Number(a.kind === "file") - Number(b.kind === "file") || byName(a, b));
  }

  async readFile(path: string): Promise<FileVersion> {
    const file = await explained(`read ${path}`, this.entryAt(path));
    if (!file) throw new StorageError("missing", `Cannot read ${path}: it does not exist.`);
    if (file === "folder") throw new StorageError("failed", `Cannot read ${path}: it is not a file.`);
    if (file.size > LIMITS.fileBytes) {
      const limit = `the file size limit of ${LIMITS.fileBytes / 2 ** 20} MB`;
      throw new StorageError("failed", `Cannot read ${path}: it is larger than ${limit}.`);
    }
    const bytes = new Uint8Array(await explained(`read ${path}`, file.arrayBuffer()));
    const etag = digestOf(bytes);
    this.etags.set(path, { stamp: stampOf(file), etag });
    return { bytes, etag };
  }

  readEtags(paths: readonly string[]): Promise<(string | null)[]> {
    const etagAt = async (path: string): Promise<string | null> => {
      const entry = await explained(`read ${path}`, this.entryAt(path));
      if (!(entry instanceof File)) return entry ?? null;
      const [known, stamp] = [this.etags.get(path), stampOf(entry)];
      if (known?.stamp === stamp) return known.etag;
      return this.readFile(path).then(
        ({ etag }) => etag,
        () => stamp,
      );
    };
    return Promise.all(paths.map(etagAt));
  }

  writeFile(path: string, bytes: Uint8Array, expected: string | undefined): Promise<string> {
    return this.alone(`save ${path}`, async () => {
      const exists = (await this.entryAt(path)) !== undefined;
      if (expected === undefined && exists) throw new StorageError("conflict", `${path} already exists.`);
      if (
        expected !== undefined &&
        (!exists || (expected !== "*" && expected !== (await this.readFile(path)).etag))
      ) {
        const event = exists ? "changed" : "deleted";
        throw new StorageError("conflict", `${path} was ${event} on disk after it was opened.`);
      }
      await this.put(path, bytes);
      this.etags.delete(path);
      return digestOf(bytes);
    });
  }

  makeFolder(path: string): Promise<void> {
    return this.alone(`make ${path}`, async () => {
      if (await this.entryAt(path)) throw new StorageError("conflict", `${path} already exists.`);
      await this.putFolder(path);
    });
  }

  /** A browser can keep no journal beside the files, so a failure is taken back, but a crash is not. */
  changeFiles({ writes, move }: FilesChange): Promise<string[]> {
    return this.alone(move ? `move ${move.from} to ${move.to}` : "change the files", async () => {
      if (move && !(await this.entryAt(move.from)))
        throw new StorageError("missing", `Cannot move ${move.from}: it does not exist.`);
      if (move && (await this.entryAt(move.to)))
        throw new StorageError("conflict", `${move.to} already exists.`);
      const olds = await Promise.all(
        writes.map(async ({ path }) => (await this.entryAt(path)) && this.readFile(path)),
      );
      const stale = writes.find(({ etag }, index) => etag !== olds[index]?.etag);
      if (stale) throw new StorageError("conflict", `${stale.path} was changed on disk after it was opened.`);
      let count = 0;
      try {
        for (const { path, bytes } of writes) {
          this.etags.delete(path);
          await explained(`save ${path}`, this.put(path, bytes));
          count++;
        }
        if (move) await this.relocate(move.from, move.to);
      } catch (error) {
        for (const [index, { path }] of writes.slice(0, count).entries())
          await (olds[index] ? this.put(path, olds[index].bytes) : this.remove(path));
        throw error;
      }
      return writes.map(({ bytes }) => digestOf(bytes));
    });
  }

  askIndex(question: Question): Promise<Answered> {
    return this.index.ask(filesUnder(this, ""), question);
  }

  readonly loadResource: LoadResource = async (request) => this.load(request);

  /** `named` are folders of frameworks, besides `frameworks`. */
  private loaderWith(named: readonly string[]): LoadResource {
    return hostingFrameworks({
      root: new URL(fileUrl("")).href,
      folders: [...named, "frameworks"].map((path) => new URL(fileUrl(`${path}/`.replace(/\/+$/, "/"))).href),
      list: async (url) => {
        const path = pathOfUrl(url)?.replace(/\/$/, "");
        const entries = path === undefined ? undefined : await this.listFolder(path).catch(() => undefined);
        return entries?.length
          ? entries.map(({ name, kind }) => (kind === "folder" ? `${name}/` : name))
          : undefined;
      },
      loader:
        (_definitions, ofFrameworks) =>
        async ({ href, base, publicId }) => {
          const reference = href.replaceAll("\\", "/");
          const url = URL.canParse(reference, base) ? new URL(reference, base).href : href;
          const lookUp = (catalog: Catalog | undefined): string | undefined =>
            catalog?.resolve({ href, publicId }) ?? catalog?.resolve({ href: url });
          return this.readUrl(lookUp(this.catalog) ?? lookUp(ofFrameworks) ?? url, href);
        },
    });
  }

  private async readUrl(url: string, name: string): Promise<Loaded> {
    const path = pathOfUrl(url);
    if (path === undefined)
      throw new ResourceError(
        "refused",
        `Cannot read ${name}: it is outside the project's folder and in no catalog.`,
      );
    if (isHiddenPath(path))
      throw new ResourceError("refused", `Cannot read ${name}: it is hidden, or in a hidden folder.`);
    const file = await this.readFile(path).catch((error: Error) => {
      throw new ResourceError(isMissing(error) ? "missing" : "unreadable", error.message);
    });
    return { url, ...file };
  }

  /** No other tab of this browser changes the project between the task's look and its write. */
  private alone<Result>(action: string, task: () => Promise<Result>): Promise<Result> {
    return explained(
      action,
      navigator.locks?.request(`tagwright-project-${this.identity.id}`, task) ?? task(),
    );
  }
}

const stampOf = ({ size, lastModified }: File): string => `${size}@${lastModified}`;

const CAUSES: Readonly<Record<string, string>> = {
  NoModificationAllowedError: "it is read-only, or another program is using it",
  NotAllowedError: "permission is denied",
  NotFoundError: "it does not exist",
  NotReadableError: "it has changed since it was chosen, or permission is denied",
  QuotaExceededError: "the disk is full",
  TypeMismatchError: "a file stands where a folder is needed, or the reverse",
};

/** `action` follows "Cannot". */
async function explained<Result>(action: string, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof StorageError) throw error;
    const { name, message } = error as Error;
    const cause = CAUSES[name] ?? message.replace(/\.$/, "");
    throw new StorageError(name === "NotFoundError" ? "missing" : "failed", `Cannot ${action}: ${cause}.`);
  }
}
