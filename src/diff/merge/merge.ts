/** The three-way merge, from texts to a text. */
import { formatTimestamp } from "../../review/index.ts";
import { align } from "../align/matcher.ts";
import { type Dialect, readVersion } from "../read.ts";
import type { Version } from "../version.ts";
import type { Dispute, Sides } from "./edits.ts";
import { type Check, disputesOver, type Fault, faultsOf, newFaults } from "./faults.ts";
import { Planner } from "./plan.ts";
import { renumberTheirs } from "./renumber.ts";
import { mapThree, pick } from "./start-tags.ts";
import { MergeWriter } from "./write.ts";

export interface MergeInput {
  /** Without it, nobody can tell who changed what, and each difference is a conflict. */
  readonly base: string | undefined;
  readonly ours: string;
  readonly theirs: string;
}

export interface MergeOptions {
  readonly dialect?: Dialect;
  /** Without it, the result is only sure to be well-formed and to repeat no id. */
  readonly check?: Check;
  /** What the conflicts call the two sides. */
  readonly names?: Readonly<Record<"ours" | "theirs", string>>;
  readonly now?: Date;
}

export interface Merged {
  /** Where the sides conflict, its content is ours. */
  readonly text: string;
  readonly conflicts: number;
}

/** After so many tries at curing its faults, all that differs is one conflict. */
const MOST_ROUNDS = 7;

/** Rejects with an `XmlError` if a text is ill-formed. */
export async function mergeVersions(input: MergeInput, options: MergeOptions = {}): Promise<Merged> {
  const { dialect, check, names = { ours: "ours", theirs: "theirs" }, now = new Date() } = options;
  if (input.theirs === input.base || input.theirs === input.ours) return { text: input.ours, conflicts: 0 };
  if (input.ours === input.base) return { text: input.theirs, conflicts: 0 };

  const sides = readSides(input, dialect);
  const planner = new Planner(sides);
  const parties = { ...names, timestamp: formatTimestamp(now) };
  const versions = [sides.ours.old, sides.ours.current, sides.theirs.current];
  let known: Fault[][] | undefined;
  for (let round = 0; ; round++) {
    const writer = new MergeWriter(sides, planner.plan(), parties);
    const { text } = writer;
    let faults = round > MOST_ROUNDS ? [] : await faultsOf(text, () => readVersion(text, dialect), check);
    if (faults.length > 0) {
      known ??= await Promise.all(versions.map((version) => faultsOf(version.text, () => version, check)));
      faults = newFaults(faults, known);
    }
    if (faults.length === 0) return { text, conflicts: writer.conflictCount };
    if (round === MOST_ROUNDS) planner.dispute([everything(sides)]);
    for (const fault of faults) {
      const source = writer.sourceAt(fault.offset);
      if (source) planner.dispute(disputesOver(sides, fault, source.side, source.token, round));
    }
  }
}

function everything({ ours, theirs }: Sides): Dispute {
  const parts = [
    { span: ours.old.whole },
    ...[ours, theirs].map((side) => ({ side, span: side.current.whole })),
  ];
  return { parts: parts.filter(({ span }) => span.to > 0) };
}

function readSides({ base: baseText, ours, theirs }: MergeInput, dialect: Dialect | undefined): Sides {
  // Git gives an empty base for a file that both sides have added.
  const lacksBase = !baseText?.trim();
  const texts = [lacksBase ? ours : baseText!, ours, theirs] as const;
  const ends = mapThree(texts, usualLineEnd);
  const wanted = (lacksBase ? ends[1] : pick(ends)) ?? ends[1] ?? ends[2];
  const [first, second, third] = texts.map((text, index) =>
    (ends[index] ?? wanted) === wanted
      ? text
      : text.replaceAll(ends[index]!, wanted!).replaceAll("\r\r\n", "\r\n"),
  );
  const base = readVersion(first!, dialect);
  const read = (text: string): Version => readVersion(text, dialect, { base });
  const sides = {
    ours: align(base, lacksBase ? base : read(second!)),
    theirs: align(base, read(third!)),
    lacksBase,
  };
  const renumbered = renumberTheirs(sides);
  return renumbered === third ? sides : { ...sides, theirs: align(base, read(renumbered)) };
}

/** A side that has changed the line ends has changed those of the other side's new lines too. */
function usualLineEnd(text: string): string | undefined {
  const ends = text.slice(0, 100_000).match(/\r\n?|\n/g) ?? [];
  return ends.sort()[ends.length >> 1];
}
