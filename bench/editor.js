import { repeating } from "./contest.js";
import { server } from "./lab.js";
import { onPage, TimedPage, withPage } from "./timed-page.js";

/** Tagwright as a new user gets it: every panel and check that is on by default is on. */
export class Editor extends TimedPage {
  /** Opened and validated, with the caret in the middle. */
  static async editing(document) {
    const editor = await Editor.create();
    await editor.open(document);
    await editor.validated();
    await editor.goToMiddle(document);
    return editor;
  }

  /** Returns how long it took. */
  async open(document) {
    await document.path();
    const url = `${(await server()).url}&file=${document.name}`;
    const time = await this.timeOpening(url, () => window.tagwright?.active !== undefined);
    const wasTyped = await this.page.evaluate(() => tagwright.active.undo());
    if (!wasTyped) throw new Error("The page did not take the key.");
    return time;
  }

  validated() {
    return this.page.waitForFunction(() => tagwright.active.validation.isCurrent, null, { polling: 20 });
  }

  goToMiddle({ landmark }) {
    return this.page.evaluate((landmark) => {
      const text = tagwright.active.controller.getContentCharSequence();
      const ends = Array.from(text.matchAll(landmark), (match) => match.index + match[0].length);
      const distance = (offset) => Math.abs(offset - text.length / 2);
      tagwright.active.select(ends.reduce((best, end) => (distance(end) < distance(best) ? end : best)));
      return nextFrame();
    }, landmark);
  }

  /** As `timeKey`, but a key that is refused is an error and not a good time. */
  async timeEdit(key) {
    const size = () => this.page.evaluate(() => tagwright.active.editor.doc.nodeSize);
    const before = await size();
    const time = await this.timeKey(key);
    if ((await size()) === before) throw new Error(`${key} changed nothing.`);
    return time;
  }

  async expectNoBlank() {
    const isBlank = await this.page.evaluate(() => {
      const screen = document.querySelector(".tw-scroller").getBoundingClientRect();
      return [...document.querySelectorAll(".tw-gap")]
        .map((gap) => gap.getBoundingClientRect())
        .some(({ top, bottom }) => bottom > screen.top && top < screen.bottom);
    });
    if (isBlank) throw new Error("Part of the screen is blank.");
  }
}

export const opening = (document, label = document.label) =>
  repeating(label, () => withPage(Editor, (editor) => editor.open(document)));

/** By document. Opening a book for each row would take most of a run. */
const idleEditors = new Map();

export async function closeIdleEditors() {
  for (const editor of idleEditors.values()) await editor.close();
  idleEditors.clear();
}

/**
 * A contender that does something in the middle of a document. `prepare` runs once, and `measure`
 * gives a time. The editor serves later rows too, unless there is a `prepare` and no `restore` to undo it.
 */
export function editing(document, { prepare, restore, measure, count = 4 }) {
  async function start() {
    const idle = idleEditors.get(document);
    idleEditors.delete(document);
    await idle?.goToMiddle(document);
    const editor = idle ?? (await Editor.editing(document));
    await prepare?.(editor, document);
    return editor;
  }
  async function finish(editor) {
    if ((prepare && !restore) || idleEditors.has(document)) return editor.close();
    await restore?.(editor);
    await editor.page.evaluate(() => {
      while (tagwright.active.undo());
    });
    idleEditors.set(document, editor);
  }
  return onPage(document.label, start, (editor) => measure(editor, document), count, finish);
}

/** A row for work that may take at most `within` times as long in a book as in a short document. */
export const sameAtAnySize = ({ within = 2, prepare, restore, measure, count, ...row }) => ({
  ...row,
  measure,
  contenders: ({ book, small }) => ({
    book: editing(book, { prepare, restore, measure, count }),
    small: editing(small, { prepare, restore, measure, count }),
  }),
  targets: [{ of: "book", against: "small", within }],
});

export const TYPING = { measure: (editor) => editor.timeEdit("x"), count: 20 };
