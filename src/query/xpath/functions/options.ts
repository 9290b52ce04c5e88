import { mapKey } from "../compare.ts";
import { fail } from "../fault.ts";
import { atomicType, coerce, sequenceType } from "../types.ts";
import { type MapItem, type Sequence, textIn } from "../values.ts";

export const optionValue = (options: MapItem | undefined, name: string): Sequence | undefined =>
  options?.entries.get(mapKey(name))?.[1];

/** An entry of a function's map of options. */
export function option(options: MapItem | undefined, name: string, type: "string"): string | undefined;
export function option(options: MapItem | undefined, name: string, type: "boolean"): boolean | undefined;
export function option(
  options: MapItem | undefined,
  name: string,
  type: string,
): string | boolean | undefined {
  const value = optionValue(options, name);
  const [atom] = value
    ? coerce(value, sequenceType(atomicType(type), name === "standalone" ? "?" : ""), `the option "${name}"`)
    : [];
  return atom === undefined || typeof atom === "boolean" ? atom : textIn(atom);
}

/** What to do with a key that comes twice. The first of `allowed` is the default. */
export function duplicatesOption(options: MapItem | undefined, allowed: readonly string[]): string {
  const choice = option(options, "duplicates", "string") ?? allowed[0]!;
  return allowed.includes(choice)
    ? choice
    : fail("FOJS0005", `"duplicates" must be one of: ${allowed.join(", ")}`);
}
