// Runs the W3C's QT3 tests of XPath 3.1's functions and operators. docs/reference/xpath.md gives the method.
//   node scripts/qt3.js FOLDER [PATTERN] [--failures] [--groups=fn,op]
// FOLDER is a checkout of github.com/w3c/qt3tests. PATTERN chooses tests by name.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { build } from "vite";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { failures: { type: "boolean" }, groups: { type: "string", default: "fn,op,map,array,math" } },
});
const [folder, pattern = ""] = positionals;
if (!folder) {
  console.error("Usage: node scripts/qt3.js FOLDER [PATTERN] [--failures] [--groups=fn,op]");
  process.exit(2);
}

const outDir = mkdtempSync(join(tmpdir(), "tagwright-qt3-"));
try {
  await build({
    configFile: false,
    logLevel: "error",
    publicDir: false,
    ssr: { noExternal: true },
    resolve: { mainFields: ["module", "main"] },
    build: {
      ssr: fileURLToPath(new URL("../test/query/qt3.ts", import.meta.url)),
      outDir,
      rolldownOptions: { output: { entryFileNames: "qt3.mjs" } },
    },
  });
  const { runSuite } = await import(pathToFileURL(join(outDir, "qt3.mjs")).href);
  const results = await runSuite(
    pathToFileURL(join(folder, "catalog.xml")).href,
    values.groups.split(","),
    new RegExp(pattern),
  );
  report(results);
} finally {
  rmSync(outDir, { recursive: true });
}

function report(results) {
  const failed = results.filter(({ failure }) => failure);
  if (values.failures) for (const { name, failure } of failed) console.log(`${name}: ${failure}`);
  const counts = new Map();
  for (const { set } of failed) counts.set(set, (counts.get(set) ?? 0) + 1);
  console.log(
    "Failures:",
    [...counts]
      .sort((a, b) => b[1] - a[1])
      .map((entry) => entry.join(" "))
      .join(", "),
  );
  const run = results.filter(({ leftOut }) => !leftOut);
  for (const reason of new Set(results.flatMap(({ leftOut }) => leftOut ?? [])))
    console.log(`Left out, ${reason}: ${results.filter(({ leftOut }) => leftOut === reason).length}`);
  const share = (run.length - failed.length) / run.length;
  console.log(`Passed ${run.length - failed.length} of ${run.length}: ${(100 * share).toFixed(2)}%`);
  if (share < 0.97) process.exitCode = 1;
}
