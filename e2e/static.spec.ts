/** The built page on a host that only serves its files. */
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { lookup } from "mrmime";
import { ditaTopic } from "../test/support/documents.ts";
import { HOUSE_STYLE } from "../test/support/frameworks.ts";
import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/page.ts";
import { button, command, shownPage, tabs, treeItem, unsavedMark } from "./support/shell.ts";

const APP = new URL("../dist/app/", import.meta.url);

const topic = (text) => ditaTopic(`<p>${text}</p><image href="../dot.svg"/>`);

const FRAMEWORK = JSON.stringify({
  version: 1,
  name: "Memo",
  rules: [{ root: "memo" }],
  templates: ["templates"],
});

let site;
/** The requests for anything but the page's own files. */
const strays = [];
const host = createServer(async ({ url }, response) => {
  const name = /^\/editor\/([^?]*)/.exec(url)?.[1];
  const bytes = name !== undefined && (await readFile(new URL(name || "index.html", APP)).catch(() => false));
  if (!bytes) strays.push(url);
  response
    .writeHead(bytes ? 200 : 404, { "Content-Type": lookup(name || "index.html") ?? "text/plain" })
    .end(bytes || "");
});

test.beforeAll(async () => {
  await once(host.listen(0, "127.0.0.1"), "listening");
  site = `http://127.0.0.1:${host.address().port}/editor/`;
});
test.afterAll(() => host.close().closeAllConnections());

/** The browser's private file system stands in for the folder that its picker would give. */
function inFolder(page, path, text?) {
  return page.evaluate(
    async ([path, text]) => {
      const names = ["manual", ...path.split("/")];
      const create = text !== undefined;
      let folder = await navigator.storage.getDirectory();
      for (const name of names.slice(0, -1)) folder = await folder.getDirectoryHandle(name, { create });
      const file = await folder.getFileHandle(names.at(-1), { create });
      if (create) await new Blob([text]).stream().pipeTo(await file.createWritable());
      return (await file.getFile()).text();
    },
    [path, text],
  );
}

test("a folder is edited in place", async ({ page, workbench }) => {
  await page.addInitScript(() => {
    window.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle("manual");
  });
  await page.goto(site);
  await inFolder(page, "guide/a.dita", topic("one"));
  await inFolder(page, "dot.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
  await inFolder(page, "tagwright.json", '{\n  "preferences": { "tagMode": "some" }\n}');
  await button(page, "Open a folder").click();
  await expect(page.getByRole("alert")).toContainText('tagwright.json:2:31: "tagMode" must be one of');
  await expectAccessible(page, ".wb-dialog");
  await inFolder(page, "tagwright.json", "{}");
  for (const [path, text] of Object.entries(HOUSE_STYLE)) await inFolder(page, `frameworks/${path}`, text);
  await button(page, "Open a folder").click();

  await treeItem(page, "guide").click();
  await treeItem(page, "a.dita").click();
  await expect(shownPage(page).locator("img[src]")).toHaveJSProperty("naturalWidth", 9);
  await expect(button(page, "Safety note")).toBeVisible();
  await workbench.caretAfter("one");
  await page.keyboard.type("1");
  await page.keyboard.press("ControlOrMeta+S");
  await expect.poll(() => inFolder(page, "guide/a.dita").catch(String)).toBe(topic("one1"));

  await page.keyboard.type("2");
  await inFolder(page, "guide/a.dita", topic("theirs"));
  await page.keyboard.press("ControlOrMeta+S");
  await page.getByRole("alert", { name: "Save failed" }).getByRole("button", { name: "Overwrite" }).click();
  await expect(unsavedMark(page)).toBeHidden();

  await treeItem(page, "guide").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Rename" }).click();
  await page.keyboard.type("topics");
  await page.keyboard.press("Enter");
  await expect(treeItem(page, "topics")).toBeVisible();
  await expect(treeItem(page, "guide")).toBeHidden();
  expect(await inFolder(page, "topics/a.dita")).toBe(topic("one12"));

  await inFolder(page, "frameworks/memo/framework.json", FRAMEWORK);
  await inFolder(page, "frameworks/memo/templates/Note.xml", "<memo>${title}</memo>");
  await page.reload();
  await page
    .getByRole("navigation", { name: "Recent folders" })
    .getByRole("button", { name: "manual" })
    .click();
  await expect(shownPage(page)).toContainText("one12");
  await page.keyboard.press("ControlOrMeta+Alt+N");
  await page.keyboard.type("Hello");
  await page.getByRole("radio", { name: "Memo Note" }).check();
  await page.keyboard.press("Enter");
  await expect(page.getByTitle("Document type")).toHaveText("Memo");
  expect(await inFolder(page, "topics/hello.xml")).toBe("<memo>Hello</memo>");
  expect(strays).toEqual([]);
});

test("without folders, a file is uploaded and its saves are downloads", async ({ page, workbench }) => {
  await page.addInitScript(() => (window.showDirectoryPicker = undefined));
  await page.goto(site);
  await expect(button(page, "Upload a folder")).toBeVisible();
  const upload = async (choose, name, text) => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), choose()]);
    await chooser.setFiles({
      name,
      mimeType: "application/xml",
      buffer: Buffer.from(ditaTopic(`<p>${text}</p>`)),
    });
    await expect(shownPage(page)).toContainText(text);
  };
  await upload(() => button(page, "Upload files").click(), "a.dita", "one");
  await upload(() => command(page, "Upload more"), "b.dita", "two");
  await expect(tabs(page)).toHaveText(["a.dita", "b.dita"]);
  await workbench.caretAfter("two");
  await page.keyboard.type("2");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.keyboard.press("ControlOrMeta+S"),
  ]);
  expect([download.suggestedFilename(), await readFile(await download.path(), "utf8")]).toEqual([
    "b.dita",
    ditaTopic("<p>two2</p>"),
  ]);
  await expect(unsavedMark(page)).toBeHidden();
});

test("a folder has an index too, which outlasts a reload and misses no change", async ({ page }) => {
  await page.addInitScript(() => {
    window.showDirectoryPicker = async () =>
      (await navigator.storage.getDirectory()).getDirectoryHandle("manual");
  });
  await page.goto(site);
  await inFolder(page, "a.dita", topic("one"));
  await inFolder(page, "notes/b.md", "# Zephyr winds\n\nA gust.\n");
  await button(page, "Open a folder").click();
  await treeItem(page, "a.dita").waitFor();
  await page.keyboard.press("ControlOrMeta+O");
  // Only the index gives a Markdown file its title.
  await expect(page.getByRole("option", { name: "Zephyr winds" })).toBeVisible();
  const isStored = () =>
    new Promise((resolve) => {
      indexedDB.open("tagwright-index").onsuccess = ({ target: { result } }) =>
        (result.transaction("caches").objectStore("caches").count().onsuccess = ({ target }) =>
          resolve(target.result));
    });
  await expect.poll(() => page.evaluate(isStored)).toBe(1);

  await page.reload();
  await inFolder(page, "a.dita", topic("gust"));
  await button(page, "manual").click();
  await treeItem(page, "a.dita").waitFor();
  await page.keyboard.press("ControlOrMeta+Shift+F");
  await page.getByRole("textbox", { name: "Find", exact: true }).fill("gust");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("region", { name: "Results" })).toContainText("2 results in 2 files");
});
