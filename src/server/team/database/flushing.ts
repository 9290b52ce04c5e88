/**
 * PGlite's files, made to outlast a power cut. As it comes, PGlite never flushes them.
 *
 * A flush for each commit would hold up the whole process at each key. But the database stays whole as long as the
 * disk has its write-ahead log before any other file changes. So a flush of the log is put off until then, or until
 * `flushLog` is called. A power cut takes the commits since, and nothing else.
 */
import fs from "node:fs";
import { PGlite } from "@electric-sql/pglite";
import { NodeFS } from "@electric-sql/pglite/nodefs";

/** `-F` turns flushing off, and only `fsync` gets as far as the file system. */
export const FLUSHING_PARAMS = [
  ...PGlite.defaultStartParams.filter((each) => each !== "-F"),
  ...["-c", "wal_sync_method=fsync"],
];

/** An open file or folder of Emscripten's NODEFS. */
interface Stream {
  readonly path: string;
  readonly nfd: number;
  readonly node: { readonly isFolder: boolean };
}

type Operations = Record<string, (stream: Stream, ...rest: unknown[]) => unknown>;

interface Driver {
  readonly stream_ops: Operations;
  readonly node_ops: Operations;
  /** Turns Node's errors into those that PostgreSQL expects. */
  tryFSOperation(operation: () => void): void;
}

const isLog = ({ path, node }: Stream): boolean => !node.isFolder && /\/pg_wal\/[^/]+$/.test(path);

export class FlushingFiles extends NodeFS {
  /** The descriptors of the log's files whose flush is put off. */
  private readonly putOff = new Set<number>();

  flushLog(): void {
    for (const descriptor of this.putOff) fs.fsyncSync(descriptor);
    this.putOff.clear();
  }

  override async init(...args: Parameters<NodeFS["init"]>): ReturnType<NodeFS["init"]> {
    const { emscriptenOpts } = await super.init(...args);
    const adapt = (module: unknown): void => this.adapt((module as { NODEFS: Driver }).NODEFS);
    return { emscriptenOpts: { ...emscriptenOpts, preRun: [...emscriptenOpts.preRun!, adapt] } };
  }

  private adapt({ stream_ops, node_ops, tryFSOperation }: Driver): void {
    const flushBefore = (
      operations: Operations,
      name: string,
      isDue: (stream: Stream) => boolean = () => true,
    ): void => {
      const operation = operations[name]!;
      operations[name] = (stream, ...rest) => {
        if (isDue(stream)) tryFSOperation(() => this.flushLog());
        return operation(stream, ...rest);
      };
    };
    flushBefore(stream_ops, "write", (stream) => !isLog(stream));
    flushBefore(stream_ops, "close", isLog);
    flushBefore(stream_ops, "setattr");
    for (const name of ["setattr", "rename", "unlink"]) flushBefore(node_ops, name);
    stream_ops.fsync = (stream) => {
      if (isLog(stream)) this.putOff.add(stream.nfd);
      // Windows cannot flush a folder.
      else if (!stream.node.isFolder || process.platform !== "win32")
        tryFSOperation(() => fs.fsyncSync(stream.nfd));
      return 0;
    };
  }
}
