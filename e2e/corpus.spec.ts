import { readFileSync } from "node:fs";
import { corpusMissing, corpusPath } from "../test/support/corpus.ts";
import { setTagMode, TAG_MODES, textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";

test.skip(corpusMissing, "The corpus is absent.");

const CASES = [
  {
    name: "a DITA task",
    path: "dita/thunderbird/topics/t_mv_generating_data_views.dita",
    splitAfter: "based on the queries",
    word: "Customized",
    paragraph: "</p>\n            <p>",
    bold: "<b>Customized</b>",
  },
  {
    name: "a DocBook chapter",
    path: "docbook5/xsltng-guide/ch01.xml",
    splitAfter: "Before we get started",
    word: "precise",
    paragraph: "</para>\n\n<para>",
    bold: '<emphasis role="bold">precise</emphasis>',
  },
];

for (const { name, path, splitAfter, word, paragraph, bold } of CASES) {
  test(`${name} differs on disk only by what the writer did`, async ({ page, workbench }) => {
    const original = readFileSync(corpusPath(path), "utf8");
    await workbench.start({ "document.xml": original });
    const place = await textRect(page, splitAfter);
    await page.mouse.click(place.right, place.y);
    await page.keyboard.type(" here.");
    await page.keyboard.press("Enter");
    await page.keyboard.type("Then");
    const target = await textRect(page, word);
    await page.mouse.dblclick(target.x, target.y);
    await page.keyboard.press("ControlOrMeta+B");
    for (const mode of TAG_MODES) await setTagMode(page, mode);

    const expected = original.replace(splitAfter, `$& here.${paragraph}Then`).replace(word, bold);
    expect((await workbench.save()).replaceAll("\r", "")).toBe(expected);
  });
}
