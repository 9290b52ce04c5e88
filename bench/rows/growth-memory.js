import { heapWith } from "../heap.js";

export default {
  title: "Memory, at ten times the size",
  unit: "MB",
  mostRounds: 1,
  contenders: ({ huge, book }) => ({ huge: heapWith(huge), book: heapWith(book) }),
  targets: [{ of: "huge", against: "book", within: 12 }],
};
