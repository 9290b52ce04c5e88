import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { reportOnFrameworks } from "../../src/framework/index.ts";
import { openProject } from "../../src/node/project.ts";
import { OPERATIONS } from "../../src/oxygen/operations/operations.ts";
import { folderWith } from "../node/support.ts";
import { frameworkInManual } from "../support/manual.ts";

const MANUAL = readFileSync("docs/reference/frameworks.md", "utf8");

it("the manual's framework has nothing broken or unsupported", async () => {
  const at = folderWith(frameworkInManual().files);
  const { load } = await openProject(at(), { author: "" });
  expect(await reportOnFrameworks(load)).toMatchObject([{ name: "Recipes", problems: [] }]);
});

it("the manual names every operation", () => {
  expect(Object.keys(OPERATIONS).filter((name) => !MANUAL.includes(`\`${name}\``))).toEqual([]);
});
