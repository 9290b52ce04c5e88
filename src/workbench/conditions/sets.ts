import {
  type ConditionSet,
  NO_PROFILING,
  type ProfilingSettings,
  type Vocabulary,
} from "../../assembly/index.ts";
import { type PickerItem, showPicker } from "../controls/index.ts";
import { projectSettings } from "../files/project.ts";
import { chooseConditions } from "../linking/context.ts";
import { projectUrls, references } from "../linking/project.ts";

export const filterUrls = async ({ filterNames }: Vocabulary): Promise<string[]> =>
  filterNames ? projectUrls(filterNames) : [];

export async function profilingSettings(): Promise<ProfilingSettings> {
  return (await projectSettings()).profiling ?? NO_PROFILING;
}

/** A set as its file or the settings have it now. */
export async function conditionSet({
  name,
  url,
}: Pick<ConditionSet, "name" | "url">): Promise<ConditionSet | undefined> {
  const sets = url ? await references.filters([url]) : (await profilingSettings()).conditionSets;
  return sets.find((set) => set.name === name);
}

/** Those of the settings, then the project's filter files. */
export async function conditionSets(vocabulary: Vocabulary): Promise<ConditionSet[]> {
  references.refresh();
  return [
    ...(await profilingSettings()).conditionSets,
    ...(await references.filters(await filterUrls(vocabulary))),
  ];
}

function summaryOf({ rules }: ConditionSet): string {
  const said = (action: string, verb: string): string[] => {
    const names = rules
      .filter((rule) => rule.action === action)
      .map(({ attribute, value }) => value ?? `other ${attribute ?? "values"}`);
    return names.length > 0 ? [`${verb} ${names.join(", ")}`] : [];
  };
  return [...said("include", "keeps"), ...said("exclude", "excludes"), ...said("flag", "flags")].join("; ");
}

export const itemForSet = (conditions: ConditionSet): PickerItem & { conditions: ConditionSet } => ({
  label: conditions.name,
  detail: summaryOf(conditions),
  conditions,
});

export async function pickConditionSet(vocabulary: Vocabulary): Promise<void> {
  const none = { label: "No conditions", detail: "show everything", conditions: undefined };
  const items = conditionSets(vocabulary).then((sets) => [none, ...sets.map(itemForSet)]);
  const chosen = await showPicker({ title: "Choose a condition set", items });
  if (chosen) chooseConditions({ conditions: chosen.conditions });
}
