import { heapWith } from "../heap.js";

/** Each letter is undone and the next one drops its redo, so the history does not grow. */
const edits = (book, count) => async (editor) => {
  await editor.goToMiddle(book);
  await editor.page.evaluate(async (count) => {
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
