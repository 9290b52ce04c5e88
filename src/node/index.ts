/**
 * A project on disk, as the library, the server and the command all meet it: finding its root and settings, deciding
 * what it may read, and replacing its files safely. `publish/` is slow to load, so it is imported when it is needed.
 */

export { conditionSetNamed, filterAt } from "./conditions.ts";
export type { Revision } from "./disk/change-files.ts";
export { recoverChanges } from "./disk/journal.ts";
export { replaceFiles, type Replacement } from "./disk/replace-file.ts";
export { stateFolder } from "./disk/state-folder.ts";
export { causeOf, codeOf, HttpError, orSetupError, SetupError } from "./errors.ts";
export { etagOf, FileStore } from "./file-store.ts";
export { openDocument, type OpenOptions } from "./open-document.ts";
export { findRoot, isInside, isMarked, isTooWide, projectPath, resolveLinks } from "./paths.ts";
export { openProject, type Project, type ProjectOptions } from "./project.ts";
export type { PublishRequest } from "./publish/publish.ts";
export { PublishedSources } from "./published-sources.ts";
export { FILE_LIMIT_MESSAGE, readLimitedFile } from "./read-file.ts";
export { createResourceLoader } from "./resource-loader.ts";
export { readSettings } from "./settings.ts";
export { followSettings } from "./trust.ts";
