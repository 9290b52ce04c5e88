import { sameAtAnySize } from "../editor.js";

export default sameAtAnySize({
  title: "Enter",
  async measure(editor) {
    await editor.timeEdit("x");
    return editor.timeEdit("Enter");
  },
});
