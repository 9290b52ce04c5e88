/**
 * A team's week on a real manual, as the README leads them. Each step is done with the keys and the menus, and the end
 * checks that nobody's words were lost on the way. `WEEK_PICTURES=FOLDER` saves each screen, in light and in dark.
 */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect as expectSoon, type Page, test } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { cell, docx, item, p, r, row, table } from "../test/convert/office.ts";
import { corpusMissing, corpusPath } from "../test/support/corpus.ts";
import { expectAccessible } from "./support/axe.ts";
import { collectErrors, Workbench } from "./support/page.ts";
import { folderOf } from "./support/server.ts";
import { button, choose, shownPage, tab, treeItem } from "./support/shell.ts";
import { giveEmptyDatabase, TeamProcess } from "./support/team.ts";

test.skip(corpusMissing, "The corpus is absent.");

/** Git, a translation and a publication each take some seconds. */
const expect = expectSoon.configure({ timeout: 40_000 });

const MAP = "User_Guide-reuse-only.ditamap";
const TOPIC = "topics/t_mv_logging_on.dita";
const KEYS = "Images2/images2-keys.ditamap";

const WORD_FILE = docx([
  p("Backup guide", "Title"),
  p("Making a backup", "heading 1"),
  p(r("Back up the cluster ") + r("every night", "<w:b/>") + r(", before the jobs start.")),
  item("Stop the scheduler."),
  item("Copy the data folder."),
  p("Never back up to the same disk.", "Boxed"),
  p("Retention", "heading 1"),
  table(row([cell(p("Nightly")), cell(p("14 days"))]), row([cell(p("Weekly")), cell(p("One year"))])),
]);

/** What must reach every reader, by who wrote it. */
const WORDS = {
  word: [
    "Back up the cluster every night, before the jobs start.",
    "Never back up to the same disk.",
    "14 days",
  ],
  writers: ["Ask your administrator.", "Save your views first."],
  // "own" is from the branch, "or badge" from the reviewer, and "main" from the main line.
  allThree: ["Make sure that you have your own username or badge, password, and the name of the main server"],
  conflict: ["Click log in now button."],
};
const NOT_FOR_READERS = ["how long", "pointless"];

let pictures = 0;

async function look(page: Page, name: string) {
  const folder = process.env.WEEK_PICTURES;
  if (!folder) return;
  const number = String(++pictures).padStart(2, "0");
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({
      path: join(folder, `${number}-${name}-${colorScheme}.png`),
      animations: "disabled",
    });
  }
}

const dialog = (page: Page) => page.getByRole("dialog").last();
const statusBar = (page: Page) => page.getByRole("contentinfo");
const GIT = /^Git: /;

async function openByTitle(page: Page, words: string, path: string) {
  await expect(page.getByRole("dialog")).toBeHidden();
  await page.keyboard.press("ControlOrMeta+O");
  await dialog(page).getByRole("combobox").fill(words);
  await dialog(page)
    .getByRole("option")
    .filter({ hasText: new RegExp(`(?<!/)${path}`) })
    .click();
  await page.waitForFunction((path) => window.tagwright.active?.url.endsWith(`/files/${path}`), path);
}

async function typeAfter(page: Page, text: string, words: string) {
  await expect(page.locator(".wb-save-state")).toHaveAttribute("data-status", "saved");
  await new Workbench(page).caretAfter(text);
  await shownPage(page).focus();
  await page.keyboard.type(words);
}

async function upload(page: Page, ask: () => Promise<void>, name: string, content: string | Uint8Array) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), ask()]);
  await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

async function download(page: Page, ask: () => Promise<void>) {
  const [file] = await Promise.all([page.waitForEvent("download"), ask()]);
  return readFileSync(await file.path());
}

async function commit(page: Page, message?: string, picture?: string) {
  await choose(page, GIT, "Commit…");
  if (message) await dialog(page).getByRole("textbox", { name: "Message" }).fill(message);
  if (picture) {
    await expect(dialog(page)).toContainText("Difference 1 of");
    await look(page, picture);
  }
  await button(page, "Commit").click();
  await expect(statusBar(page)).toContainText("Committed");
  await expect(page.getByRole("dialog")).toBeHidden();
}

/** Publishes the front document's publication as a site, and gives the text of all its pages. */
async function publishSite(page: Page, output: string, picture: string) {
  await choose(page, "File", "Publish…");
  await dialog(page).getByLabel("Format").selectOption("HTML, a site");
  await dialog(page).getByLabel("Conditions").selectOption("product-sta.ditaval");
  await button(page, "Publish").click();
  await expect(dialog(page).getByRole("status")).toHaveText(`Published to ${output}.`);
  await expect(dialog(page).getByRole("log")).toHaveCount(0);
  await look(page, picture);
  const files = unzipSync(await download(page, () => button(page, "Download").click()));
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toBeHidden();
  const pages = Object.keys(files).filter((name) => name.endsWith(".html"));
  return pages
    .map((name) =>
      strFromU8(files[name])
        .replace(/<[^>]*>/g, "")
        .replace(/\s+/g, " "),
    )
    .join("\n");
}

