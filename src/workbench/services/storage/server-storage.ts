import { fromBase64, toBase64 } from "@exodus/bytes/base64.js";
import type { TransformJob, TransformNews } from "../../../features/transform/index.ts";
import type { Answered, Question } from "../../../project-index/index.ts";
import type { CommandJob, DeliverablesJob, FillJob, JobNews, PublishJob } from "../../../publish/index.ts";
import { ResourceError, type ResourceRequest } from "../../../xml/index.ts";
import type { ByteSplice } from "./chunks.ts";
import { takeEarlyAnswer } from "./early-answers.ts";
import {
  type Answer,
  answerOf,
  jsonOf,
  noAnswer,
  probeUrl,
  PROJECT_URL,
  resourceUrl,
  UNCACHED,
} from "./responses.ts";
import {
  type FilesChange,
  fileUrl,
  type FileVersion,
  type FolderEntry,
  type Loaded,
  type Project,
  type ProjectStorage,
  StorageError,
} from "./storage.ts";

const KINDS: Readonly<Record<number, StorageError["kind"]>> = {
  401: "unreachable",
  404: "missing",
  412: "conflict",
  421: "unreachable",
};

/** A server that takes the connection and then stalls must not hold a save for ever. */
const WRITE_TIMEOUT_MS = 60_000;

/** The project that the `tagwright` command serves. */
export class ServerStorage implements ProjectStorage {
  private projectId: string | undefined;

  async readProject(): Promise<Project> {
    const project = jsonOf<Project>(await this.get(PROJECT_URL));
    this.projectId = project.id;
    return project;
  }

  async listFolder(path: string): Promise<FolderEntry[]> {
    return (await this.request(`/api/tree?${new URLSearchParams({ path })}`)).json();
  }

  async listFiles(): Promise<string[]> {
    return (await this.request("/api/files")).json();
  }

  async readFile(path: string): Promise<FileVersion> {
    const { bytes, headers } = await this.get(fileUrl(path), UNCACHED);
    return { bytes, etag: headers.get("ETag")! };
  }

  async readEtags(paths: readonly string[]): Promise<(string | null)[]> {
    return (await this.post("/api/etags", { paths })).json();
  }

  writeFile(path: string, bytes: Uint8Array, etag: string | undefined): Promise<string> {
    return this.put(path, bytes, etag === undefined ? { "If-None-Match": "*" } : { "If-Match": etag });
  }

  spliceFile(path: string, { start, end, bytes }: ByteSplice, etag: string): Promise<string> {
    return this.put(path, bytes, { "X-Tagwright-Splice": `${etag} ${start}-${end}` });
  }

  async makeFolder(path: string): Promise<void> {
    await this.post("/api/folder", { path });
  }

  async changeFiles({ writes, move }: FilesChange): Promise<string[]> {
    const encoded = writes.map(({ path, etag, bytes }) => ({ path, etag, base64: toBase64(bytes) }));
    return (await this.post("/api/change", { writes: encoded, move })).json();
  }

  readonly loadResource = async (resource: ResourceRequest): Promise<Loaded> => {
    const answer = await this.get(probeUrl(resource)).catch((error: Error) => {
      throw new ResourceError("unreadable", error.message);
    });
    const url = answer.headers.get("X-Resource-Url");
    if (url !== null) return { url, bytes: answer.bytes, etag: answer.headers.get("ETag") ?? undefined };
    const { kind, message } = jsonOf<ResourceError>(answer);
    throw new ResourceError(kind, message);
  };

  async loadMany(urls: readonly string[]): Promise<(Loaded | undefined)[]> {
    const files: ({ base64: string; etag: string } | null)[] = await (
      await this.post("/api/resources", { urls })
    ).json();
    return files.map((file, index) =>
      file ? { url: urls[index]!, bytes: fromBase64(file.base64), etag: file.etag } : undefined,
    );
  }

  async askIndex({ kind, ...details }: Question): Promise<Answered> {
    return (await this.post(`/api/index/${kind}`, details)).json();
  }

  imageUrl(href: string, base: string): string {
    return resourceUrl({ href, base });
  }

  async trust(withheld: readonly string[]): Promise<void> {
    await this.post("/api/trust", { withheld });
  }

  async git(name: string, input: object): Promise<unknown> {
    return (await this.post(`/api/git/${name}`, input)).json();
  }

  runJob(
    job: PublishJob | DeliverablesJob | CommandJob | FillJob,
    onNews: (news: JobNews) => void,
    signal: AbortSignal,
  ): Promise<void> {
    return this.follow(
      "command" in job ? "/api/run" : "params" in job ? "/api/fill" : "/api/publish",
      job,
      onNews,
      signal,
    );
  }

  transform(job: TransformJob, onNews: (news: TransformNews) => void, signal?: AbortSignal): Promise<void> {
    return this.follow("/api/transform", job, onNews, signal);
  }

  private async follow<News>(
    url: string,
    job: object,
    onNews: (news: News) => void,
    signal?: AbortSignal,
  ): Promise<void> {
    const response = await this.post(url, job, signal);
    const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
    for (let unfinished = ""; ;) {
      const { value = noAnswer() } = await reader.read().catch(noAnswer);
      const lines = (unfinished + value).split("\n");
      unfinished = lines.pop()!;
      for (const line of lines) {
        const news: News & JobNews = JSON.parse(line);
        if (news.failure !== undefined) throw new StorageError("failed", news.failure);
        if (news.isDone) return;
        onNews(news);
      }
    }
  }

  private async get(url: string, init?: RequestInit): Promise<Answer> {
    return (await takeEarlyAnswer(url)) ?? answerOf(await this.request(url, init));
  }

  private async put(path: string, bytes: Uint8Array, headers: HeadersInit): Promise<string> {
    const response = await this.request(fileUrl(path), {
      method: "PUT",
      headers,
      // Chromium sends a long blob several times faster than the same bytes in an array.
      body: new Blob([bytes as Uint8Array<ArrayBuffer>]),
      signal: AbortSignal.timeout(WRITE_TIMEOUT_MS),
    });
    return response.headers.get("ETag")!;
  }

  private post(url: string, body: unknown, signal?: AbortSignal): Promise<Response> {
    const headers = { "Content-Type": "application/json" };
    return this.request(url, { method: "POST", headers, body: JSON.stringify(body), signal });
  }

  private async request(url: string, init: RequestInit = {}): Promise<Response> {
    const headers = new Headers(init.headers);
    if (this.projectId) headers.set("X-Tagwright-Project", this.projectId);
    const response = await fetch(url, { ...init, headers }).catch(noAnswer);
    if (response.ok) return response;
    const { status } = response;
    const { message } = await response.json().catch(() => ({}));
    throw new StorageError(
      KINDS[status] ?? "failed",
      message ?? `The server answered with status ${status}.`,
    );
  }
}
