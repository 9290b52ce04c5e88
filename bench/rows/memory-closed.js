import { heapWith } from "../heap.js";

async function close({ page }) {
  await page.locator(".wb-tab-close").click();
  await page.waitForFunction(() => !tagwright.active);
}

// The grammar and the code stay loaded, so "before" is a page that has had a short document open.
export default {
  title: "Memory after closing",
  unit: "MB",
  mostRounds: 1,
  contenders: ({ book, small }) => ({
    book: heapWith(book, `after ${book.label}`, close),
    small: heapWith(small, `after ${small.label}`, close),
  }),
  targets: [{ of: "book", against: "small", within: 1.1 }],
};
