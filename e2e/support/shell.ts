/** The parts of the shell, as a test finds them. */
import type { Page } from "@playwright/test";

export const tabs = (page: Page) => page.getByRole("tablist", { name: "Open files" }).getByRole("tab");
export const tab = (page: Page, name) => tabs(page).filter({ has: page.getByText(name, { exact: true }) });
export const treeItem = (page: Page, name) =>
  page.getByRole("tree", { name: "Project files" }).getByRole("treeitem", { name, exact: true });
export const unsavedMark = (page: Page) => page.getByRole("img", { name: "unsaved" });
export const button = (page: Page, name) => page.getByRole("button", { name, exact: true });
export const shownPage = (page: Page) => page.locator(".tw-content:visible");

/** Runs a command through the palette. */
export async function command(page: Page, label: string) {
  await page.keyboard.press("F1");
  await page.keyboard.type(label);
  await page.keyboard.press("Enter");
}

/** Opens a button's menu, and chooses an entry, through any submenus. */
export async function choose(page: Page, menu: string | RegExp, ...entries: string[]) {
  await button(page, menu).click();
  for (const name of entries) await page.getByRole("menuitem", { name, exact: true }).click();
}
