export { changeFiles, type FileChange, type Revision, WriteError } from "./change-files.ts";
export { hashOf, recoverChanges } from "./journal.ts";
export { replaceFile, replaceFiles, type Replacement } from "./replace-file.ts";
export { stateFolder } from "./state-folder.ts";
