import { createHash } from "node:crypto";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { IndexClient } from "../../project-index/index.ts";
import { stateFolder } from "../disk/journal.ts";
import SCRIPT from "./worker.ts?script";

export interface DiskIndex extends Pick<IndexClient, "ask"> {
  /** Stores it, and ends its thread. */
  close(): Promise<void>;
}

/**
 * The index of the project at `root`, in a thread of its own. Its cache is in the user's state folder, so a project
 * that is read-only has one too, and no project can bring its own.
 */
export function diskIndex(root: string): DiskIndex {
  const cacheFile = join(stateFolder("index-1"), createHash("sha256").update(root).digest("hex"));
  let worker: Worker | undefined;
  const client = new IndexClient((onEnd) => {
    const started = (worker = new Worker(SCRIPT, { eval: true, workerData: { root, cacheFile } }));
    started.on("error", onEnd).on("exit", onEnd);
    return {
      post: (message) => started.postMessage(message),
      listen: (listener) => started.on("message", listener as (message: unknown) => void),
    };
  });
  return {
    ask: (listing, question) => client.ask(listing, question),
    async close() {
      await client.store();
      await worker?.terminate();
    },
  };
}
