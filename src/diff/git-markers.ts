/** Takes apart a file in which git has left its own conflict markers. */

export interface MarkedSides {
  readonly ours: string;
  readonly theirs: string;
  /** Only if each conflict has it, as under `merge.conflictStyle=diff3`. */
  readonly base: string | undefined;
  readonly names: Readonly<Record<"ours" | "theirs", string>>;
}

const CONFLICT =
  /^(<{7,}) ?(.*)\r?\n([^]*?)(?:^\|{7,}(?: .*)?\r?\n([^]*?))?^={7,}\r?\n([^]*?)^>{7,} ?(.*)(?:\r?\n|$)/gm;

/** Undefined if it has none. What git merged by itself is in every side. */
export function sidesOfMarkedText(text: string): MarkedSides | undefined {
  const conflicts = /^>{7}/m.test(text) ? [...text.matchAll(CONFLICT)] : [];
  const [first] = conflicts;
  if (!first) return undefined;
  const side = (group: number): string => text.replace(CONFLICT, (...match: string[]) => match[group]!);
  return {
    ours: side(3),
    theirs: side(5),
    base: conflicts.every((match) => match[4] !== undefined) ? side(4) : undefined,
    names: {
      ours: first[2] || "ours",
      theirs: first[6]?.replace(/^([\da-f]{7})[\da-f]{33,}$/, "$1") || "theirs",
    },
  };
}
