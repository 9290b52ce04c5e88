/**
 * Ten clients and two authorities on one log, with every kind of edit and every kind of mishap.
 * `RANDOM_RUNS=1000` makes the long run; `RANDOM_SEED=n` starts at a seed.
 */
import { afterEach, expect, test, vi } from "vitest";
import { findAll, Pattern, replaceMatches } from "../../src/features/find/index.ts";
import { setupOf } from "../../src/features/source/index.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { Editor, repeatedIds } from "../../src/edit/index.ts";
import { readModel, replacement } from "../../src/sync/versions.ts";
import { ditaTopic, docbookChapter, problemsOf } from "../support/editing.ts";
import { performStep, randomSelection, randomStep, seededRandom } from "../support/random-edits.ts";
import { performTableStep, randomTableStep } from "../support/random-tables.ts";
import { Network, settled } from "./network.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 12);
const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 1);
const STEPS = 120;

const row = (...cells) => `<row>${cells.map((cell) => `<entry>${cell}</entry>`).join("")}</row>`;
const GRID = `<tgroup cols="2"><colspec colname="a"/><colspec colname="b"/>\n<tbody>${row("ant", "bee")}\n${row("cat", "dog")}</tbody></tgroup>`;
const SOURCES = [
  ditaTopic(`
  <p id="one">Pour the <b>hot</b> water,
    then wait &amp; stir.</p>
  <ul>
    <li>Green tea</li>
    <li audience='all'>Black tea</li>
  </ul>
  <!-- check -->
  <codeblock>brew  --now\n  sip</codeblock>
  <table>${GRID}</table>
  <p/>
`),
  docbookChapter(`
  <title>Tea</title>
  <para xml:id="one">Pour the <emphasis>hot</emphasis> water.</para>
  <itemizedlist>
    <listitem><para>Green tea</para></listitem>
  </itemizedlist>
  <informaltable>${GRID}</informaltable>
  <section>
    <title>Milk</title>
    <para>Add the milk last.</para>
  </section>
`).replaceAll("\n", "\r\n"),
];

const copies = new Map();

/** Most of a run's time would go into styling new documents, so each holder has one for all runs. */
async function open(text, holder) {
  if (!SOURCES.some((source) => setupOf(source) === setupOf(text))) return parseDocument(text);
  const key = `${holder} ${setupOf(text)}`;
  if (!copies.has(key)) {
    const doc = await parseDocument(text);
    copies.set(key, { doc, first: new Editor(doc.version, doc.editor.context) });
  }
  const { doc, first } = copies.get(key);
  doc.readOnly = false;
  doc.editor.adopt(first);
  return doc;
}

/** Each of these is typed once, so that it can be followed by its spelling. */
const INK = /[\uac00-\ud7a3]/g;
const inkIn = (text) => new Set(text.match(INK));

function anyStep({ doc, person }, { random, clips, isTracked }, letter) {
  const roll = random.below(100);
  if (roll < 28) return { type: letter };
  if (roll < 34) return { table: randomTableStep(doc, random) };
  if (roll < 35) return { find: random.pick(["tea", "e "]), replace: random.pick(["", "<&>"]) };
  if (roll < 38) return { comment: "why?" };
  if (roll < 41) return { mark: "reply", index: random.below(100) };
  // A reviewer may try, since that is refused.
  const verdicts = isTracked && person.role === "editor" ? ["reject"] : ["accept", "reject"];
  if (roll < 46) return { mark: random.pick(verdicts), index: random.below(100) };
  if (roll < 55) return { travel: random.pick(["undo", "undo", "redo"]) };
  if (roll < 58) return { run: random.pick(["element.moveUp", "element.moveDown", "demote", "promote"]) };
  if (roll < 60) return { source: letter };
  if (roll < 61 && !isTracked) return { run: "format" };
  return randomStep(doc, random, clips);
}

function perform(doc, step, clips) {
  if ("table" in step) return step.table && performTableStep(doc, step.table);
  if (step.run) return doc.run(step.run);
  if (step.travel) return doc[step.travel]();
  if (step.comment) return doc.review.addComment(step.comment);
  if (step.source) return doc.replaceSource(doc.toXml().replace("</title>", ` ${step.source}</title>`));
  if (step.mark) {
    const marks = doc.review.list();
    return marks.length > 0 && doc.review[step.mark](marks[step.index % marks.length], "because");
  }
  if (!step.find) return performStep(doc, step, clips);
  const query = { text: step.find };
  return replaceMatches(doc, findAll(doc.editor, query), new Pattern(query.text, query), step.replace);
}

async function edit(writer, run) {
  const { random, log, typed, deleted } = run;
  const { doc } = writer;
  if (random.chance(0.5)) doc.select(...randomSelection(doc, random).slice(0, random.pick([1, 1, 2])));
  const step = anyStep(writer, run, String.fromCharCode(0xac00 + log.length));
  log.push(JSON.stringify({ by: writer.person.name, ...doc.selection, ...step }));
  const stop = doc.onChange(({ before, doc: after, parts }) => {
    const [had, has] = [inkIn(before.textContent), inkIn(after.textContent)];
    for (const letter of parts ? [] : had) if (!has.has(letter)) deleted.add(letter);
    for (const letter of parts ? [] : has)
      if (letter === (step.type ?? step.source)) typed.set(letter, writer);
  });
  await perform(doc, step, run.clips);
  stop();
}

