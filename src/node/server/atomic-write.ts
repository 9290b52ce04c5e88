import { randomBytes } from "node:crypto";
import type { Stats } from "node:fs";
import { open, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

/**
 * Leaves `path` with all of its old bytes or all of the new, whatever fails.
 * The new file takes the mode of `previous`, and its owner where the system allows.
 */
export async function writeAtomically(
  path: string,
  bytes: Uint8Array | Uint8Array[],
  previous?: Stats,
): Promise<void> {
  const temporary = join(dirname(path), `.tagwright-${randomBytes(8).toString("hex")}.tmp`);
  const file = await open(temporary, "wx", previous?.mode);
  try {
    try {
      // A nearly full disk takes part of a write and reports no error; `writeFile` goes on until it does.
      await writeFile(file, bytes);
      if (previous) {
        await file
          .chown(previous.uid, previous.gid)
          .catch(() => file.chown(-1, previous.gid))
          .catch(() => undefined);
        if ((await file.stat()).mode !== previous.mode) await file.chmod(previous.mode);
      }
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
