import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { expectAccessible } from "./support/axe.ts";
import { expect, test } from "./support/page.ts";
import { button, command, shownPage } from "./support/shell.ts";

const article = (content) =>
  `<article xmlns="http://docbook.org/ns/docbook" version="5.2"><title>Kites</title>${content}</article>`;

const FLIGHT = article(`<para>Find wind.</para><para audience="expert">Bow the spar.</para>`);

test("the preview shows unsaved edits, under the chosen conditions", async ({ page, workbench }) => {
  await workbench.start({
    "flight.xml": FLIGHT,
    "tagwright.json": JSON.stringify({ profiling: { conditionSets: { Novice: { audience: ["novice"] } } } }),
  });
  await workbench.caretAfter("Find ");
  await page.keyboard.type("<clean> ");
  await command(page, "Preview");
  const preview = page.frameLocator(".wb-preview");
  await expect(preview.getByRole("heading", { level: 1 })).toHaveText("Kites");
  await expect(preview.locator("p")).toHaveText(["Find <clean> wind.", "Bow the spar."]);
  await page.getByLabel("Conditions", { exact: true }).last().selectOption("Novice");
  await expect(preview.locator("p")).toHaveText(["Find <clean> wind."]);
  await expectAccessible(page, ".wb-publish-choices, .wb-dialog .wb-actions");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Download HTML").click(),
  ]);
  expect(download.suggestedFilename()).toBe("flight.html");
  expect(await workbench.read("flight.xml")).toBe(FLIGHT);
});

test("publishing saves, writes into the project, and lists broken references", async ({
  page,
  workbench,
}) => {
  await workbench.start({ "flight.xml": article(`<para>See <xref linkend="gone"/>.</para>`) });
  await workbench.caretAfter("See");
  await page.keyboard.type(" also");
  await command(page, "Publish…");
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Format").selectOption("HTML, one page");
  await button(page, "Save all and publish").click();
  await expect(dialog.getByRole("status")).toHaveText(
    "Published to out/flight.html, but for one thing listed below.",
  );
  await expect(dialog.getByRole("log")).toHaveText(/^flight\.xml:1:\d+: .*gone/);
  expect(await workbench.read("out/flight.html")).toContain("See also");
  await expectAccessible(page, ".wb-dialog");

  await dialog.getByLabel("Output").fill("../flight.html");
  await button(page, "Publish").click();
  await expect(dialog.getByRole("status")).toHaveText("../flight.html is outside the project root.");
});

test("the chosen format is the one written, whatever name is typed", async ({ page, workbench }) => {
  await workbench.start({ "flight.xml": FLIGHT });
  await command(page, "Publish…");
  const dialog = page.getByRole("dialog");
  for (const [format, typed, written, file] of [
    ["HTML, one page", "out/one", "out/one.html", "out/one.html"],
    ["HTML, one page", "out/two.pdf", "out/two.html", "out/two.html"],
    ["HTML, a site", "out/three.html", "out/three.html", "out/three.html/index.html"],
  ]) {
    await dialog.getByLabel("Format").selectOption(format);
    await dialog.getByLabel("Output").fill(typed);
    await button(page, "Publish").click();
    await expect(dialog.getByRole("status")).toHaveText(`Published to ${written}.`);
    expect(await workbench.read(file)).toContain("Find wind.");
  }
});

test("a project's catalog leads to a hidden file only once the writer trusts it", async ({
  page,
  workbench,
}) => {
  await workbench.start({
    "flight.xml": `<!DOCTYPE article [<!ENTITY note SYSTEM "urn:note">]>${article("<para>Note: &note;</para>")}`,
    "tagwright.json": '{"catalogs": ["catalog.xml"]}',
    "catalog.xml": '<catalog><system systemId="urn:note" uri=".private/note.txt"/></catalog>',
    ".private/note.txt": "Gusty",
  });
  const question = page.getByRole("alertdialog");
  await expect(question).toContainText(".private/note.txt");
  await question.getByRole("button", { name: "Cancel" }).click();
  await command(page, "Preview");
  await expect(page.getByRole("dialog").getByRole("log")).toContainText("give --trust");
  await expect(page.frameLocator(".wb-preview").locator("p")).toHaveText("Note:");

  await page.reload();
  await button(page, "Trust").click();
  await expect(shownPage(page).getByText("Gusty")).toBeVisible();
  await workbench.server.restart();
  await page.goto(`${workbench.server.url}&file=flight.xml`);
  await expect(shownPage(page).getByText("Gusty")).toBeVisible();
});

