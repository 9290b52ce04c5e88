/** Seeded writers at work on real documents. `RANDOM_RUNS=500` makes a long run; `RANDOM_SEED=n` starts at a seed. */
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { corpusMissing } from "../support/corpus.ts";
import { normalisedContent, problemsOf } from "../support/editing.ts";
import {
  clipsFrom,
  isEdit,
  performStep,
  randomStep,
  seededRandom,
  validSources,
} from "../support/random-edits.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 8);
const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 1);
const STEPS = 40;

const withCrlf = (source) => source.replace(/\r?\n/g, "\r\n");
const withoutSchema = (source) =>
  source.replaceAll("http://docbook.org/ns/docbook", "urn:unknown").replace(/<\?xml-model[^>]*>/g, "");

const KINDS = [
  { name: "DITA topics", files: /\.dita$/ },
  { name: "DITA maps", files: /\.ditamap$/ },
  { name: "DocBook 4", files: /^docbook4/ },
  { name: "DocBook 5", files: /^docbook5/ },
  { name: "CRLF", files: /^docbook5|\.dita$/, change: withCrlf },
  { name: "no schema", files: /^docbook5/, change: withoutSchema, isFree: true },
  { name: "schema-aware editing off", files: /^docbook5|\.dita$/, isOff: true, isFree: true },
];

const letters = (text) => text.replace(/[^\p{L}\p{N}]/gu, "");
const repeatedIds = (doc) =>
  doc.controller.evaluateXPath(
    "let $ids := //@id | //@xml:id return count($ids) - count(distinct-values($ids))",
  )[0];

const widthOf = (row) => row.getContentNodes().filter((node) => /entry$|^t[dh]$/.test(node.getName())).length;

/** Whether `whole` has the characters of `part`, in order. */
function hasInOrder(whole, part) {
  let from = 0;
  return [...part].every((character) => (from = whole.indexOf(character, from) + 1) > 0);
}

async function checkStep(doc, step, clips, { keepsValid, ids }) {
  const before = {
    model: doc.editor.doc,
    selection: doc.selection,
    text: letters(doc.controller.getContentCharSequence()),
  };
  const rows = doc.controller.findNodesByXPath("//(*:row | *:strow | *:tr)");
  const widths = rows.map(widthOf);
  const refusal = await performStep(doc, step, clips);
  if (step.isProposed) expect(refusal, "a proposal is accepted").toBeUndefined();
  if (refusal)
    expect([doc.editor.doc === before.model, doc.selection], "a refusal changes nothing").toEqual([
      true,
      before.selection,
    ]);
  if (doc.editor.doc === before.model) return false;

  const saved = doc.toXml();
  const reopened = await parseDocument(saved);
  expect(reopened.toXml(), "it saves again as it was").toBe(saved);
  expect(normalisedContent(reopened), "it reopens to the same model").toBe(normalisedContent(doc));
  if (keepsValid) {
    expect(problemsOf(doc), "it stays valid").toEqual([]);
    if (!step.operation) expect(rows.map(widthOf), "rows keep their cells").toEqual(widths);
    expect(repeatedIds(doc), "no id is repeated").toBeLessThanOrEqual(ids);
  }
  if (step.paste) {
    const [text, pasted] = [letters(doc.controller.getContentCharSequence()), letters(step.paste.text)];
    const kept = before.selection.anchor === before.selection.head ? before.text.length : 0;
    expect(hasInOrder(text, pasted) && text.length >= kept + pasted.length, "paste loses no text").toBe(true);
  }
  return true;
}

async function run(seed, kind, sources, tally) {
  const random = seededRandom(seed);
  const { file, source: original } = random.pick(sources);
  const source = kind.change?.(original) ?? original;
  const doc = await parseDocument(source);
  doc.schemaAware = !kind.isOff;
  const clips = await clipsFrom(random.pick(sources).source, random);
  const laws = { keepsValid: !kind.isFree && problemsOf(doc).length === 0, ids: repeatedIds(doc) };
  const steps = [];
  try {
    while (steps.length < STEPS) {
      steps.push(randomStep(doc, random, clips));
      const hasChanged = await checkStep(doc, steps.at(-1), clips, laws);
      if (isEdit(steps.at(-1))) tally[hasChanged ? "made" : "idle"]++;
    }
    const saved = doc.toXml();
    while (doc.undo());
    expect(doc.toXml(), "undo gives the original").toBe(source);
    while (doc.redo());
    expect(doc.toXml(), "redo gives the result").toBe(saved);
  } catch (error) {
    error.message += `\nSeed ${seed}, ${file}, after:\n${steps.map((step) => JSON.stringify(step)).join("\n")}`;
    throw error;
  }
}

describe.skipIf(corpusMissing)("random edits", () => {
  test.for(KINDS)("$name", { timeout: 3_600_000 }, async (kind) => {
    const sources = validSources(kind.files);
    const tally = { made: 0, idle: 0 };
    for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) await run(seed, kind, sources, tally);
    expect(tally.made, "most edits change the document").toBeGreaterThan(tally.idle);
  });
});
