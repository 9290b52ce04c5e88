import { validating } from "../programs.js";

const contender = (document) => validating(document.label, async () => [await document.path()]);

export default {
  title: "tagwright validate, at ten times the size",
  mostRounds: 3,
  contenders: ({ huge, book }) => ({ huge: contender(huge), book: contender(book) }),
  targets: [{ of: "huge", against: "book", within: 12 }],
};
