import { Editor } from "../editor.js";
import { browserAtRest } from "../lab.js";
import { serveMap } from "../maps.js";
import { withPage } from "../timed-page.js";

const TOPICS = 5000;
const EDITS_PER_TURN = 5;

/** From Enter in the palette until the panel gives the expected count of problems. */
async function timeCheck(editor, problems) {
  await editor.page.keyboard.press("F1");
  await editor.page.getByRole("dialog").getByRole("combobox").fill("Check the whole publication");
  await editor.page.getByRole("option", { name: "Check the whole publication" }).waitFor();
  await browserAtRest();
  const summary = JSON.stringify(`main.ditamap: ${problems} in ${(TOPICS + 2).toLocaleString("en")} files.`);
  return editor.timeKey(
    "Enter",
    `() => document.querySelector(".findings-summary span")?.textContent === ${summary}`,
  );
}

async function open(editor, server) {
  await editor.timeOpening(
    `${server.url}&file=${server.first}`,
    () => window.tagwright?.active !== undefined,
  );
  await editor.page.evaluate(() => tagwright.active.undo());
  await editor.page.waitForFunction(() => tagwright.active.references.context.root);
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
  await timeCheck(editor, "no problems");
  const samples = [];
  while (samples.length < EDITS_PER_TURN) {
    const breaks = samples.length % 2 === 0;
    await editLink(editor, breaks ? "none" : "k1");
    samples.push(await timeCheck(editor, breaks ? "1 problem" : "no problems"));
  }
  return samples;
}

export default {
  title: "Check a publication of 5,000 topics in the page, again after one edit",
  shapes: [],
  contenders: () => ({
    again: contender("after one edit", afterEdits),
    full: contender("a full check", (editor) => timeCheck(editor, "no problems")),
  }),
  targets: [{ of: "again", against: "full", faster: 20 }],
};
