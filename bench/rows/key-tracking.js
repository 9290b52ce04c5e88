import { sameAtAnySize, TYPING } from "../editor.js";

export default sameAtAnySize({
  title: "Key to frame with tracking on",
  percent: 95,
  within: 1.5,
  prepare: ({ page }) => page.evaluate(() => void (tagwright.active.review.tracking = true)),
  restore: ({ page }) => page.evaluate(() => void (tagwright.active.review.tracking = false)),
  ...TYPING,
});
