/** The workbench and the command, with the real git. */
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { ditaTopic } from "../test/support/documents.ts";
import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/page.ts";
import { button, shownPage } from "./support/shell.ts";

const COMMAND = fileURLToPath(new URL("../bin/tagwright.js", import.meta.url));
const topic = (...texts) => ditaTopic(texts.map((text) => `\n<p>${text}</p>`).join("") + "\n");
const branchButton = (page) => page.getByRole("button", { name: /^Git: / });

/** Makes the served folder a repository with one commit, by Ada. */
async function repository(workbench, files) {
  await workbench.start(files);
  const run = (program, ...args) =>
    spawnSync(program, args, { cwd: workbench.server.root, encoding: "utf8" });
  const git = (...args) => run("git", ...args).stdout.trim();
  git("init", "--initial-branch=main");
  git("config", "user.name", "Ada");
  git("config", "user.email", "ada@example.org");
  git("add", ".");
  git("commit", "--message=Start");
  const commit = (text, message, author = "Ada") => {
    writeFileSync(workbench.pathOf("a.dita"), text);
    git("commit", "--all", `--message=${message}`, `--author=${author} <a@example.org>`);
  };
  await workbench.page.evaluate(() => window.dispatchEvent(new Event("focus")));
  await expect(branchButton(workbench.page)).toHaveText("main");
  return { git, commit, tagwright: (...args) => run(process.execPath, COMMAND, ...args) };
}

async function choose(page, item, option?) {
  await branchButton(page).click();
  await page.getByRole("menuitem", { name: new RegExp(`^${item}`) }).click();
  if (option) await page.getByRole("dialog").getByRole("option", { name: option }).click();
}

async function commitAs(page, message) {
  await page.getByRole("textbox", { name: "Message" }).fill(message);
  await button(page, "Commit").click();
}

for (const hasDriver of [true, false]) {
  test(`two branches are merged ${hasDriver ? "from the menu" : "by lines, in a terminal"}, a conflict is decided, and the merge committed`, async ({
    page,
    workbench,
  }) => {
    test.slow();
    const { git, commit, tagwright } = await repository(workbench, {
      "a.dita": topic("a red kite flies high"),
    });
    await choose(page, "New branch");
    await page.getByRole("textbox", { name: "Name" }).fill("draft");
    await page.keyboard.press("Enter");
    await expect(branchButton(page)).toHaveText("draft");
    commit(topic("a green kite flies low"), "Green");
    await choose(page, "Switch branch", "main");
    await expect(branchButton(page)).toHaveText("main");
    await expect(shownPage(page)).toContainText("a red kite flies high");

    await workbench.caretAfter("red");
    await page.keyboard.type("dish");
    await expect(page.locator(".git-bars > *")).toHaveCount(1);
    await choose(page, "Commit");
    await button(page, "Save and go on").click();
    await expect(page.getByRole("dialog").locator(".tw-inserted")).toHaveText("reddish");
    await expectAccessible(page, ".wb-dialog");
    await commitAs(page, "--amend $(touch x)");
    await expect(page.getByRole("dialog")).toBeHidden();

    if (hasDriver) await choose(page, "Merge a branch", "draft");
    else git("merge", "draft");
    const conflicts = page.getByRole("status", { name: "Conflicts" });
    await expect(conflicts).toContainText("Conflict 1 of 1");
    await expect(conflicts).toContainText("Theirs (draft)green");
    await expect(page.getByRole("treeitem").getByRole("img", { name: "conflicted" })).toBeVisible();
    if (hasDriver) {
      expect(tagwright("validate", "a.dita")).toMatchObject({
        status: 1,
        stdout: expect.stringContaining("main and draft"),
      });
      expect(tagwright("publish", "a.dita", "--to", "html", "-o", "site").stderr).toContain("merge conflict");
      expect(existsSync(workbench.pathOf("site"))).toBe(false);
    }
    await button(page, "Take theirs").click();
    await expect(conflicts).toBeHidden();
    await choose(page, "Commit");
    await button(page, "Save and go on").click();
    await commitAs(page, "Merge the draft");
    await expect(branchButton(page)).toHaveText("main");
    expect(git("show", "HEAD:a.dita")).toBe(topic("a green kite flies low"));
    expect(git("log", "--first-parent", "--format=%s")).toBe("Merge the draft\n--amend $(touch x)\nStart");
    expect(git("show", "--no-patch", "--format=%P").split(" ")).toHaveLength(2);
  });
}

