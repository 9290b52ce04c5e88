import { statSync } from "node:fs";

/**
 * Changes whenever a file does. Undefined where there is none. Asking works on a network's disk too, where a watcher
 * hears nothing of the other computers.
 */
export function stampOf(file: string): string | undefined {
  try {
    const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
    return stats && `${stats.ino}-${stats.size}-${stats.mtimeNs}-${stats.ctimeNs}-${stats.mode}`;
  } catch {
    return undefined;
  }
}
