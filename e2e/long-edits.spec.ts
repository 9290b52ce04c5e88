import { BOOKS } from "./support/books.ts";
import { expect, test } from "./support/page.ts";

const BOOK = BOOKS.nested(100_000);
const REVIEWED = BOOK.replaceAll(
  "kite",
  '<?oxy_delete author="A" timestamp="20260114T093005+0100" content="kite"?>',
);

/** Makes all work seem slow, and holds it at its first pause until `resume` is called in the page. */
const holdLongWork = (page) =>
  page.evaluate(() => {
    const { postMessage } = MessagePort.prototype;
    const held = [];
    let time = performance.now();
    performance.now = () => (time += 200);
    MessagePort.prototype.postMessage = function (message) {
      if (document.querySelector(".tw-progress")) held.push(() => postMessage.call(this, message));
      else postMessage.call(this, message);
    };
    window.resume = () => {
      delete performance.now;
      MessagePort.prototype.postMessage = postMessage;
      for (const post of held) post();
    };
  });

const resume = (page) => page.evaluate(() => window.resume());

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
