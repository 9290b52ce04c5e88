/** Seeded reviewers at work on real documents. `RANDOM_RUNS=500` makes a long run; `RANDOM_SEED=n` starts at a seed. */
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { corpusMissing } from "../support/corpus.ts";
import { normalisedContent, problemsOf } from "../support/editing.ts";
import { clipsFrom, performStep, randomStep, seededRandom, validSources } from "../support/random-edits.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 10);
const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 1);
const STEPS = 30;
const AUTHORS = ["Ada", 'B "b" <b>', "Çelik"];
const CHANGES = { kinds: ["insert", "delete", "attribute"] };

const KINDS = [
  { name: "DITA", files: /\.dita(map)?$/ },
  { name: "DocBook", files: /^docbook/ },
  { name: "CRLF", files: /^docbook5|\.dita$/, change: (source) => source.replace(/\r?\n/g, "\r\n") },
];

/** Names, attributes and text, but not layout, nor the ids that are made up afresh each time. */
function contentOf(doc) {
  const tags = doc.controller.evaluateXPath(
    "//* ! (name() || ' ' || string-join((@* except (@id, @xml:id)) ! (name() || '=' || .), ' '))",
  );
  return [normalisedContent(doc), tags];
}

/** Calls `play` with each seed's document, and says on failure how to repeat it. */
async function forEachRun(kind, play) {
  const sources = validSources(kind.files).filter(({ source }) => !source.includes("<?oxy_"));
  for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
    const random = seededRandom(seed);
    const { file, source: original } = random.pick(sources);
    const source = kind.change?.(original) ?? original;
    const authors = AUTHORS.slice(0, 1 + (seed % 3));
    const clips = await clipsFrom(random.pick(sources).source, random);
    const log = [];
    /** Mostly close to the last edit, so that changes land on top of each other. */
    const edit = async (doc) => {
      if (random.chance(0.3)) doc.author = random.pick(authors);
      let step = randomStep(doc, random, clips);
      if (step.select && random.chance(0.6)) step = { move: random.pick(NEAR_MOVES) };
      log.push({ author: doc.author, ...doc.selection, ...step });
      return { step, refusal: await performStep(doc, step, clips) };
    };
    const open = async (text) => {
      const doc = await parseDocument(text, { author: random.pick(authors) });
      doc.review.tracking = true;
      return doc;
    };
    try {
      await play({ source, random, edit, open, log });
    } catch (error) {
      error.message += `\nSeed ${seed}, ${file}, after:\n${log.map((step) => JSON.stringify(step).slice(0, 200)).join("\n")}`;
      throw error;
    }
  }
}

// prettier-ignore
const NEAR_MOVES = ["ArrowLeft", "ArrowRight", "Shift+ArrowLeft", "Mod+Shift+ArrowLeft", "Mod+Shift+ArrowRight", "Shift+Home", "Shift+End"];

