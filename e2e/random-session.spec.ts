/**
 * The whole workbench, driven at random. It fails on a crashed panel, a logged error, lost text or a change of
 * tracking that nobody asked for. `RANDOM_RUNS=20` makes a long run.
 */
import { readdirSync } from "node:fs";
import { corpusMissing, corpusPath } from "../test/support/corpus.ts";
import { seededRandom } from "../test/support/seeded-random.ts";
import { expect, test } from "./support/page.ts";
import { RandomSession } from "./support/random-session.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 1);
const STEPS = process.env.RANDOM_RUNS ? 50 : 20;
const TOPICS_IN_USE = 3;

test.use({ permissions: ["clipboard-read", "clipboard-write"] });
test.describe.configure({ timeout: STEPS * 20_000 });

async function run(session: RandomSession) {
  try {
    await session.run(STEPS);
  } catch (error) {
    error.message += `\n\nAfter these steps:\n${session.log.join("\n")}`;
    throw error;
  }
}

for (let seed = 1; seed <= RUNS; seed++) {
  test(`from an empty folder, seed ${seed}`, async ({ page, workbench }) => {
    await workbench.visit({});
    await expect(page.getByText("This folder is empty.").first()).toBeVisible();
    await run(new RandomSession(workbench, seededRandom(seed), []));
  });

  test(`in the Thunderbird manual, seed ${seed}`, async ({ workbench }) => {
    test.skip(corpusMissing, "The corpus is absent.");
    const random = seededRandom(-seed);
    const names = readdirSync(corpusPath("dita/thunderbird/topics")).filter((name) =>
      /^[ct]_.*\.dita$/.test(name),
    );
    const topics = Array.from({ length: TOPICS_IN_USE }, () => `topics/${random.pick(names.sort())}`);
    await workbench.start({ ".": { copy: corpusPath("dita/thunderbird") } }, "User_Guide-reuse-only.ditamap");
    await run(new RandomSession(workbench, random, topics));
  });
}
