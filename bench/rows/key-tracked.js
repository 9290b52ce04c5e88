import { editing, TYPING } from "../editor.js";

const CHANGES = 5000;
const DELETING = { ...TYPING, measure: (editor) => editor.timeEdit("Backspace") };

/** Spreads insertions and deletions by three authors evenly over the words "kite", "wind" and "line". */
function withChanges(text) {
  const words = /\b(kite|wind|line)\b/g;
  const total = text.match(words).length;
  if (total < CHANGES) throw new Error(`The book is too short for ${CHANGES} changes.`);
  let [seen, made] = [0, 0];
  return text.replace(words, (word) => {
    if (++seen * CHANGES < (made + 1) * total) return word;
    const who = `author="Reviewer ${++made % 3}" timestamp="20260114T093005+0100"`;
    return made % 2
      ? `<?oxy_insert_start ${who}?>${word}<?oxy_insert_end?>`
      : `<?oxy_delete ${who} content="${word}"?>`;
  });
}

async function startReviewing({ page }) {
  await page.keyboard.press("ControlOrMeta+Alt+Shift+T");
  await page.getByRole("tab", { name: "Review" }).click();
  const isReady = await page.evaluate((count) => {
    const { review, selection } = tagwright.active;
    tagwright.active.select(selection.head);
    return review.tracking && review.list().length === count;
  }, CHANGES);
  if (!isReady) throw new Error("Tracking is off, or changes are missing.");
}

export default {
  title: "Key to frame with tracking on, 5,000 changes and the Review panel",
  percent: 95,
  shapes: ["nested", "flat", "table"],
  contenders({ book }) {
    const reviewed = (action) =>
      editing(book.variant("tracked", withChanges), { ...action, prepare: startReviewing });
    return {
      tracked: { ...reviewed(TYPING), label: "typing, 5,000 changes" },
      plain: { ...editing(book, TYPING), label: "typing, none" },
      trackedDeleting: { ...reviewed(DELETING), label: "Backspace, 5,000 changes" },
      plainDeleting: { ...editing(book, DELETING), label: "Backspace, none" },
    };
  },
  targets: [
    { of: "tracked", against: "plain", within: 1.5 },
    { of: "trackedDeleting", against: "plainDeleting", within: 1.3 },
  ],
};
