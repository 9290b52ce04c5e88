/** Seeded edits of corpus documents, made through the editor. `RANDOM_RUNS` sets how many. */
import { describe, expect, test } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { corpusMissing } from "../support/corpus.ts";
import { performStep, randomStep, seededRandom, validSources } from "../support/random-edits.ts";
import { decideAll, differences, errorsOf, merge, redline } from "./support.ts";

const SEEDS = Array.from({ length: Number(process.env.RANDOM_RUNS ?? 12) }, (_, index) => index + 1);

/** Types a word that occurs nowhere else now and then, so that its survival can be told. */
async function edited(source, random, name, isTracked = false) {
  const doc = await parseDocument(source, { author: name });
  doc.review.tracking = isTracked;
  const clips = [];
  for (let step = 0; step < 14; step++) {
    await performStep(doc, randomStep(doc, random, clips), clips);
    if (step % 4 === 3) doc.type(` ${name}${step}x `);
  }
  return doc.toXml();
}

const newWords = (text) => text.match(/(ada|ben)\d+x/g) ?? [];

describe.skipIf(corpusMissing)("on corpus documents", () => {
  const sources = corpusMissing
    ? []
    : validSources(/^(dita|docbook5)/).filter(({ source }) => !source.includes("<?oxy_"));

  test.each(SEEDS)(
    "seed %i: a redline rejects to the old bytes and accepts to the new content",
    async (seed) => {
      const random = seededRandom(seed);
      const { source } = random.pick(sources);
      const other = await edited(source, random, "ada");
      await redline(source, other);
      await redline(other, source);
    },
  );

  test.each(SEEDS)("seed %i: a merge loses no new word, and is valid whatever is chosen", async (seed) => {
    const random = seededRandom(seed);
    const { source } = random.pick(sources);
    const isTracked = seed % 3 === 0;
    const [ours, theirs] = [
      await edited(source, random, "ada", isTracked),
      await edited(source, random, "ben", isTracked),
    ];
    const { text } = await merge(source, ours, theirs);
    for (const word of [...newWords(ours), ...newWords(theirs)]) expect(text).toContain(word);
    const allowed = [...(await errorsOf(ours)), ...(await errorsOf(theirs))];
    expect((await errorsOf(decideAll(text, "ours"))).filter((code) => !allowed.includes(code))).toEqual([]);
    const withTheirs = await parseDocument(decideAll(text, "theirs"));
    for (const word of newWords(theirs)) expect(withTheirs.toXml()).toContain(word);
  });

  test.each(SEEDS)(
    "seed %i: merging with a side that only added a last line gives the other's bytes",
    async (seed) => {
      const random = seededRandom(seed);
      const base = `${random.pick(sources).source}<!-- end -->`;
      const other =
        (await edited(base.slice(0, -"<!-- end -->".length), random, "ada", seed % 3 === 0)) + "<!-- end -->";
      expect(await merge(base, other, base)).toEqual({ text: other, conflicts: 0 });
      expect(await merge(base, other, `${base}\n`)).toEqual({ text: `${other}\n`, conflicts: 0 });
      expect(await merge(base, `${base}\n`, other)).toEqual({ text: `${other}\n`, conflicts: 0 });
    },
  );

  test.each(SEEDS)(
    "seed %i: edits of different words both survive, also when one side reflowed the file",
    async (seed) => {
      const random = seededRandom(seed);
      const WORD = /(?<=[a-z] )[a-z]{4,}(?= [a-z][^<>"]*<\/)/g;
      const { source } = random.pick(sources.filter((each) => each.source.match(WORD)?.length > 10));
      const owners = source.match(WORD).map(() => random.pick(["ada", "ben", ...Array(8).fill("")]));
      const by = (...names) => {
        let index = -1;
        return source.replace(WORD, (word) =>
          names.includes(owners[++index]) ? `${owners[index]}${index}x` : word,
        );
      };
      expect(await merge(source, by("ada"), by("ben"))).toEqual({ text: by("ada", "ben"), conflicts: 0 });

      const reflowed = await parseDocument(by("ben"));
      expect(await reflowed.run("format")).toBeUndefined();
      const { text, conflicts } = await merge(source, by("ada"), reflowed.toXml());
      expect(conflicts).toBe(0);
      expect(await differences(text, by("ada", "ben"))).toEqual([]);
    },
  );
});
