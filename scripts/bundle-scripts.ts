import { build, type Plugin, type Rolldown } from "vite";

const REQUEST = /^(.*\.ts)\?script$/;

/**
 * `import text from "./file.ts?script"` gives the file, with all that it imports, as the text of a classic script.
 * A published site carries its scripts so, since a browser loads no modules from a folder.
 */
export const bundleScripts = (): Plugin => ({
  name: "bundle-scripts",
  enforce: "pre",
  load: {
    filter: { id: REQUEST },
    async handler(id) {
      const { code, moduleIds } = await classicScript(REQUEST.exec(id)![1]!);
      for (const file of moduleIds) this.addWatchFile(file);
      return `export default ${JSON.stringify(code)};`;
    },
  },
});

export async function classicScript(entry: string): Promise<Rolldown.OutputChunk> {
  const [{ output }] = (await build({
    configFile: false,
    publicDir: false,
    logLevel: "warn",
    build: { write: false, target: "es2022", lib: { entry, formats: ["iife"], name: "script" } },
  })) as [Rolldown.RolldownOutput];
  return output[0];
}
