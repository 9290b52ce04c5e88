/**
 * Edits that do not meet can still be wrong together: two short descriptions, a repeated id, a link to what the
 * other side deleted. So the merged text is checked, and each fault that the sides did not have becomes a conflict.
 * That holds back their part of it, and leaves ours, which was sound. If the fault stays, the conflict is widened.
 */
import { type Problem, XmlError } from "../../xml/index.ts";
import type { Alignment } from "../align/alignment.ts";
import { attributesOf } from "../tags.ts";
import { NONE, Role, type Version, withoutChanges } from "../version.ts";
import type { Dispute, Part, Sides } from "./edits.ts";
import { raggedTables } from "./tables.ts";

/** Gives the problems of a text, as `tagwright validate` does. */
export type Check = (text: string) => Promise<readonly Problem[]>;

export interface Fault {
  readonly offset: number;
  /** Equal for the same fault in another version. */
  readonly key: string;
  readonly source: Problem["source"];
}

/** Such as `href="#topic/id"`, which no grammar checks. */
const LINK_WITHIN_FILE = /ref=["']#(?:[^"'/]*\/)?([^"'/]+)["']/g;

/** `read` throws an `XmlError` if the text is ill-formed. */
export async function faultsOf(
  text: string,
  read: () => Version,
  check: Check | undefined,
): Promise<Fault[]> {
  const asFaults = (problems: readonly Problem[]): Fault[] => {
    const lineStarts =
      problems.length > 0
        ? [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)]
        : [];
    return problems.map(({ line, column, source, code, subject }) => ({
      offset: (lineStarts[line - 1] ?? 0) + column - 1,
      key: JSON.stringify([code, subject?.element, subject?.attribute, source === "id" && subject?.value]),
      source,
    }));
  };
  let version: Version;
  try {
    version = read();
  } catch (error) {
    if (error instanceof XmlError) return asFaults([error.problem]);
    throw error;
  }
  const { ids, markers, isDocument } = version.outline;
  const seen = new Set<string>();
  const repeated = [...ids].filter(([, id]) => seen.size === seen.add(id).size);
  const unpaired = markers.filter(
    (marker) => version.mates[marker] === NONE && /^<\?oxy_\w+_(start|end)/.test(version.raw(marker)),
  );
  const roots = isDocument
    ? []
    : version
        .nodesIn(version.whole)
        .filter((node) => version.isStart(node))
        .slice(-1);
  const names = new Set(ids.values());
  const dangling = [...text.matchAll(LINK_WITHIN_FILE)].filter(([, id]) => !names.has(id!));
  const problems = (await check?.(text)) ?? [];
  return [
    ...repeated.map(([start, id]): Fault => ({
      offset: version.starts[start]!,
      key: `#${id}`,
      source: "id",
    })),
    ...dangling.map(({ 1: id, index }): Fault => ({ offset: index, key: `to ${id}`, source: "id" })),
    ...raggedTables(version).map((table): Fault => ({
      offset: version.starts[table]!,
      key: "cells",
      source: "table",
    })),
    ...unpaired.map((marker): Fault => ({ offset: version.starts[marker]!, key: "range", source: "xml" })),
    ...roots.map((root): Fault => ({ offset: version.starts[root]!, key: "roots", source: "xml" })),
    ...asFaults(problems.filter(({ severity, code }) => severity === "error" && code !== "merge-conflict")),
  ];
}

/** The faults of a kind that the merge has more of than the sides account for. */
export function newFaults(merged: readonly Fault[], inputs: readonly (readonly Fault[])[]): Fault[] {
  const [own, base, ours, theirs] = [merged, ...inputs].map((faults) => {
    const counts = new Map<string, number>();
    for (const { key } of faults) counts.set(key, (counts.get(key) ?? 0) + 1);
    return (key: string): number => counts.get(key) ?? 0;
  });
  return merged.filter(
    ({ key }) => own!(key) > Math.max(ours!(key), theirs!(key), ours!(key) + theirs!(key) - base!(key)),
  );
}

