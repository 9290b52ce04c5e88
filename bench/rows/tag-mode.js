import { sameAtAnySize } from "../editor.js";

export default sameAtAnySize({
  title: "Switch tag mode",
  restore: ({ page }) => page.evaluate(() => tagwright.setTagMode("partial")),
  async measure(editor) {
    const time = await editor.timeScript(() =>
      tagwright.setTagMode(tagwright.active.tagMode === "full" ? "partial" : "full"),
    );
    await editor.expectNoBlank();
    return time;
  },
});
