/** A sample of each stored format, as its release wrote it. They must open for good, so never edit one: add the next. */
import { expect, test } from "./support/page.ts";
import { button, tabs } from "./support/shell.ts";

const SETTINGS_1 = `{
  "version": 1,
  "author": "Documentation team",
  "catalogs": ["catalog.xml"],
  "frameworks": ["kit"],
  "preferences": { "spelling": false },
  "profiling": { "values": { "os": ["linux", "mac"] }, "conditionSets": { "Unix": { "os": ["linux"] } } },
  "commands": { "Count": ["wc", "\${cf}"] }
}`;

const FRAMEWORK_1 = `{ "version": 1, "name": "Notes", "rules": [{ "root": "note" }], "stylesheets": ["note.css"] }`;

const localStorage1 = (project) => ({
  "tagwright.preferences": { version: 1, preferences: { theme: "dark", tagMode: "full" } },
  [`tagwright.workspace.${project}`]: {
    version: 1,
    tabs: ["a.xml", "b.xml"],
    active: "b.xml",
    recent: ["b.xml", "a.xml"],
    carets: { "b.xml": 4 },
  },
});

async function storeDraft1(project) {
  const opening = indexedDB.open("tagwright-drafts", 1);
  opening.onupgradeneeded = () => {
    opening.result.createObjectStore("drafts", { keyPath: "id" }).createIndex("project", "project");
    opening.result.createObjectStore("pieces");
  };
  await new Promise((resolve) => (opening.onsuccess = resolve));
  const transaction = opening.result.transaction(["drafts", "pieces"], "readwrite");
  const facts = { project, path: "b.xml", time: 1.7e12, etag: '"0"', encoding: "UTF-8", hasBom: false };
  transaction.objectStore("drafts").put({ version: 1, id: "1-2-3-4", ...facts, pieces: [2, 1] });
  transaction.objectStore("pieces").put("<note>drafted ", ["1-2-3-4", 2]);
  transaction.objectStore("pieces").put("words</note>\r\n", ["1-2-3-4", 1]);
  await new Promise((resolve) => (transaction.oncomplete = resolve));
}

test("version 1 of the settings, a framework, preferences, tabs and a draft", async ({ page, workbench }) => {
  await workbench.visit({
    "a.xml": "<note>other</note>",
    "b.xml": "<note>words</note>\r\n",
    "tagwright.json": SETTINGS_1,
    "catalog.xml": `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"/>`,
    "kit/framework.json": FRAMEWORK_1,
    "kit/note.css": "note { display: block; color: rgb(1, 2, 3) }",
  });
  const { origin } = new URL(workbench.server.url);
  const { id, author } = await (await page.request.get(`${origin}/api/project`)).json();
  expect(author).not.toBe("Documentation team");
  await page.evaluate(storeDraft1, id);
  await page.addInitScript((records) => {
    for (const [key, record] of Object.entries(records)) localStorage.setItem(key, JSON.stringify(record));
  }, localStorage1(id));
  await page.reload();

  await expect(tabs(page)).toHaveText([/a\.xml/, /b\.xml/]);
  await expect(page.locator(".tw-content").getByText("words")).toHaveCSS("color", "rgb(1, 2, 3)");
  const { tagMode, selection } = await page.evaluate(() => {
    const { tagMode, selection } = window.tagwright.active;
    return { tagMode, selection };
  });
  expect([tagMode, selection.head]).toEqual(["full", 4]);
  await button(page, "Restore").click();
  await expect.poll(() => workbench.xml()).toBe("<note>drafted words</note>\r\n");
});
