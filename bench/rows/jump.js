import { sameAtAnySize } from "../editor.js";

export default sameAtAnySize({
  title: "Jump to the end",
  async measure(editor) {
    await editor.timeKey("ControlOrMeta+Home");
    const time = await editor.timeKey("ControlOrMeta+End");
    await editor.expectNoBlank();
    return time;
  },
});
