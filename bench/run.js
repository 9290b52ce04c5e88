// Runs the rows in bench/rows against the production build. docs/performance.md gives the method.
import { readdirSync } from "node:fs";
import { Command, InvalidArgumentError } from "commander";
import { compete, Missing } from "./contest.js";
import { documentOf, SHAPES } from "./documents.js";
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
  .option("--cpu", "in the browser, count the main thread's processor time, for a busy machine")
  .parse()
  .opts();

/** What a row is run on. A row with `shapes: []` brings its own documents, and runs once. */
function casesOf({ shapes = SHAPES }) {
  if (shapes.length === 0) return [{ name: "" }];
  return options.sizes.flatMap((size) =>
    shapes
      .filter((shape) => options.shapes.includes(shape))
      .map((shape) => ({
        name: shape,
        small: documentOf(shape, SMALL_MEGABYTES),
        book: documentOf(shape, size),
        huge: documentOf(shape, 10 * size),
      })),
  );
}

settings.countsCpu = options.cpu ?? false;
const report = new Report(options);
try {
  for (const id of options.rows) {
    const { default: row } = await import(`./rows/${id}.js`);
    report.heading(id, row);
    for (const { name, ...documents } of casesOf(row)) {
      const rounds = Math.min(options.rounds, row.mostRounds ?? Infinity);
      try {
        report.results(name, row, await compete(row.contenders(documents), rounds));
      } catch (error) {
        if (error instanceof Missing) report.missing(name, error);
        else report.failure(name, error);
      }
    }
  }
} finally {
  await closeLab();
}
process.exitCode = report.finish();
