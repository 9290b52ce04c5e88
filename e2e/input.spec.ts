import { ditaTopic } from "../test/support/documents.ts";
import {
  caret,
  content,
  inputMethod,
  marked,
  select,
  selection,
  setTagMode,
  TAG_MODES,
  textRect,
} from "./support/editor.ts";
import { typeAtEveryOffset } from "./support/every-offset.ts";
import { expect, test } from "./support/page.ts";

const topic = (body) => ({ "a.dita": ditaTopic(body) });

for (const mode of TAG_MODES) {
  test(`typed and composed text lands at every offset: ${mode}`, async ({ page, workbench }) => {
    await typeAtEveryOffset({ page, workbench, ime: await inputMethod(page) }, mode);
  });
}

test("a composition outlives a validation result, replaces the selection, and can be cancelled", async ({
  page,
  workbench,
}) => {
  await workbench.start(topic("<p><ph>old</ph></p><zed/>"));
  const ime = await inputMethod(page);
  const start = (await content(page)).indexOf("old");
  await select(page, start, start + 3);
  await page.keyboard.press("Delete");
  await ime.compose("ni");
  await page.waitForFunction(() => window.tagwright.active.validation.isCurrent);
  await ime.commit("你");
  expect(await workbench.xml()).toBe(ditaTopic("<p><ph>你</ph></p><zed/>"));

  await ime.compose("ha");
  await ime.compose("");
  await select(page, start, start + 1);
  await ime.compose("hao");
  await ime.commit("好");
  await expect(page.locator(".tw-content")).toHaveText("T好");
  await page.keyboard.press("ControlOrMeta+Z");
  await page.keyboard.press("ControlOrMeta+Z");
  expect(await workbench.xml()).toBe(ditaTopic("<p><ph></ph></p><zed/>"));
});

test("the arrow keys stop on both sides of a tag, and the caret shows which", async ({ page, workbench }) => {
  await workbench.start(topic("<p><b>red</b>fox</p>"));
  await workbench.caretAfter("red");
  const inside = await caret(page).boundingBox();
  await page.keyboard.press("ArrowRight");
  expect((await caret(page).boundingBox()).x).toBeGreaterThan(inside.x + 3);
  await page.keyboard.type("x");
  expect(await workbench.xml()).toBe(ditaTopic("<p><b>red</b>xfox</p>"));
});

test("a click on a placeholder enters the empty element", async ({ page, workbench }) => {
  await workbench.start(topic("<p>(<cite/>)</p>"));
  await page.locator(".tw-placeholder").click();
  await page.keyboard.type("z");
  expect(await workbench.xml()).toBe(ditaTopic("<p>(<cite>z</cite>)</p>"));
});

test("in Full Tags, Enter draws the caret between the new tags, and a click on a tag selects its element", async ({
  page,
  workbench,
}) => {
  await workbench.start(topic("<p>a</p>"));
  await setTagMode(page, "full");
  await workbench.caretAfter("a");
  await page.keyboard.press("Enter");
  const pills = page.locator('[data-name="p"]').last().locator(".tw-pill");
  const [start, end, drawn] = [
    await pills.first().boundingBox(),
    await pills.last().boundingBox(),
    await caret(page).boundingBox(),
  ];
  expect(drawn.x).toBeGreaterThanOrEqual(start.x + start.width);
  expect(drawn.x).toBeLessThanOrEqual(end.x);
  await page.keyboard.type("b");
  await pills.last().click();
  expect(await marked(page)).toBe("|||T|||a|⟦|b|⟧|||");
});

