import { sameAtAnySize } from "../editor.js";

export default sameAtAnySize({
  title: "Undo",
  async measure(editor) {
    await editor.timeEdit("Enter");
    return editor.timeEdit("ControlOrMeta+z");
  },
});
