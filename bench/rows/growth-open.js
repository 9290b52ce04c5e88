import { opening } from "../editor.js";

export default {
  title: "Open, at ten times the size",
  mostRounds: 3,
  contenders: ({ huge, book }) => ({ huge: opening(huge), book: opening(book) }),
  targets: [{ of: "huge", against: "book", within: 12 }],
};
