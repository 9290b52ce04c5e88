/** Merges what two sides made of one start tag, or of one review instruction, attribute by attribute. */
import { nameEnd, renamed } from "../../model/index.ts";
import { editPairs, parsePairs } from "../../review/index.ts";
import { NO_ATTRIBUTE_CHANGES } from "../markup.ts";
import { attributesOf, changedAttributes, withAttributeOf } from "../tags.ts";
import { NONE, Role, withoutChanges } from "../version.ts";
import type { Edit, Sides } from "./edits.ts";

/** As the base, ours and theirs have it. */
export type Three<Value> = readonly [Value, Value, Value];

export const mapThree = <From, To>(three: Three<From>, map: (value: From) => To): Three<To> => [
  map(three[0]),
  map(three[1]),
  map(three[2]),
];

/** Theirs if only they changed it, and otherwise ours. */
export const pick = <Value>([base, ours, theirs]: Three<Value>): Value => (ours === base ? theirs : ours);
const isContested = <Value>([base, ours, theirs]: Three<Value>): boolean =>
  ours !== theirs && ours !== base && theirs !== base;

/** The sources of a token that both sides kept. */
export const sourcesOf = ({ ours, theirs }: Sides, token: number): Three<string> => [
  ours.old.raw(token),
  ours.current.raw(ours.forward[token]!),
  theirs.current.raw(theirs.forward[token]!),
];

/** Undefined if both gave one pair different values. The number that pairs a range's ends may be either's. */
export function mergeInstruction(sources: Three<string>): string | undefined {
  const pairs = mapThree(sources, parsePairs);
  const changes: Record<string, string | undefined> = {};
  for (const name of new Set(pairs.flatMap((each) => [...each.keys()]))) {
    const values = mapThree(pairs, (each) => each.get(name));
    if (isContested(values) && name !== "mid") return undefined;
    if (pick(values) !== values[1]) changes[name] = pick(values);
  }
  return editPairs(sources[1], changes);
}

export interface MergedStart {
  /** The `oxy_attributes` instruction before it, or "". */
  readonly changes: string;
  /** It has our value of each contested attribute. */
  readonly tag: string;
  readonly contested: readonly string[];
}

/** Undefined if the sides differ in a way that only a conflict over the whole element can show. */
export function mergeStart(sources: Three<string>, lacksBase: boolean): MergedStart | undefined {
  const tags = mapThree(sources, withoutChanges);
  const [base, ours, theirs] = tags;
  const names = mapThree(tags, (tag) => tag.slice(1, nameEnd(tag)));
  const instructions = mapThree(sources, (source) =>
    source.slice(0, -withoutChanges(source).length).trimEnd(),
  );
  const differs = (values: Three<unknown>): boolean =>
    lacksBase ? values[1] !== values[2] : isContested(values);
  const merged = differs(instructions)
    ? mergeInstruction(mapThree(instructions, (each) => each || NO_ATTRIBUTE_CHANGES))
    : pick(instructions);
  if (merged === undefined || differs(names) || (lacksBase && differs(instructions))) return undefined;

  const attributes = mapThree(tags, attributesOf);
  const theirChanges = changedAttributes(base, theirs);
  // Where both have decided a tracked change, the side that accepted it has changed no value.
  const changes = mapThree(instructions, parsePairs);
  const isDecided = (name: string): boolean =>
    changes[0].has(name) && !changes[1].has(name) && !changes[2].has(name);
  const contested = changedAttributes(ours, theirs).filter(
    (name) => isDecided(name) || differs(mapThree(attributes, (each) => each.get(name)?.value)),
  );
  const pending = parsePairs(merged);
  if (contested.some((name) => pending.has(name))) return undefined;
  const tag =
    ours === base && !lacksBase && contested.length === 0
      ? theirs
      : changedAttributes(ours, theirs)
          .filter((name) => theirChanges.includes(name) && !contested.includes(name))
          .reduce((each, name) => withAttributeOf(each, theirs, name), renamed(ours, pick(names)));
  return { changes: pending.size > 0 ? merged : "", tag, contested };
}

/** The widths of a table or its columns. They say nothing once it is gone. */
const WIDTHS = /^(\s*[\d.]+(\*|%|px|pt|[cm]m|in|em))+\s*$/;

/** Whether an edit takes away a tag or a mark to which the other side has added something. */
export function deletesEditedTag({ side, old }: Edit, { ours, theirs }: Sides): boolean {
  const other = side === ours ? theirs : ours;
  const base = side.old;
  for (let token = old.from; token < old.to; token++) {
    if (side.forward[token] !== NONE) {
      token = base.after(token) - 1;
      continue;
    }
    const partner = other.forward[token]!;
    if (partner === NONE || base.isText(token) || base.isEnd(token)) continue;
    const [was, is] = [base.raw(token), other.current.raw(partner)];
    if (was === is) continue;
    if (!base.isStart(token)) {
      const pairs = parsePairs(was);
      if (
        [...parsePairs(is)].some(([name, value]) => /^(comment|id)$/.test(name) && pairs.get(name) !== value)
      )
        return true;
      continue;
    }
    // A cell's attributes follow from its table's columns, and mean nothing once its row is gone.
    if (base.roles[token] === Role.cell && base.parents[token]! >= old.from) continue;
    const isOfTable = [token, base.parents[token]!].some((each) => base.roles[each] === Role.table);
    const says = (name: string): boolean => {
      const value = attributesOf(withoutChanges(is)).get(name)?.value;
      return value !== undefined && !(isOfTable && WIDTHS.test(value));
    };
    if (base.nameOf(token) !== other.current.nameOf(partner)) return true;
    if (changedAttributes(withoutChanges(was), withoutChanges(is)).some(says)) return true;
  }
  return false;
}
