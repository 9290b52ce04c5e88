import createLess from "less/lib/less/index.js";
import { fileNameOf } from "../base/index.ts";
import { decodeCss } from "../style/index.ts";
import type { LoadResource, Resource } from "../xml/index.ts";

/**
 * Compiles LESS to CSS, reading what it imports through `load`. It runs no plugin and no inline script.
 * Rejects with an error whose message starts with the file and the line.
 */
export async function compileLess({ url, bytes }: Resource, load: LoadResource): Promise<string> {
  const fileManagers: object[] = [];
  const less = createLess({}, fileManagers);
  const files = {
    supports: () => true,
    async loadFile(path: string, folder: string) {
      const resource = await load({ href: /\.\w+$/.test(path) ? path : `${path}.less`, base: folder });
      return { filename: resource.url, contents: decodeCss(resource) };
    },
  };
  fileManagers.push(Object.assign(new less.AbstractFileManager(), files));
  less.PluginLoader = class {
    loadPlugin = (): Promise<never> => Promise.reject(new Error("LESS plugins do not run"));
  };
  try {
    return (await less.render(decodeCss({ url, bytes }), { filename: url, rewriteUrls: "all" })).css;
  } catch (error) {
    const { filename = url, line, message } = error as { filename?: string; line?: number; message: string };
    throw new Error(`${fileNameOf(filename)}:${line ?? 1}: ${message}`, { cause: error });
  }
}
