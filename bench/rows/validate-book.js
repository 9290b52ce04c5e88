import { jing, saxes, validating } from "../programs.js";

export default {
  title: "tagwright validate on a book, whole process",
  contenders({ book }) {
    const paths = async () => [await book.path()];
    return { book: validating(book.label, paths), jing: jing(paths), floor: saxes(book) };
  },
  targets: [{ of: "book", against: "jing", faster: 1.5 }],
};
