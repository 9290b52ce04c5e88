/** Both sides move, edit and delete sentences at random. `RANDOM_RUNS` sets how often. */
import { expect, test } from "vitest";
import { mergeVersions } from "../../src/diff/index.ts";
import { seededRandom } from "../support/seeded-random.ts";
import { decideAll } from "./support.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 300);
const COMMON = "the a to of and kite line wind spar sail then with on hold cut tie".split(" ");

/** Each sentence has a name, which no edit touches. */
function paragraphs(random) {
  let count = 0;
  const sentence = () => {
    const words = Array.from({ length: 6 + random.below(6) }, () => random.pick(COMMON));
    return words.toSpliced(random.below(words.length), 0, `name${count++}`);
  };
  return Array.from({ length: 3 }, () => Array.from({ length: 2 + random.below(3) }, sentence));
}

function edited(base, random, author) {
  const all = structuredClone(base);
  for (let step = 0, steps = 1 + random.below(3); step < steps; step++) {
    const from = random.pick(all.filter(({ length }) => length > 1));
    const index = random.below(from.length);
    const [words, deed] = [from[index], random.pick(["move", "edit", "move edit", "own edit", "delete"])];
    const at = random.below(words.length);
    if (deed.includes("edit") && COMMON.includes(words[at])) words[at] = `${author}${step}`;
    if (deed !== "edit") from.splice(index, 1);
    const to = random.pick(all);
    if (deed.includes("move")) to.splice(random.below(to.length + 1), 0, words);
    if (deed.includes("own")) all.splice(random.below(all.length + 1), 0, [words]);
  }
  return all;
}

const xmlOf = (all) =>
  `<doc>${all.map((each) => `\n<p>${each.map((words) => `${words.join(" ")}.`).join(" ")}</p>`).join("")}\n</doc>`;
const namesIn = (text) => text.match(/name\d+/g).sort();

test(
  "no choice in a merge repeats a sentence, or loses one that both sides kept",
  { timeout: 600_000 },
  async () => {
    const failures = [];
    for (let seed = 1; seed <= RUNS; seed++) {
      const random = seededRandom(seed);
      const start = paragraphs(random);
      const [base, ours, theirs] = [start, edited(start, random, "ada"), edited(start, random, "ben")].map(
        xmlOf,
      );
      const { text, conflicts } = await mergeVersions({ base, ours, theirs });
      const kept = namesIn(ours).filter((name) => namesIn(theirs).includes(name));
      for (const choice of ["ours", "theirs"]) {
        const names = namesIn(decideAll(text, choice));
        const isSound = names.length === new Set(names).size && kept.every((name) => names.includes(name));
        if (!isSound || (conflicts === 0 && names.length > kept.length))
          failures.push({ seed, choice, conflicts, base, ours, theirs, result: decideAll(text, choice) });
      }
    }
    expect(failures.slice(0, 3), `${failures.length} failures`).toEqual([]);
  },
);
