/** Holds the API to the vendor's four reference pages, which lie beside the corpus. */
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { corpusMissing, corpusPath } from "../support/corpus.ts";
import { open } from "../support/editing.ts";

const read = (path) => readFileSync(path, "utf8");

/** A method's entry is its name alone on a line, followed by its signature. */
function methodsIn(page) {
  const entries = read(corpusPath(`../reference/${page}`)).matchAll(/^[ •]*(\w+)\s*\n[^\n]*\s\1\(/gm);
  return [...new Set(Array.from(entries, ([, name]) => name))];
}

const behaviouralTests = () =>
  readdirSync("test", { recursive: true })
    .filter((name) => name.endsWith(".test.ts") && !name.includes("api-names"))
    .map((name) => read(`test/${name}`))
    .join("");

const swingOnly = () =>
  read("docs/reference/library.md")
    .split("### Left out")[1]
    .split("\n#")[0]
    .match(/(?<=`)\w+(?=`)/g);

const methodOf = (pick) => (doc, name) => typeof pick(doc.controller)[name] === "function";

describe.skipIf(corpusMissing)("the reference's methods", () => {
  test.for([
    ["api-document-controller.txt", 65, methodOf((controller) => controller)],
    ["api-node.txt", 11, methodOf((controller) => controller.getAuthorDocumentNode())],
    ["api-schema-manager.txt", 24, methodOf((controller) => controller.getAuthorSchemaManager())],
    ["api-schema-aware-handler.txt", 11, (_, name) => read("src/editing/input.ts").includes(`  ${name}?(`)],
  ])("%s", async ([page, atLeast, isImplemented]) => {
    const [doc, tests] = [await open("<r/>"), behaviouralTests()];
    const names = methodsIn(page);
    expect(names.length).toBeGreaterThanOrEqual(atLeast);
    const wanted = names.filter((name) => !swingOnly().includes(name));
    expect
      .soft(
        wanted.filter((name) => !isImplemented(doc, name)),
        "not implemented",
      )
      .toEqual([]);
    expect
      .soft(
        wanted.filter((name) => !new RegExp(`\\b${name}[(:]`).test(tests)),
        "not tested",
      )
      .toEqual([]);
  });
});
