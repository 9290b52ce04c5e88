/** An edit of a whole book pauses often, can be given up at any pause, and holds no copy for each of its steps. */
import { Node } from "prosemirror-model";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { BOOKS } from "../../e2e/support/books.ts";
import { atOnce, resumable, withinSlices } from "../../src/base/index.ts";
import { CHANGED_MEANWHILE } from "../../src/edit/refusal.ts";
import { foreseenRefusal, maySurround } from "../../src/features/completion/selection.ts";
import { findAll, Pattern, replaceInSlices } from "../../src/features/find/index.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { fragmentOfChunks } from "../../src/model/internals.ts";
import { docbookChapter } from "../support/documents.ts";

const TABLE = BOOKS.table(40_000);
const BOOK = BOOKS.nested(60_000);
const LIST = BOOKS.list(60_000);
const WHO = 'author="A" timestamp="20260114T093005+0100"';
const REVIEWED = BOOK.replaceAll("kite", `<?oxy_delete ${WHO} content="kite"?>`);

async function openInside(source) {
  const doc = await parseDocument(source);
  doc.select(doc.controller.getContentCharSequence().indexOf("P4 "));
  return doc;
}

/** The steps of an action, as the workbench would get them. */
const stepsOfAction =
  (id, selectsAll = false) =>
  (doc) => {
    if (selectsAll) doc.press("Control+A");
    let steps;
    doc.pace = (_label, work) => void (steps = work);
    doc.actions.get(id).run(doc);
    doc.pace = undefined;
    return steps;
  };

function* replacing(doc) {
  const matches = findAll(doc.editor, { text: "sail" });
  return (yield* replaceInSlices(doc, matches, new Pattern("sail", {}), "falcon")).refusal;
}

const outsideTags = (source, change) => source.replace(/>[^<]+/g, change);

describe.each([
  ["Reject All", REVIEWED, stepsOfAction("review.rejectAll"), BOOK],
  ["Replace All", BOOK, replacing, BOOK.replaceAll("sail", "falcon")],
  [
    "upper case",
    BOOK,
    stepsOfAction("text.upperCase", true),
    outsideTags(BOOK, (text) => text.toUpperCase()),
  ],
  [
    "another kind of list",
    LIST,
    stepsOfAction("list.bullets"),
    LIST.replaceAll("orderedlist", "itemizedlist"),
  ],
  ["Format and Indent", BOOK.replaceAll("      <para>", "<para>"), stepsOfAction("format"), BOOK],
  [
    "a new column",
    TABLE,
    stepsOfAction("table.insertColumn"),
    TABLE.replace('cols="3"', 'cols="4"').replace(/<row>(<entry>.*?<\/entry>){2}/g, "$&<entry/>"),
  ],
  [
    "deleting a column",
    TABLE,
    stepsOfAction("table.deleteColumn"),
    TABLE.replace('cols="3"', 'cols="2"').replace(/(<row><entry>.*?<\/entry>)<entry>.*?<\/entry>/g, "$1"),
  ],
])("%s", (_name, before, start, after) => {
  test("tells its progress, and changes nothing before its last step", async () => {
    const doc = await openInside(before);
    const steps = start(doc);
    const content = doc.editor.doc;
    const progress = [];
    for (const done of steps) {
      expect(doc.editor.doc === content).toBe(true);
      progress.push(done);
    }
    expect(progress.length).toBeGreaterThan(100);
    expect(progress.filter((done) => !(done >= 0 && done <= 1))).toEqual([]);
    expect(progress.at(-1)).toBeGreaterThan(0.9);
    expect(doc.toXml()).toBe(after);
  });

  test("is undone and redone whole, without its many steps being taken again", async () => {
    const doc = await openInside(before);
    const steps = start(doc);
    const made = [];
    doc.editor.subscribe((change) => made.push(change));
    expect(atOnce(steps)).toBeUndefined();
    const taken = vi.spyOn(Object.getPrototypeOf(doc.editor.draft()), "apply");
    doc.undo();
    expect(doc.toXml()).toBe(before);
    doc.redo();
    expect(doc.toXml()).toBe(after);
    expect(made).toHaveLength(3);
    expect(taken.mock.calls.length).toBeLessThan(made[0].steps.length > 100 ? 1 : 200);
    taken.mockRestore();
  });

  test("is refused if the document changes under it", async () => {
    const doc = await openInside(before);
    const steps = start(doc);
    steps.next();
    doc.select(doc.controller.getContentCharSequence().indexOf("P4 "));
    doc.type("x");
    expect(atOnce(steps)).toBe(CHANGED_MEANWHILE);
    expect(doc.toXml()).toBe(before.replace("P4 ", "xP4 "));
  });
});

