import { expect, test } from "./support/page.ts";
import { button } from "./support/shell.ts";

const ROWS = 5000;
const part = (n, name = `Part ${n}`) =>
  `  <part id="p${n}"><name>${name}</name><price currency="EUR">${(n * 37) % ROWS}</price><bin>A</bin><bin>B${n}</bin></part>\n`;
const stock = (parts) => `<stock>\n${parts.join("")}</stock>\n`;

test("data is edited, sorted and undone in a grid that draws only what is in sight", async ({
  page,
  workbench,
}) => {
  const parts = Array.from({ length: ROWS }, (_, n) => part(n));
  await workbench.start({ "stock.xml": stock(parts) });
  await button(page, "Show or leave the grid").click();
  const grid = page.getByRole("grid");
  const current = grid.getByRole("gridcell", { selected: true });
  await expect(grid.getByRole("columnheader")).toHaveText([
    "#",
    "@id",
    "name",
    "price",
    "price/@currency",
    "bin",
  ]);
  expect(await grid.getByRole("row").count()).toBeLessThan(80);

  await grid.getByText("Part 1", { exact: true }).click();
  await page.keyboard.type("Oar & rope\n");
  await expect(current).toHaveText("Part 2");
  const edited = stock(parts.with(1, part(1, "Oar &amp; rope")));
  expect(await workbench.xml()).toBe(edited);

  await grid.getByRole("button", { name: "price", exact: true }).click();
  await page.keyboard.press("Control+ArrowDown");
  await expect(current).toHaveText(String(ROWS - 1));
  await expect(current).toBeInViewport();
  await page.keyboard.press("Control+z");
  await expect.poll(() => workbench.xml()).toBe(edited);

  for (const key of ["Control+Home", "End", "Enter"]) await page.keyboard.press(key);
  await expect(grid.getByRole("gridcell")).toHaveText(["A", "B0"]);
  await page.keyboard.type("C");
  await workbench.save();
  expect(await workbench.read("stock.xml")).toBe(edited.replace("<bin>A", "<bin>C"));
  await page.keyboard.press("Escape");
  await expect(grid.getByText("C, B0")).toBeVisible();

  // A value of two lines is copied as one cell, and the change is shown.
  await page.evaluate(() => (window.tagwright.active.review.tracking = true));
  await grid.getByText("Part 2", { exact: true }).click();
  await page.keyboard.type("a");
  for (const key of ["Shift+Enter", "b", "Enter", "ArrowUp", "Control+c", "ArrowDown", "Control+v"])
    await page.keyboard.press(key);
  await expect(current).toHaveAttribute("title", /deleted “Part 3”/);
  await expect(current).toHaveText("a b");
  await expect(grid.getByText("Part 4", { exact: true })).toBeVisible();

  await button(page, "Show the page").click();
  await expect(page.locator(".tw-content")).toContainText("Oar & rope");
});
