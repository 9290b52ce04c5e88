import type { Node } from "jsonc-parser";
import type { ConditionRule, ConditionSet, ProfilingValue } from "./conditions.ts";

/** The `profiling` setting of `tagwright.json`. It is plain JSON, so a server can hand it to a page. */
export interface ProfilingSettings {
  readonly values: readonly ProfilingValue[];
  readonly conditionSets: readonly ConditionSet[];
}

export const NO_PROFILING: ProfilingSettings = { values: [], conditionSets: [] };

/** `fail` gets the offset of a mistake. */
export function readProfilingSettings(
  setting: Node,
  fail: (offset: number, message: string) => never,
): ProfilingSettings {
  function properties(node: Node, name: string): [Node, Node][] {
    if (node.type !== "object") fail(node.offset, `"${name}" must be an object.`);
    return node.children!.map((property) => property.children as [Node, Node]);
  }

  function valueLists(node: Node, name: string): [attribute: string, values: string[]][] {
    return properties(node, name).map(([{ value: attribute }, list]) => {
      const wrong = list.type === "array" ? list.children!.find(({ type }) => type !== "string") : list;
      if (wrong) fail(wrong.offset, `"${attribute}" must be a list of values.`);
      return [attribute, list.children!.map(({ value }) => value)];
    });
  }

  const keepOnly = ([attribute, values]: [string, string[]]): ConditionRule[] => [
    { attribute, action: "exclude" },
    ...values.map((value): ConditionRule => ({ attribute, value, action: "include" })),
  ];

  let { values, conditionSets } = NO_PROFILING;
  for (const [key, node] of properties(setting, "profiling")) {
    if (key.value === "values") {
      values = valueLists(node, key.value).flatMap(([attribute, list]) =>
        list.map((value) => ({ attribute, value })),
      );
    } else if (key.value === "conditionSets") {
      conditionSets = properties(node, key.value).map(([{ value: name }, set]) => ({
        name,
        rules: valueLists(set, name).flatMap(keepOnly),
      }));
    } else {
      fail(key.offset, `"profiling" has no "${key.value}". It takes: values, conditionSets.`);
    }
  }
  return { values, conditionSets };
}
