/** What other features need of the project's files. */
export { createFile, createFileWithFreeName, type Move, moveFile, onMove } from "./operations.ts";
export {
  fileUrl,
  imageUrlOfFile,
  listFiles,
  loadResource,
  pathOfUrl,
  readFile,
  writeFile,
} from "./project.ts";
export { saveFile } from "./save.ts";
export { openFile } from "./tabs.ts";
