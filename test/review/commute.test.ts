/** Up to three reviewers on top of each other. `RANDOM_RUNS=1000` makes a long run; `RANDOM_SEED=n` starts at a seed. */
import { setImmediate } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { corpusMissing } from "../support/corpus.ts";
import { expectDecisionsCommute, stampsOf, wordingOf } from "../support/decisions.ts";
import { clipsFrom, performStep, randomStep, seededRandom, validSources } from "../support/random-edits.ts";
import { performTableStep, randomTableStep } from "../support/random-tables.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 20);
const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 1);
const AUTHORS = ["Ada", 'B "b" <b>', "Çelik"];
// prettier-ignore
const NEAR_MOVES = ["Home", "Home", "End", "ArrowLeft", "Mod+ArrowLeft", "Mod+ArrowRight", "Mod+Shift+ArrowLeft", "Mod+Shift+ArrowRight", "Shift+End"];
const RESHAPING_KEYS = ["Backspace", "Delete", "Enter", "Tab", "Shift+Tab", "Mod+B"];

afterEach(() => vi.useRealTimers());

/** Mostly at or beside a pending change. */
function stepsOnTop(doc, random, tableShare) {
  const table = random.chance(tableShare) && randomTableStep(doc, random);
  if (table) return [{ table }];
  const mark = random.chance(0.7) && random.pick(doc.review.list());
  const steps = mark ? [{ select: [random.pick([mark.start, mark.end])] }] : [];
  if (random.chance(0.6)) steps.push({ move: random.pick(NEAR_MOVES) });
  if (random.chance(0.3)) return [...steps, { key: random.pick(RESHAPING_KEYS) }];
  if (random.chance(0.25)) return [...steps, { type: random.pick(["500", "new ", "x"]) }];
  if (random.chance(0.1)) return [...steps, { run: random.pick(["element.moveUp", "element.moveDown"]) }];
  return [...steps, "any"];
}

/** If each edit is another person's, rejecting the later ones and accepting the earlier gives the text as it once stood. */
function expectVersion(doc, versions, count, log) {
  log.push({ version: count });
  const marksOf = (isEarlier) =>
    doc.review.list().filter(({ author }) => parseInt(author) < count === isEarlier);
  for (const verdicts of [
    ["accept", "reject"],
    ["reject", "accept"],
  ]) {
    let decisions = 0;
    for (const verdict of verdicts) {
      const marks = marksOf(verdict === "accept");
      if (marks.length > 0) expect(doc.review[verdict](marks)).toBeUndefined();
      decisions += Number(marks.length > 0);
    }
    expect(wordingOf(doc), "an earlier version comes back").toBe(versions[count]);
    while (decisions-- > 0) doc.undo();
  }
}

async function play(source, random, clips, { authors, tableShare }, log) {
  let doc = await parseDocument(source);
  const words = doc.controller.findNodesByXPath("//*[text()[normalize-space()]]");
  if (words.length > 0) doc.select(random.pick(words).getStartOffset() + 1);
  const versions = [];
  vi.useFakeTimers({ toFake: ["Date"], now: new Date(2026, 0, 14, 9) });
  for (let count = 4 + random.below(12); count > 0; count--) {
    vi.advanceTimersByTime(1000);
    doc.author = authors ? random.pick(authors) : `${versions.length}.`;
    if (!authors) versions.push(wordingOf(doc));
    doc.review.tracking = true;
    const others = [...stampsOf(doc)].filter((stamp) => !stamp.startsWith(doc.author));
    for (const planned of stepsOnTop(doc, random, tableShare)) {
      const step = planned === "any" ? randomStep(doc, random, clips) : planned;
      log.push({ author: doc.author, ...doc.selection, ...step });
      if (step.run) await doc.run(step.run);
      else await (step.table ? performTableStep(doc, step.table) : performStep(doc, step, clips));
    }
    log.xml = doc.toXml();
    expect([...stampsOf(doc)], "the changes of others stay theirs").toEqual(expect.arrayContaining(others));
    if (random.chance(0.85)) continue;
    const { head } = doc.selection;
    doc = await parseDocument(doc.toXml());
    doc.select(Math.min(head, doc.editor.doc.content.size));
    log.push("reopen");
  }
  expect(doc.review.originalXml(), "rejecting all gives the original").toBe(source);
  if (!authors) expectVersion(doc, versions, random.below(versions.length), log);
  return expectDecisionsCommute(doc.toXml(), random, log);
}

describe.skipIf(corpusMissing).for([
  { name: "DITA", files: /\.dita$/ },
  { name: "DocBook", files: /^docbook/ },
])("$name", { timeout: 3_600_000 }, ({ files }) => {
  test("decisions commute", async () => {
    const sources = validSources(files).filter(({ source }) => !source.includes("<?oxy_"));
    const withTables = sources.filter(({ source }) => /<(row|strow|tr)\b/.test(source));
    let compared = 0;
    for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
      const random = seededRandom(seed);
      const tableShare = random.pick([0, 0, 0.5]);
      const { file, source } = random.pick(tableShare > 0 ? withTables : sources);
      const clips = await clipsFrom(random.pick(sources).source, random);
      const authors = random.chance(0.25) ? undefined : AUTHORS.slice(0, random.pick([1, 2, 3, 3]));
      const log = [];
      // What a `WeakRef` has pointed to is kept until the event loop turns.
      await setImmediate();
      compared += await play(source, random, clips, { authors, tableShare }, log).catch((error) => {
        error.message += `\nSeed ${seed}, ${file}, after:\n${log.map((step) => JSON.stringify(step).slice(0, 200)).join("\n")}`;
        throw error;
      });
    }
    expect(compared, "most decisions can be made in another order").toBeGreaterThan(RUNS * 0.8);
  });
});
