import { pathToFileURL } from "node:url";
import type { TagwrightDocument } from "../edit/index.ts";
import { parseDocument, projectReferences, type TrustsModule } from "../framework/index.ts";
import { SetupError } from "./errors.ts";
import { filesOnDisk } from "./project-files.ts";
import { openProject, type ProjectOptions } from "./project.ts";
import { readLimitedFile } from "./read-file.ts";

export type OpenOptions = Pick<ProjectOptions, "author" | "root" | "catalogs" | "frameworks" | "trust"> & {
  /** The path of the map or book that gives the document's keys and ids their meaning. */
  readonly rootMap?: string;
  /** Says whether a module of the document's framework may run. Without it, none of the user's does. */
  readonly trustsModule?: TrustsModule;
};

/**
 * Opens an XML file with its project's settings and catalogs. Rejects with an `XmlError` if it is
 * ill-formed, a `ResourceError` if it is unreadable or too large, and a `SetupError` if it is
 * missing or an option or setting is wrong.
 */
export async function openDocument(path: string, options: OpenOptions = {}): Promise<TagwrightDocument> {
  const project = await openProject(path, options);
  const { file, author, load } = project;
  if (!file) throw new SetupError(`Cannot open ${path}: it is a folder.`);
  const rootMap =
    options.rootMap &&
    pathToFileURL((await openProject(options.rootMap, { ...options, author })).file ?? "").href;
  const references = projectReferences(load);
  return parseDocument(await readLimitedFile(file, path), {
    author,
    url: pathToFileURL(file).href,
    load,
    rootMap,
    references,
    files: filesOnDisk(project, references),
    trustsModule: options.trustsModule,
  });
}
