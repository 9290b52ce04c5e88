import { expect } from "@playwright/test";
import { heapWith } from "../heap.js";

/** Runs in the page. */
async function countDrafts() {
  const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const database = await result(indexedDB.open("tagwright-drafts"));
  const count = await result(database.transaction("drafts").objectStore("drafts").count());
  database.close();
  return count;
}

/** Each letter is undone and the next one drops its redo, so the history does not grow. */
const edits = (book, count) => async (editor) => {
  await editor.goToMiddle(book);
  // The first draft keeps a copy of the text for later ones. Only the long run would otherwise last until then.
  await editor.page.keyboard.press("x");
  await expect.poll(() => editor.page.evaluate(countDrafts), { timeout: 60_000 }).toBeGreaterThan(0);
  await editor.page.evaluate(async (count) => {
    tagwright.active.undo();
    for (let done = 0; done < count; done += 2) {
      tagwright.active.type("x");
      if (done % 100 === 0) await nextFrame();
      tagwright.active.undo();
    }
  }, count);
  await editor.validated();
};

export default {
  title: "Memory over 10,000 edits",
  unit: "MB",
  mostRounds: 1,
  contenders: ({ book }) => ({
    many: heapWith(book, "10,000 edits", edits(book, 10_000)),
    few: heapWith(book, "100 edits", edits(book, 100)),
  }),
  targets: [{ of: "many", against: "few", within: 1.1 }],
};
