/** `oxy_attributes`: one pair for each changed attribute of the next element, holding a `<change/>` tag. */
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
  formatPairs,
  type NewPairs,
  type Pairs,
  pairsOf,
  parsePairs,
  withPairs,
} from "./pairs.ts";

export interface AttributeChange {
  readonly name: string;
  /** Those of its `<change/>` tag. */
  readonly pairs: Pairs;
}

export function attributeChangesOf(marker: Marker): AttributeChange[] {
  return [...pairsOf(marker)]
    .filter(([, value]) => value.trimStart().startsWith("<change"))
    .map(([name, value]) => ({ name, pairs: parsePairs(value) }));
}

/** Undefined once no change is left in it. */
export function withoutAttributeChanges(marker: Marker, names: readonly string[]): Marker | undefined {
  const rest = withPairs(marker, Object.fromEntries(names.map((name) => [name, undefined])));
  return attributeChangesOf(rest).length > 0 ? rest : undefined;
}

/** With the whitespace before it; undefined if the tag lacks it. */
function asWritten(raw: string, name: string): string | undefined {
  const found = writtenAttributes(raw).find((attribute) => attribute.name === name);
  return found && raw.slice(found.start, found.end);
}

function usualSpelling(name: string, value: string, codec: Codec): string {
  return ` ${name}="${referToUnencodable(escapeAttribute(value, '"'), codec)}"`;
}

/** The start tag as it was before the changes. */
export function rejectAttributeChanges(
  raw: string,
  changes: readonly AttributeChange[],
  codec: Codec,
): string {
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
  const earlier = existing ? attributeChangesOf(existing) : [];
  const original = rejectAttributeChanges(before.raw, earlier, codec);
  const order = writtenAttributes(original).map(({ name }) => name);
  const changeOf = (name: string): string | undefined => {
    const last = earlier.find((change) => change.name === name)?.pairs;
    const [old, current] = [asWritten(original, name), asWritten(after.raw, name)];
    const hasMoved = old !== undefined && (current === undefined || last?.has("tw_index"));
    if (old === current && !hasMoved) return undefined;
    const oldValue = old && (last?.get("oldValue") ?? attributeValue(before, name)!);
    const pairs = {
      type: old === undefined ? "inserted" : current === undefined ? "removed" : "modified",
      oldValue,
      ...stamp,
      comment: last?.get("comment"),
      id: last?.get("id"),
      tw_source: old && old !== usualSpelling(name, oldValue!, codec) ? old : undefined,
      tw_index: hasMoved ? String(order.indexOf(name)) : undefined,
    };
    return `<change${formatPairs(pairs)} />`;
  };
  const names = [...before.attributes, ...after.attributes]
    .map(({ name }) => name)
    .filter((name) => asWritten(before.raw, name) !== asWritten(after.raw, name));
  const changed = Object.fromEntries(names.map((name) => [name, changeOf(name)]));
  const marker = withPairs(existing ?? createMarker("oxy_attributes"), changed, codec);
  const changes = attributeChangesOf(marker);
  if (rejectAttributeChanges(after.raw, changes, codec) !== original) return undefined;
  return { marker: changes.length > 0 ? marker : undefined };
}
