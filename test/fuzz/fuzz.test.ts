/**
 * Our own parsers, on seeded mutations: each gives a result or a clear error. `FUZZ_RUNS=50000` makes a long run, which
 * prints its counts. A subject is `[sample, read, { mutate, cost }]`, and gets fewer runs the more each one costs.
 */
import { expect, test } from "vitest";
import { seededRandom } from "../support/seeded-random.ts";
import { OF_IMPORTS } from "./imports.ts";
import { mutatedText } from "./mutations.ts";
import { OF_PROJECTS } from "./projects.ts";
import { OF_PUBLISHING } from "./publishing.ts";
import { OF_RULES } from "./rules.ts";
import { OF_TEMPLATES } from "./templates.ts";
import { OF_XML } from "./xml.ts";

const RUNS = Number(process.env.FUZZ_RUNS ?? 400);
const SUBJECTS = { ...OF_XML, ...OF_IMPORTS, ...OF_TEMPLATES, ...OF_RULES, ...OF_PROJECTS, ...OF_PUBLISHING };

/** These have their place as a line. */
const PLACED = /^(Xml|Encoding|Grammar|Template|XQuery)Error$/;
/** These have it in their words, if the file has places. */
const WORDED = /^(Import|Data|Translation|QuickFix|Deliverable|Settings|Resource|Setup)Error$/;
/** What a slip of ours looks like once it has been put into a message. */
const SLIP =
  /undefined|\[object |Cannot (read|destructure) prop|is not (a function|iterable)|call stack|Invalid (array|string|time|count|code)|would not be valid/;

function isClear(error) {
  const hasPlace = (error.problem ?? error.place ?? error).line >= 1;
  return ((PLACED.test(error.name) && hasPlace) || WORDED.test(error.name)) && !SLIP.test(error.message);
}

test.for(Object.keys(SUBJECTS))("%s", { timeout: 3_600_000 }, async (name) => {
  const [sample, read, { mutate = mutatedText, cost = 1 } = {}] = SUBJECTS[name];
  expect(await read(sample), "the sample itself is sound").not.toBeTypeOf("string");
  const [faults, counts] = [new Map(), { read: 0, refused: 0 }];
  for (let seed = 1; seed <= RUNS / cost; seed++) {
    const input = mutate(sample, seededRandom(seed));
    try {
      const said = await read(input);
      expect(typeof said === "string" ? said : "").not.toMatch(SLIP);
      counts[typeof said === "string" ? "refused" : "read"]++;
    } catch (error) {
      const kind = `${error.name} ${error.message.replace(/\d+|“.*”|".*"|'.*'/gs, "").slice(0, 90)}`;
      if (isClear(error)) counts.refused++;
      else if (!faults.has(kind)) faults.set(kind, `Seed ${seed}: ${error.stack}\n${JSON.stringify(input)}`);
    }
  }
  if (process.env.FUZZ_RUNS) console.log(name, counts);
  expect([...faults.values()]).toEqual([]);
});
