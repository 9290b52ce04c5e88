/** Conditional text: which elements a condition set excludes or flags. */
import type { Node } from "jsonc-parser";
import { cached } from "../base/index.ts";
import type { StartTag } from "../xml/index.ts";
import type { ReferenceProblem } from "./problems.ts";

export interface Flag {
  readonly color?: string;
  readonly background?: string;
  /** Such as "bold", "italics" and "underline". */
  readonly styles: readonly string[];
  /** For a stylesheet of the HTML to select by. */
  readonly classes?: readonly string[];
  readonly startText?: string;
  readonly endText?: string;
  /** URLs. With an image, the text is its alternative. */
  readonly startImage?: string;
  readonly endImage?: string;
  /** Asks for a bar in the margin. It may be a colour. */
  readonly changebar?: string;
  /** The colours to use where another flag of the same element has others. */
  readonly inConflict?: Pick<Flag, "color" | "background">;
}

/** With no `value` it is the default for the attribute, and with no `attribute` the default for all. */
export interface ConditionRule {
  readonly attribute?: string;
  readonly value?: string;
  /** "passthrough" includes, and keeps the value in the output for a later program to filter by. */
  readonly action: "include" | "exclude" | "flag" | "passthrough";
  readonly flag?: Flag;
}

export interface ConditionSet {
  readonly name: string;
  /** Its filter file, if it has one. */
  readonly url?: string;
  readonly rules: readonly ConditionRule[];
  /** What could not be understood in its file. Nothing is published by such a set. */
  readonly faults?: readonly ReferenceProblem[];
}

export interface ProfilingValue {
  readonly attribute: string;
  readonly value: string;
  /** The value whose rule applies where this has none, as "unix" does for "linux". */
  readonly broader?: string;
  /** It holds where the attribute is not given: on the elements of one name, or else on whole files. */
  readonly isDefaultOn?: { readonly element?: string };
}

export interface ProfilingSyntax {
  readonly attributes: readonly string[];
  /** Attributes that can be flagged but never exclude. */
  readonly flagOnly?: readonly string[];
  /** What is written between two values. */
  readonly separator: string;
  /** An attribute's values. Each group is judged alone; one with no name goes by the attribute's. */
  groups(value: string): { readonly name?: string; readonly values: readonly string[] }[];
  /** The further attributes that an element's document declares, each with those it derives from, nearest first. */
  derived?(element: Profiled): ReadonlyMap<string, readonly string[]> | undefined;
}

export interface Verdict {
  readonly isExcluded: boolean;
  readonly flags: readonly Flag[];
  /** The values that are to stay in the output, each with its attribute or group. */
  readonly passed?: readonly ProfilingValue[];
}

/** An element of an open document or of a source file. */
export interface Profiled {
  readonly parent?: Profiled | undefined;
  readonly tag: StartTag;
  attribute(name: string): string | undefined;
}

/** Judges an element by its own attributes. */
export type Judge = (element: Profiled) => Verdict;

export const INCLUDED: Verdict = { isExcluded: false, flags: [] };

type Derived = ReadonlyMap<string, readonly string[]> | undefined;

