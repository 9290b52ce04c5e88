/** `RANDOM_SEED=n` gives other operations, and `TABLE_STEPS=40` a long run. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { stringValue } from "../../src/model/index.ts";
import { corpusDocuments, corpusMissing } from "../support/corpus.ts";
import { normalisedContent, problemsOf } from "../support/editing.ts";
import { seededRandom } from "../support/random-edits.ts";
import {
  expectSoundGrids,
  gridsOf,
  isFullGrid,
  performTableStep,
  randomTableStep,
} from "../support/random-tables.ts";

const STEPS = Number(process.env.TABLE_STEPS ?? 8);
const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 0);
const LARGEST = 30_000;
/** These are entities with several roots, and no documents. */
const FRAGMENTS = /SUB_[GU]ID_COUNT\.xml$/;

const sources = corpusDocuments()
  .filter((path) => !FRAGMENTS.test(path))
  .map((path) => ({ path, source: readFileSync(path, "utf8") }))
  .filter(({ source }) => /<(tgroup|simpletable|properties|choicetable|reltable|tr)\b/.test(source))
  .filter(({ source }) => source.length <= LARGEST && !source.includes("<?oxy_"));

const letters = (doc) => [...stringValue(doc.editor.doc).replace(/\s/g, "")].sort().join("");
const KEEPS_TEXT = /insert|move|join|split|Header|sort|Widths/;

/** Gives `finish` each changed document, and a check that a version of it is as sound and valid as the original. */
async function operate(isTracked, finish) {
  let made = 0;
  for (const [index, { path, source }] of sources.entries()) {
    const seed = FIRST_SEED + index;
    // The two tests share the documents.
    if (seed % 2 !== Number(isTracked)) continue;
    const doc = await parseDocument(source, { author: "A" });
    expect(doc.editor.context.grammar, `${path} has a grammar`).toBeDefined();
    // Some tables have an id where their number of columns should be.
    if (/<tgroup cols="cols_/.test(source)) {
      const faults = gridsOf(doc).flatMap(({ faults }) => faults.map(({ attribute }) => attribute));
      expect(new Set(faults), path).toEqual(new Set(["cols"]));
      continue;
    }
    const [original, known, isFull] = [doc.toXml(), problemsOf(doc).length, gridsOf(doc).every(isFullGrid)];
    let label = path;
    const expectSound = (version) => {
      expectSoundGrids(version, isFull, label);
      expect(problemsOf(version).length, label).toBeLessThanOrEqual(known);
    };
    expectSoundGrids(doc, false, label);
    doc.review.tracking = isTracked;
    const random = seededRandom(seed);
    for (let count = 0, step; count < STEPS && (step = randomTableStep(doc, random)); count++) {
      const [before, text] = [doc.editor.doc, letters(doc)];
      label += `\n${JSON.stringify(step)}`;
      expect((await performTableStep(doc, step)) ?? "", label).not.toMatch(/would break/);
      if (doc.editor.doc === before) continue;
      made++;
      expectSoundGrids(doc, isFull, label);
      if (KEEPS_TEXT.test(step.run)) expect(letters(doc), label).toBe(text);
    }
    expectSound(doc);
    await finish({ doc, original, label, expectSound });
  }
  expect(made).toBeGreaterThan(250);
}

describe.skipIf(corpusMissing)("random operations on the corpus's tables", { timeout: 3_600_000 }, () => {
  test("keep them sound and valid, and undo to the same bytes", () =>
    operate(false, ({ doc, original, label }) => {
      while (doc.undo());
      expect(doc.toXml(), label).toBe(original);
    }));

  test("tracked, leave sound pending and accepted documents, and are rejected to the same bytes", () =>
    operate(true, async ({ doc, original, label, expectSound }) => {
      const pending = await parseDocument(doc.toXml());
      expectSound(pending);
      expect(normalisedContent(pending), label).toBe(normalisedContent(doc));
      if (pending.review.list().length > 0) expect(pending.review.rejectAll(), label).toBeUndefined();
      expect(pending.toXml(), label).toBe(original);
      doc.review.acceptAll();
      expect(doc.toXml(), label).not.toContain("<?oxy_");
      expectSound(doc);
    }));
});
