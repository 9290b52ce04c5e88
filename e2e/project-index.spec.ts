import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import { keyword, map, topic } from "../test/references/documents.ts";
import { expect, test } from "./support/page.ts";
import { button, command, tab } from "./support/shell.ts";
import { write } from "./support/writing.ts";

const NAMES = Array.from({ length: 300 }, (_, index) => `t${index}`);
const OLD = new Date(2020, 0, 1);

const FILES = {
  "first.dita": topic("first", '<p>See <keyword keyref="product"/>.</p>'),
  ...Object.fromEntries(
    NAMES.map((name) => [`${name}.dita`, topic(name, '<p id="p">Spool</p>', `Topic ${name}`)]),
  ),
  "t250.dita": topic("t250", '<p id="p">Mind the wires</p><p><keyword keyref="unknown"/></p>'),
  "notes.md": "# Notes\r\n\r\nOne line.\r\nThe winch, and a winch.\r\n",
  "m.ditamap": map(
    keyword("product", "Rokkaku") +
      ["first", ...NAMES].map((name) => `<topicref href="${name}.dita"/>`).join(""),
  ),
};

test("a reopened project is searched and renamed in without being read, and no change is missed", async ({
  workbench,
  page,
}) => {
  await workbench.start(FILES);
  const { server } = workbench;
  const rewrite = (path, text = FILES[path]) => {
    writeFileSync(workbench.pathOf(path), text);
    utimesSync(workbench.pathOf(path), OLD, OLD);
  };
  for (const path of ["t7.dita", "t250.dita"]) rewrite(path);
  await write(page, "{ControlOrMeta+O}");
  await expect(page.getByRole("option", { name: "Topic t0" })).toBeVisible();
  await expect
    .poll(() => readdirSync(server.state, { recursive: true }).join())
    .toMatch(/index-1.\w{64}(,|$)/);
  expect(readdirSync(server.root)).toHaveLength(Object.keys(FILES).length);

  // The same sizes and times, while nothing runs.
  await server.kill();
  rewrite("t7.dita", topic("t7", '<p id="p">Winch</p>', "Zephyr 7"));
  rewrite("t250.dita", FILES["t250.dita"].replace("unknown", "product"));
  await server.restart();
  const read = new Set();
  page.on("request", (request) => {
    if (request.url().endsWith("/api/etags")) return;
    for (const [name] of decodeURIComponent(request.url() + request.postData()).matchAll(/\bt\d+\.dita/g))
      read.add(name);
  });
  await page.goto(`${server.url}&file=first.dita`);
  await page.waitForFunction(() => window.tagwright?.active?.references.context.root);
  await expect(tab(page, "first.dita")).toBeVisible();
  await write(page, "{ControlOrMeta+O}");
  await page.getByRole("combobox", { name: "Open a file" }).fill("zephyr");
  await expect(page.getByRole("dialog").getByRole("option").first()).toContainText("t7.dita");
  await write(page, "{Escape}{ControlOrMeta+Shift+H}");
  await page.getByRole("textbox", { name: "Find", exact: true }).fill("winch");
  await page.getByRole("textbox", { name: "Replace with", exact: true }).fill("reel");
  await button(page, "Preview").click();
  await button(page, "Replace 3 matches").click();
  await expect(page.getByRole("region", { name: "Results" })).toContainText("Replaced 3 matches in 2 files.");
  expect(await workbench.read("notes.md")).toBe(FILES["notes.md"].replaceAll("winch", "reel"));

  await page.evaluate(() => {
    const { controller, structure } = window.tagwright.active;
    structure.select(controller.findNodesByXPath("//keyword")[0]);
  });
  await command(page, "Rename an id or key");
  await page.getByRole("option", { name: /^product/ }).click();
  await page.getByRole("textbox", { name: "New name" }).fill("kite");
  await write(page, "{Enter}");
  await expect(page.getByRole("dialog").last()).toContainText("3 places in 3 files");
  await button(page, "Update the references").click();
  await expect.poll(() => workbench.read("t250.dita")).toContain('keyref="kite"');
  expect([...read].sort()).toEqual(["t250.dita", "t7.dita"]);

  await workbench.caretAfter("See ");
  await write(page, "{ControlOrMeta+Alt+R}");
  await page.getByRole("combobox", { name: "Reuse content" }).fill("wires");
  await expect(page.locator(".reference-excerpt")).toContainText("Mind the wires");
  await write(page, "{Enter}");
  await expect.poll(() => workbench.xml()).toContain('conref="t250.dita#t250/p"');
  expect(read).not.toContain("t299.dita");

  await command(page, "Check the whole publication");
  await expect(page.getByText("in 302 files")).toBeVisible();
  rewrite("t290.dita", topic("t290", '<p><xref href="t291.dita#t291/q"/></p>'));
  read.clear();
  await button(page, "Refresh").click();
  await expect(page.getByRole("listbox", { name: "References" })).toContainText(
    'There is no id "q" in t291.dita',
  );
  expect([...read]).toEqual(["t290.dita"]);
});
