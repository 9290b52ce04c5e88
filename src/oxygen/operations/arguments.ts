import { type Range, refuse } from "../../edit/index.ts";

/** By name, with their editor variables expanded. A blank one counts as absent. */
export type Arguments = Readonly<Record<string, string | undefined>>;

export const optional = (args: Arguments, name: string): string | undefined =>
  args[name]?.trim() || undefined;

export const required = (args: Arguments, name: string): string =>
  optional(args, name) ?? refuse(`The argument \`${name}\` is missing.`, "bad-argument");

export function flag(args: Arguments, name: string, fallback: boolean): boolean {
  return choice(args, name, { true: true, false: false, yes: true, no: false }) ?? fallback;
}

/** What the argument stands for among `meanings`, whatever its case. */
export function choice<Meaning>(
  args: Arguments,
  name: string,
  meanings: Readonly<Record<string, Meaning>>,
): Meaning | undefined {
  const value = optional(args, name);
  if (value === undefined) return undefined;
  const spellings = Object.keys(meanings);
  const known = spellings.find((spelling) => spelling.toLowerCase() === value.toLowerCase());
  if (known === undefined)
    refuse(`\`${name}\` cannot be “${value}”. It may be: ${spellings.join("; ")}.`, "bad-argument");
  return meanings[known];
}

/** Where `caretPosition` wants the caret, now that the result lies in a range. */
export function caretAfterScript(args: Arguments, { from, to }: Range, old: number): number | undefined {
  const carets = { Preserve: old, Before: from, Start: from + 1, End: to - 1, After: to };
  const caret = choice(args, "caretPosition", { ...carets, "First editable position": undefined });
  return to > from ? caret : undefined;
}
