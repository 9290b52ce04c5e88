/** Conditional text: which elements a condition set excludes or flags. */

export interface Flag {
  readonly color?: string;
  readonly background?: string;
  /** Such as "bold", "italics" and "underline". */
  readonly styles: readonly string[];
  readonly startText?: string;
  readonly endText?: string;
}

/** With no `value` it is the default for the attribute, and with no `attribute` the default for all. */
export interface ConditionRule {
  readonly attribute?: string;
  readonly value?: string;
  readonly action: "include" | "exclude" | "flag";
  readonly flag?: Flag;
}

export interface ConditionSet {
  readonly name: string;
  /** Its filter file, if it has one. */
  readonly url?: string;
  readonly rules: readonly ConditionRule[];
}

export interface ProfilingValue {
  readonly attribute: string;
  readonly value: string;
  /** The value whose rule applies where this has none, as "unix" does for "linux". */
  readonly broader?: string;
}

export interface ProfilingSyntax {
  readonly attributes: readonly string[];
  /** Attributes that can be flagged but never exclude. */
  readonly flagOnly?: readonly string[];
  /** What is written between two values. */
  readonly separator: string;
  /** An attribute's values. Each group is judged alone; one with no name goes by the attribute's. */
  groups(value: string): { readonly name?: string; readonly values: readonly string[] }[];
}

export interface Verdict {
  readonly isExcluded: boolean;
  readonly flags: readonly Flag[];
}

/** An element of an open document or of a source file. */
export interface Profiled {
  attribute(name: string): string | undefined;
}

/** Judges an element by its own attributes: it is excluded when all the values of any one of them are. */
export function conditionJudge(
  { rules }: ConditionSet,
  syntax: ProfilingSyntax,
  controlled: readonly ProfilingValue[] = [],
): (element: Profiled) => Verdict {
  const key = (attribute = "", value = ""): string => `${attribute} ${value}`;
  const byKey = new Map(rules.toReversed().map((rule) => [key(rule.attribute, rule.value), rule]));
  const broader = new Map(controlled.map((each) => [key(each.attribute, each.value), each.broader]));
  const attributes = new Set([...syntax.attributes, ...rules.flatMap(({ attribute }) => attribute ?? [])]);

  function ruleFor(attribute: string, group: string | undefined, value: string): ConditionRule | undefined {
    const lineage = new Set([value]);
    for (const each of lineage) lineage.add(broader.get(key(attribute, each)) ?? each);
    const keys = [
      ...(group ? [key(group, value)] : []),
      ...[...lineage].map((each) => key(attribute, each)),
      ...(group ? [key(attribute, group), key(group)] : []),
      key(attribute),
      ...(syntax.attributes.includes(attribute) ? [key()] : []),
    ];
    return keys.map((each) => byKey.get(each)).find(Boolean);
  }

  return (element) => {
    let isExcluded = false;
    const flags = new Set<Flag>();
    for (const attribute of attributes) {
      const written = element.attribute(attribute);
      for (const { name, values } of written ? syntax.groups(written) : []) {
        const applied = values.map((value) => ruleFor(attribute, name, value));
        const canExclude = values.length > 0 && !syntax.flagOnly?.includes(attribute);
        isExcluded ||= canExclude && applied.every((rule) => rule?.action === "exclude");
        for (const rule of applied) if (rule?.action === "flag" && rule.flag) flags.add(rule.flag);
      }
    }
    return { isExcluded, flags: [...flags] };
  };
}