/** The conflicts that should cure a fault at a side's token. `round` counts the earlier tries. */
export function disputesOver(
  sides: Sides,
  fault: Fault,
  side: Alignment,
  token: number,
  round: number,
): Dispute[] {
  const { current, backward } = side;
  const node = current.isEnd(token) ? current.mates[token]! : token;
  const whole = (start: number): Dispute[] => [{ parts: [{ side, span: current.spanOf(start) }] }];
  const table = current.closest(node, Role.table);
  if (round === 0) {
    if (fault.source === "table" && table !== NONE) return whole(table);
    const causes = (fault.source === "id" ? disputesOverIds : disputesOverEntities)(sides, current.raw(node));
    const link = {};
    const own = backward[node] === NONE && !current.isEnd(token) ? whole(node) : [];
    if (causes.length + own.length > 0) return [...own, ...causes].map((dispute) => ({ ...dispute, link }));
  }
  let element = current.isEnd(token) || current.parents[node] === NONE ? node : current.parents[node]!;
  while (backward[element] === NONE && current.parents[element] !== NONE) element = current.parents[element]!;
  for (let level = 2; level < round && current.parents[element] !== NONE; level++)
    element = current.parents[element]!;
  if (round > 1 || backward[element] === NONE || !current.isStart(element)) return whole(element);
  const parts = changedChildren(sides, backward[element]!);
  return parts.length > 0 ? [{ parts }] : round === 0 ? whole(node) : whole(element);
}

/** Wherever a side has given or taken an id that the tag has or names. */
function disputesOverIds({ ours, theirs }: Sides, start: string): Dispute[] {
  const names = new Set(
    [...attributesOf(withoutChanges(start)).values()].flatMap(({ value }) => value.split(/[\s#/]/)),
  );
  return [ours, theirs].flatMap((side) => {
    const { old, current, forward, backward } = side;
    const [olds, news] = [old.outline.ids, current.outline.ids];
    const taken = [...olds].filter(([token, id]) => names.has(id) && news.get(forward[token]!) !== id);
    const given = [...news].filter(([token, id]) => names.has(id) && olds.get(backward[token]!) !== id);
    return [
      ...taken.map(([token]) => ({ parts: [{ span: old.spanOf(token) }] })),
      ...given.map(([token]) => ({ parts: [{ side, span: current.spanOf(token) }] })),
    ];
  });
}

/** Wherever a side has taken away the declaration of an entity that the token uses. */
function disputesOverEntities({ ours, theirs }: Sides, source: string): Dispute[] {
  const base = ours.old;
  return base
    .nodesIn({ from: 0, to: base.outline.bodyStart })
    .filter((token) => ours.forward[token] === NONE || theirs.forward[token] === NONE)
    .filter((token) => source.includes(`&${/^<!ENTITY\s+(\S+)/.exec(base.raw(token))?.[1]};`))
    .map((token) => ({ parts: [{ span: base.spanOf(token) }] }));
}

/** The children of an element of the base that a side has added, taken away, moved or renamed. */
function changedChildren({ ours, theirs }: Sides, element: number): Part[] {
  return [ours, theirs].flatMap((side): Part[] => {
    const { old, current, forward, backward, moved } = side;
    if (forward[element] === NONE) return [];
    const isChanged = (child: number): boolean =>
      child === NONE ||
      forward[child] === NONE ||
      moved.has(child) ||
      (old.isStart(child) && old.nameOf(child) !== current.nameOf(forward[child]!));
    return [
      ...old
        .nodesIn(old.inside(element))
        .flatMap((child) => (isChanged(child) ? { span: old.spanOf(child) } : [])),
      ...current
        .nodesIn(current.inside(forward[element]!))
        .flatMap((child) => (isChanged(backward[child]!) ? { side, span: current.spanOf(child) } : [])),
    ];
  });
}
