/** What other features need of the project's files. */
export { createFile, createFileWithFreeName } from "./operations.ts";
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
