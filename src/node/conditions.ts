/** The condition sets that a command's flags name. Both functions reject with a `SetupError`. */
import type { ConditionSet } from "../assembly/index.ts";
import { projectReferences } from "../framework/index.ts";
import type { LoadResource } from "../xml/index.ts";
import { SetupError } from "./errors.ts";
import { urlOf } from "./file-urls.ts";
import { readSettings } from "./trust.ts";

/** `load` must reach the file, wherever it lies. */
export async function filterAt(path: string, load: LoadResource): Promise<ConditionSet> {
  if (path === "") throw new SetupError("--ditaval needs the path of a filter file, and got an empty one.");
  const references = projectReferences(load);
  const [filter] = await references.filters([urlOf(path)]);
  if (filter) return filter;
  const [unreadable] = await references.unreadable([urlOf(path)]);
  throw new SetupError(
    `${path} is not a well-formed filter file. ${unreadable?.reason ?? "Its root must be `val`."}`,
  );
}

export async function conditionSetNamed(name: string, root: string): Promise<ConditionSet> {
  const conditionSets = (await readSettings(root)).profiling?.conditionSets ?? [];
  const named = conditionSets.find((each) => each.name === name);
  if (named) return named;
  const known = conditionSets.map((each) => `"${each.name}"`).join(", ") || "none";
  throw new SetupError(`tagwright.json has no condition set "${name}". It has ${known}.`);
}
