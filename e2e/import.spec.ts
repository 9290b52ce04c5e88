import { existsSync, readdirSync } from "node:fs";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { docx, ins, p, PICTURE, r } from "../test/convert/office.ts";
import { keyword, map, topic } from "../test/references/documents.ts";
import { expect, test } from "./support/page.ts";
import { COMMAND, folderOf } from "./support/server.ts";
import { button, shownPage, tab, treeItem } from "./support/shell.ts";

const MANUAL = docx([
  p("Kites", "Title"),
  p("Flying", "heading 1"),
  p(r("Mind the ") + ins("power ") + r("lines."), "Boxed"),
  p(PICTURE),
  p("Odd", "Fancy"),
]);

async function drop(target, name, bytes) {
  const dataTransfer = await target.page().evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await target.dispatchEvent("drop", { dataTransfer });
}

test("a Word file that is dropped on an empty project becomes a map, by the styles that are chosen", async ({
  page,
  workbench,
}) => {
  await workbench.visit({});
  await drop(page.getByText("This folder is empty."), "Kite Manual.docx", MANUAL);
  await page.getByLabel("Boxed").fill("warning");
  await page.getByRole("dialog").getByRole("button", { name: "Import", exact: true }).click();
  await expect(page.getByRole("list", { name: "Not carried over" })).toContainText("“Fancy”");
  await page.keyboard.press("Escape");
  await expect(tab(page, "kite-manual.ditamap")).toBeVisible();
  expect(JSON.parse(await workbench.read("import-styles.json")).paragraph).toEqual({ Boxed: "warning" });
  await workbench.open("kite-manual/topics/flying.dita");
  expect(await workbench.xml()).toMatch(/<note type="warning">Mind the <\?oxy_insert_start author="Ann"/);
  await expect(shownPage(page).locator("img")).toHaveJSProperty("naturalWidth", 1);

  const tree = page.getByRole("tree", { name: "Project files" });
  await drop(tree, "cut.docx", MANUAL.slice(0, 200));
  await button(page, "Import").click();
  await expect(page.getByRole("alert")).toContainText("It is damaged or incomplete.");
  expect(existsSync(workbench.pathOf("cut"))).toBe(false);
  await button(page, "Add without importing").click();
  await expect(treeItem(page, "cut.docx")).toBeVisible();
});

test("a Markdown topic has a live preview and problems, and converts to DITA", async ({
  page,
  workbench,
}) => {
  const files = {
    "m.ditamap": map(
      `${keyword("name", "Skylark")}<topicref href="a.md" format="mdita"><topicref href="c.md"/></topicref><topicref href="b.dita"/><topicref href="d.md"/>`,
    ),
    "c.md": "# C\n",
    "d.md": "# D\n",
    "a.md": "# Flying\n\nFly the [name].\n\n## Wind\n\n| Force | Kite |\n|---|---|\n| 3 | **Delta** |\n\n",
    "b.dita": topic("b", '<p><xref href="a.md#flying/wind" format="mdita"/></p>'),
  };
  await workbench.visit(files, "a.md");
  const preview = page.getByRole("region", { name: "Preview" });
  await expect(preview.locator("[data-text=Skylark]")).toBeVisible();
  await page.getByLabel("Source of a.md").click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("See [this](gone.md).");
  await expect(preview).toContainText("See this");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("[this](gone.md).");

  await button(page, "Convert to DITA").click();
  await expect(tab(page, "a.dita")).toBeVisible();
  await expect(tab(page, "a.md")).toHaveCount(0);
  expect(await workbench.read("a.dita")).toMatch(
    /<shortdesc>Fly the <xref keyref="name"\/>[^]*<section id="wind">[^]*See/,
  );
  expect(await workbench.read("m.ditamap")).toContain(
    '<topicref href="a.dita" format="dita"><topicref href="c.md" format="mdita"/></topicref><topicref href="b.dita"/><topicref href="d.md"/>',
  );
  expect(await workbench.read("b.dita")).toContain('<xref href="a.dita#flying/wind" format="dita"/>');
  await page.getByRole("status").getByRole("button", { name: "Undo" }).click();
  await expect(tab(page, "a.md")).toBeVisible();
  expect([await workbench.read("m.ditamap"), existsSync(workbench.pathOf("a.dita"))]).toEqual([
    files["m.ditamap"],
    false,
  ]);
});

test("the command writes all or nothing, and replaces nothing", async () => {
  const cwd = await folderOf({ "a.docx": MANUAL, "bad.json": '{ "paragraph": { "Boxed": "step" } }' });
  const run = (...args) =>
    spawnSync("node", [COMMAND, "import", "a.docx", "--to", "dita", "-o", "out", ...args], {
      cwd,
      encoding: "utf8",
    });
  expect([run("--styles", "bad.json").status, existsSync(join(cwd, "out"))]).toEqual([2, false]);
  expect(run()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Wrote out.a.ditamap and 2 more files.\nNot carried over:\n- .*“Boxed”/),
  });
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining("a.ditamap exists already") });
  expect(readdirSync(join(cwd, "out/topics"))).toEqual(["flying.dita"]);
});
