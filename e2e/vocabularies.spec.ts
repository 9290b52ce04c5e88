/** A team that writes DITA 1.3 waits for nothing else, and each other vocabulary comes with its first document. */
import { readFileSync, statSync } from "node:fs";
import { ditaTopic } from "../test/support/documents.ts";
import { expect, test } from "./support/page.ts";
import { shownPage } from "./support/shell.ts";

/** By the paths of their sources. Each feature of the window has an index that only lists its commands. */
const ON_DEMAND = {
  "DITA 2.0": /^frameworks\/dita\/.*(2\.0\/|version-2)[^]*(?<!framework\.json)$/,
  "Lightweight DITA": /^frameworks\/dita\/(grammar\/)?lightweight\//,
  learning:
    /^frameworks\/dita\/.*(learning|interaction|machinery|task-requirements)[^]*(?<!framework\.json)$/,
  specialisations: /^frameworks\/dita\/standard-modules\/|^src\/framework\/plug-ins/,
  JATS: /^frameworks\/jats\/(?!framework\.json)/,
  Markdown:
    /^src\/convert\/markdown\/|^frameworks\/dita\/markdown\/(?!names)|^src\/workbench\/features\/markdown\/(?!index)|node_modules\/(micromark|mdast|yaml)/,
  "the rest of import":
    /^src\/convert\/(?!markdown|translation)|node_modules\/fflate|^src\/workbench\/features\/import\/(?!index)/,
  translation:
    /^src\/convert\/translation\/|^frameworks\/\w+\/translation|^src\/workbench\/features\/translation\/(?!index)/,
  "working together": /^src\/sync\/|^src\/workbench\/features\/together\/(?!index)/,
  templates: /^src\/template\/|^frameworks\/template\/|^src\/workbench\/features\/designer\/(?!index)/,
  grid: /^src\/features\/grid\/|^src\/workbench\/features\/grid\/(?!index)/,
};

/** What comes only after the text has been painted, if at all. */
const AFTER_THE_TEXT = {
  React: /node_modules\/(react|scheduler|lucide)/,
  "the window's features": /^src\/workbench\/features\//,
  "readers of schemas": /^src\/grammar\/(load|xsd\/compile|relax-ng\/(compact|xml)-syntax)\.ts/,
};

/** Of script and styles, until the text of a DITA topic is there and takes keys. Each 30 kB cost a millisecond. */
const FIRST_BUDGET_BYTES = 1_900_000;

/** Of script and styles, to open, edit, check and save a DITA topic. Raise it only for what every writer needs. */
const BUDGET_BYTES = 2_800_000;

const doctype = (root, id) => `<!DOCTYPE ${root} PUBLIC "-//OASIS//DTD ${id}//EN" "${root}.dtd">`;
const ARTICLE = `<!DOCTYPE article PUBLIC "-//NLM//DTD JATS (Z39.96) Journal Publishing DTD v1.3 20210610//EN" "JATS-journalpublishing1-3.dtd">
<article><front><journal-meta><journal-id>k</journal-id><issn>1</issn></journal-meta>
<article-meta><title-group><article-title>Box kites</article-title></title-group></article-meta></front>
<body><p>They lift&mdash;well.</p></body></article>`;

test("opening a DITA 1.3 topic loads no other vocabulary, format or view", async ({ workbench, page }) => {
  const modules = JSON.parse(readFileSync(new URL("../dist/modules.json", import.meta.url), "utf8"));
  const sources = [];
  let bytes = 0;
  let first;
  page.on("request", (request) => {
    const [, asset] = /\/assets\/([^/]+\.(?:js|css))$/.exec(request.url()) ?? [];
    if (!asset) return;
    if (/^(react|workbench)-/.test(asset)) first ??= { sources: [...sources], bytes };
    sources.push(...(modules[asset] ?? []));
    bytes += statSync(new URL(`../dist/app/assets/${asset}`, import.meta.url)).size;
  });
  const among = (paths) =>
    Object.keys(ON_DEMAND).filter((name) => paths.some((path) => ON_DEMAND[name].test(path)));
  const problems = () =>
    page.evaluate(async () => (await window.tagwright.active.validate()).map(({ message }) => message));
  expect(among(Object.values(modules).flat())).toEqual(Object.keys(ON_DEMAND));

  await workbench.start({
    "old.dita": ditaTopic('<p>Old <xref href="other.dita"/></p>'),
    "other.dita": ditaTopic("<p/>"),
    "m.ditamap": `${doctype("map", "DITA Map")}<map><topicref href="old.dita"/><topicref href="other.dita"/></map>`,
    "new/task.dita": `${doctype("task", "DITA 2.0 Task")}<task id="t"><title>New</title><taskbody><steps><step><cmd>Launch</cmd></step></steps></taskbody></task>`,
    "new/article.xml": ARTICLE,
  });
  await workbench.caretAfter("Old");
  await page.keyboard.type("er");
  expect(await problems()).toEqual([]);
  await workbench.save();
  expect(sources).toContain("frameworks/dita/grammar/topic.rnc");
  expect(sources.filter((path) => among([path]).length > 0)).toEqual([]);
  expect(bytes).toBeLessThan(BUDGET_BYTES);
  expect(first.sources).toContain("frameworks/dita/grammar/topic.rnc");
  for (const [name, paths] of Object.entries(AFTER_THE_TEXT)) {
    expect(
      Object.values(modules)
        .flat()
        .some((path) => paths.test(path)),
      name,
    ).toBe(true);
    expect(
      first.sources.filter((path) => paths.test(path)),
      name,
    ).toEqual([]);
  }
  expect(first.bytes).toBeLessThan(FIRST_BUDGET_BYTES);

  await workbench.open("new/task.dita");
  await expect(shownPage(page)).toContainText("Launch");
  await workbench.caretAfter("Launch");
  await page.keyboard.press("Enter");
  await page.keyboard.type("Run");
  await page.keyboard.press("Tab");
  expect(await workbench.save()).toContain("<cmd>Launch</cmd><steps><step><cmd>Run</cmd></step></steps>");
  expect(among(sources)).toContain("DITA 2.0");

  await workbench.open("new/article.xml");
  await expect(shownPage(page)).toContainText("They lift—well.");
  await workbench.caretAfter("They");
  await page.keyboard.press("ControlOrMeta+B");
  await page.keyboard.type("!");
  expect(await workbench.save()).toBe(ARTICLE.replace("They", "They<bold>!</bold>"));
  expect(await problems()).toEqual([]);
  expect(among(sources)).toContain("JATS");
});