test("a team imports, writes, reviews, mends, merges, translates, publishes and reports", async ({
  browser,
  page: ada,
}) => {
  test.setTimeout(600_000);
  const root = await folderOf({ ".": { copy: corpusPath("dita/thunderbird") } });
  const git = (...args: string[]) =>
    execFileSync("git", ["-c", "user.name=Start", "-c", "user.email=start@example.com", ...args], {
      cwd: root,
      encoding: "utf8",
    }).trim();
  git("init", "--initial-branch=main");
  git("add", ".");
  git("commit", "--message=The manual");
  const start = git("rev-parse", "HEAD");
  giveEmptyDatabase(root);
  const team = await new TeamProcess(root).start();
  const original = { map: team.read(MAP), keys: team.read(KEYS), topic: team.read(TOPIC) };
  const [ben, rita] = [await browser.newPage(), await browser.newPage()];
  const errors = collectErrors(ada, ben, rita);

  async function invite(name: string, role?: string) {
    await dialog(ada).getByRole("textbox", { name: "Name" }).fill(name);
    if (role) await dialog(ada).getByRole("combobox", { name: "Role", exact: true }).selectOption(role);
    await button(ada, "Make a link").click();
    return ada.getByLabel(`The link for ${name}`).inputValue();
  }

  try {
    await test.step("Ada starts the server, and invites herself and Ben", async () => {
      await ada.goto(team.url);
      await choose(ada, "Team", "People and links…");
      const links = [await invite("Ada", "Administrator"), await invite("Ben", "Editor")];
      await expect(dialog(ada)).toContainText("It works only on the server's own computer");
      await look(ada, "invite");
      await Promise.all([ada.goto(links[0]), ben.goto(links[1])]);
      await expect(statusBar(ben)).toContainText("You: Ben, editor");
      await expect(statusBar(ada)).toContainText("You: Ada, administrator");
      await expect(treeItem(ben, MAP)).toBeVisible();
      await look(ben, "welcome");
    });

    await test.step("she imports a Word file, and adds it to the manual", async () => {
      await upload(ada, () => choose(ada, "File", "Import…"), "Backup guide.docx", WORD_FILE);
      await ada.getByLabel("Boxed").fill("warning");
      await look(ada, "import");
      await dialog(ada).getByRole("button", { name: "Import", exact: true }).click();
      await expect(tab(ada, "backup-guide.ditamap")).toBeVisible();
      await openByTitle(ada, "user guide", MAP);
      await ada.getByRole("tab", { name: "Map", exact: true }).click();
      await ada.getByRole("tree").getByText("Common Tasks").click({ button: "right" });
      for (const name of ["Add after", "Existing topic or map…"])
        await ada.getByRole("menuitem", { name }).click();
      await dialog(ada).getByRole("combobox").fill("backup-guide.ditamap");
      await ada.keyboard.press("Enter");
      await expect.poll(() => team.read(MAP)).toContain('href="backup-guide/backup-guide.ditamap"');
      await look(ada, "map");
    });

    await test.step("Ben renames an imported topic that Ada has open", async () => {
      const path = "backup-guide/topics/making-a-backup.dita";
      await Promise.all([ada, ben].map((page) => openByTitle(page, "making a backup", path)));
      await choose(ben, "File", "Rename the file…");
      await dialog(ben).getByRole("textbox").fill("t_backup.dita");
      await ben.keyboard.press("Enter");
      await expect(dialog(ben)).toContainText("backup-guide.ditamap");
      await look(ben, "rename");
      await dialog(ben).locator("[type=submit]").click();
      await expect(tab(ada, "t_backup.dita")).toBeVisible();
      await expect
        .poll(() => team.read("backup-guide/backup-guide.ditamap"))
        .toContain("topics/t_backup.dita");
    });

    await test.step("both write in one topic at once", async () => {
      await Promise.all([ada, ben].map((page) => openByTitle(page, "logging on", TOPIC)));
      await Promise.all([
        typeAfter(ada, "want to connect to.", " Ask your administrator."),
        typeAfter(ben, "period of inactivity.", " Save your views first."),
      ]);
      for (const page of [ada, ben])
        for (const words of WORDS.writers) await expect(shownPage(page)).toContainText(words);
      await expect(ada.getByRole("region", { name: "Outline" })).toContainText("Logging on to MobileView");
      await look(ada, "together");
    });

    await test.step("Rita reviews by link", async () => {
      await tab(ada, MAP).click();
      await choose(ada, "Team", "Share this file for review…");
      await expect(dialog(ada)).toContainText("with the text of every condition");
      const link = await invite("Rita");
      await look(ada, "share");
      await button(ada, "Close").click();

      await rita.goto(link);
      const contents = rita.getByRole("navigation", { name: "Contents" });
      await expect(contents).toContainText("Making a backup");
      await contents.getByRole("button", { name: "Logging on to MobileView" }).click();
      await expect(shownPage(rita)).toContainText("Save your views first.");
      await expect(shownPage(rita).locator("[data-name=prolog]")).toBeHidden();
      await typeAfter(rita, "have your username", " or badge");
      await typeAfter(rita, "log on again using a", " pointless");
      await new Workbench(rita).caretAfter("a period of inactivity");
      await rita.keyboard.press("ControlOrMeta+Shift+ArrowLeft");
      await button(rita, "Comment").click();
      await rita.getByRole("textbox", { name: "Comment" }).fill("@Ada after how long?");
      await rita.keyboard.press("ControlOrMeta+Enter");
      await expect.poll(() => team.read(TOPIC)).toContain("after how long?");
      await look(rita, "review");
      await expectAccessible(rita, ".review-page");

      await choose(ada, "Team", "Show the Comments panel");
      const threads = ada.getByRole("list", { name: "Open comments and changes" }).getByRole("button");
      await expect(threads).toHaveText([/or badge/, /pointless/, /after how long/]);
      await threads.nth(1).click();
      await expect(
        ada.getByRole("article", { name: "Change by Rita" }).filter({ hasText: "pointless" }),
      ).toBeVisible();
      await look(ada, "comments");
      await choose(ada, "Review", "Reject change");
      await expect(shownPage(rita)).not.toContainText("pointless");
    });

    await test.step("Ben checks the manual, and mends it with quick fixes", async () => {
      await tab(ben, "t_mv_logging_on.dita").click();
      await choose(ben, "File", "Check the whole publication");
      const findings = ben.getByRole("region", { name: "References" });
      await expect(findings.getByRole("status")).toContainText("3 errors");
      await look(ben, "check");
      await findings.getByRole("option", { name: /a_error_icon.png. was not found/ }).click();
      for (const left of ["3 errors", "2 errors", "1 error"]) {
        await expect(statusBar(ben)).toContainText(left);
        await ben.keyboard.press("F8");
        await ben.keyboard.press("Alt+Shift+Enter");
        await expect(ben.getByRole("region", { name: /^Preview of/ })).toBeVisible();
        await expect(dialog(ben).getByRole("radio")).toHaveCount(1);
        if (left === "3 errors") await look(ben, "quick-fix");
        await button(ben, "Apply").click();
        await expect(ben.getByRole("dialog")).toBeHidden();
      }
      await expect(statusBar(ben)).toContainText("No problems");
      await expect(findings.getByRole("status")).toHaveText(/ditamap: \d+ warnings in/);
      await commit(ben, "Add the backup guide, and mend the icons", "commit");
      expect(git("log", "-1", "--format=%an %(trailers:valueonly,separator=%x20)")).toMatch(
        /^Ben Ada <.*> Rita </,
      );
    });

    await test.step("two branches change one paragraph, with Rita's change pending in it, and are merged", async () => {
      await choose(ada, GIT, "New branch…");
      await dialog(ada).getByRole("textbox").fill("next");
      await ada.keyboard.press("Enter");
      await expect(statusBar(ben)).toContainText("The project is on the branch next now.");
      await tab(ben, "t_mv_logging_on.dita").click();
      await typeAfter(ben, "that you have your", " own");
      await typeAfter(ben, "Click log in", " now");
      await commit(ben, "Words for the next release");

      await choose(ada, GIT, "Switch branch…");
      await dialog(ada).getByRole("option", { name: "main" }).click();
      await expect(statusBar(ada)).toContainText("You are on main now.");
      await expect(shownPage(ada)).not.toContainText("your own");
      await typeAfter(ada, "the name of the", " main");
      await typeAfter(ada, "Click log in", " first");
      await commit(ada, "Words for this release");

      await choose(ada, GIT, "Merge a branch into this one…");
      await dialog(ada).getByRole("option", { name: "next" }).click();
      const conflicts = ada.getByRole("status", { name: "Conflicts" });
      await expect(conflicts).toContainText("Conflict 1 of 1Ours (main)firstTheirs (next)now");
      await expect(statusBar(ada)).toContainText("Git stopped at conflicts in 1 file.");
      await expect(ada.getByRole("article", { name: "Change by main" })).toContainText(
        /Conflict:\s+first\s+or\s+now/,
      );
      await look(ada, "conflict");
      await button(ada, "Take theirs").click();
      await expect(conflicts).toBeHidden();
      await commit(ada);
      expect(git("log", "-1", "--format=%s")).toBe("Merge branch 'next'");
      expect(team.read(TOPIC)).toMatch(/author="Rita"[^>]*> or badge<\?oxy_insert_end[^]*after how long/);
    });

    await test.step("a trial publication says that a suggestion is undecided, and Ada accepts it", async () => {
      await choose(ada, "File", "Publish…");
      await dialog(ada).getByLabel("Format").selectOption("HTML, one page");
      await button(ada, "Publish").click();
      await expect(dialog(ada).getByRole("status")).toContainText("Published to");
      await expect(dialog(ada).getByRole("log")).toContainText(
        /t_mv_logging_on\.dita:26:\d+: warning: .*not decided/,
      );
      await look(ada, "undecided");
      await ada.keyboard.press("Escape");
      await choose(ada, "Review", "All changes and comments", "Accept all changes");
      await expect.poll(() => team.read(TOPIC)).not.toContain("oxy_insert");
    });

    await test.step("the manual goes to a translator, and comes back", async () => {
      await choose(ada, "File", "Translate…");
      await dialog(ada).getByLabel("Language").fill("de");
      await expect(dialog(ada)).toContainText("Sentences: 0 translated");
      const sent = String(await download(ada, () => button(ada, "Export XLIFF").click()));
      for (const words of NOT_FOR_READERS) expect(sent).not.toContain(words);
      await look(ada, "export");
      const back = sent.replace(/<source([^>]*)>(.*?)<\/source>/gs, "$&<target$1>«$2»</target>");
      await upload(ada, () => button(ada, "Import XLIFF…").click(), "de.xlf", back);
      await expect(dialog(ada)).toContainText("0 out of date, 0 untranslated");
      await expect(dialog(ada)).toContainText("files in translations/de");
      await look(ada, "translated");
      await button(ada, "Close").click();
    });

    await test.step("both languages pass the check, and are published with everyone's words", async () => {
      for (const [path, output, language] of [
        [MAP, "out/User_Guide-reuse-only-product-sta-site", "en"],
        [`translations/de/${MAP}`, "out/User_Guide-reuse-only-de-product-sta-site", "de"],
      ]) {
        await openByTitle(ada, path, path);
        await choose(ada, "File", "Check the whole publication");
        await expect(ada.getByRole("region", { name: "References" }).getByRole("status")).toHaveText(
          /ditamap: (\d+ warnings|no problems) in/,
        );
        const text = await publishSite(ada, output, `published-${language}`);
        for (const words of Object.values(WORDS).flat())
          expect(text).toContain(language === "de" ? `«${words}` : words);
        for (const words of NOT_FOR_READERS) expect(text).not.toContain(words);
      }
    });

    await test.step("Ben fills a report of the week's hours", async () => {
      writeFileSync(
        join(root, "hours.csv"),
        "writer,task,hours\nAda,Import,2.5\nBen,Fixes,4\nAda,Merge,1.25\n",
      );
      await choose(ben, "File", "New template from data…");
      await dialog(ben).getByRole("radio", { name: "Group above" }).check();
      await expect(dialog(ben).locator("iframe").first().contentFrame().locator("body")).toContainText(
        "Fixes",
      );
      await look(ben, "new-template");
      await button(ben, "Create").click();
      const preview = ben.getByRole("complementary", { name: "Preview" });
      await expect(preview.locator("iframe").first().contentFrame().locator("body")).toContainText("7.75");
      await look(ben, "report");
      const report = String(await download(ben, () => choose(ben, "Download", "HTML")));
      expect(report.replace(/<[^>]*>/g, " ")).toMatch(/Ada[^]*3\.75[^]*Ben[^]*4[^]*7\.75/);
    });

    await test.step("nothing has changed but what was meant to", async () => {
      await commit(ben, "Translate, and report");
      expect(git("diff", "--name-only", "--diff-filter=a", start).split("\n").sort()).toEqual(
        [KEYS, MAP, TOPIC].sort(),
      );
      expect(git("ls-files", "out")).toBe("");
      expect(team.read(KEYS)).toBe(original.keys.replaceAll('href="topics/a_', 'href="a_'));
      expect(team.read(MAP).replace(/<mapref href="backup-guide[^>]*>\s*/, "")).toBe(original.map);
      const written =
        / Ask your administrator\.| Save your views first\.| or badge|(?<=have your) own|(?<=of the) main(?= server)|(?<=log in) now|<\?oxy_comment[^>]*>/g;
      expect(team.read(TOPIC).replace(written, "")).toBe(original.topic);
      expect(errors).toEqual([]);
    });
  } finally {
    await Promise.all([ben.close(), rita.close()]);
    await team.stop();
  }
});
