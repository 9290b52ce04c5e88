/** Each way in which work could be lost, and is not. */
import { chmod, readFile, rm, writeFile } from "node:fs/promises";
import { ditaTopic } from "../test/support/documents.ts";
import { expectAccessible } from "./support/axe.ts";
import { BOOKS } from "./support/books.ts";
import { draftBanner, storedDrafts } from "./support/drafts.ts";
import { marked } from "./support/editor.ts";
import { expect, test, Workbench } from "./support/page.ts";
import { button, shownPage, tabs, unsavedMark } from "./support/shell.ts";

const topic = (text) => ditaTopic(`<p>${text}</p>`);
const saveFailed = (page) => page.getByRole("alert", { name: "Save failed" });
const changedOnDisk = (page) => page.getByRole("alert", { name: "Changed on disk" });

/** The same project in another tab of the same browser. */
async function anotherTab({ page, server }: Workbench, path?: string) {
  const other = Object.assign(new Workbench(await page.context().newPage()), { server });
  await other.page.goto(server.url + (path ? `&file=${path}` : ""));
  return other;
}

/** Ends the page's process, so that no handler runs. */
async function crash(page) {
  const session = await page.context().newCDPSession(page);
  session.send("Page.crash").catch(() => undefined);
  await page.waitForEvent("crash");
  await page.close();
}

test("a page that is killed a second after typing leaves a draft that restores every byte", async ({
  page,
  workbench,
}) => {
  const book = `\uFEFF${BOOKS.nested(300_000).replaceAll("\n", "\r\n")}`;
  await page.clock.install();
  await workbench.start({ "book.xml": book, "gone.dita": topic("a"), "notes.txt": "one\r\n" });
  await workbench.open("gone.dita");
  await workbench.caretAfter("a");
  await page.keyboard.type("b");
  await workbench.open("notes.txt");
  await page.keyboard.type("zero ");
  await workbench.open("book.xml");
  await workbench.caretAfter("P700 ");

  // The page gets one second of its own time after the keys, and no more.
  await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 10_000);
  await page.keyboard.type("crash ");
  await page.clock.runFor(1000);
  await expect.poll(async () => (await storedDrafts(page)).length).toBe(3);
  await page.clock.resume();
  await crash(page);
  await rm(workbench.pathOf("gone.dita"));

  const next = await anotherTab(workbench);
  await expect(draftBanner(next.page).getByRole("insertion")).toHaveText("crash");
  await expectAccessible(next.page, ".wb-banner");
  await button(next.page, "Restore").click();
  await expect(unsavedMark(next.page)).toBeVisible();
  expect(await next.save()).toBe(book.replace("P700 ", "P700 crash "));

  await next.open("gone.dita");
  await button(next.page, "Restore").click();
  await button(next.page, "Save it again").click();
  await expect.poll(() => next.read("gone.dita").catch(String)).toBe(topic("ab"));

  // A draft of an older version of the file is merged with the newer one.
  await writeFile(next.pathOf("notes.txt"), "one\r\ntwo\r\n");
  await next.open("notes.txt");
  await expect(draftBanner(next.page)).toContainText("has changed on disk since");
  await button(next.page, "Restore").click();
  await expect(next.page.getByText("was merged with your edits")).toBeVisible();
  expect(await next.save()).toBe("zero one\r\ntwo\r\n");
  await expect.poll(() => storedDrafts(next.page)).toEqual([]);
});

test("a save outlives its server, and never goes into another project", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": topic("a"), "other/a.dita": topic("a") });
  const { server } = workbench;
  await workbench.caretAfter("a");
  await page.keyboard.type("b");

  // The server dies when it has written the file, but before it has answered.
  await page.route(
    "**/files/a.dita",
    async (route) => {
      await route.fetch();
      await server.kill();
      await route.abort();
    },
    { times: 1 },
  );
  await page.keyboard.press("ControlOrMeta+S");
  await expect(saveFailed(page)).toContainText("The server does not answer.");
  await page.keyboard.type("c");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Download a copy").click(),
  ]);
  expect(await readFile(await download.path(), "utf8")).toBe(topic("abc"));

  await server.restart(workbench.pathOf("other"));
  await page.request.get(server.url);
  await button(page, "Retry").click();
  await expect(saveFailed(page)).toContainText("Another project is now served");
  expect(await workbench.read("other/a.dita")).toBe(topic("a"));

  await server.restart();
  await page.request.get(server.url);
  await server.restart();
  await expect(saveFailed(page)).toContainText("is back now");
  await button(page, "Retry").click();
  await expect(unsavedMark(page)).toBeHidden();
  await expect(saveFailed(page)).toBeHidden();
  expect(await workbench.read("a.dita")).toBe(topic("abc"));
});

