import { ditaTopic } from "../test/support/documents.ts";
import { BOOKS } from "./support/books.ts";
import { content, highlighted, marked, select, textRect } from "./support/editor.ts";
import { typeAtEveryOffset } from "./support/every-offset.ts";
import { expect, test } from "./support/firefox.ts";

// One after another, so that Firefox starts once.
test.describe.configure({ mode: "default" });

const topic = (body) => ({ "a.dita": ditaTopic(body) });

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  return marked(page);
}

for (const mode of ["full", "partial"]) {
  test(`typed and composed text lands at every offset: ${mode}`, async ({ page, workbench, ime }) => {
    test.slow();
    await typeAtEveryOffset({ page, workbench, ime }, mode);
  });
}

test("Enter, Backspace, the clipboard and undo, and a save that changes nothing else", async ({
  page,
  workbench,
  ime,
}) => {
  const body = (paragraphs) => ditaTopic(`\r\n  ${paragraphs.join("\r\n  ")}\r\n`);
  const original = body(["<p id='a'><b>one</b> &#160;two👩‍👩‍👧</p>"]);
  await workbench.start({ "a.dita": original });
  await workbench.caretAfter("on");
  await press(page, "Enter");
  expect(await workbench.xml()).toBe(body(["<p id='a'><b>on</b></p>", "<p><b>e</b> &#160;two👩‍👩‍👧</p>"]));
  expect(await press(page, "ControlOrMeta+Z", "End", "Backspace")).toContain("two‸|");

  const start = (await content(page)).indexOf("one");
  // With no display, Firefox's clipboard keeps plain text and drops the flavour that holds markup.
  await select(page, start, start + 2);
  await press(page, "ControlOrMeta+X", "End", "ControlOrMeta+V");
  await expect.poll(() => workbench.xml()).toBe(body(["<p id='a'><b>e</b> &#160;twoon</p>"]));

  await workbench.caretAfter("two");
  expect(await press(page, "Shift+ArrowLeft", "Shift+ArrowLeft")).toContain("t⟦wo⟧");
  await ime.compose("ni");
  await ime.commit("你");
  await ime.compose("ha");
  await ime.commit("");
  expect(await workbench.save()).toBe(body(["<p id='a'><b>e</b> &#160;t你on</p>"]));
  await press(page, ...Array(4).fill("ControlOrMeta+Z"));
  expect(await workbench.save()).toBe(original);
});

test("the mouse and the arrow keys select what they point at", async ({ page, workbench }) => {
  const row = (...cells) => `<strow>${cells.map((cell) => `<stentry>${cell}</stentry>`).join("")}</strow>`;
  await workbench.start(
    topic(
      `<p>one <b>two</b> three</p><p>four five</p><pre>0123456789\nab\n\n0123456789</pre>` +
        `<simpletable>${row("g", "h")}${row("i", "j")}</simpletable><p>${"kite ".repeat(60)}end</p>`,
    ),
  );
  await page.evaluate(() => document.fonts.ready.then(() => {}));
  const [one, three, five] = [
    await textRect(page, "one"),
    await textRect(page, "three"),
    await textRect(page, "five"),
  ];
  await page.mouse.click(three.right + 100, three.y);
  expect(await marked(page)).toContain("three‸|");
  await page.mouse.click(five.x, five.y, { count: 2 });
  expect(await marked(page)).toContain("four ⟦five⟧");
  await page.mouse.click(three.right + 100, three.y);
  await page.mouse.move(five.left, five.y);
  await page.mouse.down();
  await page.mouse.move(one.right, one.y, { steps: 4 });
  await page.mouse.up();
  expect(await marked(page)).toContain("one⟦ |two| three||four ⟧five");
  expect(await page.evaluate(() => getSelection().toString())).toMatch(/^ two three\s*four $/);
  expect(await press(page, "Delete")).toContain("|one‸five|");

  await workbench.caretAfter("01234");
  expect(await press(page, "ArrowDown")).toContain("ab‸\n");
  expect(await press(page, "ArrowDown")).toContain("b\n‸\n");
  expect(await press(page, "ArrowDown")).toContain("\n01234‸5");
  await workbench.caretAfter("\0h");
  expect(await press(page, "ArrowDown")).toContain("j‸");
  await workbench.caretAfter("kite");
  expect(await press(page, "End")).toMatch(/kite ‸kite/);
  expect(await press(page, "Home")).toContain("|‸kite");
});

test("a long book scrolls, and find, spelling and source mode work", async ({ page, workbench }) => {
  const book = BOOKS.nested(300_000);
  await workbench.start({ "book.xml": book });
  await press(page, "ControlOrMeta+End");
  await page.keyboard.type(" wrnog ");
  await expect.poll(() => highlighted(page, "tw-misspelt")).toEqual(["wrnog"]);

  await press(page, "ControlOrMeta+F");
  await page.keyboard.type("P600 ");
  await expect.poll(() => highlighted(page, "tw-find-current")).toEqual(["P600 "]);
  const { top, bottom } = await textRect(page, "P600");
  expect(top > 0 && bottom < page.viewport().height).toBe(true);

  await press(page, "Escape");
  await page.keyboard.press("ControlOrMeta+E");
  await page.waitForSelector(".cm-content:focus");
  await page.keyboard.type("Q");
  expect(await workbench.save()).toBe(
    book.replace("P600 ", "Q").replace(/\.(?=<\/para>(?!.*<para>))/s, ". wrnog "),
  );
});
