import { readFile } from "node:fs/promises";
import type { Plugin } from "vite";
import { packSoundFile } from "../src/grammar/relax-ng/sound-grammars.ts";
import { parseStylesheet } from "../src/style/stylesheet.ts";

const REQUEST = /^(.*(\/frameworks\/.*\.(css|rnc)))\?raw&parsed$/;

/** Parses the built-in stylesheets and grammars during the build, so that opening a document need not. */
export const parseBuiltIns = (): Plugin => ({
  name: "parse-built-ins",
  enforce: "pre",
  load: {
    filter: { id: REQUEST },
    async handler(id) {
      const [, file, path, extension] = REQUEST.exec(id)!;
      this.addWatchFile(file!);
      const [text, url] = [await readFile(file!, "utf8"), `tagwright:${path}`];
      if (extension === "rnc") return `export default ${JSON.stringify(packSoundFile(text, url))};`;
      // JSON is read faster than the same data written as code.
      return `export default JSON.parse(${JSON.stringify(JSON.stringify(parseStylesheet(text, url)))});`;
    },
  },
});
