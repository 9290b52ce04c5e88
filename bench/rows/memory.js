import { stat } from "node:fs/promises";
import { repeating } from "../contest.js";
import { heapWith } from "../heap.js";

export default {
  title: "Memory, workers included",
  unit: "MB",
  mostRounds: 1,
  contenders: ({ book }) => ({
    book: heapWith(book),
    file: repeating("the file", async () => (await stat(await book.path())).size / 1e6),
  }),
  targets: [{ of: "book", against: "file", within: 30 }],
};