test("positions and listeners follow each part of a long edit, and of its undoing", async () => {
  const doc = await openInside(TABLE);
  const { controller } = doc;
  const offsetOfText = () => controller.getContentCharSequence().indexOf("P500 ") + 2;
  const position = controller.createPositionInContent(offsetOfText());
  const heard = { inserted: 0, deleted: 0, attributes: [] };
  controller.addAuthorListener({
    contentInserted: () => heard.inserted++,
    contentDeleted: () => heard.deleted++,
    attributeChanged: ({ newValue }) => heard.attributes.push(newValue),
  });
  const rows = TABLE.match(/<row>/g).length;
  await doc.run("table.insertColumn");
  expect(position.getOffset()).toBe(offsetOfText());
  doc.undo();
  expect(position.getOffset()).toBe(offsetOfText());
  expect(heard).toEqual({ inserted: rows, deleted: rows, attributes: ["4", "3"] });
});

test("edits before and after a long one are undone in turn, across a change that is not in the history", async () => {
  const doc = await openInside(TABLE);
  doc.type("x");
  await doc.run("table.deleteColumn");
  doc.type("y");
  const edited = doc.toXml();
  doc.editor.setPseudoClass(doc.editor.draft().caret.parent, "busy", true);
  while (doc.undo());
  expect(doc.toXml()).toBe(TABLE);
  while (doc.redo());
  expect(doc.toXml()).toBe(edited);
});

test("a long paste that fits nowhere pauses between its tries, and changes nothing", async () => {
  const doc = await openInside(BOOK);
  let pauses = 0;
  doc.pace = (_label, work) => {
    for (let step = work.next(); ; step = work.next(), pauses++) if (step.done) return step.value;
  };
  expect(await doc.paste({ xml: '<para>a</para><unknown role="b"/>'.repeat(10) })).toMatch(/`unknown`/);
  expect(pauses).toBeGreaterThan(10);
  expect(doc.toXml()).toBe(BOOK);
});

test("a key that a program presses is done at once, however long it takes", async () => {
  const doc = await openInside(TABLE);
  doc.pace = () => Promise.resolve("Put off.");
  doc.press("Control+End");
  doc.press("Tab");
  expect(doc.toXml().match(/<row>/g).length).toBe(TABLE.match(/<row>/g).length + 1);
});

test.each(["flat", "list", "table"])(
  "bold over a %s book does not list all its children for each line",
  async (shape) => {
    const doc = await parseDocument(BOOKS[shape](120_000));
    const listing = vi.spyOn(Object.getPrototypeOf(fragmentOfChunks([], 0, 0)), "content", "get");
    onTestFinished(() => listing.mockRestore());
    doc.press("Control+A");
    expect(doc.press("Control+B")).toBeUndefined();
    expect(doc.toXml().split('role="bold"').length).toBeGreaterThan(300);
    expect(new Set(listing.mock.contexts).size).toBeLessThan(5);
  },
);

