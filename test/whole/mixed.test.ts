/** Every kind of edit in one seeded run. `RANDOM_RUNS=500` makes a long run; `RANDOM_SEED=n` starts at a seed. */
import { describe, expect, test } from "vitest";
import { atOnce } from "../../src/base/index.ts";
import { findAll, Pattern, replaceMatches } from "../../src/features/find/index.ts";
import { grammarProblems } from "../../src/features/validation/grammar-problems.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { isElement, placeAt, rootElement } from "../../src/model/index.ts";
import { dropSides, OutlineTree } from "../../src/workbench/features/outline/tree.ts";
import { offsetBeside } from "../../src/workbench/services/nodes.ts";
import { corpusMissing } from "../support/corpus.ts";
import { normalisedContent, problemsOf } from "../support/editing.ts";
import { clipsFrom, performStep, randomStep, seededRandom, validSources } from "../support/random-edits.ts";
import { expectSoundGrids, gridsOf, performTableStep, randomTableStep } from "../support/random-tables.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 12);
const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 1);
const STEPS = 40;
const AUTHORS = ["Ada", "Ben", "Cy"];
const HTML = [
  "<p>One <b>two</b></p><ul><li>a<ol><li>b</li></ol></li></ul>",
  "<table><tr><td colspan=2>a</td></tr><tr><td>b</td><td>c &amp; d</td></tr></table>",
  "<h2>Title</h2><pre>x\n  y</pre><script>1</script>",
];

function mixedStep(doc, random, clips) {
  const roll = random.below(100);
  if (roll < 15) return { table: randomTableStep(doc, random) };
  if (roll < 19) return { paste: { html: random.pick(HTML), text: "One two" } };
  if (roll < 23)
    return { find: random.pick(["the", "e ", "in", "x"]), replace: random.pick(["", "<&>", "a b"]) };
  if (roll < 26) return { source: true };
  if (roll < 32) return { history: random.pick(["undo", "undo", "redo"]) };
  if (roll < 37) return { reopen: true };
  if (roll < 43) return { drag: random.below(1000), drop: random.below(1000), height: random.below(10) / 10 };
  return randomStep(doc, random, clips);
}

/** A comment after the root, as typed in source mode. */
const editedAsText = (text) => `${text}<!--typed-->`;

/** Drags one row of the fully opened Outline to another. */
function dragInOutline(doc, { drag, drop, height }) {
  const { root } = doc.editor;
  const tree = OutlineTree.of(root).withOpen(rootElement(root), true, true);
  const [source, target] = [drag, drop].map((index) => tree.rowAt(index % tree.rowCount));
  const nodes = [doc.editor.nodes.nodeFor(source.cursor)];
  const offsets = dropSides(target, height).map((side) => offsetBeside(target.cursor, side));
  const offset = offsets.find((each) => doc.structure.canMove(nodes, each));
  if (offset !== undefined)
    expect(doc.structure.move(nodes, offset), "a drop on offer is made").toBeUndefined();
}

function elementsOf({ editor }) {
  const elements = new Set([editor.doc]);
  editor.doc.descendants((node) => void (isElement(node) && elements.add(node)));
  return elements;
}

/** The third promise, by counting: all that an edit left alone is still the same object, and is not validated again. */
function expectLocalWork(doc, step, known) {
  const { root, states, head } = doc.editor;
  const renewed = [...elementsOf(doc)].filter((node) => !known.has(node));
  const { work } = states.tree;
  atOnce(grammarProblems(root, states));
  const neighbours = renewed.reduce((count, node) => count + node.childCount, 0);
  expect(states.tree.work - work, "validation follows the change").toBeLessThanOrEqual(
    renewed.length + neighbours,
  );
  if (step.type && step.wasCaret)
    expect(renewed.length, "a key renews only its own path").toBeLessThanOrEqual(
      placeAt(root, head).parent.depth + 4,
    );
}

function perform(doc, step, clips) {
  if ("drag" in step) return dragInOutline(doc, step);
  if ("table" in step) return step.table && performTableStep(doc, step.table);
  if (step.source) return doc.replaceSource(editedAsText(doc.toXml()));
  if (step.history) return doc[step.history]();
  if (!step.find) return performStep(doc, step, clips);
  const query = { text: step.find };
  return replaceMatches(doc, findAll(doc.editor, query), new Pattern(query.text, query), step.replace);
}

async function play(source, random, clips, isTracked, log) {
  async function open(text) {
    const doc = await parseDocument(text);
    doc.review.tracking = isTracked;
    return doc;
  }
  let doc = await open(source);
  let changes = 0;
  const versions = new Set([source]);
  for (let count = 0; count < STEPS; count++) {
    doc.author = random.pick(AUTHORS);
    const step = mixedStep(doc, random, clips);
    log.push({ author: doc.author, ...doc.selection, ...step });
    const before = doc.toXml();
    const hadSoundGrids = gridsOf(doc).every(({ faults }) => faults.length === 0);
    if (step.reopen) {
      const reopened = await open(before);
      expect(reopened.toXml(), "it saves again as it was").toBe(before);
      expect(normalisedContent(reopened), "it reopens the same").toBe(normalisedContent(doc));
      doc = reopened;
      continue;
    }
    atOnce(grammarProblems(doc.editor.root, doc.editor.states));
    const [known, wasCaret] = [elementsOf(doc), doc.selection.anchor === doc.selection.head];
    await perform(doc, step, clips);
    const saved = doc.toXml();
    if (saved === before) continue;
    changes++;
    if (step.history) expect(versions, "history returns to an earlier version").toContain(saved);
    versions.add(saved);
    expect(problemsOf(doc), "it stays valid").toEqual([]);
    expectLocalWork(doc, { ...step, wasCaret }, known);
    if (step.table && hadSoundGrids) expectSoundGrids(doc, false);
    if (isTracked) expect(doc.review.originalXml(), "no other byte has changed").toBe(source);
  }
  while (doc.undo()) expect(versions, "undo restores a version").toContain(doc.toXml());
  return changes;
}

describe.skipIf(corpusMissing).for([
  { name: "DITA", files: /\.dita$/ },
  { name: "DocBook", files: /^docbook/ },
])("$name", { timeout: 3_600_000 }, ({ files }) => {
  test("stays valid and whole through every kind of edit", async () => {
    const sources = validSources(files).filter(({ source }) => !source.includes("<?oxy_"));
    const withTables = sources.filter(({ source }) => /<(row|strow|tr)\b/.test(source));
    let changes = 0;
    for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
      const random = seededRandom(seed);
      const { file, source } = random.pick(random.chance(0.7) ? withTables : sources);
      const clips = await clipsFrom(random.pick(withTables).source, random);
      const log = [];
      changes += await play(source, random, clips, seed % 3 > 0, log).catch((error) => {
        error.message += `\nSeed ${seed}, ${file}, after:\n${log.map((step) => JSON.stringify(step).slice(0, 200)).join("\n")}`;
        throw error;
      });
    }
    expect(changes, "edits are not simply refused").toBeGreaterThan((RUNS * STEPS) / 4);
  });
});