test("the whole publication is checked under the chosen conditions", async ({ page, workbench }) => {
  const topic = (id, body) => `<topic id="${id}"><title>${id}</title><body>${body}</body></topic>`;
  await workbench.start({
    "guide.ditamap": '<map><topicref href="sail.dita"/><topicref href="cost.dita" audience="dealer"/></map>',
    "sail.dita": topic("sail", '<p><xref href="cost.dita"/></p>'),
    "cost.dita": topic("cost", ""),
    "stray.dita": topic("stray", ""),
    "retail.ditaval": '<val><prop att="audience" val="dealer" action="exclude"/></val>',
  });
  await command(page, "Check the whole publication");
  await expect(page.getByText("guide.ditamap: 1 warning in")).toBeVisible();
  await expect(page.getByText("No map uses this topic.")).toBeVisible();
  await command(page, "Choose a condition set");
  await page.getByRole("option", { name: "retail.ditaval" }).click();
  await command(page, "Check the whole publication");
  await expect(page.getByText("guide.ditamap under retail.ditaval: 2 warnings in")).toBeVisible();
});

test("a named command runs only as it was trusted, and with no shell", async ({ page, workbench }) => {
  const script = "require('fs').writeFileSync('ran', ''); console.log(JSON.stringify(process.argv.slice(1)))";
  const settings = (...more) =>
    JSON.stringify({ commands: { Echo: [process.execPath, "-e", script, "${cfn}", ...more] } });
  await workbench.start({ "a b; $HOME.xml": FLIGHT, "tagwright.json": settings() });
  await command(page, "Publish…");
  const dialog = page.getByRole("dialog", { name: "Publish" });
  await dialog.getByLabel("Format").selectOption("Echo");
  await button(page, "Publish").click();
  await page.getByRole("alertdialog").getByRole("button", { name: "Cancel" }).click();
  await expect(button(page, "Publish")).toBeEnabled();
  expect(existsSync(workbench.pathOf("ran"))).toBe(false);

  await button(page, "Publish").click();
  await button(page, "Trust and run").click();
  await expect(dialog.getByRole("status")).toHaveText("Done.");
  await expect(dialog.getByRole("log")).toContainText(`["a b; $HOME"]`);

  await writeFile(workbench.pathOf("tagwright.json"), settings("more"));
  await button(page, "Publish").click();
  await expect(dialog.getByRole("status")).toHaveText(
    `"Echo" has changed in tagwright.json, so it was not run.`,
  );
});

test("one click builds all the deliverables, or one of them", async ({ page, workbench }) => {
  const deliverables = {
    web: { root: "flight.xml", format: "html", output: "out/web" },
    book: { root: "flight.xml", format: "epub", output: "out/flight.epub" },
  };
  await workbench.start({ "flight.xml": FLIGHT, "tagwright.json": JSON.stringify({ deliverables }) });
  await command(page, "Publish…");
  const dialog = page.getByRole("dialog");
  await button(page, "Publish").click();
  await expect(dialog.getByRole("status")).toHaveText("Published to out/web, out/flight.epub.");
  expect(await workbench.read("out/web/index.html")).toContain("Find wind.");
  await dialog.getByLabel("Deliverable").selectOption("book");
  await button(page, "Publish").click();
  await expect(dialog.getByRole("status")).toHaveText("Published to out/flight.epub.");
  await expect(button(page, "Download")).toBeVisible();
  await expectAccessible(page, ".wb-dialog");
});

test("Stop ends a run, and leaves the earlier output as it was", async ({ page, workbench }) => {
  const sections = `<section><title>Wind</title>${"<para>Find a steady wind.</para>".repeat(20)}</section>`;
  const deliverables = { book: { root: "long.xml", format: "pdf", output: "long.pdf" } };
  await workbench.start({
    "flight.xml": FLIGHT,
    "long.xml": article(sections.repeat(1500)),
    "long.pdf": "Earlier",
    "tagwright.json": JSON.stringify({
      deliverables: { ...deliverables, web: { root: "flight.xml", format: "html", output: "a.html" } },
    }),
  });
  await command(page, "Publish…");
  const dialog = page.getByRole("dialog");
  await button(page, "Publish").click();
  await expect(dialog.getByRole("status")).toHaveText(/^book: /);
  await button(page, "Stop").click();
  await expect(dialog.getByRole("status")).toHaveText("Stopped.");
  await dialog.getByLabel("Deliverable").selectOption("web");
  await button(page, "Publish").click();
  await expect(dialog.getByRole("status")).toHaveText("Published to a.html.");
  expect(await workbench.read("long.pdf")).toBe("Earlier");
});
