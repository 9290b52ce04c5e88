import { existsSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type LoadedCatalog, loadCatalogs, ResourceError, XmlError } from "../xml/index.ts";
import { SetupError } from "./errors.ts";
import { localPath, readLimitedFile } from "./read-file.ts";

/** One that cannot be read is a `SetupError`. Of those that they lead to, only what `mayRead` allows is read. */
export async function openCatalogs(
  files: readonly string[],
  mayRead: (path: string) => Promise<boolean> = async () => true,
): Promise<LoadedCatalog> {
  const urls = files.map((file) => pathToFileURL(file).href);
  try {
    return await loadCatalogs(urls, async (url) => {
      const path = localPath(url, url);
      if (!(await mayRead(path))) throw new ResourceError("refused", `The catalog ${path} is not trusted.`);
      return readLimitedFile(path, `the catalog ${path}`);
    });
  } catch (error) {
    if (error instanceof XmlError) {
      const { line, column, message } = error.problem;
      throw new SetupError(`${fileURLToPath(error.url)}:${line}:${column}: ${message}`);
    }
    throw error instanceof ResourceError ? new SetupError(error.message) : error;
  }
}

/** As in libxml2: paths or `file:` URLs between spaces, of which those that do not exist are passed over. */
export function systemCatalogs(): string[] {
  const list = process.env.XML_CATALOG_FILES ?? "/etc/xml/catalog";
  if (existsSync(list)) return [list];
  return list
    .split(/\s+/)
    .map((entry) => (/^file:\/(\/\/|\/localhost\/|[^/])/.test(entry) ? fileURLToPath(entry) : entry))
    .filter(existsSync);
}
