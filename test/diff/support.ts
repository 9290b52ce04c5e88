import { expect } from "vitest";
import {
  decideConflict,
  differencesBetween,
  findConflicts,
  mergeVersions,
  readVersion,
  trackDifferences,
} from "../../src/diff/index.ts";
import { dialectOf, parseDocument, SchemaStore } from "../../src/framework/index.ts";
import { ResourceError } from "../../src/xml/index.ts";

const load = async ({ href }) => {
  throw new ResourceError("missing", `${href} was not found.`);
};
const store = new SchemaStore(load);

export const kindOf = (text) => dialectOf(text, { url: "file:///document.xml", load, store });

export async function differences(old, current) {
  const { dialect } = await kindOf(current);
  return differencesBetween(readVersion(old, dialect), readVersion(current, dialect));
}

export const merge = async (base, ours, theirs) =>
  mergeVersions({ base, ours, theirs }, { ...(await kindOf(ours)), names: { ours: "Ada", theirs: "Ben" } });

export const decideAll = (text, choice) =>
  findConflicts(text).reduce((each, { id }) => decideConflict(each, id, choice), text);

export async function errorsOf(text) {
  const problems = await (await kindOf(text)).check(text);
  return problems.filter(({ severity }) => severity === "error").map(({ code }) => code);
}

/** Checks both laws of a redline, and that its changes can be taken back in the new text. Gives the redline. */
export async function redline(old, current) {
  const { dialect } = await kindOf(current);
  const tracked = trackDifferences(
    old,
    current,
    { author: "Ada", timestamp: "20260114T093005+0100" },
    dialect,
  );
  const text = tracked.prologs.old + tracked.body;
  const doc = await parseDocument(text);
  expect(doc.review.list().flatMap(({ problem }) => problem ?? [])).toEqual([]);
  expect(doc.review.rejectAll()).toBeUndefined();
  expect(doc.toXml()).toBe(old);
  doc.undo();
  expect(doc.review.acceptAll()).toBeUndefined();
  const content = async (one, other) =>
    (await differences(one, other)).filter(({ kind }) => kind !== "review");
  expect(
    await content(tracked.prologs.current + doc.toXml().slice(tracked.prologs.old.length), current),
  ).toEqual([]);
  const undo = tracked.changes
    .flatMap((change) => change.undo)
    .sort((a, b) => b.from - a.from || b.to - a.to);
  const undone = undo.reduce(
    (each, { from, to, text }) => each.slice(0, from) + text + each.slice(to),
    current,
  );
  expect(await content(tracked.prologs.old + undone.slice(tracked.prologs.current.length), old)).toEqual([]);
  return { ...tracked, text };
}

/** By plain patterns, so that it owes nothing to the code under test. Words in attributes and conflicts count. */
export const wordsOf = (text) =>
  text
    .replace(/&(amp;)*(lt|gt|amp|quot|apos);/g, " ")
    .replace(/<\/?[\w:-]+/g, " ")
    .match(/[\p{L}\p{N}]+/gu) ?? [];
