import type { Page } from "@playwright/test";

/** The stored drafts, read as the format is documented. */
export const storedDrafts = (page: Page): Promise<{ path: string; text: string }[]> =>
  page.evaluate(async () => {
    const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    if (!(await indexedDB.databases()).some(({ name }) => name === "tagwright-drafts")) return [];
    const database = await result(indexedDB.open("tagwright-drafts"));
    const transaction = database.transaction(["drafts", "pieces"]);
    const drafts = [];
    for (const { id, path, pieces } of await result(transaction.objectStore("drafts").getAll())) {
      const texts = pieces.map((number) => result(transaction.objectStore("pieces").get([id, number])));
      drafts.push({ path, text: (await Promise.all(texts)).join("") });
    }
    database.close();
    return drafts;
  });

export const draftBanner = (page: Page) => page.getByRole("status", { name: "Draft" });

/** Reloads the page in spite of unsaved edits. */
export async function reload(page: Page) {
  const leave = (dialog) => dialog.accept();
  page.on("dialog", leave);
  await page.goto(new URL("/", page.url()).href);
  page.off("dialog", leave);
  await page.waitForFunction(() => window.tagwright?.active);
}
