import { setTimeout as sleep } from "node:timers/promises";
import { Editor, opening } from "../editor.js";

/** Long enough for the draft and the panels to follow an edit. */
const AFTERMATH_MS = 1200;

/** Runs in the page. */
function installHelpers() {
  const doc = () => tagwright.active;
  const childrenOf = (node) => [...node.childElements()];
  window.selectMost = () => {
    const { editor } = doc();
    const inText = (pos, step) => {
      const isAmongLetters = () => /^\w\w$/.test(editor.doc.textBetween(pos - 1, pos + 1));
      while (!isAmongLetters()) pos += step;
      return pos;
    };
    editor.select(inText(1000, 1), inText(editor.doc.content.size - 1000, -1));
  };
  /** All but the first and last few children of the element that holds the book, or else that element. */
  window.selectBlocks = () => {
    let holder = doc().root;
    const largest = () => childrenOf(holder).find(({ node }) => node.nodeSize > 0.9 * holder.node.nodeSize);
    while (largest()) holder = largest();
    const blocks = holder.hasText ? [holder] : childrenOf(holder).slice(3, -1);
    doc().editor.select(blocks[0].pos, blocks.at(-1).end);
  };
  window.longestWait = 0;
  let last = performance.now();
  (function watch() {
    const now = performance.now();
    [window.longestWait, last] = [Math.max(window.longestWait, now - last), now];
    requestAnimationFrame(watch);
  })();
}

/** One editor for all the edits of a book. Each ends with the book as it was. */
class Session {
  static async start(book) {
    const editor = await Editor.editing(book);
    await editor.page.evaluate(installHelpers);
    return Object.assign(new Session(), { editor, page: editor.page });
  }

  /** Waits until no work is under way, and none follows. */
  async finished() {
    await this.page.evaluate(async () => {
      for (let calm = 0; calm < 5; calm = document.querySelector(".tw-progress") ? 0 : calm + 1)
        await nextFrame();
    });
  }

  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key.replace("Mod", "ControlOrMeta"));
      await this.finished();
    }
  }

  async run(script, argument) {
    await this.page.evaluate(script, argument);
    await this.finished();
  }

  /** The longest wait for a frame during an edit and what follows it, and during its undoing and redoing. */
  async measure({ select = () => selectMost(), isTracked = false, prepare, edit }) {
    const { page } = this;
    await page.evaluate((isOn) => (tagwright.active.review.tracking = isOn), isTracked);
    await this.run(select);
    const noteVersion = () => void (window.before = tagwright.active?.version ?? window.before);
    await page.evaluate(noteVersion);
    await prepare?.(this);
    await page.evaluate(noteVersion);
    await page.evaluate(() => (window.longestWait = 0));
    await edit(this);
    if (await page.evaluate(() => tagwright.active.version === window.before))
      throw new Error("The edit was refused.");
    await sleep(AFTERMATH_MS);
    await this.press("Mod+Z", "Mod+Y");
    const wait = await page.evaluate(() => window.longestWait);
    await this.run(() => {
      while (tagwright.active.undo());
    });
    await this.editor.validated();
    return wait;
  }
}

const keys =
  (...names) =>
  (session) =>
    session.press(...names);

const action = (id, args) => (session) =>
  session.run(
    ([id, args]) =>
      void tagwright.active.run(id, { offset: tagwright.active.selection.anchor - 200, ...args }),
    [id, args],
  );

const all = () => void tagwright.active.run("select.all");
const blocks = () => selectBlocks();

async function editSource(session) {
  await session.press("ArrowLeft", "Mod+E");
  await session.page.locator(".cm-focused").waitFor();
  await session.press("q");
}

async function showPage(session) {
  await session.press("Mod+E");
  await session.page.locator(".cm-editor").waitFor({ state: "detached" });
}

/** An edit with `shapes` is possible only in those. */
export const EDITS = {
  Delete: { edit: keys("Delete") },
  "Delete all, tracked": { select: all, isTracked: true, edit: keys("Delete") },
  "Type over, tracked": { isTracked: true, edit: keys("x", "y", "Backspace") },
  "Accept All": { isTracked: true, prepare: keys("x"), edit: keys("Mod+Alt+Shift+A") },
  "Reject All": { isTracked: true, prepare: keys("x"), edit: keys("Mod+Alt+Shift+X") },
  Cut: { edit: keys("Mod+X") },
  Paste: { prepare: keys("Mod+C", "ArrowLeft"), edit: keys("Mod+V") },
  "Paste over, tracked": { isTracked: true, prepare: keys("Mod+C"), edit: keys("Mod+V") },
  "Paste plain text": { prepare: keys("Mod+C", "ArrowLeft"), edit: keys("Mod+Shift+V") },
  "Drag, tracked": { isTracked: true, edit: action("selection.drop") },
  "Back from source, tracked": { isTracked: true, prepare: editSource, edit: showPage },
  Move: { select: blocks, edit: keys("Alt+ArrowUp"), shapes: ["nested", "flat", "list", "table", "corpus"] },
  "Surround with a part": {
    select: blocks,
    edit: action("element.surround", { name: "part" }),
    shapes: ["nested", "corpus"],
  },
  "Surround with a note": {
    select: blocks,
    edit: action("element.surround", { name: "note" }),
    shapes: ["flat", "code"],
  },
};

export { Session };

export default {
  title: "The longest wait for a frame in an edit of nearly the whole book, with its undoing and redoing",
  mostRounds: 3,
  contenders({ book }) {
    let session;
    const contender = ([label, edit]) => ({
      label,
      async *turns() {
        try {
          for (;;) yield await (await (session ??= Session.start(book))).measure(edit);
        } finally {
          await (await session).editor.close();
        }
      },
    });
    const edits = Object.entries(EDITS).filter(
      ([, { shapes }]) => shapes?.some((shape) => book.name.startsWith(shape)) ?? true,
    );
    return {
      open: opening(book, "opening it"),
      ...Object.fromEntries(edits.map((each) => [each[0], contender(each)])),
    };
  },
  targets: Object.keys(EDITS).map((of) => ({ of, against: "open", within: 0.5 })),
};
