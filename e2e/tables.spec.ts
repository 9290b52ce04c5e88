import { ditaTopic } from "../test/support/documents.ts";
import { setTagMode, textRect } from "./support/editor.ts";
import { expect, test } from "./support/page.ts";

test.use({ viewport: { width: 1024, height: 700 } });

const choose = async (page, menu, ...entries) => {
  await page.getByRole("button", { name: menu, exact: true }).click();
  for (const name of entries) await page.getByRole("menuitem", { name: new RegExp(`^${name}`) }).click();
};

async function drag(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
  await page.mouse.up();
}

/** Pastes what another program put on the clipboard. A file is its name and its bytes in base64. */
const paste = (page, flavours, file?) =>
  page.evaluate(
    ([flavours, file]) => {
      const clipboardData = new DataTransfer();
      for (const [type, data] of Object.entries(flavours)) clipboardData.setData(type, data);
      if (file)
        clipboardData.items.add(
          new File([Uint8Array.from(atob(file[1]), (each) => each.charCodeAt(0))], file[0]),
        );
      document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    },
    [flavours, file],
  );

const picture = async (page) =>
  (await page.screenshot({ clip: { x: 0, y: 0, width: 200, height: 100 } })).toString("base64");

test("a table is made, filled, selected, copied, joined and resized", async ({ workbench, page }) => {
  await workbench.start({ "a.dita": ditaTopic("<p>Intro</p><p>End</p>") });
  await workbench.caretAfter("Intro");
  const { keyboard } = page;
  const selected = page.locator(".tw-in-rectangle");
  expect(
    await page
      .getByRole("toolbar", { name: "Toolbar" })
      .evaluate((bar) => bar.lastElementChild.getBoundingClientRect().right),
  ).toBeLessThanOrEqual(1024);

  await choose(page, "Table", "Insert table");
  await page.locator('[data-size="3x2"]').click();
  await expect(page.getByRole("dialog")).toBeHidden();
  for (const word of ["Name", "Size", "Kind", "pear", "10", "fruit"])
    await keyboard.type(word).then(() => keyboard.press("Tab"));
  await paste(page, { "text/plain": "leek\t9\tgreen\r\n" });
  await expect(selected).toHaveText(["leek", "9", "green"]);

  await drag(page, await textRect(page, "Size"), await textRect(page, "10"));
  await expect(selected).toHaveText(["Size", "10"]);
  await keyboard.press("Shift+ArrowLeft");
  await keyboard.press("Shift+ArrowDown");
  await expect(selected).toHaveText(["Name", "Size", "pear", "10", "leek", "9"]);
  await page.context().grantPermissions(["clipboard-read"]);
  await keyboard.press("ControlOrMeta+C");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("Name\tSize\npear\t10\nleek\t9");

  const size = await textRect(page, "10");
  await page.mouse.click(size.x, size.y);
  await choose(page, "Table", "Sort by this column", "Ascending");
  await expect(page.locator("td[data-column='0']")).toHaveText(["Name", "leek", "pear"]);

  const first = page.locator("td", { hasText: "Name" });
  const { x, y, width } = await first.boundingBox();
  await drag(page, { x: x + width, y: y + 10 }, { x: x + width + 50, y: y + 10 });
  expect(Math.abs((await first.boundingBox()).width - width - 50)).toBeLessThan(6);

  const pear = await textRect(page, "pear");
  await page.mouse.click(x - 5, pear.y);
  await expect(selected).toHaveText(["pear", "10", "fruit"]);
  await page.mouse.click(pear.right + 5, pear.y, { button: "right" });
  await page.getByRole("menuitem", { name: "Table", exact: true }).click();
  await page.getByRole("menuitem", { name: "Join cells" }).click();
  expect(await workbench.save()).toMatch(/colwidth="\d+\*".*<entry namest="c1" nameend="c3">pear 10 fruit</);
  expect(await page.evaluate(() => window.tagwright.active.validate())).toEqual([]);
});

test("images are pasted, picked, described and resized, and saved in the project", async ({
  workbench,
  page,
}) => {
  await workbench.start({
    "topics/a.dita": ditaTopic("<p>One</p><p>Two</p><p>Three</p>"),
    "images/old.svg": "<svg/>",
  });
  const png = await picture(page);
  await workbench.caretAfter("One");
  await paste(page, {}, ["My shot.png", png]);
  const image = page.locator("img.tw-image");
  await expect(image).toHaveJSProperty("naturalWidth", 200);
  expect((await workbench.readBytes("images/My-shot.png")).toString("base64")).toBe(png);

  await image.click();
  const corner = await page.locator(".tw-image-corner").boundingBox();
  await drag(page, { x: corner.x + 5, y: corner.y + 5 }, { x: corner.x - 75, y: corner.y });
  await image.dblclick();
  await page.getByLabel("Alternative text").fill("A <shot>");
  await page.keyboard.press("Enter");
  await expect
    .poll(() => workbench.xml())
    .toContain('One<image href="../images/My-shot.png" width="120px"><alt>A &lt;shot&gt;</alt></image>');

  await workbench.caretAfter("Two");
  await choose(page, "Insert", "Figure");
  await page.getByRole("button", { name: "From the project" }).click();
  await page.keyboard.type("shot\n");
  await page.getByRole("dialog").getByRole("button", { name: "Insert" }).click();
  await expect(page.getByRole("dialog")).toBeHidden();
  await page.keyboard.type("Caption");
  expect(await workbench.xml()).toContain(
    '<fig><title>Caption</title><image href="../images/My-shot.png" placement="break"/></fig>',
  );

  // Word names a temporary file, and has its bytes in the RTF.
  await workbench.caretAfter("Three");
  const hex = Buffer.from(png, "base64").toString("hex");
  await paste(page, {
    "text/html": '<p>W<img src="file:///C:/Temp/clip_image001.png"></p>',
    "text/rtf": `{\\rtf1{\\pict\\pngblip{\\*\\blipuid 0a}${hex}}}`,
  });
  await expect.poll(() => workbench.xml()).toContain('ThreeW<image href="../images/a.png"/>');
  expect((await workbench.readBytes("images/a.png")).toString("base64")).toBe(png);
});

