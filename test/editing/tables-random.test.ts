import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { stringValue } from "../../src/model/index.ts";
import { corpusDocuments, corpusMissing } from "../support/corpus.ts";
import { problemsOf } from "../support/editing.ts";
import { seededRandom } from "../support/random-edits.ts";
import {
  expectSoundGrids,
  gridsOf,
  isFullGrid,
  performTableStep,
  randomTableStep,
} from "../support/random-tables.ts";

const STEPS = Number(process.env.TABLE_STEPS ?? 8);
const LARGEST = 30_000;

const sources = corpusDocuments()
  .map((path) => ({ path, source: readFileSync(path, "utf8") }))
  .filter(({ source }) => /<(tgroup|simpletable|properties|choicetable|reltable|tr)\b/.test(source));

const letters = (doc) => [...stringValue(doc.editor.doc).replace(/\s/g, "")].sort().join("");
const KEEPS_TEXT = /insert|move|join|split|Header|sort|Widths/;

describe.skipIf(corpusMissing)("the corpus's tables", () => {
  test("stay sound and valid under random operations, and undo to the same bytes", async () => {
    let made = 0;
    for (const [seed, { path, source }] of sources.entries()) {
      if (source.length > LARGEST) continue;
      const doc = await parseDocument(source).catch(() => undefined);
      if (!doc?.editor.context.grammar) continue;
      const original = doc.toXml();
      const random = seededRandom(seed);
      const known = problemsOf(doc).length;
      // Some tables have an id where their number of columns should be.
      if (/<tgroup cols="cols_/.test(source)) {
        const faults = gridsOf(doc).flatMap(({ faults }) => faults.map(({ attribute }) => attribute));
        expect(new Set(faults), path).toEqual(new Set(["cols"]));
        continue;
      }
      expectSoundGrids(doc, false, path);
      const isFull = gridsOf(doc).every(isFullGrid);
      let changes = 0;
      for (let count = 0; count < STEPS; count++) {
        const step = randomTableStep(doc, random);
        if (!step) break;
        const [before, text] = [doc.editor.doc, letters(doc)];
        const label = `${path}, step ${count}: ${JSON.stringify(step)}`;
        const refusal = await performTableStep(doc, step);
        expect(refusal ?? "", label).not.toMatch(/would break/);
        if (doc.editor.doc === before) continue;
        changes++;
        expectSoundGrids(doc, isFull, label);
        if (KEEPS_TEXT.test(step.run)) expect(letters(doc), label).toBe(text);
      }
      expect(problemsOf(doc).length, path).toBeLessThanOrEqual(known);
      for (let count = 0; count < changes; count++) doc.undo();
      expect(doc.toXml(), path).toBe(original);
      made += changes;
    }
    expect(made).toBeGreaterThan(500);
  }, 300_000);
});
