/**
 * A project on disk, as the library, the server and the command all meet it: finding its root and settings, deciding
 * what it may read, and replacing its files safely. `publish/` is slow to load, so it is imported when it is needed.
 */

export { conditionSetNamed, filterAt } from "./conditions.ts";
export { whenFree } from "./disk/busy.ts";
export { replaceFiles, type Replacement, type Revision } from "./disk/change-files.ts";
export { recoverChanges, stateFolder } from "./disk/journal.ts";
export {
  causeOf,
  codeOf,
  FILE_LIMIT_MESSAGE,
  HttpError,
  orSetupError,
  readLimitedFile,
  SetupError,
} from "./errors.ts";
export { etagOf, FileStore, type FolderEntry, type Saved } from "./file-store.ts";
export { folderUrlOf, isOnAnotherServer, pathNear, shownPath, urlOf } from "./file-urls.ts";
export type { FilledFile, FillOptions, TemplateFile } from "./fill/fill.ts";
export { joinDocument, type SharedDocument } from "./join-document.ts";
export { openDocument, type OpenOptions } from "./open-document.ts";
export { openTemplate } from "./open-template.ts";
export { asWritten, findRoot, isInside, isMarked, isTooWide, projectPath, resolveLinks } from "./paths.ts";
export { openProject, type Project, type ProjectOptions } from "./project.ts";
export type { DiskIndex } from "./project-index/disk-index.ts";
export type { Target } from "./publish/deliverables.ts";
export type { PublishRequest } from "./publish/request.ts";
export type { Outcome } from "./publish/session.ts";
export { PublishedSources } from "./published-sources.ts";
export { createResourceLoader } from "./resource-loader.ts";
export { followSettings, readSettings } from "./trust.ts";
export { askGit, driverSettings, type GitOptions, runGit } from "./git.ts";
export { findProgram } from "./programs.ts";
