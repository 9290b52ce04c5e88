/** A project's deliverables, from `tagwright.json` and from DITA-OT's project files. The page lists them, and Node builds them. */
import { resolveUrl } from "../../base/index.ts";
import type { Settings } from "../../framework/index.ts";
import type { LoadResource } from "../../xml/index.ts";
import type { Deliverable } from "./deliverable.ts";
import { readProjectFile } from "./project-file.ts";

export { type Deliverable, DeliverableError } from "./deliverable.ts";
export { readProjectFile };

/** The folder under the root that the outputs of a project file start from, as in DITA-OT. */
export const OUTPUT_FOLDER = "out/";

/** `rootUrl` ends in a slash. Rejects with a `DeliverableError` if a project file cannot be read. */
export async function deliverablesOf(
  settings: Settings,
  rootUrl: string,
  load: LoadResource,
): Promise<Deliverable[]> {
  // A path is no URL: a `#` or a `%` in it is part of a name.
  const urlOf = (path: string): string =>
    resolveUrl(path.replace(/[%#?]/g, encodeURIComponent), rootUrl) ?? path;
  const own = Array.from(
    settings.deliverables ?? [],
    ([name, { root, output, rootMap, filter, ...rest }]): Deliverable => {
      const isSet = settings.profiling?.conditionSets.some((each) => each.name === filter);
      return {
        ...rest,
        name,
        root: urlOf(root),
        output: urlOf(output),
        rootMap: rootMap && urlOf(rootMap),
        conditions: isSet ? filter : undefined,
        filters: filter === undefined || isSet ? [] : [urlOf(filter)],
      };
    },
  );
  for (const path of settings.projectFiles ?? [])
    own.push(...(await readProjectFile(urlOf(path), rootUrl + OUTPUT_FOLDER, load)));
  return own;
}
