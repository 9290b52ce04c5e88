/** `tagwright import`: reads one file, and writes all that it becomes or nothing. */
import { existsSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  convertTopic,
  type Imported,
  ImportError,
  importFile,
  parseStyleMap,
  type SheetOptions,
  sourceKindOf,
  STYLE_MAP_FILE,
  type StyleMap,
} from "../convert/index.ts";
import { projectReferences } from "../framework/index.ts";
import {
  FileStore,
  openProject,
  type Project,
  type ProjectOptions,
  readLimitedFile,
  replaceFiles,
  resolveLinks,
  SetupError,
} from "../node/index.ts";
import { importedTemplate } from "./import-template.ts";

export interface ImportFlags extends SheetOptions {
  readonly to: string;
  readonly output: string;
  readonly styles?: string;
}

const urlOf = (path: string): string => pathToFileURL(path).href;

/** A name with no extension is a folder's. */
async function outputUrl(output: string): Promise<string> {
  const isFolder = statSync(output, { throwIfNoEntry: false })?.isDirectory() ?? !/\.[a-z]+$/i.test(output);
  return urlOf(await resolveLinks(resolve(output))) + (isFolder ? "/" : "");
}

async function styleMapOf({ styles }: ImportFlags, { root }: Project): Promise<StyleMap | undefined> {
  const path = styles ?? join(root, STYLE_MAP_FILE);
  return styles || existsSync(path) ? parseStyleMap(await readLimitedFile(path, path)) : undefined;
}

/** Markdown that is to be one DITA file is a topic, with its keys and its reuse. */
async function convertedTopic({ file, root, load }: Project, output: string): Promise<Imported> {
  const paths = statSync(root).isDirectory() ? await new FileStore(root).listFiles() : [];
  const urls = paths
    .filter((path) => /\.(ditamap|bookmap)$/i.test(path))
    .map((path) => urlOf(join(root, path)));
  const { xml, report } = await convertTopic(projectReferences(load), load, {
    from: urlOf(file!),
    to: output,
    urls,
  });
  return { files: [{ url: output, bytes: new TextEncoder().encode(xml) }], report };
}

async function imported(path: string, flags: ImportFlags, options: ProjectOptions): Promise<Imported> {
  const bytes = await readLimitedFile(path, path);
  const project = await openProject(path, { ...options, author: "" });
  const [output, kind] = [await outputUrl(flags.output), sourceKindOf(path)];
  if (flags.to === "template") return importedTemplate(path, bytes, output);
  if (kind === "markdown" && flags.to === "dita" && /\.dita$/i.test(output))
    return convertedTopic(project, output);
  return importFile({
    ...flags,
    url: urlOf(project.file!),
    bytes,
    output,
    styles: kind === "word" ? await styleMapOf(flags, project) : undefined,
    load: project.load,
    exists: (url) => existsSync(fileURLToPath(url)),
  });
}

export async function runImport(path: string, flags: ImportFlags, options: ProjectOptions): Promise<void> {
  const { files, report } = await imported(path, flags, options).catch((error) => {
    throw error instanceof ImportError ? new SetupError(`Cannot import ${path}. ${error.message}`) : error;
  });
  const paths = files.map(({ url }) => relative(".", fileURLToPath(url)));
  await replaceFiles(files.map(({ bytes }, index) => ({ path: paths[index]!, bytes, isNew: true })));
  const others = files.length - 1;
  console.log(
    `Wrote ${paths[0]}${others > 0 ? ` and ${others} more ${others === 1 ? "file" : "files"}` : ""}.`,
  );
  if (report.length > 0) console.log(["Not carried over:", ...report].join("\n- "));
}
