/**
 * `oxy_attributes`: one pair for each changed attribute of the next element, holding a `<change/>` tag.
 * A change of a value that was itself pending holds the earlier tag in `tw_earlier`.
 */
import {
  type Marker,
  nameEnd,
  referToUnencodable,
  withoutAttribute,
  writtenAttributes,
} from "../model/index.ts";
import { attributeValue, type Codec, escapeAttribute, type StartTag } from "../xml/index.ts";
import {
  createMarker,
  editPairs,
  formatPairs,
  type NewPairs,
  type Pairs,
  pairsOf,
  parsePairs,
  withPairs,
} from "./pairs.ts";

export interface AttributeChange {
  readonly name: string;
  /** How many later changes of the same attribute lie on top of it. */
  readonly layer: number;
  /** Its `<change/>` tag. */
  readonly raw: string;
  readonly pairs: Pairs;
}

/** For each attribute, the latest first. */
export function attributeChangesOf(marker: Marker): AttributeChange[] {
  const layers = (name: string, raw: string | undefined, layer: number): AttributeChange[] => {
    if (!raw?.trimStart().startsWith("<change")) return [];
    const pairs = parsePairs(raw);
    return [{ name, layer, raw, pairs }, ...layers(name, pairs.get("tw_earlier"), layer + 1)];
  };
  return [...pairsOf(marker)].flatMap(([name, raw]) => layers(name, raw, 0));
}

/** Gives each attribute the tags that `change` makes of its changes. Undefined once no change is left. */
export function withLayers(
  marker: Marker,
  change: (layers: AttributeChange[]) => readonly string[],
): Marker | undefined {
  const all = attributeChangesOf(marker);
  const changed = all.flatMap(({ name, layer, raw }) => {
    if (layer > 0) return [];
    const stacked = change(all.filter((each) => each.name === name)).reduceRight<string | undefined>(
      (earlier, tag) => editPairs(tag, { tw_earlier: earlier }),
      undefined,
    );
    return stacked === raw ? [] : [[name, stacked]];
  });
  const rest = withPairs(marker, Object.fromEntries(changed));
  return attributeChangesOf(rest).length > 0 ? rest : undefined;
}

type Test = (change: AttributeChange) => boolean;

/** An accepted value also ends the changes under it. */
export function acceptAttributeChanges(marker: Marker, accepts: Test): Marker | undefined {
  return withLayers(marker, (layers) =>
    layers.slice(0, layers.some(accepts) ? layers.findIndex(accepts) : undefined).map(({ raw }) => raw),
  );
}

/** A change that stays on top of a rejected one takes over its old value. */
export function rejectAttributeChanges(
  marker: Marker,
  tag: string,
  rejects: Test,
  codec: Codec,
): { marker: Marker | undefined; tag: string } {
  const rounds: AttributeChange[][] = [];
  const rest = withLayers(marker, (layers) => {
    const kept: string[] = [];
    for (const change of layers) {
      if (!rejects(change)) kept.push(change.raw);
      else if (kept.length === 0) (rounds[change.layer] ??= []).push(change);
      else kept.push(...withOldValueOf(kept.pop()!, change.pairs));
    }
    return kept;
  });
  return { marker: rest, tag: rounds.reduce((raw, changes) => tagBefore(raw, changes, codec), tag) };
}

function withOldValueOf(later: string, earlier: Pairs): string[] {
  const pairs = parsePairs(later);
  const [wasAbsent, isAbsent] = [earlier.get("type") === "inserted", pairs.get("type") === "removed"];
  if (wasAbsent && isAbsent) return [];
  return [
    editPairs(later, {
      type: wasAbsent ? "inserted" : isAbsent ? "removed" : "modified",
      oldValue: earlier.get("oldValue"),
      tw_source: earlier.get("tw_source"),
      tw_index: wasAbsent ? undefined : (earlier.get("tw_index") ?? pairs.get("tw_index")),
    }),
  ];
}

/** With the whitespace before it; undefined if the tag lacks it. */
function asWritten(raw: string, name: string): string | undefined {
  const found = writtenAttributes(raw).find((attribute) => attribute.name === name);
  return found && raw.slice(found.start, found.end);
}

