import { comparing, validating } from "../programs.js";
import { revised, unrelated } from "../revisions.js";

export default {
  title: "tagwright diff on two books, whole process",
  contenders: ({ book }) => ({
    revised: comparing(`${book.label}, 1,000 differences`, book, revised(book, 1000)),
    unrelated: comparing(`${book.label}, unrelated`, book, unrelated(book)),
    validate: validating("validate", async () => [await book.path()]),
  }),
  targets: [
    { of: "revised", against: "validate", within: 3 },
    { of: "unrelated", against: "validate", within: 20 },
  ],
};
