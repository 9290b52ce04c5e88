import { expect } from "@playwright/test";
import { ditaTopic } from "../../test/support/documents.ts";
import { content, setTagMode } from "./editor.ts";

/** Nested, adjacent and empty inlines, text beside blocks, a comment, a table and an empty last line. */
const AWKWARD = ditaTopic(
  "<p>a<b>b<i>c</i></b><i><ph/></i><u>d</u></p><p/><ul><li>e<p>f</p>g<!--h--></li></ul>" +
    '<table><tgroup cols="2"><colspec/><tbody><row><entry>i</entry><entry/></row></tbody></tgroup></table><pre>j\n</pre>',
);

const undoAndSelect = (page, offset) =>
  page.evaluate((offset) => {
    window.tagwright.active.undo();
    window.tagwright.active.select(offset);
  }, offset);

function pageState() {
  const [caret, screen] = [".tw-caret", ".tw-scroller"].map((name) =>
    document.querySelector(name).getBoundingClientRect(),
  );
  return {
    content: window.tagwright.active.controller.getContentCharSequence(),
    drawn: document.querySelector(".tw-content").textContent,
    showsCaret: caret.height > 0 && caret.top >= screen.top && caret.bottom <= screen.bottom,
  };
}

/** The same check for each browser, which brings its own way to drive an input method. */
export async function typeAtEveryOffset({ page, workbench, ime }, mode) {
  await workbench.start({ "a.dita": AWKWARD });
  await page.evaluate(() => (window.tagwright.active.schemaAware = false));
  await setTagMode(page, mode);
  const original = await content(page);
  for (let offset = 2; offset < original.length - 1; offset++) {
    const holding = (text) => {
      const content = original.slice(0, offset) + text + original.slice(offset);
      return { content, drawn: content.replaceAll("\0", ""), showsCaret: true };
    };
    await undoAndSelect(page, offset);
    expect(await page.evaluate(pageState), `the caret at ${offset}`).toEqual(holding(""));
    await page.keyboard.type("x");
    await ime.compose("ni");
    await ime.commit("你");
    expect(await page.evaluate(pageState), `typing at ${offset}`).toEqual(holding("x你"));

    // Composing first finds no text beside the caret to lean on.
    await undoAndSelect(page, offset);
    await ime.compose("´");
    await ime.commit("é");
    expect(await page.evaluate(pageState), `composing at ${offset}`).toEqual(holding("é"));
  }
  await page.keyboard.press("ControlOrMeta+Z");
  expect(await workbench.xml()).toBe(AWKWARD);
}
