import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

/** Makes a folder that lasts for one test, and returns a function that gives paths in it. */
export function folderWith(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "tagwright-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (content.linkTo) symlinkSync(content.linkTo, path);
    else writeFileSync(path, content);
  }
  return (name = "") => join(folder, name);
}

export const catalogOf = (entries) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