async function mishap(network, writer, { random, log, isTracked }) {
  const queue = random.pick([writer.up, writer.down]);
  const index = random.below(2);
  const mishaps = {
    drop: () => queue.shift(),
    duplicate: () => queue.length > 0 && queue.splice(1 + random.below(queue.length), 0, queue[0]),
    offline: () => writer.disconnect(),
    reload: () => writer.load(),
    restart: () => network.startAuthority(index),
    outage: () => (network.failure = random.pick(["before", "after"])),
    async disk() {
      const base = network.authorities[index].toXml();
      if (isTracked) return;
      network.failure = undefined;
      await network.authorities[index].merge({
        base,
        text: base.replace(/(<(p|para)\b[^>]*)(?<!\/)>/, "$1>New "),
      });
    },
  };
  const name = random.pick(Object.keys(mishaps));
  log.push(`${name} ${writer.person.name} ${index}`);
  await mishaps[name]();
}

async function traffic(network, writer, random) {
  if (!writer.member) return random.chance(0.3) && writer.connect(random.pick(network.authorities));
  if (random.chance(0.7)) while (writer.up.length > 0) await writer.deliverUp();
  if (random.chance(0.5)) await writer.authority.catchUp();
  for (let count = random.pick([1, 99, 99]); count > 0 && writer.down.length > 0; count--)
    writer.deliverDown();
  writer.client.tick();
}

/** Replays the log on a copy of its own, and gives the ink that any version had. */
async function checkEachVersion({ source, commits }) {
  let doc = await open(source, "judge");
  const ink = new Set();
  for (const { version, edits, state } of commits) {
    if (state) doc = await open(state.text, "judge");
    if (state) doc.editor.follow(replacement(doc.editor, doc.version, readModel(doc.editor, state.model)));
    for (const data of edits) doc.editor.apply(data);
    if (edits.length === 0 && !state) continue;
    expect(problemsOf(doc), `version ${version} is valid`).toEqual([]);
    expect(repeatedIds(doc.root, doc.editor.context), `version ${version} repeats no id`).toEqual([]);
    for (const letter of inkIn(doc.version.textContent)) ink.add(letter);
  }
  return { doc, ink };
}

async function simulate(seed, log, tally, after) {
  const random = seededRandom(seed);
  // The ids in review markup.
  const other = seededRandom(-seed);
  vi.spyOn(Math, "random").mockImplementation(() => other.below(2 ** 30) / 2 ** 30);
  const run = { random, log, isTracked: seed % 2 === 0, clips: [], typed: new Map(), deleted: new Set() };
  const source = random.pick(SOURCES);
  const network = await Network.start(source, { compactEvery: 8, open });
  await network.startAuthority(1);
  for (let index = 0; index < 10; index++) {
    const role = index < 8 ? "editor" : "reviewer";
    const { doc } = await network.join(`W${index}`, role, network.authorities[index % 2]);
    doc.review.tracking = run.isTracked || random.chance(0.4);
  }
  const { writers } = network;
  after.push(() => writers.forEach(({ client }) => client.end("The run is over.", false)));
  let writer = writers[0];
  for (let count = 0; count < STEPS; count++) {
    if (random.chance(0.5)) writer = random.pick(writers);
    network.time += random.pick([0, 300, 4000]);
    const roll = random.below(100);
    if (roll < 45) await edit(writer, run);
    else if (roll < 53) await mishap(network, writer, run);
    else
      for (const each of [writer, random.pick(writers), random.pick(writers)])
        await traffic(network, each, random);
    await settled();
  }

  network.failure = undefined;
  for (const each of writers) each.connect(random.pick(network.authorities));
  for (let round = 0; round < 3; round++) {
    await network.flush();
    for (const { client } of writers) client.tick();
  }
  await network.flush();
  expect(network.errors).toEqual([]);
  const { doc, ink } = await checkEachVersion(network);
  const text = doc.toXml();
  await network.startAuthority(2);
  for (const authority of network.authorities) expect(authority.toXml(), "the authorities agree").toBe(text);
  for (const { client, person } of writers)
    expect([client.status, client.doc.toXml()], `${person.name} has the same bytes`).toEqual(["saved", text]);

  const left = inkIn(doc.version.textContent);
  for (const [letter, { refusals }] of run.typed) {
    if (left.has(letter) || run.deleted.has(letter)) continue;
    expect(ink.has(letter), `${letter} was confirmed, and nobody deleted it`).toBe(false);
    expect(refusals.map((each) => each.text).join(), "refused text is handed back").toContain(letter);
  }
  tally.made += network.commits.flatMap(({ edits }) => edits).length;
  tally.refused += writers.flatMap(({ refusals }) => refusals).length;
  if (!run.isTracked) return;
  expect(doc.review.rejectAll()).toBeUndefined();
  doc.review.remove(doc.review.list());
  expect(doc.toXml(), "Reject All gives the original").toBe(source);
}

afterEach(() => vi.restoreAllMocks());

test("ten clients end with the same valid bytes, and lose nothing", { timeout: 3_600_000 }, async () => {
  const tally = { made: 0, refused: 0 };
  const failures = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + RUNS; seed++) {
    const [log, after] = [[], []];
    await simulate(seed, log, tally, after).catch((error) => {
      if (RUNS > 1) return failures.push(`Seed ${seed}: ${error.message.slice(0, 300)}`);
      throw Object.assign(error, { message: `${error.message}\n${log.join("\n")}` });
    });
    for (const end of after) end();
    vi.restoreAllMocks();
  }
  if (process.env.RANDOM_RUNS) console.log(tally);
  expect(failures).toEqual([]);
  expect(tally.made, "most edits are made").toBeGreaterThan(2 * tally.refused);
  expect(tally.refused, "some conflict").toBeGreaterThan(0);
});
