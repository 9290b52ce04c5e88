import { statSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { asWritten, orSetupError } from "../../node/index.ts";

export interface FoundDocument {
  /** Starts as the user spelt the path. */
  readonly file: string;
  /** The file itself, or the folder that it was found under. */
  readonly named: string;
}

/** The files named, whatever they are called, and the XML files under the folders named. Each comes once. */
export async function findDocuments(
  paths: readonly string[],
  namesIn: (folder: string) => Promise<RegExp>,
): Promise<FoundDocument[]> {
  const found = new Map<string, FoundDocument>();
  for (const named of paths) {
    const files = (await orSetupError(isFolder(named), named))
      ? await documentsUnder(named, await namesIn(named))
      : [named];
    if (files.length === 0) console.error(`There are no XML files in ${named}.`);
    for (const file of files) if (!found.has(resolve(file))) found.set(resolve(file), { file, named });
  }
  return [...found.values()];
}

/** It does not wait for the thread pool, as a shell may name thousands of files. */
const isFolder = async (path: string): Promise<boolean> => statSync(path).isDirectory();

/** Links to folders are not followed, since they may loop. */
async function documentsUnder(folder: string, names: RegExp): Promise<string[]> {
  const entries = await orSetupError(readdir(folder, { withFileTypes: true }), folder);
  const files: string[][] = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    const path = join(folder, asWritten(entry.name));
    if (entry.isDirectory()) files.push(await documentsUnder(path, names));
    else if (names.test(entry.name)) files.push([path]);
  }
  return files.flat();
}
