import { readFileSync } from "node:fs";

/** The files of the example in `docs/guide/frameworks.md`, by path, and the document that it ends with. */
export function frameworkInManual() {
  const manual = readFileSync("docs/guide/frameworks.md", "utf8");
  const files = [...manual.matchAll(/^`(frameworks\/\S+)`\n\n```\w+\n([^]*?)```/gm)];
  return {
    files: Object.fromEntries(files.map(([, path, text]) => [path, text])),
    result: /The file now holds:\n\n```xml\n([^]*?)```/.exec(manual)[1],
  };
}
