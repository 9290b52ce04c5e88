/** Notices when the files that a build has asked for are changed, made or removed. */
import { type FSWatcher, realpathSync, watch } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { cached } from "../../base/index.ts";
import { causeOf, codeOf, SetupError } from "../errors.ts";
import { pathNear } from "../file-urls.ts";

/** An editor saves in several steps, and git changes many files at once. */
const SETTLE_MS = 15;

/**
 * It watches folders, since most editors save by putting a new file in the place of the old, and all the folders
 * above those, since one may be replaced in the same way. A file is watched from before it is read.
 */
export class FileWatcher {
  /** For each path, the URLs of the files that are at it or under it. */
  private readonly urlsAt = new Map<string, Set<string>>();
  private readonly known = new Set<string>();
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly changed = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private onSettled: (() => void) | undefined;

  constructor(private readonly root: string) {}

  /** Throws a `SetupError` if the system can watch no more. */
  readonly add = (url: string): void => {
    const path = !this.known.has(url) && pathNear(this.root, url);
    if (!path) return;
    this.known.add(url);
    for (const spelling of new Set([resolve(path), targetOf(path)]))
      for (let each = spelling; dirname(each) !== each; each = dirname(each)) {
        cached(this.urlsAt, each, () => new Set<string>()).add(url);
        this.open(dirname(each));
      }
  };

  /** Resolves to the URLs that have changed since the last call, once there are any. Rejects when it is aborted. */
  async next(signal: AbortSignal): Promise<string[]> {
    while (this.changed.size === 0 || this.timer) {
      signal.throwIfAborted();
      await new Promise<void>((resolve) =>
        signal.addEventListener("abort", (this.onSettled = () => resolve())),
      );
      signal.removeEventListener("abort", this.onSettled!);
    }
    const urls = [...this.changed];
    this.changed.clear();
    return urls;
  }

  close(): void {
    clearTimeout(this.timer);
    for (const watcher of this.watchers.values()) watcher.close();
  }

  private open(folder: string): void {
    if (this.watchers.has(folder)) return;
    try {
      const watcher = watch(folder, (event, name) =>
        this.hear(join(folder, name ?? ""), event === "rename" || !name),
      );
      this.watchers.set(
        folder,
        watcher.on("error", () => this.hear(folder, true)),
      );
    } catch (error) {
      // One that is not there yet is seen to come by the folder above it.
      if (!/^E(NOENT|NOTDIR|ACCES|PERM)$/.test(codeOf(error) ?? ""))
        throw new SetupError(`Cannot watch ${folder}: ${causeOf(error)}.`);
    }
  }

  private hear(path: string, isReplaced: boolean): void {
    const urls = this.urlsAt.get(path);
    if (!urls || (this.watchers.has(path) && !isReplaced)) return;
    // What was watched there may be gone, or no longer be what the path leads to. It is watched anew as it is read again.
    for (const [folder, watcher] of this.watchers) {
      if (!join(folder, "/").startsWith(join(path, "/"))) continue;
      watcher.close();
      this.watchers.delete(folder);
    }
    for (const url of urls) {
      this.changed.add(url);
      this.known.delete(url);
    }
    clearTimeout(this.timer);
    this.timer = setTimeout(() => ((this.timer = undefined), this.onSettled?.()), SETTLE_MS);
  }
}

function targetOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