test("equations are written with a preview, and MathML and SVG show without running", async ({
  workbench,
  page,
}) => {
  const svg =
    '<svg:svg width="40" height="20" onload="window.ran=1"><svg:script>window.ran=1</svg:script></svg:svg>';
  const math =
    '<m:math onclick="window.ran=1"><m:mfenced><m:mi href="javascript:ran=1">a</m:mi><m:mi>b</m:mi></m:mfenced></m:math>';
  await workbench.start({
    "a.dita": ditaTopic(`<p>One</p><p><svg-container>${svg}</svg-container><mathml>${math}</mathml></p>`),
  });
  await expect(page.locator("img.tw-image")).toHaveJSProperty("naturalWidth", 40);
  const formulas = page.locator(".tw-content math");
  expect(await formulas.evaluate(({ outerHTML }) => outerHTML)).toBe(
    "<math><mrow><mo>(</mo><mi>a</mi><mo>,</mo><mi>b</mi><mo>)</mo></mrow></math>",
  );

  await workbench.caretAfter("One");
  await choose(page, "Insert", "Equation");
  const [source, preview] = [
    page.getByLabel("LaTeX or MathML"),
    page.getByRole("status", { name: "Preview" }),
  ];
  await source.fill("\\frac{a");
  await expect(preview).toContainText("expected '}'", { ignoreCase: true });
  await source.fill("\\frac{a}{2}");
  await expect(preview.locator("mfrac")).toHaveText("a2");
  await page.keyboard.press("ControlOrMeta+Enter");

  await formulas.first().dblclick();
  await expect(source).toHaveValue("\\frac{a}{2}");
  await source.fill("x<3");
  await page.getByRole("button", { name: "Apply" }).click();
  await expect(formulas.first()).toHaveText("x<3");
  await page.keyboard.press("ControlOrMeta+Shift+8");
  expect(await workbench.xml()).toMatch(/<ul><li>One<equation-inline><mathml><m:math/);
  expect(await page.evaluate(async () => [window.ran, await window.tagwright.active.validate()])).toEqual([
    undefined,
    [],
  ]);
});

test("comments among rows and cells do not shift the grid", async ({ workbench, page }) => {
  const rows =
    '<row><entry morerows="1">a</entry><entry>b</entry></row><!--one--><row><!--two--><entry>c</entry></row>';
  await workbench.start({
    "a.dita": ditaTopic(`<table><tgroup cols="2"><tbody>${rows}</tbody></tgroup></table>`),
  });
  const [b, c] = [1, 2].map((index) => page.locator("td").nth(index));
  await expect(c).toHaveAttribute("title", "<!--one-->\n<!--two-->");
  expect((await c.boundingBox()).x).toBe((await b.boundingBox()).x);
  await workbench.caretAfter("two");
  await expect(page.locator(".tw-content").getByText("two")).toBeVisible();
});

test("typing in a long table leaves the page as drawing it afresh would", async ({ workbench, page }) => {
  const pair = (index) =>
    `<row><entry morerows="1">a${index}.</entry><entry>b</entry></row><row><entry>c${index}.</entry></row>`;
  const rows = Array.from({ length: 2000 }, (_, index) => pair(index)).join("");
  await workbench.start({
    "a.dita": ditaTopic(`<table><tgroup cols="2"><tbody>${rows}</tbody></tgroup></table>`),
  });
  await workbench.caretAfter("c1000.");
  for (const key of ["x", "Tab", "y"]) await page.keyboard.press(key);
  const cellsNearCaret = () =>
    page.locator("td").evaluateAll((cells) => {
      const typed = cells.findIndex(({ textContent }) => textContent === "c1000.x");
      return cells
        .slice(typed - 5, typed + 5)
        .map((cell) => `${cell.dataset.column} ${cell.rowSpan} ${cell.textContent}`);
    });
  const typed = await cellsNearCaret();
  expect(typed.slice(5, 8)).toEqual(["1 1 c1000.x", "0 2 ya1001.", "1 1 b"]);
  await setTagMode(page, "none");
  expect(await cellsNearCaret()).toEqual(typed);
});
