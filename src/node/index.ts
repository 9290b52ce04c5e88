export { SetupError } from "./errors.ts";
export { openDocument, type OpenOptions } from "./open-document.ts";
export { openProject, type Project, type ProjectOptions } from "./project.ts";
