/** Translation on the project's files, in whatever storage holds them. It needs no server. */
import type { ReferenceProblem } from "../../../assembly/index.ts";
import {
  languageOfXliff,
  MEMORY_FOLDER,
  readXliff,
  type SourceOptions,
  type Sources,
  Translation,
  type Write,
  type XliffVersion,
} from "../../../convert/index.ts";
import { LIMITS } from "../../../xml/index.ts";
import {
  download,
  fileUrl,
  folderOf,
  joinPath,
  nameOf,
  pathOfUrl,
  type Workbench,
} from "../../services/index.ts";
import { counted } from "../../ui/index.ts";

export interface Report {
  readonly summary: string;
  readonly problems: readonly ReferenceProblem[];
  /** Does it again, over the files that it has named as changed by hand. */
  readonly overwrite?: () => Promise<Report>;
  /** Does it again, with the units that it left out as drafts. */
  readonly takeDrafts?: () => Promise<Report>;
}

export const sourceOptions = (wb: Workbench): SourceOptions => ({
  load: wb.project.load,
  projectUrl: fileUrl(""),
});

export const openTranslation = (wb: Workbench, sources: Sources, language: string): Promise<Translation> =>
  Translation.open(sources, language, sourceOptions(wb));

const memoryFolder = (rootUrl: string): string => joinPath(folderOf(pathOfUrl(rootUrl)!), MEMORY_FOLDER);

/** Those that have a memory. */
export async function languagesOf(wb: Workbench, rootUrl: string): Promise<string[]> {
  const entries = await wb.project.listFolder(memoryFolder(rootUrl)).catch(() => []);
  return entries.flatMap(({ name }) => /^([a-z]{2,3}(?:-\w+)*)\.json$/.exec(name)?.[1] ?? []);
}

/** Where the last import went, if that is in the project. */
export function usualFolder(translation: Translation): string {
  const earlier = translation.treeUrls.map(pathOfUrl).findLast(Boolean);
  return (
    earlier?.replace(/\/$/, "") ?? joinPath(memoryFolder(translation.sources.rootUrl), translation.language)
  );
}

export async function exportXliff(
  translation: Translation,
  version: XliffVersion,
  isWhole: boolean,
): Promise<Report> {
  const { xliff, sentences, words } = await translation.export(version, isWhole);
  if (sentences === 0)
    return { summary: "Every sentence is translated, so there is nothing to export.", problems: [] };
  const name = `${nameOf(pathOfUrl(translation.sources.rootUrl)!).replace(/\.\w+$/, "")}.${translation.language}.xlf`;
  download(name, new TextEncoder().encode(xliff));
  return {
    summary: `Exported ${counted(sentences, "sentence")} (${counted(words, "word")}) as ${name}.`,
    problems: [],
  };
}

/** All of them or none. A file that was changed since it was read is a conflict. */
async function save(wb: Workbench, all: readonly Write[], etags: ReadonlyMap<string, string>): Promise<void> {
  const writes = all.map(({ url, bytes }) => ({ path: pathOfUrl(url)!, bytes, etag: etags.get(url) }));
  // Where one request cannot hold them all, the files that replace nothing go ahead of it.
  const isTooLarge = writes.reduce((sum, { bytes }) => sum + bytes.length, 0) > LIMITS.fileBytes;
  const goesAhead = (write: (typeof writes)[number]): boolean =>
    isTooLarge && !write.etag && write !== writes.at(-1);
  for (const { path, bytes } of writes.filter(goesAhead)) await wb.project.writeFile(path, bytes, undefined);
  await wb.project.changeFiles({ writes: writes.filter((write) => !goesAhead(write)) });
  for (const { url } of all) wb.references.changed(url);
}

interface TreeRequest {
  readonly pseudoAs?: string;
  readonly overwrites?: boolean;
  /** Takes translations in first. */
  readonly prepare?: (translation: Translation) => Report;
}

export async function writeTree(
  wb: Workbench,
  sources: Sources,
  language: string,
  folder: string | undefined,
  { pseudoAs, overwrites, prepare }: TreeRequest = {},
): Promise<Report> {
  const etags = new Map<string, string>();
  async function read(url: string): Promise<Uint8Array | undefined> {
    const path = pathOfUrl(url);
    if (!path) throw new Error("Choose a folder inside the project.");
    const found = await wb.project.readIfPresent(path);
    if (found) etags.set(url, found.etag);
    return found?.bytes;
  }
  await read(Translation.memoryUrl(sources.rootUrl, language));
  const translation = await openTranslation(wb, sources, language);
  const { summary = "", problems = [], takeDrafts } = prepare?.(translation) ?? {};
  const path = (folder ?? usualFolder(translation)).trim().replace(/^\/+|\/+$/g, "");
  const { writes, spared } = await translation.planTree(fileUrl(path && `${path}/`), {
    read,
    overwrites,
    pseudoAs,
  });
  const memory = translation.memoryWrite();
  await save(wb, [...writes, memory], etags);
  for (const { url } of [memory, ...writes.slice(0, 1)]) wb.folders.refreshAround(pathOfUrl(url)!);
  return {
    summary: `${summary} Wrote ${counted(writes.length, "file")} in ${path}.`.trim(),
    problems: [...problems, ...spared],
    takeDrafts,
    overwrite:
      spared.length > 0
        ? () => writeTree(wb, sources, language, path, { pseudoAs, overwrites: true })
        : undefined,
  };
}

/** `folder` is for `language`. A file in another language goes to that one's usual folder. */
export async function importXliff(
  wb: Workbench,
  sources: Sources,
  file: File,
  language: string,
  folder?: string,
): Promise<Report & { language: string }> {
  const xliff = readXliff(new Uint8Array(await file.arrayBuffer()), file.name);
  const own = languageOfXliff(xliff);
  const isMeant =
    !language.trim() || own.toLowerCase() === language.trim().replaceAll("_", "-").toLowerCase();
  const take = (takesDrafts: boolean): Promise<Report> =>
    writeTree(wb, sources, own, isMeant ? folder : undefined, {
      prepare(translation) {
        const { accepted, replaced, drafts, problems } = translation.accept(xliff, file.name, takesDrafts);
        const replacing = replaced > 0 ? ` That replaced ${counted(replaced, "earlier translation")}.` : "";
        return {
          summary: `Imported ${counted(accepted, "sentence")}.${replacing}`,
          problems,
          takeDrafts: drafts > 0 ? () => take(true) : undefined,
        };
      },
    });
  return { ...(await take(false)), language: own };
}
