import { statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { cached, resolveUrl } from "../base/index.ts";
import type { LoadResource, Resource, ResourceError, ResourceRequest } from "../xml/index.ts";
import { hashOf } from "./disk/journal.ts";
import { readLimitedFile, SetupError } from "./errors.ts";
import { urlOf } from "./file-urls.ts";
import { isInside } from "./paths.ts";
import type { Project } from "./project.ts";
import { createResourceLoader } from "./resource-loader.ts";

/** Reads the files of one publication, and remembers them so that no output replaces one. */
export class PublishedSources {
  private readonly urls = new Set<string>();
  private readonly named: ReadonlyMap<string, string>;
  private readonly ofUser: LoadResource;
  /** By URL. A file that is read again may be another by now. */
  private readonly identities = new Map<string, string | undefined>();
  private all: Set<string | undefined> | undefined;
  /** Hashes of the filter files, wherever they are named. */
  readonly filters = new Set<string>();

  /** The user `named` these files. One outside the root is the user's own, and so are the files that it names. `onAsk` hears of each file, found or not. */
  constructor(
    private readonly project: Project,
    named: readonly string[],
    private readonly onAsk?: (url: string) => void,
  ) {
    this.named = new Map(named.map((path) => [urlOf(path), path]));
    const own = new Set(named.filter((path) => !isInside(project.root, resolve(path))).map(urlOf));
    this.ofUser = createResourceLoader([], {
      resolve: ({ href = "" }) => (own.has(href) ? href : undefined),
    });
  }

  readonly load: LoadResource = async (request) => {
    const path = this.named.get(request.href);
    this.onAsk?.(resolveUrl(request.href, request.base) ?? request.href);
    const resource = await (path === undefined ? this.read(request) : this.readNamed(request, path));
    if (resource.url.startsWith("file:")) this.note(resource.url);
    if (/\.ditaval$/i.test(resource.url)) this.filters.add(hashOf(resource.bytes));
    return resource;
  };

  private note(url: string): void {
    this.onAsk?.(url);
    this.urls.add(url);
    this.identities.delete(url);
    this.all = undefined;
  }

  private async readNamed(request: ResourceRequest, path: string): Promise<Resource> {
    const bytes = await readLimitedFile(path, path).catch(({ message }) => {
      throw new SetupError(message);
    });
    return this.ofUser(request).catch(() => ({ url: request.href, bytes }));
  }

  private read(request: ResourceRequest): Promise<Resource> {
    return this.project.load(request).catch((error) =>
      this.ofUser(request).catch((second: ResourceError) => {
        throw second.kind === "refused" ? error : second;
      }),
    );
  }

  /** Under any of its names. Ask when the reading is over. */
  includes(path: string): boolean {
    const identity = identityOf(path);
    if (identity === undefined) return false;
    this.all ??= new Set(
      Array.from(this.urls, (url) => cached(this.identities, url, () => identityOf(fileURLToPath(url)))),
    );
    return this.all.has(identity);
  }
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}
