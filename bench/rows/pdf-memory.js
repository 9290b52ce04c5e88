import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { generatedBook } from "../book.js";
import { repeating } from "../contest.js";
import { installed } from "../programs.js";
import { publishing } from "../publishing.js";

const [LEAST_PAGES, MOST_MEGABYTES] = [3000, 1500];

const book = generatedBook(5300);

/** The command starts no other process, so its own peak is the whole. */
async function* turns() {
  for await (const megabytes of publishing(book, "book.pdf", "memory").turns()) {
    const facts = execFileSync(installed("pdfinfo", "poppler-utils"), [
      join(dirname(await book.path()), "book.pdf"),
    ]);
    const pages = Number(/^Pages:\s*(\d+)/m.exec(facts)[1]);
    if (pages < LEAST_PAGES) throw new Error(`The book has only ${pages} pages.`);
    yield megabytes;
  }
}

export default {
  title: "Peak memory for a PDF of over 3,000 pages",
  unit: "MB",
  shapes: [],
  mostRounds: 1,
  contenders: () => ({
    ours: { label: book.label, turns },
    limit: repeating("the limit", () => MOST_MEGABYTES),
  }),
  targets: [{ of: "ours", against: "limit", within: 1 }],
};
