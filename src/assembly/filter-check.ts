/**
 * Finds the rules of a filter that miss the text by a slip of the keys: `audiance` for `audience`, "Internal" for
 * "internal", or "staff,admin" for two values. Such a filter is well-formed, and lets out what it was written to
 * exclude. A filter is often shared by many publications, so a rule that nothing resembles is no fault.
 */
import { cached } from "../base/index.ts";
import type { ConditionRule, ProfilingSyntax, ProfilingValue } from "./conditions.ts";
import type { Fault } from "./problems.ts";
import type { SourceElement, SourceFile } from "./source.ts";

/** For each attribute or group, its values, each with the first element that has it. */
type Uses = Map<string, Map<string, SourceElement>>;

/** What is known of each file, for one set of filters. */
export type ConditionUses = WeakMap<SourceFile, Uses>;

/** Nothing may be published while any is an error. `filters` are the rules of each filter that applies. */
export function nearMisses(
  filters: readonly (readonly ConditionRule[])[],
  files: Iterable<SourceFile>,
  syntax: ProfilingSyntax,
  controlled: readonly ProfilingValue[],
  known: ConditionUses,
): Fault[] {
  const named = filters.flat().flatMap(({ attribute }) => attribute ?? []);
  const attributes = new Set([...syntax.attributes, ...named]);
  const uses: Uses = new Map();
  for (const file of files)
    for (const [name, values] of cached(known, file, () => usesIn(file, attributes, syntax)))
      for (const [value, element] of values) note(uses, name, value, element);
  // A subject scheme may give such a value its rule by way of a broader one.
  for (const { attribute, value } of controlled) uses.get(attribute)?.delete(value);
  return filters.flatMap((rules) => [
    ...missedAttributes(rules, uses, syntax),
    ...missedValues(rules, uses, syntax),
  ]);
}

function note(uses: Uses, name: string, value: string, element: SourceElement): void {
  const values = cached(uses, name, () => new Map<string, SourceElement>());
  if (!values.has(value)) values.set(value, element);
}

function usesIn({ attributed }: SourceFile, attributes: ReadonlySet<string>, syntax: ProfilingSyntax): Uses {
  const uses: Uses = new Map();
  for (const element of attributed) {
    const derived = syntax.derived?.(element);
    for (const { name: attribute, value: written } of element.tag.attributes) {
      if (!attributes.has(attribute) && !derived?.has(attribute)) continue;
      for (const { name = attribute, values } of syntax.groups(written))
        for (const value of values) note(uses, name, value, element);
    }
  }
  return uses;
}

function missedAttributes(rules: readonly ConditionRule[], uses: Uses, syntax: ProfilingSyntax): Fault[] {
  return rules.flatMap(({ attribute, value, action }) => {
    if (action !== "exclude" || !attribute || uses.has(attribute) || syntax.attributes.includes(attribute))
      return [];
    return [...uses].flatMap(([name, values]) => {
      const [written, meant] = [attribute.toLowerCase(), name.toLowerCase()];
      const isMeant = written === meant || (syntax.attributes.includes(name) && differByTypo(written, meant));
      const [element] = value === undefined ? values.values() : [values.get(value)];
      const message = `The filter has a rule for "${attribute}", which nothing uses, and so misses this "${name}". Correct the filter.`;
      return isMeant && element ? { element, code: "misspelt-condition", message } : [];
    });
  });
}

/** By one letter that is added, lost or changed, or by two that are swapped. */
function differByTypo(a: string, b: string): boolean {
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  const [x, y] = [a.slice(start), b.slice(start)];
  const isSwap = x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2);
  return isSwap || x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1);
}

function missedValues(rules: readonly ConditionRule[], uses: Uses, { separator }: ProfilingSyntax): Fault[] {
  const excludes = (rule: ConditionRule | undefined): boolean => rule?.action === "exclude";
  return [...uses].flatMap(([name, values]) => {
    const own = rules.filter(({ attribute }) => attribute === name);
    const byDefault = own.find(({ value }) => !value) ?? rules.find(({ attribute }) => !attribute);
    /** The rule that would decide otherwise than the default does, if case were ignored. */
    const nearRule = (text: string): ConditionRule | undefined =>
      own.find(
        (rule) => rule.value?.toLowerCase() === text.toLowerCase() && excludes(rule) !== excludes(byDefault),
      );
    return [...values].flatMap(([value, element]): Fault | [] => {
      if (own.some((rule) => rule.value?.normalize() === value.normalize())) return [];
      const fault = { element, code: "misspelt-condition" };
      const rule = nearRule(value);
      if (rule)
        return {
          ...fault,
          message: `The filter's rule for "${rule.value}" misses this ${name}, "${value}", since case counts. Spell them alike.`,
        };
      const pieces = value.split(/[\s,;|]+/).filter(Boolean);
      if (!pieces.some(nearRule)) return [];
      const message = `"${value}" is one value of ${name}, for which the filter has no rule. Separate values with ${separator === " " ? "spaces" : `"${separator}"`}.`;
      const leaks = !excludes(byDefault) && pieces.every(nearRule);
      return { ...fault, message, ...(!leaks && { severity: "warning" }) };
    });
  });
}