test("the history names who changed a paragraph's words, and gives a version back", async ({
  page,
  workbench,
}) => {
  const { commit } = await repository(workbench, { "a.dita": topic("one two", "three") });
  commit(topic("one and two", "three"), "Add a word", "Ben");
  commit(topic("one\nand two", "four"), "Reflow", "Cy");
  await expect(shownPage(page)).toContainText("four");
  await workbench.caretAfter("and");
  await choose(page, "Who last changed");
  await expect(page.getByRole("alertdialog", { name: "Ben last changed this paragraph" })).toContainText(
    "Add a word",
  );
  await button(page, "Show the change").click();
  await expect(page.getByRole("dialog").locator(".tw-inserted")).toHaveText("and");
  await button(page, "Restore this version").click();
  await expect(shownPage(page)).toContainText("three");
  expect(await workbench.save()).toBe(topic("one and two", "three"));

  await expect(branchButton(page)).toContainText("1 changed");
  await choose(page, "Discard this file");
  await button(page, "Discard changes").click();
  await expect(shownPage(page)).toContainText("four");
  await page
    .getByRole("status", { name: "Last file operation" })
    .getByRole("button", { name: "Undo" })
    .click();
  await expect(shownPage(page)).toContainText("three");
});

test("a hook runs only once it is trusted, and its refusal is shown in its own words", async ({
  page,
  workbench,
}) => {
  await repository(workbench, { "a.dita": topic("one") });
  writeFileSync(workbench.pathOf(".git/hooks/pre-commit"), "#!/bin/sh\necho 'Not on a Friday' >&2; exit 1", {
    mode: 0o755,
  });
  writeFileSync(workbench.pathOf("b.dita"), topic("new"));
  await choose(page, "Commit");
  await expect(page.getByRole("dialog").locator(".tw-content")).toContainText("new");
  await commitAs(page, "Add");
  const question = page.getByRole("alertdialog", { name: "Let this repository run programs?" });
  await expect(question).toContainText("the hook pre-commit");
  await question.getByRole("button").last().click();
  await expect(page.getByRole("dialog").getByRole("alert")).toHaveText("Not on a Friday");
});

for (const [name, args, sides] of [
  ["rebase", ["rebase", "main"], "Ours (main)blueTheirs (draft)green"],
  ["cherry-pick", ["cherry-pick", "main"], "Ours (draft)greenTheirsblue"],
]) {
  test(`a ${name} that has stopped names its sides, and is finished on the page`, async ({
    page,
    workbench,
  }) => {
    test.slow();
    const { git, commit, tagwright } = await repository(workbench, { "a.dita": topic("a red kite") });
    tagwright("git-setup");
    git("branch", "draft");
    commit(topic("a blue kite"), "Blue");
    git("switch", "draft");
    commit(topic("a green kite"), "Green");
    git(...args);
    await expect(page.getByRole("status", { name: "Conflicts" })).toContainText(sides);
    await button(page, "Keep both").click();
    await choose(page, "Commit");
    await button(page, "Save and go on").click();
    await commitAs(page, "Both");
    await expect(branchButton(page)).toHaveText("draft");
    expect(git("show", "HEAD:a.dita")).toMatch(/a (blue green|green blue) kite/);
    git("mv", "a.dita", "b.dita");
    expect(git("diff", "--cached", "--find-renames")).toBe("b.dita: renamed from a.dita");
  });
}

test("giving up a merge takes its conflicts off the page, and one that git cannot mark is named", async ({
  page,
  workbench,
}) => {
  test.slow();
  const figure = (title) =>
    ditaTopic(`\n<fig>${title && `<title id="${title}">${title}</title>`}<p>x</p></fig>\n`);
  const { git, commit } = await repository(workbench, { "a.dita": figure(""), "k.png": "\0" });
  git("branch", "draft");
  for (const [branch, title] of [
    ["draft", "Green"],
    ["main", "Blue"],
  ]) {
    git("switch", branch);
    writeFileSync(workbench.pathOf("k.png"), `\0${title}`);
    commit(figure(title), title);
  }
  await choose(page, "Merge a branch", "draft");
  await expect(page.getByRole("alertdialog")).toContainText("No conflict is marked in k.png.");
  await page.keyboard.press("Escape");
  await button(page, "Keep both").click();
  await expect(page.getByText("Both cannot stand there.")).toBeVisible();
  await button(page, "Take theirs").click();
  await choose(page, "Give up");
  await button(page, "Give up the merge").click();
  await expect.poll(() => workbench.xml()).toBe(figure("Blue"));

  git("merge", "draft");
  await expect(page.getByRole("status", { name: "Conflicts" })).toBeVisible();
  git("merge", "--abort");
  await expect.poll(() => workbench.xml()).toBe(figure("Blue"));
});
