/** Review markup numbers its ranges, threads and passages. Two sides that both add some pick the same numbers. */
import { editPairs, type NewPairs, parsePairs } from "../../review/index.ts";
import type { Alignment } from "../align/alignment.ts";
import { type Splice, spliced } from "../tracked.ts";
import { NONE } from "../version.ts";
import type { Sides } from "./edits.ts";

/** At any depth of escaping, since deletions hold the markup that was in them. */
const PASSAGE = /(tw_(?:opens|closes|moved|passage id)=(?:"|&(?:amp;)*quot;))([\d ]+)/g;

const passagesIn = (text: string): number[] =>
  Array.from(text.matchAll(PASSAGE)).flatMap(([, , numbers]) => numbers!.split(" ").map(Number));

/** Their text, with other numbers where its own would be taken for ours. */
export function renumberTheirs(sides: Sides): string {
  const { old: base, current } = sides.theirs;
  const [ours, theirs] = [newMarkers(sides.ours, sides.theirs), newMarkers(sides.theirs, sides.ours)];
  if (ours.length === 0 || theirs.length === 0) return current.text;
  const threads = threadNames(sides, ours, theirs);
  const mids = rangeNumbers(sides, ours, theirs);
  const known = new Set(passagesIn(base.text));
  const shift = ours.flatMap(({ raw }) => passagesIn(raw)).reduce((most, each) => Math.max(most, each), 0);
  const highest = [...known].reduce((most, each) => Math.max(most, each), shift);
  const renumbered = (number: string): number =>
    Number(number) + (shift === 0 || known.has(Number(number)) ? 0 : highest);
  const shared = new Set(sides.ours.current.outline.markers.map((marker) => sides.ours.current.raw(marker)));

  const splices = current.outline.markers.flatMap((marker): Splice[] => {
    const raw = current.raw(marker);
    if (shared.has(raw) && !mids.has(marker)) return [];
    const pairs = parsePairs(raw);
    const changes: NewPairs = {
      ...(mids.has(marker) && { mid: mids.get(marker) }),
      ...(threads.has(pairs.get("id")) && { id: threads.get(pairs.get("id")) }),
      ...(threads.has(pairs.get("parentID")) && { parentID: threads.get(pairs.get("parentID")) }),
    };
    const text = editPairs(raw, changes).replace(
      PASSAGE,
      (_, head, numbers) => head + numbers.split(" ").map(renumbered).join(" "),
    );
    return [{ from: current.starts[marker]!, to: current.ends[marker]!, text }];
  });
  return spliced(current.text, splices);
}

interface NewMarker {
  readonly token: number;
  readonly raw: string;
  readonly pairs: ReadonlyMap<string, string>;
}

/** Those that neither the base nor the other side has. */
function newMarkers({ current, backward }: Alignment, other: Alignment): NewMarker[] {
  const others = new Set(other.current.outline.markers.map((marker) => other.current.raw(marker)));
  return current.outline.markers
    .filter((token) => backward[token] === NONE && !others.has(current.raw(token)))
    .map((token) => ({ token, raw: current.raw(token), pairs: parsePairs(current.raw(token)) }));
}

/** The first answer to a mark gives it an id, so two answers give it two. And two new marks may have got the same. */
function threadNames(
  { ours: one, theirs: other }: Sides,
  ours: NewMarker[],
  theirs: NewMarker[],
): Map<string | undefined, string> {
  const names = new Map<string | undefined, string>();
  const taken = new Set(ours.map(({ pairs }) => pairs.get("id")));
  for (const id of theirs.map(({ pairs }) => pairs.get("id")))
    if (id && taken.has(id)) names.set(id, `${id}_2`);
  for (const marker of one.old.outline.markers) {
    const [our, their] = [one, other].map(({ current, forward }) =>
      forward[marker] === NONE ? undefined : parsePairs(current.raw(forward[marker]!)).get("id"),
    );
    if (our && their && our !== their) names.set(their, our);
  }
  return names;
}

/** `from` and `to` are the tokens of the base around it. */
interface NewRange {
  readonly ends: readonly [number, number];
  readonly mid: string | undefined;
  readonly from: number;
  readonly to: number;
}

/** A `mid` for both ends of each new range of theirs that would meet a new one of ours with the same, or none. */
function rangeNumbers(sides: Sides, ours: NewMarker[], theirs: NewMarker[]): Map<number, string> {
  const rangesOf = ({ current, backward, old }: Alignment, markers: NewMarker[]): NewRange[] =>
    markers
      .filter(({ token, raw }) => current.mates[token]! > token && !raw.startsWith("<?oxy_insert"))
      .map(({ token, pairs }) => {
        const ends = [token, current.mates[token]!] as const;
        let [before, after] = ends;
        while (backward[before] === NONE) before--;
        while (backward[after] === NONE) after++;
        return {
          ends,
          mid: pairs.get("mid"),
          from: backward[before] ?? 0,
          to: backward[after] ?? old.length,
        };
      });
  let last = [sides.ours, sides.theirs]
    .flatMap(({ current }) =>
      current.outline.markers.map((marker) => Number(parsePairs(current.raw(marker)).get("mid")) || 0),
    )
    .reduce((most, each) => Math.max(most, each), 0);
  const others = rangesOf(sides.ours, ours);
  const mids = new Map<number, string>();
  for (const { ends, mid, from, to } of rangesOf(sides.theirs, theirs)) {
    if (!others.some((other) => other.mid === mid && other.from <= to && from <= other.to)) continue;
    last++;
    for (const end of ends) mids.set(end, String(last));
  }
  return mids;
}
