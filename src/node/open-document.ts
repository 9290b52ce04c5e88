import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { movedUrl, type ProjectFiles, type References, type Rewrite } from "../assembly/index.ts";
import { canonicalUrl } from "../base/index.ts";
import type { TagwrightDocument } from "../edit/index.ts";
import {
  documentNames,
  parseDocument,
  projectReferences,
  rewriteFile,
  type TrustsModule,
} from "../framework/index.ts";
import type { Revision } from "./disk/change-files.ts";
import { readLimitedFile, SetupError } from "./errors.ts";
import { FileStore } from "./file-store.ts";
import { projectPath } from "./paths.ts";
import { openProject, type Project, type ProjectOptions } from "./project.ts";

export type OpenOptions = Pick<ProjectOptions, "author" | "root" | "catalogs" | "frameworks" | "trust"> & {
  /** The path of the map or book that gives the document's keys and ids their meaning. */
  readonly rootMap?: string;
  /** Says whether a module of the document's framework may run. Without it, none of the user's does. */
  readonly trustsModule?: TrustsModule;
};

/**
 * Opens an XML file with its project's settings and catalogs. Rejects with an `XmlError` if it is
 * ill-formed, a `ResourceError` if it is unreadable or too large, and a `SetupError` if it is
 * missing or an option or setting is wrong.
 */
export async function openDocument(path: string, options: OpenOptions = {}): Promise<TagwrightDocument> {
  const project = await openProject(path, options);
  const { file, author, load } = project;
  if (!file) throw new SetupError(`Cannot open ${path}: it is a folder.`);
  const rootMap =
    options.rootMap &&
    pathToFileURL((await openProject(options.rootMap, { ...options, author })).file ?? "").href;
  const references = projectReferences(load);
  return parseDocument(await readLimitedFile(file, path), {
    author,
    url: pathToFileURL(file).href,
    load,
    rootMap,
    references,
    files: filesOnDisk(project, references),
    trustsModule: options.trustsModule,
    runJob: async (job, options) => (await import("./xslt/index.ts")).runJob(project, job, options),
  });
}

/** The files under a project's root, as a rename from its open `file` reaches them. That one is left to be saved. */
function filesOnDisk({ root, file, author, load }: Project, references: References): ProjectFiles {
  const store = new FileStore(root);
  const urlOf = (path: string): string => canonicalUrl(pathToFileURL(path).href);
  const pathOf = (url: string): string => projectPath(root, fileURLToPath(url));
  async function revisionOf({ url, ...rewrite }: Rewrite & { readonly url: string }): Promise<Revision> {
    const bytes = await store.read(pathOf(url));
    const rewritten = await rewriteFile(bytes, rewrite, { url, author, load });
    return (present) => {
      if (!present?.equals(bytes)) throw new Error(`${pathOf(url)} has changed meanwhile`);
      return [rewritten];
    };
  }
  return {
    async urls() {
      const [paths, names] = await Promise.all([store.listFiles(), documentNames(load)]);
      return paths.filter((path) => names.test(path)).map((path) => urlOf(join(root, path)));
    },
    unsaved: async () => [],
    async change(rewrites, move) {
      if (file && move && movedUrl(urlOf(file), move) !== urlOf(file))
        throw new Error(
          "An open document cannot move its own file. Rename it from another, such as its map.",
        );
      const writes = [];
      for (const rewrite of rewrites.filter(({ editItself }) => !editItself)) {
        const path = pathOf(rewrite.url);
        writes.push({
          path,
          revise: await revisionOf(rewrite).catch((error: Error) => {
            throw new Error(`Nothing was changed, because ${path} cannot be updated. ${error.message}`);
          }),
        });
      }
      await store.change({ writes, move: move && { from: pathOf(move.from), to: pathOf(move.to) } });
      references.changedUnder(urlOf(join(root, "/")));
    },
  };
}
