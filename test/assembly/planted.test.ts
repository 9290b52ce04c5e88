/** Nothing excluded gets out, and nothing included goes missing. Set PLANTED_RUNS for a longer search. */
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { entriesOfZip, pdfToolsMissing, publishFile, searchIn, textOfPdf } from "../publish/support.ts";
import { objectsOfPdf } from "../publish/paper.ts";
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

/** Its text and all its objects, such as bookmarks. */
const contentOfPdf = (path) => textOfPdf(path, { margins: true }) + objectsOfPdf(path);

const OUTPUTS = {
  site: { to: "html", name: "", contentOf: bytesUnder },
  page: { to: "html", name: "all.html", contentOf: (path) => bytesUnder(dirname(path)) },
  epub: { to: "epub", name: "all.epub", contentOf: (path) => Object.entries(entriesOfZip(path)).join() },
  pdf: { to: "pdf", name: "all.pdf", contentOf: contentOfPdf },
  docx: { to: "docx", name: "all.docx", contentOf: (path) => Object.values(entriesOfZip(path)).join() },
};

async function mistakesIn({ files, plants }, filtering, kinds) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "planted-")));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const ditaval = filtering === "by the caller" ? join(folder, "f.ditaval") : undefined;
    const mistakes = [];
    for (const kind of kinds) {
      const { to, name, contentOf } = OUTPUTS[kind];
      const output = join(folder, kind, name);
      await publishFile(join(folder, "root.ditamap"), { to, output, ditaval }, folder);
      const content = contentOf(output);
      // The index has a site's text a second time, and its words in other forms.
      const search = kind === "site" && searchIn(output);
      for (const { place, on, word, safe, isExcluded } of plants) {
        if (search && isExcluded && (await search(word)).length > 0)
          mistakes.push(`search: ${place} with ${on} leaks`);
        if (search && (await search(`${safe} `)).length === 0)
          mistakes.push(`search: the text beside ${place} is missing`);
        if (content.includes(word) === isExcluded)
          mistakes.push(`${kind}: ${place} with ${on} ${isExcluded ? "leaks" : "is missing"}`);
        if (!content.includes(safe)) mistakes.push(`${kind}: the text beside ${place} is missing`);
      }
    }
    return mistakes;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const holdsFor = (filtering, kinds, seed) =>
  fc.assert(
    fc.asyncProperty(plans, async (plan) => {
      for (const inverts of [false, true])
        expect(await mistakesIn(publicationOf(plan, filtering, inverts), filtering, kinds)).toEqual([]);
    }),
    { seed, numRuns: RUNS, endOnFailure: true },
  );

it.each(Object.keys(FILTERINGS).map((filtering, index) => [filtering, index]))(
  "a filter named %s takes away each planted word that it excludes, and no other",
  (filtering, seed) => holdsFor(filtering, ["site", "page", "epub"], seed),
  RUNS * 120_000,
);

it.skipIf(pdfToolsMissing)(
  "so it does in a PDF and a Word file",
  () => holdsFor("by the caller", ["pdf", "docx"], 6),
  RUNS * 240_000,
);