/** Selects from inside paragraph 4 to inside the last one. */
async function mostSelected(source) {
  const doc = await openInside(source);
  doc.select(doc.selection.head, doc.controller.getContentCharSequence().lastIndexOf("P") + 1);
  return doc;
}

test("bold starts on more lines than a call takes arguments", async () => {
  const doc = await parseDocument(docbookChapter(`<note>${"<para>a</para>".repeat(140_000)}</note>`));
  expect(stepsOfAction("bold", true)(doc).next()).toEqual({ done: false, value: 1 / 140_000 });
});

test("neighbours move in one piece", async () => {
  const paragraphs = (...numbers) =>
    numbers
      .flat()
      .map((number) => `<para>P${number} </para>`)
      .join("");
  const moved = Array.from({ length: 300 }, (_, index) => index + 4);
  const doc = await mostSelected(docbookChapter(paragraphs(2, 3, moved)));
  const heard = vi.fn();
  doc.controller.addAuthorListener({ contentDeleted: heard });
  expect(doc.press("Alt+ArrowUp")).toBeUndefined();
  expect(doc.toXml()).toBe(docbookChapter(paragraphs(2, moved, 3)));
  expect(heard).toHaveBeenCalledTimes(1);
});

test.each(["list.bullets", "element.join"])("%s pauses among many paragraphs", async (id) => {
  const doc = await openInside(BOOKS.flat(60_000));
  const paragraphs = doc.controller.findNodesByXPath("//*:para");
  doc.select(paragraphs[0].getStartOffset(), paragraphs.at(-1).getEndOffset() + 1);
  expect([...stepsOfAction(id)(doc)].length).toBeGreaterThan(paragraphs.length - 3);
  expect(doc.controller.findNodesByXPath("/*/*")).toHaveLength(2);
});

test("a menu tries only the start of a long edit", async () => {
  const doc = await openInside(BOOKS.list(400_000));
  const steps = vi.spyOn(Object.getPrototypeOf(doc.editor.draft()), "retag");
  onTestFinished(() => steps.mockRestore());
  expect(doc.actions.get("list.bullets").refusal(doc)).toBeUndefined();
  expect(steps.mock.calls.length).toBeGreaterThan(0);
  expect(steps.mock.calls.length).toBeLessThan(doc.controller.findNodesByXPath("//*:listitem").length / 2);
});

test("over a long selection a menu tries nothing, and the edit is refused when chosen", async () => {
  const [short, long] = await Promise.all([10_000, 80_000].map((size) => mostSelected(BOOKS.flat(size))));
  const action = { refusal: () => "No." };
  expect([short, long].map((doc) => foreseenRefusal(doc, action))).toEqual(["No.", undefined]);
  expect([short, long].map((doc) => maySurround(doc, "emphasis"))).toEqual([false, true]);
  expect(long.structure.surround("emphasis")).toMatch(/not allowed/);
});

/** Counts how often a node is looked at, which all work on content does. */
function countingLooks() {
  const own = Object.getOwnPropertyDescriptor(Node.prototype, "isText");
  const counter = { looks: 0 };
  Object.defineProperty(Node.prototype, "isText", {
    ...own,
    get() {
      counter.looks++;
      return own.get.call(this);
    },
  });
  onTestFinished(() => void Object.defineProperty(Node.prototype, "isText", own));
  return counter;
}

/** Does an edit as the page would, and gives the looks of each slice. Nothing may change before the last. */
async function looksBySlice(doc, edit) {
  const [counter, slices, { version }] = [countingLooks(), [], doc];
  doc.pace = (_label, work) => {
    for (let slice = work.next(); ; slice = work.next()) {
      slices.push(counter.looks);
      counter.looks = 0;
      if (slice.done) return slice.value;
      if (doc.version !== version || !(slice.value >= 0 && slice.value <= 1)) return "It went wrong.";
    }
  };
  expect(await edit(doc)).toBeUndefined();
  doc.pace = undefined;
  return slices;
}

