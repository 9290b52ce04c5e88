import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { OPERATIONS } from "../../src/editing/index.ts";
import { fillTemplate, listTemplates, reportOnFrameworks } from "../../src/framework/index.ts";
import { openDocument } from "../../src/node/index.ts";
import { openProject } from "../../src/node/project.ts";
import { folderWith } from "../node/support.ts";

const MANUAL = readFileSync("docs/frameworks.md", "utf8");

it("the manual's framework does what the manual says", async () => {
  const files = [...MANUAL.matchAll(/^`(frameworks\/\S+)`\n\n```\w+\n([^]*?)```/gm)];
  const at = folderWith(Object.fromEntries(files.map(([, path, text]) => [path, text])));
  const { load } = await openProject(at(), { author: "" });
  expect(await reportOnFrameworks(load)).toMatchObject([{ name: "Recipes", problems: [] }]);

  const [template] = await listTemplates(load);
  const text = await fillTemplate(await template.read(), {
    url: "file:///p.xml",
    title: "Pancakes",
    stem: "p",
  });
  writeFileSync(at("p.xml"), text);
  const doc = await openDocument(at("p.xml"), { author: "", root: at() });
  await doc.run("step");
  doc.type("Sift 250");
  doc.press("Control+Shift+ArrowLeft");
  await doc.run("amount");
  doc.press("Control+Shift+L");
  doc.type("Whisk");
  expect(doc.toXml()).toBe(/The file now holds:\n\n```xml\n([^]*?)```/.exec(MANUAL)[1]);
  expect(await doc.validate()).toEqual([]);
});

it("the manual names every operation", () => {
  expect(Object.keys(OPERATIONS).filter((name) => !MANUAL.includes(`\`${name}\``))).toEqual([]);
});
