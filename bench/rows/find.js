import { editing, opening } from "../editor.js";

const WORD = "zeppelin";

/** The worst case: the word stands once, at the very end. A key in the find field completes it. */
const finding = (book) =>
  editing(
    book.variant("find", (text) => text.replace(/\w(?=(?:[\s.;]|<\/\w+>)*$)/, `$& ${WORD}`)),
    {
      async measure(editor) {
        const { page } = editor;
        await page.keyboard.press("Escape");
        await page.evaluate(() =>
          tagwright.active.select(tagwright.active.controller.getContentCharSequence().search(/\w/)),
        );
        await page.keyboard.press("ControlOrMeta+F");
        await page.keyboard.insertText(`${WORD}?`);
        await page.getByText("No matches").waitFor();
        return editor.timeKey(
          "Backspace",
          () => document.querySelector(".find-count").textContent === "1 of 1",
        );
      },
    },
  );

export default {
  title: "Find a word",
  contenders: ({ book }) => ({ find: finding(book), open: opening(book, "opening it") }),
  targets: [{ of: "find", against: "open", within: 0.1 }],
};
