import { existsSync, readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const BESIDE = fileURLToPath(new URL("../../../shared/corpus", import.meta.url));

/** Real documents and official grammars, which are not part of the checkout. A root must have its links resolved. */
export const CORPUS = existsSync(BESIDE) ? realpathSync(BESIDE) : BESIDE;

/** Pass to `skipIf`. In CI nothing skips, so a missing corpus fails there. */
export const corpusMissing = !existsSync(CORPUS) && !process.env.CI;

export const corpusPath = (...parts) => join(CORPUS, ...parts);

/** The XML documents under these corpus folders, as sorted absolute paths. */
export function corpusDocuments(folders = ["dita", "docbook4", "docbook5", "review"]) {
  if (corpusMissing) return [];
  return folders.flatMap((folder) =>
    readdirSync(corpusPath(folder), { recursive: true })
      .filter((name) => /\.(xml|dita|ditamap|ditaval)$/.test(name))
      .map((name) => corpusPath(folder, name))
      .sort(),
  );
}
