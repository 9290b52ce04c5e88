import type { TemplateFile } from "./fill/fill.ts";
import { openProject, type ProjectOptions } from "./project.ts";

/** Reads a template, which can then be filled any number of times. Rejects with a `SetupError`. */
export async function openTemplate(path: string, options: ProjectOptions = {}): Promise<TemplateFile> {
  const { TemplateFile } = await import("./fill/fill.ts");
  // Nobody signs anything, and asking git for a name takes as long as a small filling.
  return TemplateFile.open(await openProject(path, { author: "", ...options }));
}
