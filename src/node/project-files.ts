import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { documentNames, rewriteFile } from "../framework/index.ts";
import { canonicalUrl, movedUrl, type ProjectFiles, type References } from "../references/index.ts";
import { projectPath } from "./paths.ts";
import type { Project } from "./project.ts";
import { FileStore } from "./server/file-store.ts";

/** The files under a project's root, as a rename from its open `file` reaches them. Each is replaced atomically. */
export function filesOnDisk({ root, file, author, load }: Project, references: References): ProjectFiles {
  const store = new FileStore(root);
  const urlOf = (path: string): string => canonicalUrl(pathToFileURL(path).href);
  const pathOf = (url: string): string => projectPath(root, fileURLToPath(url));
  return {
    async urls() {
      const [paths, names] = await Promise.all([store.listFiles(), documentNames(load)]);
      return paths.filter((path) => names.test(path)).map((path) => urlOf(join(root, path)));
    },
    async rewrite(url, rewrite) {
      const bytes = await store.read(pathOf(url));
      const rewritten = await rewriteFile(bytes, rewrite, { url, author, load });
      await store.save(pathOf(url), (present) => {
        if (!present?.equals(bytes)) throw new Error("It has changed meanwhile.");
        return [rewritten];
      });
    },
    async move(move) {
      if (file && movedUrl(urlOf(file), move) !== urlOf(file))
        throw new Error(
          "An open document cannot move its own file. Rename it from another, such as its map.",
        );
      await store.move(pathOf(move.from), pathOf(move.to));
    },
    finished: () => references.changedUnder(urlOf(join(root, "/"))),
  };
}