/** An element is excluded when all the values of any one of its attributes are. */
export function conditionJudge(
  { rules }: Pick<ConditionSet, "rules">,
  syntax: ProfilingSyntax,
  controlled: readonly ProfilingValue[] = [],
): Judge {
  // An accent may be typed as part of its letter or after it.
  const key = (attribute = "", value = ""): string => `${attribute} ${value}`.normalize();
  const byKey = new Map(rules.toReversed().map((rule) => [key(rule.attribute, rule.value), rule]));
  const broader = new Map(controlled.map((each) => [key(each.attribute, each.value), each.broader]));
  const named = new Set([...syntax.attributes, ...rules.flatMap(({ attribute }) => attribute ?? [])]);

  const defaults = controlled.filter(({ isDefaultOn }) => isDefaultOn);

  function defaultOf({ tag, parent }: Profiled, name: string): string | undefined {
    // In an open document the root's parent is the document, which has no tag.
    const isRoot = !parent?.tag?.name;
    const own = defaults.filter(({ attribute }) => attribute === name);
    const found =
      own.find(({ isDefaultOn }) => isDefaultOn!.element === tag.name) ??
      own.find(({ isDefaultOn }) => !isDefaultOn!.element && isRoot);
    return found?.value;
  }

  /** `names` are the attribute's own, and then those that it derives from. */
  function ruleFor(names: string[], group: string | undefined, value: string): ConditionRule | undefined {
    const ofValue = (name: string): string[] => {
      const lineage = new Set([value]);
      for (const each of lineage) lineage.add(broader.get(key(name, each)) ?? each);
      return [...lineage].map((each) => key(name, each));
    };
    const keys = [
      ...(group ? ofValue(group) : []),
      ...names.flatMap(ofValue),
      ...(group ? [key(names[0], group), key(group)] : []),
      ...names.map((name) => key(name)),
      ...(names.some((name) => syntax.attributes.includes(name)) ? [key()] : []),
    ];
    return keys.map((each) => byKey.get(each)).find(Boolean);
  }

  const attributeLists = new Map<Derived, readonly string[]>();
  const attributesWith = (derived: Derived): readonly string[] =>
    cached(attributeLists, derived, () => [...new Set([...named, ...(derived?.keys() ?? [])])]);
  const valueOf = (element: Profiled, attribute: string): string | undefined =>
    element.attribute(attribute) ?? (defaults[0] && defaultOf(element, attribute));

  return (element) => {
    const derived = syntax.derived?.(element);
    const attributes = attributesWith(derived);
    return attributes.some((attribute) => valueOf(element, attribute))
      ? verdictOn(element, attributes, derived)
      : INCLUDED;
  };

  function verdictOn(element: Profiled, attributes: readonly string[], derived: Derived): Verdict {
    let isExcluded = false;
    const flags: Flag[] = [];
    const passed: ProfilingValue[] = [];
    for (const attribute of attributes) {
      const written = valueOf(element, attribute);
      for (const { name, values } of written ? syntax.groups(written) : []) {
        const names = [attribute, ...(derived?.get(attribute) ?? [])];
        const applied = values.map((value) => ruleFor(names, name, value));
        const canExclude = values.length > 0 && !syntax.flagOnly?.includes(attribute);
        isExcluded ||= canExclude && applied.every((rule) => rule?.action === "exclude");
        for (const [index, rule] of applied.entries()) {
          if (rule?.action === "flag" && rule.flag) flags.push(rule.flag);
          if (rule?.action === "passthrough")
            passed.push({ attribute: name ?? attribute, value: values[index]! });
        }
      }
    }
    if (!isExcluded && flags.length + passed.length === 0) return INCLUDED;
    return { isExcluded, flags: reconciled(flags), ...(passed[0] && { passed }) };
  }
}

/** What any of them excludes is excluded, and their flags add up. */
export const jointJudge =
  (judges: readonly Judge[]): Judge =>
  (element) => {
    const verdicts = judges.map((judge) => judge(element)).filter((verdict) => verdict !== INCLUDED);
    if (verdicts.length < 2) return verdicts[0] ?? INCLUDED;
    const flags = reconciled(verdicts.flatMap((verdict) => verdict.flags));
    const passed = verdicts.flatMap((verdict) => verdict.passed ?? []);
    return { isExcluded: verdicts.some(({ isExcluded }) => isExcluded), flags, ...(passed[0] && { passed }) };
  };

function reconciled(all: readonly Flag[]): Flag[] {
  let flags = [...new Set(all)];
  for (const colour of ["color", "background"] as const) {
    const settled = flags.map(({ inConflict }) => inConflict?.[colour]).find(Boolean);
    if (settled && new Set(flags.flatMap((flag) => flag[colour] ?? [])).size > 1)
      flags = flags.map((flag) => ({ ...flag, [colour]: settled }));
  }
  return flags;
}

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
