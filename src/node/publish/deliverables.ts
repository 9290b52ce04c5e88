/** Turns a project's deliverables into requests. They come with the project, so they reach only what its documents may. */
import { basename, resolve } from "node:path";
import {
  type Deliverable,
  DeliverableError,
  deliverablesOf,
  OUTPUT_FOLDER,
  readProjectFile,
} from "../../publish/index.ts";
import { SetupError } from "../errors.ts";
import { pathOfUrl, urlOf } from "../file-urls.ts";
import { isInside, resolveLinks } from "../paths.ts";
import type { Project } from "../project.ts";
import { readSettings } from "../trust.ts";
import { projectFile, type PublishRequest } from "./request.ts";

export interface DeliverableChoice {
  /** With none, all are meant. */
  readonly names?: readonly string[];
  /** The path of a DITA-OT project file, to be read in place of the settings. */
  readonly projectFile?: string;
  /** The folder that its outputs start from. */
  readonly outputFolder?: string;
}

export interface Target {
  readonly name: string;
  readonly warning?: string;
  /** Rejects with a `SetupError` if it cannot be built. */
  resolve(): Promise<{ readonly file: string; readonly request: PublishRequest }>;
}

/** Rejects with a `SetupError`. */
export async function targetsOf(
  project: Project,
  choice: DeliverableChoice,
  load = project.load,
): Promise<Target[]> {
  const { names = [], projectFile: file, outputFolder } = choice;
  const rootUrl = `${urlOf(project.root)}/`;
  const outputUrl = outputFolder ? `${urlOf(outputFolder)}/` : rootUrl + OUTPUT_FOLDER;
  const all = await (
    file
      ? readProjectFile(urlOf(file), outputUrl, load)
      : deliverablesOf(await readSettings(project.root), rootUrl, load)
  ).catch((error) => {
    throw error instanceof DeliverableError ? new SetupError(error.message) : error;
  });
  const source = file ? basename(file) : "tagwright.json";
  if (all.length === 0)
    throw new SetupError(`${source} names no deliverables. To publish one file, give it with --to and -o.`);
  const unknown = names.find((name) => !all.some((each) => each.name === name));
  if (unknown !== undefined)
    throw new SetupError(
      `${source} has no deliverable "${unknown}". It has ${all.map(({ name }) => `"${name}"`).join(", ")}.`,
    );
  const chosen = all.filter(({ name }) => names.length === 0 || names.includes(name));
  const writable = [project.root, ...(outputFolder ? [await resolveLinks(resolve(outputFolder))] : [])];
  return chosen.map((each) => ({
    name: each.name,
    warning: each.warning,
    async resolve() {
      const twin = chosen.find((other) => other !== each && !other.refusal && other.output === each.output);
      if (each.refusal) throw new SetupError(each.refusal);
      if (twin) throw new SetupError(`"${twin.name}" has the same output, and one would replace the other.`);
      return requestFor(each, project.root, writable);
    },
  }));
}

async function requestFor(
  deliverable: Deliverable,
  root: string,
  writable: string[],
): ReturnType<Target["resolve"]> {
  const { format, filters, stylesheets = [], rootMap, isSite, ...rest } = deliverable;
  const read = (url: string): Promise<string> => projectFile(pathOf(url), [root]);
  const output = await projectFile(pathOf(deliverable.output), writable);
  if (isInside(output, root)) throw new SetupError("The output needs a name of its own.");
  const request: PublishRequest = {
    ...rest,
    to: format as PublishRequest["to"],
    output,
    site: isSite,
    rootMap: rootMap && (await read(rootMap)),
    ditaval: filters.length > 0 ? await Promise.all(filters.map(read)) : undefined,
    css: await Promise.all(stylesheets.map(read)),
  };
  return { file: await read(deliverable.root), request };
}

function pathOf(url: string): string {
  const path = pathOfUrl(url);
  if (path === undefined) throw new SetupError(`${url} is not a file of the project.`);
  return resolve(path);
}
