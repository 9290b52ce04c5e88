import { readFile } from "node:fs/promises";
import type { Plugin } from "vite";
import { pack } from "../src/base/packing.ts";
import { packSoundFile } from "../src/grammar/relax-ng/pack-sound-file.ts";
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
      const packed = extension === "rnc" ? packSoundFile(text, url) : pack(parseStylesheet(text, url));
      return `export default ${JSON.stringify(packed)};`;
    },
  },
});
