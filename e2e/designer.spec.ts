import { execFileSync } from "node:child_process";
import { expect, test } from "./support/page.ts";
import { button, shownPage, treeItem } from "./support/shell.ts";

const line = (item, quantity, amount) => ({ item, quantity, amount });
const BILLING = JSON.stringify({
  company: "Harbour Supplies",
  invoice: [
    { number: "A-1", customer: "Ada", line: [line("Rope", 2, 10.1), line("Oar", 1, 1200.2)] },
    {
      number: "A-2",
      customer: "Brook",
      line: [line("Sail", 3, 0.1), line("Rope", 4, 0.2), line("Cleat", 5, 7)],
    },
  ],
});

const preview = (page) => page.getByRole("complementary", { name: "Preview" });
const filled = (scope) => scope.frameLocator('iframe[title="The filled page"]');
const dataRow = (page, name) =>
  page.getByRole("tree", { name: "Fields of the data" }).getByRole("treeitem", { name, exact: true });
const shot = (page, name) =>
  process.env.SHOTS && page.screenshot({ path: `${process.env.SHOTS}/${name}.png` });

test("a grouped invoice is built with the mouse alone, and its PDF has the totals", async ({
  page,
  workbench,
}) => {
  await workbench.visit({ "billing.json": BILLING });
  await treeItem(page, "billing.json").click({ button: "right" });
  await page.getByRole("menuitem", { name: "New template from this data…" }).click();
  await page.getByRole("radio", { name: "Blank" }).click();
  await button(page, "Create").click();

  await dataRow(page, "invoice").dragTo(shownPage(page).locator('[data-name="p"]'));
  await expect(filled(page).locator("tr.total td")).toHaveText([
    "Total",
    "3",
    "1,210.30",
    "Total",
    "12",
    "7.30",
  ]);
  await dataRow(page, "amount").dragTo(shownPage(page).locator('[data-name="p"]').last());
  await expect(filled(page).locator("body > p").last()).toHaveText("1,217.60");

  await shownPage(page).locator('td [data-name="span"]').first().click();
  const form = page.getByRole("region", { name: "Field" });
  await form.getByRole("button", { name: "tr", exact: true }).click();
  await form.getByRole("combobox", { name: "Sort by" }).click();
  await shot(page, "completing");
  await form.getByRole("option", { name: "item", exact: true }).click();
  await form.getByRole("button", { name: "section" }).click();
  await form.getByRole("checkbox", { name: "Start a new page for each" }).click();
  await expect(form.getByRole("checkbox", { name: "Start a new page for each" })).toBeChecked();
  await expect(filled(page).locator("tbody td:first-child")).toHaveText([
    "Oar",
    "Rope",
    "Total",
    "Cleat",
    "Rope",
    "Sail",
    "Total",
  ]);
  await shot(page, "invoice");

  await button(page, "Download").click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("menuitem", { name: "PDF" }).click(),
  ]);
  const pages = execFileSync("pdftotext", ["-layout", await download.path(), "-"], {
    encoding: "utf8",
  }).split("\f");
  expect(pages).toEqual([
    expect.stringMatching(/Invoice A-1[^]*Total +3 +1,210\.30/),
    expect.stringMatching(/Invoice A-2[^]*Total +12 +7\.30\s+1,217\.60/),
    "",
  ]);

  await shownPage(page).locator('td [data-name="span"]').first().click();
  await dataRow(page, "quantity").dblclick();
  await expect(filled(page).locator("tbody td").first()).toHaveText(/^(Oar 1|1 Oar)$/);
});

