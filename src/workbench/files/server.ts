/** Every request that the page makes. */
import { type LoadResource, type Resource, ResourceError, type ResourceRequest } from "../../xml/index.ts";

export interface Project {
  readonly name: string;
  readonly author: string;
  /** The file that was named on the command line. */
  readonly file?: string;
}

export interface FolderEntry {
  readonly name: string;
  readonly kind: "file" | "folder";
}

export interface FileVersion {
  readonly bytes: Uint8Array;
  readonly etag: string;
}

/** The server refused or, with no `status`, did not answer. */
export class ServerError extends Error {
  override readonly name = "ServerError";

  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

const FILES_URL = `${location.origin}/files/`;

export const fileUrl = (path: string): string =>
  FILES_URL + path.split("/").map(encodeURIComponent).join("/");

/** A project's file by its path, and any other by its URL. */
export function displayUrl(url: string): string {
  return url.startsWith(FILES_URL) ? decodeURIComponent(url.slice(FILES_URL.length)) : url;
}

async function request(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch(() => {
    throw new ServerError("The server does not answer. Check that `tagwright` is still running.");
  });
  if (response.ok) return response;
  const { message } = await response.json().catch(() => ({}));
  throw new ServerError(message ?? `The server answered with status ${response.status}.`, response.status);
}

const bytesOf = async (response: Response): Promise<Uint8Array> =>
  new Uint8Array(await response.arrayBuffer());

let project: Promise<Project> | undefined;

export function readProject(): Promise<Project> {
  project ??= request("/api/project").then(
    (response) => response.json(),
    (error) => {
      project = undefined;
      throw error;
    },
  );
  return project;
}

export async function listFolder(path: string): Promise<FolderEntry[]> {
  return (await request(`/api/tree?${new URLSearchParams({ path })}`)).json();
}

export async function readFile(path: string): Promise<FileVersion> {
  // Keeping a copy of a large file in the browser's cache takes longer than reading it again.
  const response = await request(fileUrl(path), { cache: "no-store" });
  return { bytes: await bytesOf(response), etag: response.headers.get("ETag")! };
}

/** Replaces the version that has this ETag ("*" for any), or with none makes a new file. Returns the new ETag. */
export async function writeFile(path: string, bytes: Uint8Array, etag: string | undefined): Promise<string> {
  const response = await request(fileUrl(path), {
    method: "PUT",
    headers: etag === undefined ? { "If-None-Match": "*" } : { "If-Match": etag },
    body: bytes as Uint8Array<ArrayBuffer>,
  });
  return response.headers.get("ETag")!;
}

function resourceUrl({ href, base, publicId }: ResourceRequest): string {
  return `/api/resource?${new URLSearchParams({ href, base, ...(publicId && { publicId }) })}`;
}

export function imageUrl(href: string, base: string): string {
  return /^data:image\//i.test(href) ? href : resourceUrl({ href, base });
}

/** The `href` that `imageUrl` made this URL from. */
export function imageHref(url: string): string | undefined {
  return (URL.canParse(url) && new URL(url).searchParams.get("href")) || undefined;
}

export const loadResource: LoadResource = async (resource): Promise<Resource> => {
  const response = await request(`${resourceUrl(resource)}&probe=true`).catch((error: ServerError) => {
    throw new ResourceError("unreadable", error.message);
  });
  const url = response.headers.get("X-Resource-Url");
  if (url !== null) return { url, bytes: await bytesOf(response) };
  const { kind, message } = await response.json();
  throw new ResourceError(kind, message);
};