function usualSpelling(name: string, value: string, codec: Codec): string {
  return ` ${name}="${referToUnencodable(escapeAttribute(value, '"'), codec)}"`;
}

/** The start tag as it was before the changes, each of which is of another attribute. */
function tagBefore(raw: string, changes: readonly AttributeChange[], codec: Codec): string {
  const returning: { index: number; written: string }[] = [];
  let tag = raw;
  for (const { name, pairs } of changes) {
    const [oldValue, current] = [pairs.get("oldValue"), asWritten(tag, name)];
    if (pairs.get("type") === "inserted") tag = withoutAttribute(tag, name);
    if (pairs.get("type") === "inserted" || oldValue === undefined) continue;
    const written = pairs.get("tw_source") ?? usualSpelling(name, oldValue, codec);
    if (current !== undefined && !pairs.has("tw_index")) {
      const { start, end } = writtenAttributes(tag).find((attribute) => attribute.name === name)!;
      tag = tag.slice(0, start) + written + tag.slice(end);
    } else {
      tag = withoutAttribute(tag, name);
      returning.push({ index: Number(pairs.get("tw_index") ?? Infinity), written });
    }
  }
  for (const { index, written } of returning.sort((a, b) => a.index - b.index)) {
    const end = writtenAttributes(tag).slice(0, index).at(-1)?.end ?? nameEnd(tag);
    tag = tag.slice(0, end) + written + tag.slice(end);
  }
  return tag;
}

/**
 * The marker for an element whose start tag goes from `before` to `after`. `marker` is undefined if
 * nothing differs from the original; the result is, if attribute changes cannot express the difference.
 */
export function recordAttributeChanges(
  existing: Marker | undefined,
  [before, after]: readonly [StartTag, StartTag],
  stamp: NewPairs,
  codec: Codec,
): { marker: Marker | undefined } | undefined {
  const names = [...before.attributes, ...after.attributes]
    .map(({ name }) => name)
    .filter((name) => asWritten(before.raw, name) !== asWritten(after.raw, name));
  const latest = (existing ? attributeChangesOf(existing) : []).filter(({ layer }) => layer === 0);
  /** Another's change stays under the new one, and so does a part of another operation, unless this undoes it. */
  const staysUnder = ({ name, pairs }: AttributeChange): boolean =>
    pairs.get("author") !== stamp.author ||
    (![undefined, stamp.tw_group].includes(pairs.get("tw_group")) &&
      pairs.get("oldValue") !== attributeValue(after, name));
  const under = latest.filter((change) => names.includes(change.name) && staysUnder(change));
  const earlier = latest.filter((change) => !under.includes(change));
  const original = tagBefore(before.raw, earlier, codec);
  const order = writtenAttributes(original).map(({ name }) => name);
  const changeOf = (name: string): string | undefined => {
    const last = earlier.find((change) => change.name === name)?.pairs;
    const below = last?.get("tw_earlier") ?? under.find((change) => change.name === name)?.raw;
    const [old, current] = [asWritten(original, name), asWritten(after.raw, name)];
    const hasMoved = old !== undefined && (current === undefined || last?.has("tw_index"));
    if (old === current && !hasMoved) return below;
    const oldValue = old && (last?.get("oldValue") ?? attributeValue(before, name)!);
    const pairs = {
      type: old === undefined ? "inserted" : current === undefined ? "removed" : "modified",
      oldValue,
      ...stamp,
      comment: last?.get("comment"),
      id: last?.get("id"),
      tw_source: old && old !== usualSpelling(name, oldValue!, codec) ? old : undefined,
      tw_index: hasMoved ? String(order.indexOf(name)) : undefined,
      tw_earlier: below,
    };
    return `<change${formatPairs(pairs)} />`;
  };
  const changed = Object.fromEntries(names.map((name) => [name, changeOf(name)]));
  const start = existing ?? createMarker("oxy_attributes");
  const marker = withPairs(start, changed, codec);
  const first = (changes: Marker, { raw }: StartTag): string =>
    rejectAttributeChanges(changes, raw, () => true, codec).tag;
  if (first(marker, after) !== first(start, before)) return undefined;
  return { marker: attributeChangesOf(marker).length > 0 ? marker : undefined };
}
