import { Document } from "../documents.js";
import { editing, TYPING } from "../editor.js";
import { styleGuide } from "../style-guide.js";

/** Longer than the pause that rules wait for, so that keys also come while they run. */
const PAUSE_MS = 800;
const KEYS_BETWEEN_PAUSES = 4;

async function expectRulesToRun(editor) {
  await editor.page.keyboard.insertText(" simply ");
  await editor.page.waitForFunction(
    () => tagwright.active.validation.problems.some(({ code }) => code === "failed-rule"),
    null,
    { polling: 100 },
  );
  await editor.page.evaluate(() => tagwright.active.undo());
}

function typing(label, document, prepare) {
  let keys = 0;
  async function measure(editor) {
    if (keys++ % KEYS_BETWEEN_PAUSES === 0) await editor.page.waitForTimeout(PAUSE_MS);
    return TYPING.measure(editor);
  }
  return { ...editing(document, { ...TYPING, prepare, measure }), label };
}

function withRules(book) {
  const rules = new Document("style.sch", "rules", () => styleGuide("docbook"));
  const document = book.variant("rules", (text) =>
    text.replace(/<(?=\w)/, `<?xml-model href="${rules.name}"?>\n<`),
  );
  return Object.assign(document, { companions: [rules] });
}

export default {
  title: "Key to frame with 100 rules",
  shapes: ["nested"],
  contenders: ({ book }) => ({
    rules: typing("100 rules", withRules(book), expectRulesToRun),
    none: typing("none", book),
  }),
  targets: [{ of: "rules", against: "none", within: 1.2 }],
};
