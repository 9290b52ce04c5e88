import { comparing } from "../programs.js";
import { revised } from "../revisions.js";

const contender = (document, differences) =>
  comparing(document.label, document, revised(document, differences));

export default {
  title: "tagwright diff, at ten times the size and the differences",
  mostRounds: 3,
  contenders: ({ huge, book }) => ({ huge: contender(huge, 10_000), book: contender(book, 1000) }),
  targets: [{ of: "huge", against: "book", within: 12 }],
};
