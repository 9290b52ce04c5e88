/** The law "decisions commute". A change is known here by its author and its time, so each edit must have a second of its own. */
import { expect } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { tagOf } from "../../src/model/index.ts";
import { problemsOf } from "./editing.ts";
import { gridsOf, isFullGrid } from "./random-tables.ts";

const CHANGES = { kinds: ["insert", "delete", "attribute"] };

export const stampOf = ({ author, timestamp }) => `${author} ${timestamp}`;
export const stampsOf = (doc) => new Set(doc.review.list(CHANGES).map(stampOf));

const marksOf = (doc, stamps) => doc.review.list(CHANGES).filter((mark) => stamps.has(stampOf(mark)));
const hasSoundGrids = (doc) => gridsOf(doc).every((grid) => grid.faults.length === 0 && isFullGrid(grid));

/** The elements, their attributes and their text, without whitespace. */
export function wordingOf(doc) {
  const write = (node) => {
    if (node.isText) return node.text.replace(/\s+/g, "");
    const { name, attributes } = tagOf(node);
    const pairs = attributes.map((each) => ` ${each.name}="${each.value}"`).sort();
    return `\n<${name}${pairs.join("")}>${node.children.map(write).join("")}</>`;
  };
  return doc.editor.doc.children.map(write).join("");
}

/** A change, with all that deciding on it is said to take along. */
function withOthers(doc, verdict, stamp) {
  const stamps = new Set([stamp]);
  for (let size = 0; size < stamps.size;) {
    size = stamps.size;
    for (const mark of doc.review.takenAlong(verdict, marksOf(doc, stamps))) stamps.add(stampOf(mark));
  }
  return stamps;
}

/**
 * Decides on every change, in a random order. What is not in `verdicts` yet gets a random one there.
 * Undefined if the changes that are left could only be decided against the verdicts.
 */
async function decideAll(pendingDoc, random, verdicts, { isValid, isSound }, log) {
  let doc = pendingDoc;
  const blocked = new Set();
  for (let pending = stampsOf(doc); pending.size > 0; pending = stampsOf(doc)) {
    const stamp = random.pick([...pending].filter((each) => !blocked.has(each)));
    if (!stamp) return undefined;
    const verdict = verdicts.get(stamp) ?? random.pick(["accept", "reject"]);
    const named = withOthers(doc, verdict, stamp);
    if ([...named].some((each) => (verdicts.get(each) ?? verdict) !== verdict)) {
      blocked.add(stamp);
      continue;
    }
    log.push({ [verdict]: [...named] });
    expect(doc.review[verdict](marksOf(doc, named)), "each change can be decided").toBeUndefined();
    for (const each of named) verdicts.set(each, verdict);
    blocked.clear();
    expect([...stampsOf(doc)].sort(), "only what was named is decided").toEqual(
      [...pending].filter((each) => !named.has(each)).sort(),
    );
    if (isValid) expect(problemsOf(doc), "a decision leaves it valid").toEqual([]);
    if (isSound) expect(hasSoundGrids(doc), "a decision leaves tables consistent").toBe(true);
    if (random.chance(0.1)) doc = await parseDocument(doc.toXml());
  }
  expect(doc.toXml(), "no markup of changes is left").not.toMatch(/<\?(oxy_(insert|delete|attr)|tw_)/);
  return wordingOf(doc);
}

/** Returns whether a second order allowed the same decisions, so that two results were compared. */
export async function expectDecisionsCommute(xml, random, log = []) {
  const doc = await parseDocument(xml);
  const given = { isValid: problemsOf(doc).length === 0, isSound: hasSoundGrids(doc) };
  doc.review.rejectAll();
  given.isSound &&= hasSoundGrids(doc);
  doc.undo();
  const verdicts = new Map();
  const first = await decideAll(doc, random, verdicts, given, log);
  while (doc.undo());
  log.push("again, in another order");
  const second = await decideAll(doc, random, verdicts, given, log);
  if (second !== undefined) expect(second, "the order of decisions does not matter").toBe(first);
  return second !== undefined;
}
