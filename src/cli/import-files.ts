/** `tagwright import`: reads one file, and writes all that it becomes or nothing. */
import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import {
  type Imported,
  ImportError,
  importFile,
  parseStyleMap,
  type SheetOptions,
  sourceKindOf,
  STYLE_MAP_FILE,
  type StyleMap,
} from "../convert/index.ts";
import {
  openProject,
  type Project,
  type ProjectOptions,
  readLimitedFile,
  replaceFiles,
  resolveLinks,
  SetupError,
  shownPath,
  urlOf,
} from "../node/index.ts";
import { type Converted, convertedTopic } from "./convert-topic.ts";
import { importedTemplate } from "./import-template.ts";

export interface ImportFlags extends SheetOptions {
  readonly to: string;
  readonly output: string;
  readonly styles?: string;
}

/** A name with no extension is a folder's. */
async function outputUrl(output: string): Promise<string> {
  const isFolder = statSync(output, { throwIfNoEntry: false })?.isDirectory() ?? !/\.[a-z]+$/i.test(output);
  return urlOf(await resolveLinks(resolve(output))) + (isFolder ? "/" : "");
}

async function styleMapOf({ styles }: ImportFlags, { root }: Project): Promise<StyleMap | undefined> {
  const path = styles ?? join(root, STYLE_MAP_FILE);
  return styles || existsSync(path) ? parseStyleMap(await readLimitedFile(path, path)) : undefined;
}

async function imported(
  path: string,
  flags: ImportFlags,
  options: ProjectOptions,
): Promise<Imported & Partial<Converted>> {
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
  const {
    files,
    report,
    updates = [],
    notes = [],
  } = await imported(path, flags, options).catch((error) => {
    throw error instanceof ImportError ? new SetupError(`Cannot import ${path}. ${error.message}`) : error;
  });
  const paths = files.map(({ url }) => shownPath(url));
  await replaceFiles([
    ...files.map(({ bytes }, index) => ({ path: paths[index]!, bytes, isNew: true })),
    ...updates,
  ]);
  const others = files.length - 1;
  console.log(
    `Wrote ${paths[0]}${others > 0 ? ` and ${others} more ${others === 1 ? "file" : "files"}` : ""}.`,
  );
  for (const note of notes) console.log(note);
  if (report.length > 0) console.log(["Not carried over:", ...report].join("\n- "));
}