test("the mouse places the caret, and selects by drag, word and block", async ({ page, workbench }) => {
  await workbench.start(topic("<p>one <b>two</b> three</p><p>four five</p>"));
  const [one, three, five] = [
    await textRect(page, "one"),
    await textRect(page, "three"),
    await textRect(page, "five"),
  ];
  await page.mouse.click(three.right + 200, three.y);
  expect(await marked(page)).toContain("three‸|");
  await page.mouse.dblclick(five.x, five.y);
  expect(await marked(page)).toContain("four ⟦five⟧");
  await page.mouse.click(three.x, three.y, { clickCount: 3 });
  expect(await marked(page)).toContain("|⟦one |two| three⟧|");
  await page.mouse.move(five.left, five.y);
  await page.mouse.down();
  await page.mouse.move(one.right, one.y, { steps: 4 });
  await page.mouse.up();
  expect(await marked(page)).toContain("one⟦ |two| three||four ⟧five");
  expect(await page.evaluate(() => getSelection().toString().replace(/\s+/g, " "))).toBe(" two three four ");

  await page.locator('[data-name="b"] > .tw-children').selectText();
  await expect.poll(() => marked(page)).toContain("|⟦two⟧|");
});

test("Up and Down keep their column, through short lines and table cells", async ({ page, workbench }) => {
  const row = (...cells) => `<strow>${cells.map((cell) => `<stentry>${cell}</stentry>`).join("")}</strow>`;
  await workbench.start(
    topic(
      `<pre>0123456789\nab\n\n0123456789</pre><simpletable>${row("a<p>b</p>", "c")}${row("d", "e")}</simpletable>`,
    ),
  );
  await workbench.caretAfter("01234");
  const visited = [];
  for (let count = 0; count < 3; count++) {
    await page.keyboard.press("ArrowDown");
    visited.push(/..‸./s.exec(await marked(page))[0]);
  }
  expect(visited).toEqual(["ab‸\n", "b\n‸\n", "34‸5"]);
  await workbench.caretAfter("\0c");
  await page.keyboard.press("ArrowDown");
  expect(await marked(page)).toContain("e‸");
  await page.keyboard.press("Shift+ArrowUp");
  // A selection that leaves its cell takes whole cells.
  expect(await marked(page)).toMatch(/⟦c\|+d\|+e⟧/);
});

test("Up and Down enter a table from the margin, and get past an image", async ({ page, workbench }) => {
  await workbench.start({
    ...topic(
      '<p>one</p><simpletable><strow><stentry>two</stentry><stentry>side</stentry></strow></simpletable><fig><image href="a.svg" placement="break"><alt>alt</alt></image></fig><p>three</p>',
    ),
    "a.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"/>',
  });
  await expect(page.locator(".tw-image")).toHaveJSProperty("naturalWidth", 200);
  const press = async (key, times) => {
    for (let count = 0; count < times; count++) await page.keyboard.press(key);
    return marked(page);
  };
  for (const mode of ["partial", "full"]) {
    await setTagMode(page, mode);
    await select(page, (await content(page)).indexOf("one"));
    expect(await press("ArrowDown", 1)).toContain("‸two");
    expect(await press("ArrowDown", 6)).toContain("three‸");
    expect(await press("ArrowUp", 8)).toContain("‸T");
  }
});

test("Home and End keep to a wrapped line", async ({ page, workbench }) => {
  await workbench.start(topic(`<p>${"kite ".repeat(80)}end</p>`));
  await workbench.caretAfter("kite");
  const first = await caret(page).boundingBox();
  await page.keyboard.press("End");
  const end = await caret(page).boundingBox();
  expect(end.y).toBe(first.y);
  expect(end.x).toBeGreaterThan(first.x + 300);
  await page.keyboard.press("Home");
  expect(await marked(page)).toContain("|‸kite");
  await page.keyboard.press("ArrowDown");
  const { head } = await selection(page);
  await page.keyboard.press("Home");
  expect((await selection(page)).head).toBe(head);
});

test("cut, copy and paste carry markup through the real clipboard", async ({ page, workbench }) => {
  await workbench.start(topic("<p><i>a <b>b</b></i> <b>c</b></p><p>d</p>"));
  const text = await content(page);
  await select(page, text.indexOf("a") - 1, text.indexOf("c") + 2);
  await page.keyboard.press("ControlOrMeta+X");
  await workbench.caretAfter("d");
  await page.keyboard.press("ControlOrMeta+V");
  await expect.poll(() => workbench.xml()).toBe(ditaTopic("<p></p><p>d<i>a <b>b</b></i> <b>c</b></p>"));
});
