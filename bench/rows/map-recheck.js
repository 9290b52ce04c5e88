import { Editor } from "../editor.js";
import { browserAtRest } from "../lab.js";
import { serveMap } from "../maps.js";
import { withPage } from "../timed-page.js";

const TOPICS = 5000;
const EDITS_PER_TURN = 4;

async function chooseInPalette({ page }) {
  await page.keyboard.press("F1");
  await page.getByRole("dialog").getByRole("combobox").fill("Check the whole publication");
  await page.getByRole("option", { name: "Check the whole publication" }).waitFor();
}

const chooseRefresh = ({ page }) => page.getByRole("button", { name: "Refresh", exact: true }).focus();

/** From Enter on what is chosen until the References panel gives the expected count of problems. */
async function timeCheck(editor, choose, problems) {
  await choose(editor);
  await browserAtRest();
  if (await editor.page.evaluate(`(${shows(problems)})()`))
    throw new Error("The result is there before the check.");
  return editor.timeKey("Enter", shows(problems));
}

function shows(problems) {
  const summary = `main.ditamap: ${problems} in ${(TOPICS + 2).toLocaleString("en")} files.`;
  return `() => document.querySelector(".findings-summary span")?.textContent === ${JSON.stringify(summary)}`;
}

async function open({ page }, server) {
  await page.goto(`${server.url}&file=${server.first}`);
  await page.waitForFunction(
    () => window.tagwright?.active?.references.context.root && !document.querySelector(".wb-first-page"),
  );
}

/** Each edit breaks a link or mends it, so a check that missed it would never give the count. */
function editLink(editor, key) {
  return editor.page.evaluate((key) => {
    const [link] = tagwright.active.controller.findNodesByXPath("//xref");
    tagwright.active.structure.setAttribute(link, "keyref", key);
  }, key);
}

const contender = (label, measure) => ({
  label,
  async *turns() {
    const server = await serveMap(TOPICS);
    try {
      for (;;) yield await withPage(Editor, (editor) => open(editor, server).then(() => measure(editor)));
    } finally {
      await server.stop();
    }
  },
});

async function afterEdits(editor) {
  await timeCheck(editor, chooseInPalette, "no problems");
  const samples = [];
  while (samples.length < EDITS_PER_TURN) {
    await editLink(editor, "none");
    samples.push(await timeCheck(editor, chooseRefresh, "1 error"));
    await editLink(editor, "k1");
    samples.push(await timeCheck(editor, chooseRefresh, "no problems"));
  }
  return samples;
}

export default {
  title: "Check a publication of 5,000 topics in the page, again after one edit",
  shapes: [],
  contenders: () => ({
    again: contender("after one edit", afterEdits),
    full: contender("a full check", (editor) => timeCheck(editor, chooseInPalette, "no problems")),
  }),
  targets: [{ of: "again", against: "full", faster: 20 }],
};
