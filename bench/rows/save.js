import { editing } from "../editor.js";
import { saxes } from "../programs.js";

async function measure(editor) {
  await editor.timeEdit("x");
  await editor.page.waitForFunction(() => document.title.startsWith("•"));
  return editor.timeKey("ControlOrMeta+s", () => !document.title.startsWith("•"));
}

export default {
  title: "Save after one edit, until it is on the disk",
  contenders: ({ book }) => ({
    book: editing(book.variant("saved"), { measure, count: 1 }),
    floor: saxes(book),
  }),
  targets: [{ of: "book", against: "floor", faster: 1 }],
};
