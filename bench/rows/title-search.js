import { readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Editor } from "../editor.js";
import { browserAtRest } from "../lab.js";
import { serveMap } from "../maps.js";
import { withPage } from "../timed-page.js";

/** From Ctrl+O until the topic heads a list that is whole. Its title is typed as fast as the page takes keys. */
async function timeSearch({ page }, server, title) {
  await page.goto(`${server.url}&file=${server.first}`);
  await page.waitForFunction(() => window.tagwright?.active?.references.context.root);
  await browserAtRest();
  await page.keyboard.press("Control+O");
  const { start } = await page.evaluate(() => window.lastKey);
  await page.getByRole("combobox", { name: "Open a file" }).waitFor();
  await page.keyboard.type(title);
  const end = await page.evaluate(
    (title) =>
      frameWhen(
        () =>
          document.querySelector(".wb-picker .option-name")?.textContent === title &&
          !document.querySelector(".wb-picker [role=status]"),
      ),
    title,
  );
  return end - start;
}

function isStored({ state }) {
  try {
    return readdirSync(join(state, "tagwright/index-1")).some((name) => !name.includes("."));
  } catch {
    return false;
  }
}

/** Each turn has a new server and a new browser profile. Only the index that an earlier run stored is there. */
const contender = (count) => ({
  label: `${count.toLocaleString("en")} topics`,
  async *turns() {
    const server = await serveMap(count);
    const search = () => withPage(Editor, (editor) => timeSearch(editor, server, "Topic 499"));
    try {
      await search();
      while (!isStored(server)) await sleep(100);
      for (;;) yield await server.restart().then(search);
    } finally {
      await server.stop();
    }
  },
});

export default {
  title: "The first search by title in a reopened project",
  shapes: [],
  contenders: () => ({ large: contender(10_000), small: contender(500) }),
  targets: [{ of: "large", against: "small", within: 2 }],
};