test("the preview follows each key and each parameter, and flags what the data lacks", async ({
  page,
  workbench,
}) => {
  const template = `<html xmlns="http://www.w3.org/1999/xhtml" xmlns:t="urn:tagwright:template" t:data="billing.json">
<head><title>Lines</title><t:param name="least" label="At least" type="number" default="1"/></head>
<body><h1>Lines of <span t:value="compny"/></h1><p t:for-each="//line" t:if="amount >= $least"><span t:value="item"/></p></body></html>`;
  await workbench.start({ "t.xhtml": template, "billing.json": BILLING, "plain.xml": "<a>b</a>" });
  await expect(filled(page).locator("p")).toHaveText(["Rope", "Oar", "Cleat"]);
  await preview(page).getByLabel("At least").fill("100");
  await expect(filled(page).locator("p")).toHaveText(["Oar"]);

  await shot(page, "flagged");
  await preview(page)
    .getByRole("button", { name: /The data has no compny/ })
    .click();
  const show = page.getByRole("combobox", { name: "Show", exact: true });
  await show.fill("");
  await show.pressSequentially("upper(comp");
  await expect(preview(page).getByRole("list")).toContainText("Bad XPath");
  await show.press("ArrowDown");
  await show.press("Enter");
  await show.press(")");
  await expect(filled(page).locator("h1")).toHaveText("Lines of HARBOUR SUPPLIES");
  await expect(preview(page).getByRole("list")).toBeHidden();

  await workbench.caretAfter("Lines of");
  await page.keyboard.type("f");
  await expect(filled(page).locator("h1")).toHaveText("Lines off HARBOUR SUPPLIES");
  expect(await workbench.save()).toBe(
    template.replace("compny", "upper(company)").replace("Lines of", "Lines off"),
  );

  await workbench.open("plain.xml");
  await expect(preview(page)).toBeHidden();
  await expect(page.getByRole("tab", { name: /^(Data|Field)$/ })).toHaveCount(0);
});

test("the wizard shows its layout while it is chosen", async ({ page, workbench }) => {
  await workbench.visit({
    "sales.csv":
      "Region,Product,Amount,Day\nNorth,Rope,1.50,01/02/2025\nSouth,Rope,2.00\nNorth,Oar,3.00\nNorth,Sail,4.00\n",
  });
  await treeItem(page, "sales.csv").click({ button: "right" });
  await page.getByRole("menuitem", { name: "New template from this data…" }).click();
  await page.getByLabel("Locale of the data").fill("en-GB");
  await page.getByRole("radio", { name: "Matrix", exact: true }).click();
  await expect(filled(page.getByRole("dialog")).locator("tr").last()).toHaveText(
    /Total\s*8.50\s*2.00\s*10.50/,
  );
  await shot(page, "wizard");
  await button(page, "Create").click();
  await expect(filled(preview(page)).locator("th")).toHaveText(["Product", "North", "South", "Total"]);
  await shot(page, "matrix");
});

test("the menus add pictures, a footer and a condition, and a chip is deleted as one thing", async ({
  page,
  workbench,
}) => {
  const template = `<html xmlns="http://www.w3.org/1999/xhtml" xmlns:t="urn:tagwright:template" t:data="billing.json">
<head><title>Lines</title></head><body><p>From <span t:value="company"/> with thanks</p><p>Here:</p></body></html>`;
  await workbench.start({ "t.xhtml": template, "billing.json": BILLING });
  const insertMenu = async (name) => {
    await button(page, "Insert").click();
    await page.getByRole("menuitem", { name: "Template", exact: true }).click();
    await page.getByRole("menuitem", { name }).click();
  };
  await workbench.caretAfter("Here:");
  for (const [field, entry] of [
    ["amount", "Insert a chart"],
    ["company", "Insert as a QR code"],
  ]) {
    await dataRow(page, field).click({ button: "right" });
    await page.getByRole("menuitem", { name: entry }).click();
  }
  await expect(filled(page).locator('img[src^="data:image/svg"]')).toHaveCount(2);
  await insertMenu("Page footer");
  await expect(filled(page).locator("footer")).toHaveText("Page 1 of 1");

  await workbench.caretAfter("with thanks");
  await page.keyboard.press("ControlOrMeta+Shift+ArrowLeft");
  await insertMenu("Condition");
  const condition = page.getByRole("combobox", { name: "Only if" });
  await expect(condition).toHaveValue("true()");
  await condition.fill("count(invoice) > 5");
  await expect(filled(page).locator("p").first()).toHaveText("From Harbour Supplies with");
  await shot(page, "pictures");

  await shownPage(page).locator('[data-name="span"]').first().click();
  await page.keyboard.type("!");
  await shot(page, "typed");
  await expect(filled(page).locator("p").first()).toHaveText("From Harbour Supplies! with");
  await page.keyboard.press("Backspace");
  await page.keyboard.press("Backspace");
  await expect(filled(page).locator("p").first()).toHaveText("From with");
});
