import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  canonicalUrl,
  movedUrl,
  type ProjectFiles,
  type References,
  type Rewrite,
} from "../assembly/index.ts";
import { documentNames, rewriteFile } from "../framework/index.ts";
import type { Revision } from "./disk/index.ts";
import { FileStore } from "./file-store.ts";
import { projectPath } from "./paths.ts";
import type { Project } from "./project.ts";

/** The files under a project's root, as a rename from its open `file` reaches them. That one is left to be saved. */
export function filesOnDisk({ root, file, author, load }: Project, references: References): ProjectFiles {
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