describe.skipIf(corpusMissing).for(KINDS)("$name", { timeout: 3_600_000 }, (kind) => {
  test("pending is valid, rejecting gives the original, accepting the untracked result, undo each step", () =>
    forEachRun(kind, async ({ source, edit, open }) => {
      const [doc, untracked] = [await open(source), await parseDocument(source)];
      const problems = problemsOf(doc);
      const versions = [source];
      for (let count = 0; count < STEPS; count++) {
        const { step, refusal } = await edit(doc);
        if (!refusal) await performStep(untracked, step, []);
        untracked.select(doc.selection.anchor, doc.selection.head);
        expect(normalisedContent(doc), "tracking makes the same edit").toBe(normalisedContent(untracked));
        const saved = doc.toXml();
        if (saved === versions.at(-1)) continue;
        versions.push(saved);
        expect(doc.review.originalXml(), "rejecting gives the original").toBe(source);
        if (problems.length === 0) expect(problemsOf(doc), "the pending file is valid").toEqual([]);
      }
      for (const pending of [doc, await open(versions.at(-1))]) {
        expect(pending.toXml(), "it saves again as it was").toBe(versions.at(-1));
        if (pending.review.list().length === 0) continue;
        expect(pending.review.rejectAll()).toBeUndefined();
        expect(pending.toXml(), "rejecting gives the original").toBe(source);
        pending.undo();
        pending.review.acceptAll();
        expect(pending.toXml()).not.toContain("<?oxy_");
        expect(contentOf(await parseDocument(pending.toXml()))).toEqual(contentOf(untracked));
        pending.undo();
      }
      while (doc.undo()) expect(versions, "undo restores a step").toContain(doc.toXml());
      expect(doc.toXml()).toBe(source);
    }));

  test("changes and comments from many sittings are rejected to the original", () =>
    forEachRun(kind, async ({ source, random, edit, open, log }) => {
      let doc = await open(source);
      let comments = 0;
      for (let count = 0; count < STEPS * 2; count++) {
        await edit(doc);
        if (random.chance(0.1)) log.push({ comment: (comments += doc.review.addComment("?> <'\n") ? 0 : 1) });
        if (random.chance(0.8)) continue;
        const { head } = doc.selection;
        doc = await open(doc.toXml());
        doc.select(Math.min(head, doc.editor.doc.nodeSize));
        log.push("reopen");
      }
      expect(doc.review.rejectAll()).toBeUndefined();
      expect(doc.review.list().map(({ kind, problem }) => problem ?? kind)).toEqual(
        Array(comments).fill("comment"),
      );
      doc.review.remove(doc.review.list());
      expect(doc.toXml()).toBe(source);
    }));

  test("deciding on parts of deletions keeps the document valid, and its other version", () =>
    forEachRun(kind, async ({ source, random, edit, open, log }) => {
      const doc = await open(source);
      expect(problemsOf(doc)).toEqual([]);
      for (let count = 0; count < STEPS; count++) await edit(doc);
      const pending = doc.toXml();
      for (const deletion of doc.review.list({ kinds: ["delete"] })) {
        const indexes = [...Array((doc.review.deletedText(deletion)?.length ?? 0) + 1).keys()];
        const [start, end] = [random.pick(indexes), random.pick(indexes)].sort((a, b) => a - b);
        const content = normalisedContent(doc);
        log.push({ start, end, deletion });
        if (doc.review.reject({ deletion, start, end }) === undefined) {
          expect(doc.review.originalXml(), "rejecting the rest gives the original").toBe(source);
          expect(problemsOf(doc)).toEqual([]);
          doc.undo();
        }
        if (doc.review.accept({ deletion, start, end }) === undefined) {
          expect(normalisedContent(doc), "accepting changes no content").toBe(content);
          doc.undo();
        }
        expect(doc.toXml()).toBe(pending);
      }
    }));

  test("accepting and rejecting one by one keeps the document valid", () =>
    forEachRun(kind, async ({ source, random, edit, open, log }) => {
      const doc = await open(source);
      expect(problemsOf(doc)).toEqual([]);
      for (let count = 0; count < STEPS; count++) await edit(doc);
      const onlyRejects = random.chance(0.5);
      for (let left = doc.review.list(CHANGES); left.length > 0; left = doc.review.list(CHANGES)) {
        const [mark, verdict] = [random.pick(left), onlyRejects || random.chance(0.5) ? "reject" : "accept"];
        log.push({ [verdict]: mark });
        const refusal = doc.review[verdict](mark);
        if (refusal) {
          expect(refusal).toMatch(/^This cannot be rejected\. \S/);
          doc.review.accept(mark);
        }
        expect(doc.review.list().map(({ key }) => key)).not.toContain(mark.key);
        expect(problemsOf(doc)).toEqual([]);
        expect(normalisedContent(await parseDocument(doc.toXml()))).toBe(normalisedContent(doc));
      }
    }));
});
