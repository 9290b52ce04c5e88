import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";

const BLOCK = /^## (.+)\n\n```\w*\n([^]*?)^```/gm;

/** By names such as "library 1". */
export const EXAMPLES = Object.fromEntries(
  Array.from(readFileSync("test/released/0.1.0.md", "utf8").matchAll(BLOCK), ([, name, code]) => [
    name,
    code,
  ]),
);

/** Lets the programs in a folder import the built checkout as `tagwright`, and these of its dependencies. */
export function installIn(folder, dependencies = []) {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve(), join(folder, "node_modules/tagwright"), "junction");
  for (const name of dependencies)
    symlinkSync(resolve("node_modules", name), join(folder, "node_modules", name), "junction");
}
