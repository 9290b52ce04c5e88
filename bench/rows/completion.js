import { sameAtAnySize } from "../editor.js";

export default sameAtAnySize({
  title: "Open completion",
  async measure(editor) {
    await editor.timeEdit("x");
    const time = await editor.timeKey("Control+Space", () =>
      document.querySelector(".caret-popup [role=option]"),
    );
    await editor.timeKey("Escape", () => document.activeElement.matches(".tw-content"));
    return time;
  },
});
