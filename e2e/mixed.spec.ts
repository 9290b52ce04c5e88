/** Seeded real keys, with the page compared to the model after each. `RANDOM_RUNS=50` makes a long run. */
import { content, select, setTagMode, TAG_MODES } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";
import { seededRandom } from "../test/support/seeded-random.ts";

const RUNS = Number(process.env.RANDOM_RUNS ?? 2);
const STEPS = 40;

const SOURCE = `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">
<topic id="kite">
  <title>Kites</title>
  <body>
    <p>Find <b>clean <i>steady</i></b> wind.</p>
    <ul><li>Spar</li><li>Sail<ol><li>Hem</li></ol></li></ul>
    <simpletable><strow><stentry>a</stentry><stentry>b</stentry></strow></simpletable>
    <codeblock>one
two</codeblock>
  </body>
</topic>
`;

// prettier-ignore
const KEYS = [
  "x", "Space", "<", "Enter", "Enter", "Backspace", "Backspace", "Delete", "Control+Backspace", "Control+B", "Control+C",
  "Control+X", "Control+V", "Control+Z", "Control+Y", "ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight", "Home", "End",
  "Shift+ArrowDown", "Shift+End", "Control+Shift+ArrowLeft",
];

const drawn = (page) => page.evaluate(() => document.querySelector(".tw-content").textContent);

for (let seed = 1; seed <= RUNS; seed++) {
  test(`the page shows what the model holds, seed ${seed}`, async ({ page, workbench }) => {
    const random = seededRandom(seed);
    const isTracked = seed % 2 === 0;
    const settings = JSON.stringify({ preferences: { enterOpensCompletion: false } });
    await workbench.start({ "kite.dita": SOURCE, "tagwright.json": settings });
    await setTagMode(page, random.pick(TAG_MODES));
    await page.evaluate((on) => void (window.tagwright.active.review.tracking = on), isTracked);
    // The clipboard outlasts a test, and another may have left a book on it.
    await select(page, 3, 6);
    await page.keyboard.press("Control+C");
    const pressed = [];
    for (let step = 0; step < STEPS; step++) {
      if (step % 8 === 0) await select(page, 4 + random.below((await content(page)).length - 8));
      pressed.push(random.pick(KEYS));
      await page.keyboard.press(pressed.at(-1));
      expect(await drawn(page), pressed.join(" ")).toBe((await content(page)).replaceAll("\0", ""));
    }
    expect(await page.evaluate(() => window.tagwright.active.validate())).toEqual([]);
    if (isTracked)
      expect(await page.evaluate(() => window.tagwright.active.review.originalXml())).toBe(SOURCE);
    await page.evaluate(() => {
      while (window.tagwright.active.undo());
    });
    expect(await workbench.xml()).toBe(SOURCE);
  });
}