test("a file that changes on disk reloads when clean, and otherwise shows both versions", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": topic("one two") });
  const pull = (text) => writeFile(workbench.pathOf("a.dita"), topic(text));
  await workbench.caretAfter("one");
  await pull("one two three");
  await expect(shownPage(page)).toContainText("one two three");
  expect(await marked(page)).toContain("one‸ two three");

  await page.keyboard.type(" mine");
  await pull("one theirs two three");
  await changedOnDisk(page).getByRole("button", { name: "Compare" }).click();
  const both = page.getByRole("dialog").getByRole("region", { name: "Both versions" });
  await expect(both.locator(".tw-inserted")).toHaveText("mine");
  await expect(both.locator(".tw-sketch [data-text]")).toHaveAttribute("data-text", "theirs");
  await expectAccessible(page, ".wb-dialog");

  // What was not shown is not replaced.
  await pull("later still");
  await button(page, "Keep mine and save").click();
  await saveFailed(page).getByRole("button", { name: "Save a copy" }).click();
  await page.keyboard.press("Enter");
  await expect(tabs(page)).toHaveText(["a-copy.dita"]);
  expect([await workbench.read("a.dita"), await workbench.read("a-copy.dita")]).toEqual([
    topic("later still"),
    topic("one mine two three"),
  ]);
});

test("a long file is saved by its changed part, and whole over someone else's version", async ({
  page,
  workbench,
}) => {
  let source = `\uFEFF${BOOKS.flat(3e6).replaceAll("sail", "凧😀").replaceAll("\n", "\r\n")}`;
  await workbench.start({ "book.xml": source });
  const splices = [];
  page.on("request", (request) => {
    if (request.method() === "PUT") splices.push(request.headers()["x-tagwright-splice"]?.split(" ")[1]);
  });
  const offsets = [];
  for (const label of ["P9000 ", "P7 ", "P12000 "]) {
    offsets.push(Buffer.from(source).indexOf(label) + label.length);
    source = source.replace(label, `${label}é`);
    await workbench.caretAfter(label);
    await page.keyboard.insertText("é");
    expect((await workbench.save()) === source).toBe(true);
  }
  expect(splices).toEqual(offsets.map((offset) => `${offset}-${offset}`));

  await page.keyboard.type("x");
  await writeFile(workbench.pathOf("book.xml"), source.replace("P12000 é", "$&y"));
  await page.keyboard.press("ControlOrMeta+S");
  await page.getByRole("button", { name: "Overwrite" }).first().click();
  const mine = source.replace("P12000 é", "$&x");
  await expect.poll(async () => (await workbench.read("book.xml")) === mine).toBe(true);
});

test("two tabs on one file know of each other, and neither overwrites the other unasked", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "a.dita": topic("a") });
  await workbench.caretAfter("a");
  await page.keyboard.type("1");
  const second = await anotherTab(workbench, "a.dita");
  await expect(second.page.getByRole("status", { name: "Open elsewhere" })).toBeVisible();
  await expect(draftBanner(second.page)).toBeHidden();
  await second.caretAfter("a");
  await second.page.keyboard.type("2");
  expect(await workbench.save()).toBe(topic("a1"));

  await second.page.keyboard.press("ControlOrMeta+S");
  await expect(saveFailed(second.page)).toContainText("was changed on disk");
  expect([await second.xml(), await workbench.read("a.dita")]).toEqual([topic("a2"), topic("a1")]);

  // Closing the second hands its edits to the first.
  await expect.poll(() => storedDrafts(page)).toMatchObject([{ text: topic("a2") }]);
  await second.page.close();
  await draftBanner(page).getByRole("button", { name: "Restore" }).click();
  await expect(shownPage(page)).toContainText("a2");
  await changedOnDisk(page).getByRole("button", { name: "Discard my edits and reload" }).click();
  await expect(shownPage(page)).toContainText("a1");
  await expect.poll(() => storedDrafts(page)).toEqual([]);
});

test("a write that fails says why and keeps the edits", async ({ page, workbench }) => {
  await workbench.start({ "a.dita": topic("a") });
  await workbench.caretAfter("a");
  await page.keyboard.type("b");
  await chmod(workbench.pathOf("a.dita"), 0o444);
  await page.keyboard.press("ControlOrMeta+S");
  await expect(saveFailed(page)).toContainText(
    "Cannot save a.dita: it is read-only. Your edits are still here.",
  );
  await expectAccessible(page, ".wb-banner");
  await chmod(workbench.pathOf("a.dita"), 0o644);

  const json = { message: "Cannot save a.dita: the disk is full." };
  await page.route("**/files/a.dita", (route) => route.fulfill({ status: 507, json }), { times: 1 });
  await button(page, "Retry").click();
  await expect(saveFailed(page)).toContainText("the disk is full");
  await expect.poll(() => storedDrafts(page)).toMatchObject([{ text: topic("ab") }]);
  expect(await workbench.read("a.dita")).toBe(topic("a"));

  await button(page, "Retry").click();
  await expect(unsavedMark(page)).toBeHidden();
  expect(await workbench.read("a.dita")).toBe(topic("ab"));
});
