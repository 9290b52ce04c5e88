/**
 * Long content takes paths of its own. Here a few words count as long, so that seeded edits of short documents take
 * those paths, in slices and at once, and are compared with the ordinary ones.
 */
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { BOOKS } from "../../e2e/support/books.ts";
import { resumable, waitFor } from "../../src/base/index.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { Markers, markersOf } from "../../src/model/index.ts";
import { entriesOf } from "../../src/review/index.ts";
import { ditaTopic } from "../support/editing.ts";
import { performStep, randomSelection, randomStep, seededRandom } from "../support/random-edits.ts";

const SHORT = 40;
const limit = vi.hoisted(() => ({ long: 40 }));

vi.mock("../../src/base/work.ts", async (original) =>
  Object.defineProperty({ ...(await original()) }, "LONG", { get: () => limit.long, enumerable: true }),
);

beforeEach(() => vi.useFakeTimers({ toFake: ["Date"] }));
afterEach(() => (vi.useRealTimers(), vi.restoreAllMocks(), (limit.long = SHORT)));

const RUNS = Number(process.env.RANDOM_RUNS ?? 14);
const STEPS = 25;

const WHO = 'author="R" timestamp="20260114T093005+0100"';
const SOURCES = [
  BOOKS.nested(1).replace(
    /<para>P\d*[2-9] [^]*?<\/para>\s*|<section xml:id="s[4-9]">[^]*?<\/section>\s*/g,
    "",
  ),
  BOOKS.list(1200),
  BOOKS.table(900),
  BOOKS.code(500),
  BOOKS.flat(1200).replaceAll("\n", "\r\n"),
  BOOKS.flat(1200)
    .replaceAll("kite", `<?oxy_delete ${WHO} content="a &lt;emphasis&gt;kite&lt;/emphasis&gt;"?>`)
    .replaceAll("sail", `<?oxy_insert_start ${WHO}?>sail<?oxy_insert_end?>`)
    .replace("wind", `<?oxy_comment_start ${WHO} comment="Why?"?>wind<?oxy_comment_end?>`),
  ditaTopic(
    `<p id="a" audience="x">One &amp; “two” 😀 <b>three</b><!-- four --></p><ul><li><p>five</p></li><li id="b">six <xref href="#./a"/></li></ul>
    <codeblock>seven\n<![CDATA[<eight/>]]> <ph product="y">nine</ph></codeblock><note type="tip"><p>ten</p><p/></note>`,
  ),
];

/** Asks for one slice after another, as the page does. */
function inSlices(work) {
  for (let slice = work.next(); ; slice = work.next()) if (slice.done) return slice.value;
}

async function writer(source, long, isPaced) {
  const doc = await parseDocument(source, { author: "A" });
  const [clips, notices, copy] = [[], [], doc.copy];
  doc.editor.warn = (notice) => notices.push(notice);
  if (isPaced) {
    doc.edit = (build, group) => inSlices(doc.editInSlices(build, group));
    doc.paced = (_label, work) => inSlices(work);
    doc.copy = () => inSlices(resumable(copy));
  }
  const perform = async (step) => {
    limit.long = long;
    notices.length = 0;
    const refusal = await (step.action ? doc.run(step.action, step.args) : performStep(doc, step, clips));
    return { refusal, notices: [...notices], selection: doc.selection, copied: JSON.stringify(clips.at(-1)) };
  };
  return { doc, clips, perform };
}

function nextStep({ doc, clips }, random) {
  if (!doc.hasSelection && random.chance(0.5))
    return random.chance(0.1) ? { move: "Mod+A" } : { select: randomSelection(doc, random) };
  if (!doc.hasSelection || random.chance(0.7)) return randomStep(doc, random, clips);
  const args = { offset: randomSelection(doc, random)[0], copy: random.chance(0.3) };
  return random.pick([{ copy: true }, { action: "selection.drop", args }, { action: "element.moveUp" }]);
}

test.each(Array.from({ length: RUNS }, (_, seed) => seed))(
  "seed %i gives the same on either path",
  async (seed) => {
    const [random, source] = [seededRandom(seed), SOURCES[seed % SOURCES.length]];
    const writers = await Promise.all([
      writer(source, Infinity),
      writer(source, SHORT),
      writer(source, SHORT, true),
    ]);
    const [plain, atOnce, paced] = writers;
    const [original, isTracked, steps] = [plain.doc.review.originalXml(), seed % 2 === 0, []];
    const seeds = vi.spyOn(Math, "random");
    while (steps.length < STEPS) {
      const step = nextStep(plain, random);
      const [author, story] = [random.pick(["A", "A", "B"]), JSON.stringify([...steps, step])];
      seeds.mockReturnValue(steps.push(step) / 100);
      const results = [];
      for (const { doc, perform } of writers) {
        [doc.author, doc.review.tracking] = [author, isTracked];
        results.push(await perform(step));
      }
      expect({ ...results[2], xml: paced.doc.toXml() }, story).toEqual({
        ...results[1],
        xml: atOnce.doc.toXml(),
      });
      expect(results[1].refusal, story).toBe(results[0].refusal);
      // A long change may be recorded in other pieces, and so with other indentation.
      const contentOf = ({ doc }) => (isTracked ? doc.controller.getContentCharSequence() : doc.toXml());
      expect(contentOf(paced), story).toBe(contentOf(plain));
    }
    if (!isTracked) return;
    expect(await paced.doc.run("review.rejectAll")).toBeUndefined();
    expect(paced.doc.toXml()).toBe(original);
  },
);

test("an attempt starts again after each wait, gets what the work gave or threw, and does no work twice", () => {
  const done = [];
  const work = (name) =>
    function* () {
      yield 0.5;
      if (done.push(name) === 2) throw new RangeError(name);
      return name;
    };
  let attempts = 0;
  const attempt = () => {
    const results = [++attempts && waitFor("same", 100, work("first"))];
    try {
      waitFor("same", 100, work("second"));
    } catch (error) {
      results.push(error.message);
    }
    return results;
  };
  expect(inSlices(resumable(attempt))).toEqual(["first", "second"]);
  expect([attempts, done]).toEqual([3, ["first", "second"]]);
});

test("the entries that are kept up to date are those that reading the file gives", async () => {
  const random = seededRandom(1);
  const { doc, clips, perform } = await writer(SOURCES[5], Infinity);
  const brief = (markers) =>
    entriesOf(markers).map(({ kind, first, last, marker, held }) => [
      kind,
      first,
      last,
      marker.raw,
      held?.path,
    ]);
  doc.review.tracking = true;
  for (let count = 0; count < 300; count++) {
    doc.author = random.pick(["A", "A", "A", "B"]);
    if (random.chance(0.05)) doc.review.addComment("So?");
    else if (random.below(20) === 0) doc.undo();
    else await perform(random.chance(0.5) ? { key: "Backspace" } : randomStep(doc, random, clips));
    const markers = markersOf(doc.version);
    const copies = markers
      .slice(0, markers.length)
      .map(({ pos, marker }) => ({ pos, marker: { ...marker } }));
    expect(brief(markers)).toEqual(brief(Markers.of(copies)));
  }
});
