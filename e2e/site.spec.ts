/** A published site as its readers meet it, and as a writer watches it. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { expectAccessible } from "./support/axe.ts";
import { COMMAND } from "./support/server.ts";

const topic = (id, language, title, body, prolog = "") =>
  `<topic id="${id}" xml:lang="${language}"><title>${title}</title>${prolog}<body>${body}</body></topic>`;

const FILES = {
  "tagwright.json": JSON.stringify({
    themes: { default: { color: "#ffcc00", header: "Version 2", footer: "© Kites" } },
    deliverables: { web: { root: "guide.ditamap", format: "html", output: "site" } },
  }),
  "guide.ditamap":
    '<map><title>Kites</title><topicref href="en/build.dita"><topicref href="de/haus.dita"/><topicref href="ja/kaze.dita"/></topicref></map>',
  "en/build.dita": topic(
    "make",
    "en",
    "Building",
    `<p>Start by gluing the &lt;b>spars.</p><note type="warning">Mind <xref href="../de/haus.dita"/>.</note>
     <section id="code"><title>Code</title><codeblock outputclass="language-js">const kite = "${"long ".repeat(30)}"; // up</codeblock></section>
     <section id="sizes"><title>Sizes</title><simpletable><sthead><stentry>Part</stentry></sthead><strow><stentry>${"wide".repeat(40)}</stentry></strow></simpletable></section>`,
  ),
  "de/haus.dita": topic(
    "haus",
    "de",
    "Fliegen",
    "<p>Nie über Häusern steigen lassen.</p>",
    '<prolog><resourceid appid="F1"/></prolog>',
  ),
  "ja/kaze.dita": topic("kaze", "ja", "準備", "<p>強い風の日には糸巻きを確認してください。</p>"),
};

let folder: string;
test.beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "tagwright-"));
  for (const [path, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
});
test.afterEach(() => rmSync(folder, { recursive: true }));

test("a site that is opened from a folder can be searched, copied from, and read on a phone with no script", async ({
  page,
  browser,
  context,
}) => {
  execFileSync(process.execPath, [COMMAND, "publish"], { cwd: folder });
  const url = (path) => `${pathToFileURL(join(folder, "site"))}/${path}`;
  const heading = page.getByRole("heading", { level: 1 });
  await page.goto(url("index.html"));
  expect(await page.evaluate(() => [...document.scripts].map(({ src }) => src))).toEqual([url("site.js")]);
  for (const [query, found, title] of [
    ["Haus", "Häusern", "Fliegen"],
    ["糸巻き", "糸巻き", "準備"],
    ["glued", "gluing", "Building"],
  ]) {
    await page.keyboard.press("/");
    await page.keyboard.insertText(query);
    await expect(page.getByRole("search").locator("mark")).toHaveText([found]);
    if (title === "Building") {
      await expect(page.getByRole("search").getByRole("link")).toContainText("gluing the <b>spars");
      await expectAccessible(page, "body");
      await page.keyboard.press("ArrowDown");
    }
    await page.keyboard.press("Enter");
    await expect(heading).toContainText(title);
    await page.waitForLoadState();
  }
  await expectAccessible(page, "body");

  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.getByRole("button", { name: "Copy" }).click();
  await expect(page.getByRole("button", { name: "Copied" })).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    `const kite = "${"long ".repeat(30)}"; // up`,
  );
  await page.getByRole("button", { name: "Dark theme" }).click();
  await page.goto(url("make.html#sizes"));
  await expect(page).toHaveURL(url("en/build.html#sizes"));
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await page.goto(url("index.html?contextId=F1"));
  await expect(page).toHaveURL(url("de/haus.html"));

  const phone = await (
    await browser.newContext({ javaScriptEnabled: false, viewport: { width: 360, height: 700 } })
  ).newPage();
  await phone.goto(url("make.html"));
  await expect(phone).toHaveURL(url("en/build.html"));
  await expect(phone.getByRole("searchbox")).toBeHidden();
  expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await phone.getByRole("button", { name: "Menu" }).click();
  await phone.getByRole("navigation", { name: "Contents" }).getByRole("link", { name: "準備" }).click();
  await expect(phone.getByRole("navigation", { name: "Breadcrumbs" }).getByRole("link")).toHaveText([
    "Home",
    "1 Building",
  ]);
  await phone.context().close();
});

test("--watch reloads the preview after each save, and outlasts mistakes", async ({ page }) => {
  const child = spawn(process.execPath, [COMMAND, "publish", "--watch"], { cwd: folder });
  const closed = once(child, "close");
  let errors = "";
  child.stderr.on("data", (chunk) => (errors += chunk));
  /** As most editors save. */
  const save = (path, text) => {
    writeFileSync(join(folder, `${path}~`), text);
    renameSync(join(folder, `${path}~`), join(folder, path));
  };
  try {
    const [line] = await once(createInterface(child.stdout), "line");
    const preview = /http\S+/.exec(line)[0];
    await page.goto(`${preview}de/haus.html`);
    save("de/haus.dita", FILES["de/haus.dita"].replace("Häusern", "Bäumen"));
    await expect(page.getByRole("main")).toContainText("über Bäumen");

    save("tagwright.json", "{");
    await expect.poll(() => errors).toContain("tagwright.json:1:");
    save("tagwright.json", FILES["tagwright.json"].replace("Version 2", "Version 3"));
    await expect(page.getByRole("banner")).toContainText("Version 3");

    save("guide.ditamap", FILES["guide.ditamap"].replace("</map>", '<topicref href="new/land.dita"/></map>'));
    await expect.poll(() => errors).toContain("new/land.dita");
    mkdirSync(join(folder, "new"));
    save("new/land.dita", topic("land", "en", "Landing", ""));
    await expect(page.getByRole("navigation", { name: "Contents" })).toContainText("Landing");

    expect((await page.request.get(`${preview}..%2Ftagwright.json`)).status()).toBe(404);
    expect((await page.request.get(preview, { headers: { Host: "kites.example" } })).status()).toBe(403);
  } finally {
    child.kill("SIGINT");
  }
  expect(await closed).toEqual([0, null]);
});
