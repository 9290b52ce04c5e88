/** Edits that lie far apart or add up, and of which one would still undo or repeat the other without a word. */
import { addTo } from "../../base/index.ts";
import { parsePairs } from "../../review/index.ts";
import type { Alignment } from "../align/alignment.ts";
import { changedAttributes } from "../tags.ts";
import { NONE, Role, type Version, withoutChanges } from "../version.ts";
import {
  bothWays,
  type Dispute,
  type Edit,
  isInsertionStart,
  linked,
  ownEdits,
  type Part,
  type Sides,
  TELLING_WORDS,
} from "./edits.ts";

export function disputesOverIntentions(sides: Sides): Dispute[] {
  return [
    ...sameBlockTwice(sides, ownEdits(sides)),
    ...bothWays(sides).flatMap(([side, other]) => [
      ...movesOutOfConditions(side, other),
      ...editsUnderReuse(side, other),
      ...oppositeOrders(side, other),
      ...oppositeDecisions(side, other),
      ...answersToNothing(side, other),
    ]),
  ];
}

/** Both added one block among the same siblings, at different places. */
function sameBlockTwice({ ours }: Sides, edits: readonly Edit[]): Dispute[] {
  const added = new Map<string, (Required<Part> & { readonly place: number })[]>();
  for (const { side, old, current: span } of edits) {
    const { current, backward } = side;
    for (const node of current.nodesIn(span)) {
      const own = current.spanOf(node);
      if (current.roles[node] !== Role.block || !current.isStart(node) || own.to > span.to) continue;
      const isTelling = current.countWords(own) >= TELLING_WORDS || /=["']/.test(current.raw(node));
      const key = `${backward[current.parents[node]!]} ${current.digestOf(node)}`;
      if (isTelling && backward[node] === NONE) addTo(added, key, { side, span: own, place: old.from });
    }
  }
  return [...added.values()].flatMap(([one, other, ...rest]) => {
    if (!other || rest.length > 0 || one!.side === other.side) return [];
    // Where only what was deleted lies between them, they are at one place.
    const [low, high] = [one!.place, other.place].sort((a, b) => a - b);
    const isKept = (token: number): boolean =>
      [one!, other].every(({ side }) => side.forward[token] !== NONE);
    return ours.old.nodesIn({ from: low!, to: high! }).some(isKept) ? linked([one!, other]) : [];
  });
}

/** One side made an element show reused content, which hides what the other side has changed in it. */
function editsUnderReuse(side: Alignment, other: Alignment): Dispute[] {
  const base = side.old;
  const contentOf = (version: Version, start: number): string =>
    String(version.keys.subarray(start + 1, version.mates[start]));
  return [...side.current.outline.replaced].flatMap((element) => {
    const start = side.backward[element]!;
    const partner = other.forward[start] ?? NONE;
    if (partner === NONE || base.outline.replaced.has(start) || other.current.outline.replaced.has(partner))
      return [];
    const isEdited = contentOf(other.current, partner) !== contentOf(base, start);
    return isEdited ? { parts: [{ span: base.spanOf(start) }] } : [];
  });
}

/** Any attribute but an id may be a condition. */
export const changesConditions = (was: string, is: string): boolean =>
  changedAttributes(withoutChanges(was), withoutChanges(is)).some((name) => !/^(xml:)?id$/.test(name));

function ancestorsOf(version: Version, token: number): number[] {
  const ancestors: number[] = [];
  for (let each = version.parents[token]!; each !== NONE; each = version.parents[each]!) ancestors.push(each);
  return ancestors;
}

/** What one side moved out of an element would escape the condition that the other side has put on that. */
function movesOutOfConditions(side: Alignment, other: Alignment): Dispute[] {
  const base = side.old;
  return [...side.moved].flatMap((start) => {
    if (other.forward[start] === NONE || other.moved.has(start)) return [];
    const stays = new Set(ancestorsOf(side.current, side.forward[start]!).map((each) => side.backward[each]));
    const escapes = ancestorsOf(other.current, other.forward[start]!).some((holder) => {
      const [was, is] = [other.backward[holder]!, other.current.raw(holder)];
      if (was === NONE) return changesConditions("<a>", is);
      return !stays.has(was) && changesConditions(base.raw(was), is);
    });
    return escapes ? { parts: [{ span: base.spanOf(start) }] } : [];
  });
}

/** One side put an element behind its sibling, or before it, and the other moved that sibling further the same way. */
function oppositeOrders(side: Alignment, other: Alignment): Dispute[] {
  const base = side.old;
  const [own, others] = [side, other].map(({ moved, current, forward, backward }) =>
    [...moved].flatMap((start) => {
      const parent = base.parents[start]!;
      if (backward[current.parents[forward[start]!]!] !== parent) return [];
      let next = current.after(forward[start]!);
      while (next < current.length && (backward[next] === NONE || moved.has(backward[next]!)))
        next = current.after(next);
      return { start, parent, place: backward[next] ?? base.length };
    }),
  );
  const undoes = (one: { start: number; place: number }, { start, place }: typeof one): boolean =>
    one.start < start ? start < one.place && one.place <= place : one.place <= start && place <= one.place;
  return own!.flatMap((one) =>
    others!
      .filter((each) => each.parent === one.parent && !side.moved.has(each.start) && undoes(one, each))
      .map((each) => ({ parts: [one, each].map(({ start }) => ({ span: base.spanOf(start) })) })),
  );
}

/** One side accepted an insertion, and the other rejected it. */
function oppositeDecisions(side: Alignment, other: Alignment): Dispute[] {
  const base = side.old;
  return base.outline.markers.flatMap((start) => {
    if (!isInsertionStart(base, start) || side.forward[start] !== NONE || other.forward[start] !== NONE)
      return [];
    const end = base.mates[start]!;
    const keeps = ({ forward }: Alignment): boolean =>
      end !== NONE && forward.subarray(start, end).some((partner) => partner !== NONE);
    return keeps(side) && !keeps(other) ? { parts: [{ span: { from: start, to: end + 1 } }] } : [];
  });
}

/** One side answered a comment or a change that the other has taken away. */
function answersToNothing(side: Alignment, other: Alignment): Dispute[] {
  const { old: base, current, backward } = side;
  const answered = new Set(
    current.outline.markers.flatMap((marker) =>
      backward[marker] === NONE ? (parsePairs(current.raw(marker)).get("parentID") ?? []) : [],
    ),
  );
  return (answered.size > 0 ? base.outline.markers : [])
    .filter(
      (marker) => other.forward[marker] === NONE && answered.has(parsePairs(base.raw(marker)).get("id")!),
    )
    .map((marker) => ({ parts: [{ span: base.spanOf(marker) }] }));
}
