/** Keeps the index of a project that has no server. That of a folder is stored in the browser. */
import { type IDBPDatabase, openDB } from "idb";
import { cached, digestOf } from "../../../base/index.ts";
import {
  answerRequests,
  type IndexedFile,
  isSummarised,
  ProjectIndex,
} from "../../../project-index/index.ts";
import { folderOf, nameOf } from "../files/paths.ts";

/** A folder on the writer's disk, or uploaded files by path. */
export type IndexedSource = FileSystemDirectoryHandle | ReadonlyMap<string, File | "folder">;

interface Message {
  readonly request: unknown;
  /** The project's. */
  readonly id: string;
  readonly source: IndexedSource;
}

const database = (): Promise<IDBPDatabase> =>
  openDB("tagwright-index", 1, { upgrade: (created) => created.createObjectStore("caches") });

function fileFinder(source: IndexedSource): (path: string) => Promise<File | "folder" | undefined> {
  if (!("kind" in source)) return async (path) => source.get(path);
  const folders = new Map([["", Promise.resolve(source)]]);
  const folderAt = (path: string): Promise<FileSystemDirectoryHandle> =>
    cached(folders, path, async () => (await folderAt(folderOf(path))).getDirectoryHandle(nameOf(path)));
  return async (path) => (await (await folderAt(folderOf(path))).getFileHandle(nameOf(path))).getFile();
}

/** A browser tells only a file's size and a time that any program can set, so a sure stamp takes reading it. */
async function stamped(file: File, path: string, isSure: boolean): Promise<IndexedFile> {
  const { size, lastModified } = file;
  const stamp = `${size} ${lastModified};`;
  const read = async (): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
  if (!isSure || !isSummarised(path, size)) return { stamp, size, read };
  const bytes = await read();
  return { stamp: stamp + digestOf(bytes), size, read: () => bytes };
}

function start(first: Message): void {
  let { source } = first;
  const isStored = "kind" in source;
  const index = new ProjectIndex({
    look(paths, isSure) {
      const find = fileFinder(source);
      const look = async (path: string): Promise<IndexedFile | undefined> => {
        const file = await find(path);
        return file instanceof File ? stamped(file, path, isSure) : undefined;
      };
      return Promise.all(paths.map((path) => look(path).catch(() => undefined)));
    },
    load: async () => (isStored ? (await database()).get("caches", first.id) : undefined),
    store: async (cache) => void (isStored && (await (await database()).put("caches", cache, first.id))),
  });
  answerRequests(
    {
      post: (reply) => postMessage(reply),
      listen(listener) {
        const hear = (message: Message): void => (
          (source = message.source),
          listener(message.request as never)
        );
        onmessage = ({ data }) => hear(data);
        hear(first);
      },
    },
    index,
  );
}

onmessage = ({ data }) => start(data);
