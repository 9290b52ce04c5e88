import { BOOKS } from "./support/books.ts";
import { holdLongWork, resume } from "./support/long-work.ts";
import { expect, test } from "./support/page.ts";
import { chapter } from "./support/writing.ts";

const BOOK = BOOKS.nested(100_000);
const REVIEWED = BOOK.replaceAll(
  "kite",
  '<?oxy_delete author="A" timestamp="20260114T093005+0100" content="kite"?>',
);

test("a long Reject All shows its progress, and is cancelled with nothing changed", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "book.xml": REVIEWED });
  await workbench.caretAfter("P0");
  const dialog = page.getByRole("dialog", { name: "Reject all changes" });

  await holdLongWork(page);
  await page.keyboard.press("Control+Alt+Shift+X");
  await expect(dialog.getByRole("progressbar")).toBeVisible();
  await page.keyboard.type("no ");
  await dialog.getByRole("button", { name: "Cancel" }).click();
  await expect(dialog).toBeHidden();
  await resume(page);
  await expect(page.getByText(/^Cancelled\. Nothing was changed\. .* not entered: “no”$/)).toBeVisible();
  expect(await workbench.xml()).toBe(REVIEWED);

  await holdLongWork(page);
  await page.keyboard.press("Control+Alt+Shift+X");
  await expect(dialog).toBeVisible();
  await resume(page);
  await expect(page.getByText(/^Rejected [\d,]+ changes\.$/)).toBeVisible();
  await page.keyboard.type("x");
  expect(await workbench.save()).toBe(BOOK.replace("P0", "P0x"));
});

test("Escape cancels a long Replace All", async ({ page, workbench }) => {
  await workbench.start({ "book.xml": BOOK });
  await page.keyboard.press("Control+H");
  await page.getByRole("textbox", { name: "Find", exact: true }).fill("kite");
  await page.getByRole("textbox", { name: "Replace with" }).fill("hawk");
  await expect(page.locator(".find-count")).toHaveText(/ of [\d,]+$/);
  await holdLongWork(page);
  await page.getByRole("button", { name: "Replace all" }).click();
  await expect(page.getByRole("dialog", { name: "Replace all" })).toBeVisible();
  await page.keyboard.press("Escape");
  await resume(page);
  await expect(page.getByText("Cancelled. Nothing was changed.")).toBeVisible();
  expect(await workbench.xml()).toBe(BOOK);
});

const LONG_BOOK = BOOKS.flat(260_000);
const LAST = LONG_BOOK.match(/P\d+/g).at(-1);

/** From after "P1" to before the last paragraph's first word. */
const selectMost = (page) =>
  page.evaluate((last) => {
    const text = tagwright.active.controller.getContentCharSequence();
    tagwright.active.select(text.indexOf("P1 ") + 2, text.indexOf(last));
  }, LAST);

test("keys that are pressed during a long edit are entered after it, in their order", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "book.xml": LONG_BOOK });
  await workbench.caretAfter("P0");
  await page.keyboard.press("Control+Alt+Shift+T");
  await selectMost(page);
  await holdLongWork(page);
  await page.keyboard.type("a");
  await expect(page.getByRole("dialog", { name: "Type" })).toBeVisible();
  await page.keyboard.type("b x");
  await page.keyboard.press("Backspace");
  await page.keyboard.insertText("é");
  await page.keyboard.press("Enter");
  expect(await workbench.xml()).toBe(LONG_BOOK);
  await resume(page);
  await page.keyboard.type("z");
  await expect(page.locator(".tw-content")).toContainText(`z${LAST}`);
  await expect(page.locator(".tw-left-out")).toBeVisible();

  await page.keyboard.press("Control+Alt+Shift+A");
  await expect.poll(() => workbench.xml()).toContain(`<para>P1ab é</para>\n  <para>z${LAST} `);
});

test("a paste that is asked for during a long cut brings what was cut", async ({ page, workbench }) => {
  await workbench.start({ "book.xml": LONG_BOOK });
  await workbench.caretAfter("P0");
  await page.keyboard.press("Shift+ArrowLeft");
  await page.keyboard.press("Control+C");
  await selectMost(page);
  await holdLongWork(page);
  await page.keyboard.press("Control+X");
  await expect(page.getByRole("dialog", { name: "Copy" })).toBeVisible();
  await page.keyboard.press("Control+V");
  await page.keyboard.type("x");
  await resume(page);
  await expect.poll(async () => (await workbench.xml()) === LONG_BOOK.replace(LAST, `x${LAST}`)).toBe(true);
  await page.keyboard.press("Control+Z");
  await page.keyboard.press("Control+Z");
  expect((await workbench.xml()).length).toBeLessThan(1000);
});

test("what follows a change of tabs during a long cut goes to the other file", async ({
  page,
  workbench,
}) => {
  await workbench.start({
    "other.xml": chapter("<title>T</title><para>Here </para>"),
    "book.xml": LONG_BOOK,
  });
  await workbench.caretAfter("Here ");
  const other = await page.evaluateHandle(() => tagwright.active);
  await workbench.open("book.xml");
  await workbench.caretAfter("P0");
  const book = await page.evaluateHandle(() => tagwright.active);
  await selectMost(page);
  await holdLongWork(page);
  await page.keyboard.press("Control+X");
  await expect(page.getByRole("dialog", { name: "Copy" })).toBeVisible();
  await page.keyboard.press("Alt+PageDown");
  await page.keyboard.type("it is:");
  await page.keyboard.press("Control+V");
  await resume(page);
  await expect.poll(() => other.evaluate((doc) => /Here it is:.*<para>P2 /s.test(doc.toXml()))).toBe(true);
  expect(await book.evaluate((doc) => doc.toXml())).toContain(`<para>P1${LAST} `);
});