const typing = (text) => (doc) => doc.pacing("Type", () => doc.type(text));
const running = (id, args) => (doc) => doc.run(id, args);
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

describe("with nearly all of a book selected", () => {
  const WHOLE = BOOKS.nested(700_000);

  async function selected(isTracked) {
    const doc = await mostSelected(WHOLE);
    doc.review.tracking = isTracked;
    doc.editor.warn = () => {};
    return doc;
  }

  function selectChapters(doc) {
    const chapters = doc.controller.findNodesByXPath("/*/*:chapter");
    doc.select(chapters[1].getStartOffset(), chapters.at(-1).getEndOffset() + 1);
  }

  test.each([
    ["deleting", () => running("delete.backward")],
    ["typing", () => typing("x")],
    ["Enter", () => running("enter")],
    ["pasting", (copy) => (doc) => doc.paste(copy)],
    [
      "pasting plain text",
      ({ text }) =>
        (doc) =>
          doc.paste({ text }),
    ],
    ["dragging", () => (doc) => doc.run("selection.drop", { offset: doc.selection.anchor - 200 })],
  ])("no slice of tracked %s, or of rejecting it, has much of the work", async (_name, editWith) => {
    const doc = await selected(true);
    for (const edit of [editWith(doc.copy()), running("review.rejectAll")]) {
      const slices = await looksBySlice(doc, edit);
      expect(slices.length).toBeGreaterThan(50);
      expect(Math.max(...slices)).toBeLessThan(sum(slices) / 3);
    }
    expect(doc.toXml() === WHOLE).toBe(true);
  });

  test("a copy is made in slices, and is the same", async () => {
    const doc = await selected(false);
    let copy;
    function* copying() {
      copy = yield* resumable(() => doc.copy());
    }
    const slices = await looksBySlice(doc, () => doc.paced("Copy", copying()));
    expect(Math.max(...slices)).toBeLessThan(sum(slices) / 10);
    expect(JSON.stringify(copy) === JSON.stringify(doc.copy())).toBe(true);
  });

  test("a deletion that is given up, at whatever point, leaves no trace", async () => {
    const doc = await selected(true);
    const { version, selection } = doc;
    for (const count of [1, 20, 70]) {
      doc.pace = (_label, work) => withinSlices(work, count) ?? "Given up.";
      expect(await doc.run("delete.backward")).toBe("Given up.");
      expect([doc.version === version, doc.selection, doc.canUndo]).toEqual([true, selection, false]);
    }
  });

  test("after a tracked deletion, the next keys, the list of changes, undo and Accept All do not read it", async () => {
    const doc = await selected(true);
    doc.type("x");
    const counter = countingLooks();
    const reading = vi.spyOn(String.prototype, "matchAll");
    onTestFinished(() => reading.mockRestore());
    doc.type("y");
    for (let count = 0; count < 4; count++) doc.press("Backspace");
    const deletions = doc.review.list({ kinds: ["delete"] });
    expect(deletions.map(({ problem }) => problem).filter(Boolean)).toEqual([]);
    expect(doc.undo() && doc.redo()).toBe(true);
    expect(doc.review.acceptAll()).toBeUndefined();
    expect(counter.looks).toBeLessThan(20_000);
    // Only the start of it is cut into tokens, to be shown.
    expect(reading.mock.contexts.filter(({ length }) => length > 200_000).length).toBeLessThan(3);
  });

  test("chapters move up by the one chapter moving down", async () => {
    const doc = await selected(true);
    selectChapters(doc);
    expect(doc.press("Alt+ArrowUp")).toBeUndefined();
    expect(doc.review.list().map(({ kind, text }) => [kind, text.slice(0, 10)])).toEqual([
      ["delete", "Chapter 0\n"],
      ["insert", "Chapter 0\n"],
    ]);
    expect(doc.copy().text.slice(0, 10)).toBe("Chapter 1\n");
  });
});
