/** Nothing excluded gets out, and nothing included goes missing. Set PLANTED_RUNS for a longer search. */
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { entriesOfZip, pdfToolsMissing, publishFile, searchIn, textOfPdf } from "../publish/support.ts";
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

/** What a PDF holds: its text, its objects, and those strings of them that are in UTF-16, such as bookmarks. */
function contentOfPdf(path) {
  const bytes = readFileSync(path, "latin1");
  const strings = [...bytes.matchAll(/<FEFF([\dA-F]+)>/g)].map(([, hex]) =>
    Buffer.from(hex, "hex").swap16().toString("utf16le"),
  );
  return [textOfPdf(path, { margins: true }), bytes, ...strings].join("\n");
}

const OUTPUTS = {
  site: { to: "html", name: "", contentOf: bytesUnder },
  page: { to: "html", name: "all.html", contentOf: (path) => bytesUnder(dirname(path)) },
  epub: { to: "epub", name: "all.epub", contentOf: (path) => Object.entries(entriesOfZip(path)).join() },
  pdf: { to: "pdf", name: "all.pdf", contentOf: contentOfPdf },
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
  "so it does in a PDF",
  () => holdsFor("by the caller", ["pdf"], 6),
  RUNS * 240_000,
);
