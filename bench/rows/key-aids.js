import { Editor, TYPING } from "../editor.js";
import { onPage } from "../timed-page.js";

function typing(label, book, areOn) {
  const start = async () => {
    const editor = await Editor.create();
    const stored = JSON.stringify({ version: 1, preferences: { spelling: areOn, drafts: areOn } });
    await editor.page.addInitScript(
      (stored) => localStorage.setItem("tagwright.preferences", stored),
      stored,
    );
    await editor.open(book);
    await editor.validated();
    await editor.goToMiddle(book);
    await editor.page.keyboard.type(" wrnog wrods ");
    if (areOn) await editor.page.waitForFunction(() => CSS.highlights.get("tw-misspelt")?.size > 1);
    return editor;
  };
  return onPage(label, start, TYPING.measure, TYPING.count);
}

export default {
  title: "Key to frame, with spelling and drafts",
  shapes: ["nested", "flat", "table"],
  contenders: ({ book }) => ({ on: typing("both on", book, true), off: typing("both off", book, false) }),
  targets: [{ of: "on", against: "off", within: 1.2 }],
};
