/** Imports files into the project. Each gets a new folder, or a new file if it is a sheet, so nothing is replaced. */
import { canonicalUrl } from "../../../base/index.ts";
import { type Imported, importFile, type ImportRequest, sourceKindOf } from "../../../convert/index.ts";
import {
  extensionOf,
  fileUrl,
  joinPath,
  pathOfUrl,
  slugOf,
  trashFile,
  type Workbench,
} from "../../services/index.ts";
import { messageOf } from "../../ui/index.ts";

export interface Source {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export type Choices = Pick<ImportRequest, "to" | "styles" | "encoding" | "locale">;

export interface Result extends Imported {
  readonly name: string;
  /** The folder or the file that holds all of it. */
  readonly path: string;
}

/** All of them or none. Rejects with the reason. */
export async function importInto(
  wb: Workbench,
  folder: string,
  sources: readonly Source[],
  choices: Choices,
): Promise<Result[]> {
  const taken = new Set((await wb.project.listFolder(folder)).map(({ name }) => name.toLowerCase()));
  const results: Result[] = [];
  for (const { name, bytes } of sources) {
    const stem = slugOf(name.slice(0, -extensionOf(name).length)) || "import";
    const extension = sourceKindOf(name) !== "sheets" ? "" : choices.to === "dita" ? ".dita" : ".xml";
    let free = stem + extension;
    for (let count = 2; taken.has(free); count++) free = `${stem}-${count}${extension}`;
    taken.add(free);
    const path = joinPath(folder, free);
    const imported = await importFile({
      ...choices,
      url: canonicalUrl(fileUrl(joinPath(folder, name))),
      bytes,
      output: canonicalUrl(fileUrl(path)) + (extension ? "" : "/"),
      load: wb.project.load,
      exists: () => false,
    }).catch((error) => {
      throw new Error(`Cannot import \`${name}\`. ${messageOf(error)}`);
    });
    results.push({ ...imported, name, path });
  }
  const begun = new Set<string>();
  try {
    for (const { path, files } of results)
      for (const { url, bytes } of files) {
        await wb.project.writeFile(pathOfUrl(url)!, bytes, undefined);
        begun.add(path);
      }
  } catch (error) {
    for (const path of begun) await trashFile(wb, path).catch(() => undefined);
    throw error;
  }
  wb.folders.refreshAround(results[0]!.path);
  return results;
}
