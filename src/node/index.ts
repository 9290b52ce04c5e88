export { SetupError } from "./errors.ts";
export { openProject, type Project, type ProjectOptions } from "./project.ts";
