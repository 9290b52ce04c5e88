/** The files of an index, and its cache, on a disk. It runs in a worker, so it may block. */
import type { IndexedFile, IndexHost } from "../../project-index/index.ts";

// The worker's script is bundled as for a page, which can import nothing of Node's.
const fs = process.getBuiltinModule("node:fs");
const { dirname, join } = process.getBuiltinModule("node:path");

/** Two writes this close together can get the same time: where times are whole seconds, and elsewhere. */
const CLOCK_TICK_MS = { coarse: 2000, fine: 30 };
/** The cache of a project that has not changed for so long is removed. */
const KEPT_MS = 30 * 24 * 3600 * 1000;

/** `root` has its links resolved. */
export function diskHost(root: string, cacheFile: string): IndexHost {
  return {
    async look(paths) {
      const plainFolders = new Map<string, boolean>();
      const now = Date.now();
      return paths.map((path) => {
        const file = `${root}/${path}`;
        const folder = file.slice(0, file.lastIndexOf("/"));
        try {
          // A link may lead to what is not to be read, and gives a file a second name.
          if (!plainFolders.has(folder))
            plainFolders.set(folder, fs.realpathSync.native(folder).normalize() === join(folder).normalize());
          return plainFolders.get(folder) ? fileAt(file, now) : undefined;
        } catch {
          return undefined;
        }
      });
    },
    load: async () => fs.readFileSync(cacheFile),
    async store(cache) {
      const folder = dirname(cacheFile);
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
      for (const file of fs.readdirSync(folder).map((name) => join(folder, name))) {
        const time = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
        if (Date.now() - time > KEPT_MS) fs.rmSync(file, { force: true });
      }
      // Another process may store the same project's at this moment. Either will do, if it is whole.
      const staged = `${cacheFile}.${crypto.randomUUID()}`;
      try {
        fs.writeFileSync(staged, cache, { mode: 0o600 });
        fs.renameSync(staged, cacheFile);
      } finally {
        fs.rmSync(staged, { force: true });
      }
    },
  };
}

/** A program can give a file its old size and time of modification, but cannot set the time of the change itself. */
function fileAt(path: string, now: number): IndexedFile | undefined {
  const stats = fs.lstatSync(path);
  if (!stats.isFile()) return undefined;
  const { ino, size, mtimeMs, ctimeMs } = stats;
  const tick = ctimeMs % 1000 === 0 ? CLOCK_TICK_MS.coarse : CLOCK_TICK_MS.fine;
  const mayChangeUnseen = ctimeMs > now - tick && ctimeMs < Date.now() + tick;
  const stamp = mayChangeUnseen ? crypto.randomUUID() : `${ino} ${size} ${mtimeMs} ${ctimeMs};`;
  return { stamp, size, read: () => fs.readFileSync(path) };
}
