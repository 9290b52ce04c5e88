/**
 * Two writers edit one version of a corpus document at the same time, and their edits travel as JSON.
 * `RANDOM_RUNS=500` makes a long run; `RANDOM_SEED=n` starts at a seed.
 */
import { describe, expect, test } from "vitest";
import { InvalidEditException } from "../../src/edit/index.ts";
import { findAll, Pattern, replaceMatches } from "../../src/features/find/index.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { corpusMissing } from "../support/corpus.ts";
import { normalisedContent, problemsOf } from "../support/editing.ts";
import { changesOf, send } from "../support/copies.ts";
import {
  clipsFrom,
  performStep,
  randomSelection,
  randomStep,
  seededRandom,
  validSources,
} from "../support/random-edits.ts";
import { gridsOf, performTableStep, randomTableStep } from "../support/random-tables.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 20);
const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 1);
const PAIRS = 8;

function anyStep(doc, random, clips, word) {
  const roll = random.below(100);
  if (roll < 14) return { type: word };
  if (roll < 26) return { table: randomTableStep(doc, random) };
  if (roll < 28) return { find: random.pick(["the", "e "]), replace: random.pick(["", "<&>"]) };
  if (roll < 31) return { comment: "why?" };
  if (roll < 36) return { decide: random.pick(["accept", "reject"]), index: random.below(100) };
  if (roll < 42) return { run: random.pick(["element.moveUp", "element.moveDown", "demote", "promote"]) };
  if (roll < 43) return { run: "format" };
  const step = randomStep(doc, random, clips);
  return step.select ? { move: "Shift+End" } : step;
}

function perform(doc, step, clips) {
  if ("table" in step) return step.table && performTableStep(doc, step.table);
  if (step.run) return doc.run(step.run);
  if (step.comment) return doc.review.addComment(step.comment);
  if (step.decide) {
    const changes = doc.review.list({ kinds: ["insert", "delete", "attribute"] });
    return changes.length > 0 && doc.review[step.decide](changes[step.index % changes.length]);
  }
  if (!step.find) return performStep(doc, step, clips);
  const query = { text: step.find };
  return replaceMatches(doc, findAll(doc.editor, query), new Pattern(query.text, query), step.replace);
}

/** Takes random steps from a selection until one changes the document. */
async function anyEdit(doc, selection, { random, clips, log }, word) {
  doc.select(...selection);
  for (let tries = 0; tries < 400; tries++) {
    if (tries % 8 === 7) doc.select(...randomSelection(doc, random));
    const step = anyStep(doc, random, clips, word);
    const entry = { author: doc.author, tracking: doc.review.tracking, ...doc.selection, ...step };
    const [change, ...others] = await changesOf(doc, () => perform(doc, step, clips));
    expect(others).toEqual([]);
    if (change) return (log.push(entry), { change, step });
  }
  throw new Error("No edit was found.");
}

const repeatedIds = (doc) =>
  doc.controller.evaluateXPath(
    "let $ids := //@id | //@xml:id return count($ids) - count(distinct-values($ids))",
  )[0];
const brokenTables = (doc) => gridsOf(doc).filter(({ faults }) => faults.length > 0).length;

async function expectSound(doc, ...alone) {
  expect(problemsOf(doc), "it is valid").toEqual([]);
  for (const count of [repeatedIds, brokenTables])
    expect(count(doc), count.name).toBeLessThanOrEqual(Math.max(...alone.map(count)));
  const reopened = await parseDocument(doc.toXml());
  expect(normalisedContent(reopened), "it reopens the same").toBe(normalisedContent(doc));
}

