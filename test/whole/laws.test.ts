/**
 * The laws of editing, after each step of seeded runs by up to three authors, with tracking on and off.
 * `RANDOM_RUNS=1000` makes a long run, `RANDOM_SEED=n` starts at a seed, and `LAW=name` checks one law alone.
 */
import { setImmediate } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { toPos } from "../../src/model/index.ts";
import { corpusMissing } from "../support/corpus.ts";
import { expectDecisionsCommute } from "../support/decisions.ts";
import { problemsOf } from "../support/editing.ts";
import { expectInverse, inked, INKS, INVERSES, LAWS, selected, survey } from "../support/laws.ts";
import {
  isEdit,
  performStep,
  randomSelection,
  randomStep,
  seededRandom,
  validSources,
} from "../support/random-edits.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 20);
const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 1);
const isChecked = (law) => (process.env.LAW ?? law) === law;
const STEPS = 40;
const AUTHORS = ["Ada", "Ben", "Cy"];
// prettier-ignore
const COMMANDS = ["list.bullets", "list.numbers", "promote", "demote", "element.moveUp", "element.moveDown", "element.join", "element.removeMarkup"];

afterEach(() => vi.useRealTimers());

function nextStep(doc, random, clips) {
  const roll = random.below(100);
  if (roll < 12) return { inverse: random.pick(Object.keys(INVERSES)) };
  if (roll < 20) return { run: random.pick(COMMANDS) };
  if (roll < 24)
    return {
      run: "selection.drop",
      args: { offset: randomSelection(doc, random)[0], copy: random.chance(0.3) },
    };
  return randomStep(doc, random, clips);
}

/** What a step is entitled to do. */
function kindOf(step, hasSelection) {
  const { key = "", operation, run } = step;
  const deletes = /Backspace|Delete/.test(key);
  const replaces = step.type || step.paste || step.cut || /Enter/.test(key);
  return {
    isLocal: Boolean(replaces || deletes || /Mod\+[BIU]$/.test(key)) && !(step.paste?.isCells ?? false),
    joins: deletes && !hasSelection ? (/Backspace/.test(key) ? -1 : 1) : 0,
    removes: deletes && !hasSelection ? "nearby" : Boolean(replaces || deletes) && hasSelection,
    reorders:
      operation === "move" ||
      /^(selection.drop|element.move|promote|list.numbers|list.bullets)/.test(run ?? ""),
    changesLevel: run === "demote" || /Tab/.test(key) || (/Backspace|Enter/.test(key) && !hasSelection),
    glues: run === "element.join",
    unlinks: run === "element.removeMarkup",
    rewrites: operation === "delete" || operation === "toggleComment" || operation === "setAttribute",
    changesTags:
      operation === "setAttribute" ? "attributes" : ["rename", "unwrap", "toggleComment"].includes(operation),
  };
}

async function play({ source, other }, random, isTracked, log) {
  const doc = await parseDocument(source, { url: "file:///manual/here.xml" });
  doc.review.tracking = isTracked;
  let wasSaid;
  // That an id names more text than it did excuses nothing.
  doc.editor.warn = (notice) => (wasSaid ||= !notice.includes("names the joined text"));
  const [clips, copied] = [[], new Map()];
  const copy = (from) => {
    const clip = from.copy();
    if (clip.xml) copied.set(clips[clips.push(clip) - 1], selected(survey(from)));
  };
  const elsewhere = await parseDocument(other, { url: "file:///manual/parts/there.xml" });
  for (let count = 0; count < 4; count++) {
    elsewhere.select(...randomSelection(elsewhere, random));
    copy(elsewhere);
  }
  doc.select(randomSelection(doc, random)[0]);
  const authors = AUTHORS.slice(0, 1 + random.below(AUTHORS.length));
  let changes = 0;
  let previous;
  // A change is known by its author and its second.
  vi.useFakeTimers({ toFake: ["Date"] });
  for (let count = 0; count < STEPS; count++) {
    vi.advanceTimersByTime(1000);
    doc.author = random.pick(authors);
    const step = nextStep(doc, random, clips);
    log.push({ author: doc.author, ...doc.selection, ...step });
    if (step.inverse) {
      if (isChecked("inverses")) await expectInverse(doc, step.inverse);
      continue;
    }
    if (!step.run && !step.copy && !isEdit(step)) {
      await performStep(doc, step, []);
      continue;
    }
    // Text that is dropped into a comment is meant to be out of sight.
    if (step.args && /comment|instruction/.test(doc.editor.draft().at(toPos(step.args.offset)).parent.kind))
      continue;
    const [before, model] = [survey(doc), doc.editor.doc];
    log.before = { root: before.root, from: before.from, to: before.to };
    wasSaid = false;
    if (step.copy) copy(doc);
    if (step.run) await doc.run(step.run, step.args);
    else await performStep(doc, step, []);
    if (doc.editor.doc === model) continue;
    changes++;
    // A paste of what was just cut is judged as an inverse.
    const isBack = previous?.eq(doc.editor.doc);
    if (step.paste && isBack) continue;
    previous = model;
    log.after = doc;
    const kind = { ...kindOf(step, before.from < before.to), wasSaid, clip: copied.get(step.paste) };
    // Demoting what was just promoted gives back the document from before, and so its order.
    kind.reorders ||= step.run === "demote" && isBack;
    const after = survey(doc);
    if (isTracked) expect(doc.review.originalXml(), "rejecting all gives the old bytes").toBe(source);
    for (const [name, law] of Object.entries(LAWS)) if (isChecked(name)) law(before, after, kind);
  }
  expect(problemsOf(doc), "it stays valid").toEqual([]);
  if (isTracked && isChecked("decisions")) await expectDecisionsCommute(doc.toXml(), random, log);
  return changes;
}

describe.skipIf(corpusMissing).for([
  { name: "DITA", files: /\.dita$/ },
  { name: "DocBook", files: /^docbook/ },
])("$name", { timeout: 3_600_000 }, ({ files }) => {
  test("every edit keeps the laws", async () => {
    const sources = validSources(files).filter(({ source }) => !source.includes("<?oxy_"));
    const withLists = sources.filter(({ source }) => /<(li|step|listitem|note)\b/.test(source));
    let changes = 0;
    for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
      const random = seededRandom(seed);
      const { file, source } = random.pick(random.chance(0.7) ? withLists : sources);
      const texts = {
        source: await inked(source, random, INKS.own),
        other: await inked(random.chance(0.5) ? source : random.pick(withLists).source, random, INKS.other),
      };
      const log = [];
      // What a `WeakRef` has pointed to is kept until the event loop turns.
      await setImmediate();
      changes += await play(texts, random, seed % 2 === 0, log).catch((error) => {
        error.message += `\nSeed ${seed}, ${file}, after:\n${log.map((step) => JSON.stringify(step).slice(0, 200)).join("\n")}`;
        throw error;
      });
    }
    expect(changes, "edits are not simply refused").toBeGreaterThan((RUNS * STEPS) / 5);
  });
});
