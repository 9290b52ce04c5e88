import { sameAtAnySize, TYPING } from "../editor.js";

export default sameAtAnySize({
  title: "Key to frame in Full Tags",
  percent: 95,
  within: 1.5,
  prepare: ({ page }) => page.evaluate(() => tagwright.setTagMode("full")),
  restore: ({ page }) => page.evaluate(() => tagwright.setTagMode("partial")),
  ...TYPING,
});
