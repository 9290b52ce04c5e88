// Runs the rows in bench/rows against the production build. docs/performance.md gives the method.
import { readdirSync } from "node:fs";
import { Command, InvalidArgumentError } from "commander";
import { compete, Missing } from "./contest.js";
import { documentOf, SHAPES } from "./documents.js";
import { closeIdleEditors } from "./editor.js";
import { closeLab, settings } from "./lab.js";
import { Report } from "./report.js";

const ROWS = readdirSync(new URL("rows", import.meta.url)).map((name) => name.replace(/\.js$/, ""));
const SMALL_MEGABYTES = 0.1;

function positive(text) {
  if (!(Number(text) > 0)) throw new InvalidArgumentError(`${text} is not a positive number.`);
  return Number(text);
}

const oneOf = (names) => (name) => {
  if (!names.includes(name)) throw new InvalidArgumentError(`Choose from ${names.join(", ")}.`);
  return name;
};

const listOf = (parse) => (text) => text.split(",").map(parse);

const options = new Command("npm run bench --")
  .option("--rows <names>", "what to measure", listOf(oneOf(ROWS)), ROWS)
  .option("--shapes <names>", "the shapes of the books", listOf(oneOf(SHAPES)), SHAPES)
  .option("--sizes <megabytes>", "the sizes of the books", listOf(positive), [10])
  .option("--rounds <count>", "how many turns each contender takes", positive, 5)
  .option("--cpu", "count processor time in the browser and for saxes, for a busy machine")
  .parse()
  .opts();

const rows = await Promise.all(
  options.rows.map(async (id) => ({ id, ...(await import(`./rows/${id}.js`)).default })),
);
const report = new Report(options);

async function run(title, chosen, documents) {
  if (chosen.length > 0) report.section(title);
  for (const row of chosen) {
    report.heading(row);
    try {
      const rounds = Math.min(options.rounds, row.mostRounds ?? Infinity);
      report.results(row, await compete(row.contenders(documents), rounds));
    } catch (error) {
      if (error instanceof Missing) report.missing(error);
      else report.failure(error);
    }
  }
  await closeIdleEditors();
}

settings.countsCpu = options.cpu ?? false;
try {
  for (const size of options.sizes) {
    for (const shape of options.shapes) {
      const [small, book, huge] = [SMALL_MEGABYTES, size, 10 * size].map((each) => documentOf(shape, each));
      const chosen = rows.filter(({ shapes = SHAPES }) => shapes.includes(shape));
      await run(`${shape}, ${size} MB`, chosen, { small, book, huge });
    }
  }
  await run(
    "Documents of their own",
    rows.filter(({ shapes }) => shapes?.length === 0),
    {},
  );
} finally {
  await closeLab();
}
process.exitCode = report.finish();
