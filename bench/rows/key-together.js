import { Editor, TYPING } from "../editor.js";
import { crowd } from "../team.js";

const KEYS_PER_SECOND = 5;

/** A writer in the middle of a shared topic, with the others' carets and keys all around on the screen. */
const among = (others, label) => ({
  label,
  async *turns() {
    const room = await crowd(others, 1);
    const editor = await Editor.create();
    const { page } = editor;
    let keys = 0;
    async function turn(count) {
      const stop = new AbortController();
      const typing = room.type(Infinity, KEYS_PER_SECOND, stop.signal);
      const samples = [];
      for (; samples.length < count; keys++) samples.push(await editor.timeKey("z"));
      stop.abort();
      await typing;
      const hasAll = ([own, theirs]) => {
        const text = tagwright.active.version.textContent;
        return text.includes("z".repeat(own)) && text.length === window.firstLength + own + theirs;
      };
      await page.waitForFunction(hasAll, [keys, room.keys], { timeout: 30_000 });
      return samples;
    }
    try {
      await page.goto(`${(await room.team.invite({ name: "Timed", role: "editor" })).url}&file=topic-0.dita`);
      await page.waitForSelector('[data-status="saved"]');
      await page.evaluate(() => void (window.firstLength = tagwright.active.version.textContent.length));
      await editor.validated();
      await editor.goToMiddle({ landmark: /close the lid/g });
      await turn(TYPING.count / 2);
      for (;;) yield await turn(TYPING.count);
    } finally {
      await editor.close();
      await room.stop();
    }
  },
});

export default {
  title: "Key to frame in a shared topic",
  shapes: [],
  percent: 95,
  contenders: () => ({ many: among(49, "among 50 people typing"), alone: among(0, "alone") }),
  targets: [{ of: "many", against: "alone", within: 1.5 }],
};
