import { sameAtAnySize } from "../editor.js";

export default sameAtAnySize({
  title: "Scroll five screens, one in each frame",
  count: 2,
  async measure(editor) {
    const time = await editor.timeScript(async () => {
      const scroller = document.querySelector(".tw-scroller");
      window.direction = window.direction > 0 ? -1 : 1;
      for (let count = 0; count < 5; count++) {
        scroller.scrollBy(0, window.direction * scroller.clientHeight);
        await nextFrame();
      }
    });
    await editor.expectNoBlank();
    return time;
  },
});
