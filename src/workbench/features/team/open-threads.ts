/** The open comments and changes of many files. An open tab gives its own, and the others are read as they change. */
import { pauseIfDue } from "../../../base/index.ts";
import type { TagwrightDocument } from "../../../edit/index.ts";
import { decodeXml, XmlError } from "../../../xml/index.ts";
import { documentOf, fileUrl, parse, type Workbench } from "../../services/index.ts";
import { cardContentOf, type CardContent, marksOf, type Thread, threadsOf } from "../review/index.tsx";

export interface OpenThread {
  readonly path: string;
  readonly kind: Thread["kind"];
  readonly content: CardContent;
  /** What each person has said in it. An id stays the same in every copy of the file. */
  readonly remarks: readonly { readonly id: string; readonly author: string; readonly text: string }[];
  /** How many threads before it in the file begin with the same remark. */
  readonly twin: number;
}

export interface Gathered {
  readonly threads: readonly OpenThread[];
  /** Files with review markup that cannot be opened on their own. */
  readonly unread: readonly string[];
}

const BATCH = 200;

export function openThreadsOf(
  doc: TagwrightDocument,
  path: string,
): (OpenThread & { readonly thread: Thread })[] {
  const counts = new Map<string, number>();
  return threadsOf(doc)
    .all.filter(({ kind, isDone }) => kind !== "highlight" && !isDone)
    .map((thread) => {
      const remarks = marksOf(doc, [...thread.parts, ...thread.replies]).map(
        ({ kind, author, timestamp, comment = "" }) => ({
          id: `${timestamp} ${kind} ${comment.length} ${author}`.slice(0, 200).toWellFormed(),
          author,
          text: comment,
        }),
      );
      const twin = counts.get(remarks[0]!.id) ?? 0;
      counts.set(remarks[0]!.id, twin + 1);
      return { path, thread, kind: thread.kind, content: cardContentOf(doc, thread), remarks, twin };
    });
}

export class OpenThreads {
  /** Undefined for a file that cannot be opened. */
  private readonly known = new Map<string, { etag: string; threads: readonly OpenThread[] | undefined }>();

  constructor(private readonly wb: Workbench) {}

  /** In the order of the paths. */
  async gather(paths: readonly string[]): Promise<Gathered> {
    const { wb, known } = this;
    const documentAt = (path: string): TagwrightDocument | undefined => {
      const tab = wb.tabAt(path);
      return tab && documentOf(tab);
    };
    // A file is read after its ETag, so a change in between is noticed the next time.
    const etags = await wb.project.readEtags(paths);
    const changed = paths.flatMap((path, index) => {
      const etag = etags[index];
      if (!etag) known.delete(path);
      return etag && etag !== known.get(path)?.etag && !documentAt(path) ? { path, etag } : [];
    });
    for (let start = 0; start < changed.length; start += BATCH) {
      const batch = changed.slice(start, start + BATCH);
      const contents = await (await wb.project.storage).loadMany!(batch.map(({ path }) => fileUrl(path)));
      for (const [index, { path, etag }] of batch.entries()) {
        const { bytes } = contents[index] ?? (await wb.project.readFile(path));
        known.set(path, { etag, threads: await this.read(path, bytes) });
        await pauseIfDue();
      }
    }
    const threadsAt = (path: string): readonly OpenThread[] => {
      const doc = documentAt(path);
      return doc ? openThreadsOf(doc, path) : (known.get(path)?.threads ?? []);
    };
    const isUnread = (path: string): boolean =>
      known.has(path) && !known.get(path)!.threads && !documentAt(path);
    return { threads: paths.flatMap(threadsAt), unread: paths.filter(isUnread) };
  }

  private async read(path: string, bytes: Uint8Array): Promise<OpenThread[] | undefined> {
    try {
      if (!decodeXml(bytes).text.includes("<?oxy_")) return [];
    } catch (error) {
      if (error instanceof XmlError) return undefined;
      throw error;
    }
    const { doc } = await parse(this.wb, path, bytes, undefined);
    const threads = doc && openThreadsOf(doc, path);
    doc?.close();
    return threads;
  }
}
