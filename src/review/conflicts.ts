/**
 * A merge conflict is review markup: ours as an insertion, then theirs as a deletion, or else a change of an
 * attribute from theirs to ours. Each has the pair `tw_conflict="VERSION:ID"`. This file recognises them, and
 * `src/diff` writes and decides them.
 */
import { LineIndex } from "../base/index.ts";
import { type Marker, markerFor } from "../model/index.ts";
import type { Diagnosis, Problem } from "../xml/index.ts";
import { attributeChangesOf } from "./attribute-changes.ts";
import { type Pairs, pairsOf } from "./pairs.ts";

export const CONFLICT_PAIR = "tw_conflict";

/** The pairs of each side of a conflict that a marker holds. */
export function conflictsIn(marker: Marker): { readonly pairs: Pairs; readonly attribute?: string }[] {
  if (!marker.raw.includes(CONFLICT_PAIR)) return [];
  const changes =
    marker.kind === "attributes"
      ? attributeChangesOf(marker).map(({ name, pairs }) => ({ attribute: name, pairs }))
      : [{ pairs: pairsOf(marker) }];
  return changes.filter(({ pairs }) => pairs.has(CONFLICT_PAIR));
}

/** The review instructions of a text, each with its offset. */
export function* markersIn(text: string): Generator<{ readonly marker: Marker; readonly at: number }> {
  for (const match of text.matchAll(/<!--[^]*?-->|<!\[CDATA\[[^]*?]]>|<\?([^\s?]+)[^]*?\?>/g)) {
    const marker = match[1] === undefined ? undefined : markerFor(match[1], match[0]);
    if (marker) yield { marker, at: match.index };
  }
}

/** The offset of the first tracked change in a text. */
export function firstChangeIn(text: string): number | undefined {
  if (!text.includes("<?oxy_")) return undefined;
  for (const { marker, at } of markersIn(text))
    if (/^<\?oxy_(insert_start|delete|attributes)\s/.test(marker.raw)) return at;
  return undefined;
}

/** One for each conflict, at the first of its markers. */
export function undecided<Place extends { readonly marker: Marker }>(
  places: Iterable<Place>,
): (Place & { readonly diagnosis: Diagnosis })[] {
  const found = new Map<string, { place: Place; names: Set<string | undefined> }>();
  for (const place of places) {
    for (const { pairs } of conflictsIn(place.marker)) {
      const id = pairs.get(CONFLICT_PAIR)!;
      if (!found.has(id)) found.set(id, { place, names: new Set() });
      found.get(id)!.names.add(pairs.get("author")).add(pairs.get("tw_theirs"));
    }
  }
  return Array.from(found.values(), ({ place, names }) => {
    const between = [...names].filter(Boolean).join(" and ");
    const message = `A merge conflict between ${between} is not decided yet. Choose a side above the page, in Tagwright.`;
    return { ...place, diagnosis: { severity: "error", source: "xml", code: "merge-conflict", message } };
  });
}

export function conflictProblems(text: string): Problem[] {
  // A search is quickest from a rare character.
  if (!text.includes(CONFLICT_PAIR.slice(CONFLICT_PAIR.indexOf("_")))) return [];
  const lines = new LineIndex(text);
  return undecided(markersIn(text)).map(({ at, diagnosis }) => ({ ...lines.locate(at), ...diagnosis }));
}
