import { readFile } from "node:fs/promises";
import type { Plugin } from "vite";
import { parseStylesheet } from "../src/style/stylesheet.ts";

const REQUEST = /^(.*(\/frameworks\/.*\.css))\?raw&parsed$/;

/** Parses the built-in stylesheets during the build, so that opening a document need not. */
export const parseStylesheets = (): Plugin => ({
  name: "parse-stylesheets",
  enforce: "pre",
  load: {
    filter: { id: REQUEST },
    async handler(id) {
      const [, file, path] = REQUEST.exec(id)!;
      this.addWatchFile(file!);
      const sheet = parseStylesheet(await readFile(file!, "utf8"), `tagwright:${path}`);
      // JSON is read faster than the same data written as code.
      return `export default JSON.parse(${JSON.stringify(JSON.stringify(sheet))});`;
    },
  },
});
