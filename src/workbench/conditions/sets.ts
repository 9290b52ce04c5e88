import { parseSettings, SETTINGS_FILE } from "../../framework/index.ts";
import { type ConditionSet, NO_PROFILING, type ProfilingSettings } from "../../references/index.ts";
import { showPicker } from "../controls/index.ts";
import { readFile } from "../files/project.ts";
import { chooseConditions } from "../linking/context.ts";
import { projectUrls, references } from "../linking/project.ts";
import { isMissing } from "../storage/storage.ts";

export const filterUrls = (): Promise<string[]> => projectUrls(/\.ditaval$/i);

export async function profilingSettings(): Promise<ProfilingSettings> {
  try {
    return parseSettings((await readFile(SETTINGS_FILE)).bytes).profiling ?? NO_PROFILING;
  } catch (error) {
    if (isMissing(error)) return NO_PROFILING;
    throw error;
  }
}

/** Those of the settings, then the project's filter files. */
export async function conditionSets(): Promise<ConditionSet[]> {
  references.refresh();
  return [...(await profilingSettings()).conditionSets, ...(await references.filters(await filterUrls()))];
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

export async function pickConditionSet(): Promise<void> {
  const none = { label: "No conditions", detail: "show everything", conditions: undefined };
  const items = conditionSets().then((sets) => [
    none,
    ...sets.map((conditions) => ({ label: conditions.name, detail: summaryOf(conditions), conditions })),
  ]);
  const chosen = await showPicker({ title: "Choose a condition set", items });
  if (chosen) chooseConditions({ conditions: chosen.conditions });
}
