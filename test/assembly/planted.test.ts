/** Nothing excluded gets out, and nothing included goes missing. Set PLANTED_RUNS for a longer search. */
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { publishFile } from "../publish/support.ts";
import { FILTERINGS, plans, publicationOf } from "./planted.ts";

const RUNS = Number(process.env.PLANTED_RUNS ?? 1);

/** Every byte of a file or folder, with the names. */
const bytesUnder = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .map(
      (entry) =>
        entry.name + (entry.isFile() ? readFileSync(join(entry.parentPath, entry.name), "latin1") : ""),
    )
    .join("\n");

async function mistakesIn({ files, plants }, filtering) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "planted-")));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const ditaval = filtering === "by the caller" ? join(folder, "f.ditaval") : undefined;
    const mistakes = [];
    for (const [kind, name] of [
      ["site", ""],
      ["page", "all.html"],
    ]) {
      await publishFile(
        join(folder, "root.ditamap"),
        { to: "html", output: join(folder, kind, name), ditaval },
        folder,
      );
      const bytes = bytesUnder(join(folder, kind));
      for (const { place, on, word, safe, isExcluded } of plants) {
        if (bytes.includes(word) === isExcluded)
          mistakes.push(`${kind}: ${place} with ${on} ${isExcluded ? "leaks" : "is missing"}`);
        if (!bytes.includes(safe)) mistakes.push(`${kind}: the text beside ${place} is missing`);
      }
    }
    return mistakes;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

it.each(Object.keys(FILTERINGS).map((filtering, index) => [filtering, index]))(
  "a filter named %s takes away each planted word that it excludes, and no other",
  (filtering, seed) =>
    fc.assert(
      fc.asyncProperty(plans, async (plan) => {
        for (const inverts of [false, true])
          expect(await mistakesIn(publicationOf(plan, filtering, inverts), filtering)).toEqual([]);
      }),
      { seed, numRuns: RUNS, endOnFailure: true },
    ),
  RUNS * 120_000,
);
