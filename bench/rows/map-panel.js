import { repeating } from "../contest.js";
import { Editor } from "../editor.js";
import { generatedMap } from "../maps.js";
import { withPage } from "../timed-page.js";

/** Far more than the rows that fit in the panel, and far fewer than either map has. */
const MOST_TOPICS_READ = 100;

const contender = ({ label, first }) =>
  repeating(label, () =>
    withPage(Editor, async (editor) => {
      const { page } = editor;
      const topics = new Set();
      page.on("request", (request) => {
        const [name] = /\bt\d+\.dita/.exec(decodeURIComponent(request.url())) ?? [];
        if (name) topics.add(name);
      });
      const start = performance.now();
      await editor.open(first);
      await page.getByRole("tab", { name: "Map", exact: true }).click();
      await page.getByRole("treeitem", { name: "Topic 50", exact: true }).waitFor();
      if (topics.size > MOST_TOPICS_READ) throw new Error(`${topics.size} topics were read to show the map.`);
      return performance.now() - start;
    }),
  );

export default {
  title: "Open a topic and show its map with titles, the other topics unread",
  shapes: [],
  mostRounds: 3,
  contenders: () => ({ large: contender(generatedMap(5000)), small: contender(generatedMap(500)) }),
  targets: [{ of: "large", against: "small", within: 2 }],
};