/** Gives the text that the next pair starts from. */
async function playPair(source, run, [adasWord, bensWord]) {
  const { random, tally } = run;
  const [ada, ben, first, second] = await Promise.all(
    ["Ada", "Ben", "", ""].map((author) => parseDocument(source, { author })),
  );
  for (const writer of [ada, ben]) writer.review.tracking = run.isTracked ?? random.chance(0.5);
  const place = randomSelection(ada, random);
  const near = random.pick([place, [place[0]], [place[1]], randomSelection(ben, random)]);
  const earlier = await anyEdit(ada, random.chance(0.5) ? place : [place[0]], run, adasWord);
  const later = await anyEdit(ben, near, run, bensWord);

  const alone = second.editor.apply(send(later.change));
  expect(second.toXml(), "a replay gives the same bytes").toBe(ben.toXml());
  second.editor.apply(send(alone.invert()));
  expect(second.toXml(), "its inverse gives the original").toBe(source);

  const made = [first, second].map(({ editor }) => [editor.apply(send(earlier.change))]);
  const between = ada.toXml();
  expect([first.toXml(), second.toXml()], "a replay gives the same bytes").toEqual([between, between]);
  try {
    made[0].push(first.editor.apply(send(later.change), made[0]));
  } catch (error) {
    if (!(error instanceof InvalidEditException)) throw error;
    expect(first.toXml(), "a refusal changes nothing").toBe(between);
    tally.refused++;
    return between;
  }
  tally.merged++;
  const result = first.toXml();
  await expectSound(first, ada, ben);
  made[1].push(second.editor.apply(send(made[0][1])));
  expect(second.toXml(), "the mapped edit gives the same bytes").toBe(result);
  ada.editor.apply(send(later.change), [earlier.change]);
  expect(ada.toXml(), "another copy maps it the same").toBe(result);
  const typed = [earlier, later]
    .map(({ step }) => step.type)
    .filter((text) => [adasWord, bensWord].includes(text));
  for (const word of typed) expect(first.editor.doc.textContent, "typed text is kept").toContain(word);
  if (
    [earlier, later].every(({ step }) => !step.decide && !step.comment && step.run !== "format") &&
    run.isTracked
  ) {
    const original = (await parseDocument(source)).review.originalXml();
    expect(first.review.originalXml(), "rejecting all gives the original").toBe(original);
  }

  for (const change of made[1].toReversed()) second.editor.apply(send(change.invert()));
  expect(second.toXml(), "inverting both gives the original").toBe(source);

  ada.editor.warn = () => {};
  if (ada.undo()) {
    tally.undone++;
    await expectSound(ada, first, second);
    if (later.step.type === bensWord)
      expect(ada.editor.doc.textContent, "undo spares others").toContain(bensWord);
    expect([ada.redo(), ada.toXml()], "redo gives the result").toEqual([true, result]);
  } else expect(ada.toXml(), "a refused undo changes nothing").toBe(result);
  return result;
}

describe.skipIf(corpusMissing)("two edits at the same time", () => {
  test.for([
    ["DITA", /\.dita(map)?$/],
    ["DocBook", /^docbook/],
  ])("%s", { timeout: 3_600_000 }, async ([, files]) => {
    const sources = validSources(files);
    const tally = { merged: 0, refused: 0, undone: 0 };
    for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
      const random = seededRandom(seed);
      const { file, source: original } = random.pick(sources);
      let source = original;
      if (problemsOf(await parseDocument(source)).length > 0) continue;
      const clips = await clipsFrom(random.pick(sources).source, random);
      const run = { random, clips, tally, log: [], isTracked: [false, true, undefined][seed % 3] };
      try {
        for (let pair = 0; pair < PAIRS; pair++)
          source = await playPair(source, run, [`Ω${pair}`, `Ж${pair}`]);
      } catch (error) {
        error.message += `\nSeed ${seed}, ${file}, with:\n${run.log
          .slice(-2)
          .map((step) => JSON.stringify(step))
          .join("\n")}`;
        throw error;
      }
    }
    expect(tally.merged, "most pairs are both made").toBeGreaterThan(tally.refused);
    expect(tally.refused, "some conflict").toBeGreaterThan(0);
    expect(tally.undone, "most can still be undone").toBeGreaterThan(tally.merged / 2);
  });
});
