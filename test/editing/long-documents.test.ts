/** Work for one edit must not grow with the document, and what is remembered must equal a fresh look. */
import { Fragment, Slice } from "prosemirror-model";
import { AttrStep, ReplaceAroundStep, ReplaceStep } from "prosemirror-transform";
import { afterEach, describe, expect, test, vi } from "vitest";
import { BOOKS } from "../../e2e/support/books.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { ContentState } from "../../src/grammar/matcher.ts";
import { cutChildren } from "../../src/model/chunks.ts";
import { applyStep, chunksOf, commonEnds, Cursor, placeAt, rootElement } from "../../src/model/index.ts";
import { fragmentOfChunks } from "../../src/model/internals.ts";
import { Cascade } from "../../src/style/index.ts";
import { drawnPart } from "../../src/view/window.ts";
import { Outline } from "../../src/workbench/features/outline/outline.ts";
import { docbookChapter } from "../support/documents.ts";
import { seededRandom } from "../support/random-edits.ts";
import { liveProblems } from "../validation/support.ts";
import * as schema from "../../src/model/schema.ts";

afterEach(() => vi.restoreAllMocks());

/** Styles what the view would draw of a node, and returns how many positions that is. */
function draw(node, window) {
  node.context.cascade.generated(node, node.style);
  const [start, end] = drawnPart(node, window);
  let drawn = end.pos - start.pos;
  for (let child = node.childAfter(start.pos); child?.pos < end.pos; child = child.nextSibling)
    drawn += draw(child, window) - child.node.content.size;
  return drawn;
}

/** Counts what the page does for a key in the middle of a book: editing, drawing, validating and the Outline. */
async function workFor(source, key) {
  const doc = await parseDocument(source);
  const content = doc.controller.getContentCharSequence();
  const outline = new Outline(doc);
  const press = async () => {
    expect(doc.press(key)).toBeUndefined();
    outline.follow();
    await liveProblems(doc);
    const { root, head } = doc.editor;
    return draw(root, { from: head - 3000, to: head + 3000 });
  };
  doc.select(content.indexOf(" ", content.indexOf("P", content.length / 2)));
  await press();
  const spies = {
    visited: vi.spyOn(Cursor.prototype, "child"),
    styled: vi.spyOn(Cascade.prototype, "styleOf"),
    // The writer spells each text node that it passes.
    serialised: vi.spyOn(schema, "spellingOf"),
    matched: vi.spyOn(ContentState.prototype, "afterChild"),
  };
  const listing = vi.spyOn(Object.getPrototypeOf(fragmentOfChunks([], 0, 0)), "content", "get");
  const { work } = doc.editor.states.tree;
  const drawn = await press();
  const counts = Object.entries(spies).map(([name, spy]) => [name, spy.mock.calls.length]);
  counts.push(["listed", listing.mock.calls.length]);
  vi.restoreAllMocks();
  const { parent, index } = doc.editor.draft().caret;
  const copied = parent.node.maybeChild(index)?.nodeSize ?? 0;
  return { ...Object.fromEntries(counts), validated: doc.editor.states.tree.work - work, drawn, copied };
}

describe.each(Object.keys(BOOKS))("in a %s book eight times as long", (shape) => {
  test.each(["x", "Enter"])("%s takes about the same work", async (key) => {
    const [short, long] = [
      await workFor(BOOKS[shape](80_000), key),
      await workFor(BOOKS[shape](640_000), key),
    ];
    expect(short.styled).toBeGreaterThan(0);
    // Where the caret falls in a run of children or a piece of text moves the counts a little.
    for (const name of ["visited", "styled", "matched", "validated", "drawn", "serialised"])
      expect(long[name], name).toBeLessThan(1.5 * short[name] + 150);
    expect(long.copied).toBeLessThan(20_000);
    expect(long.listed, "readings of all of a wide node's children").toBe(0);
  });
});

test("long text is held in pieces, and saves as it was", async () => {
  const source = BOOKS.code(100_000).replaceAll("\n", "\r\n");
  const doc = await parseDocument(source);
  const listing = rootElement(doc.editor.root).lastChild;
  expect(listing.node.childCount).toBeGreaterThan(10);
  const seam = listing.contentStart + listing.node.firstChild.nodeSize;
  doc.select(seam + 1, seam + 2);
  doc.type("<§>");
  expect(doc.toXml().replace("&lt;§>", " ")).toBe(source);
});

test("after seeded edits in a long list, numbers, places and problems are those of a fresh reading", async () => {
  const random = seededRandom(8);
  const items = [
    "<listitem><para>text</para></listitem>",
    '<listitem xml:id="a"><para><xref linkend="b"/></para></listitem>',
    '<listitem override="7"><figure><title>F</title><para/></figure></listitem>',
    "<listitem><zed/></listitem>",
    "<!--note-->",
    "&items;",
  ];
  const some = (count) => Array.from({ length: count }, () => random.pick(items)).join("");
  const doctype = `<!DOCTYPE chapter [<!ENTITY items "${items[0].repeat(2)}">]>`;
  const source = docbookChapter(`<orderedlist>${some(500)}</orderedlist>`).replace(
    "<chapter",
    `${doctype}$&`,
  );
  const doc = await parseDocument(source);
  const listOf = ({ editor }) => rootElement(editor.root).lastChild;
  const seen = async (each) => ({
    problems: await liveProblems(each),
    labels: [...listOf(each).childElements()].map((item) => {
      const generated = (node) => node?.context.cascade.generated(node, node.style);
      return JSON.stringify([
        generated(item).inlineCss,
        generated(item.firstChild.firstChild)?.before?.parts,
      ]);
    }),
  });

  for (let round = 0; round < 8; round++) {
    await seen(doc);
    const children = [...listOf(doc).children()];
    const first = random.below(children.length - 150);
    const [from, to] = [children[first].pos, children[first + random.pick([0, 1, 150])].pos];
    doc.editor.change((edit) => {
      edit.remove(from, to);
      edit.insert(from, edit.parse(some(random.pick([1, 2, 150])), edit.at(from).parent));
    });
    expect(await seen(doc)).toEqual(await seen(await parseDocument(doc.toXml())));
    const list = listOf(doc);
    expect(chunksOf(list.node.content).flatMap(({ content }) => content)).toEqual(list.node.children);
    for (const { pos, index } of list.children()) expect(placeAt(doc.editor.root, pos).index).toBe(index);
  }
});

test("a long document reports its progress, can be given up, and reads as it does at once", async () => {
  const source = BOOKS.nested(1.2e6)
    .replaceAll("\n", "\r\n")
    .replace("P3000", '<?oxy_delete content="a"?>$&');
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (now += 1000));
  const shares = [];
  const doc = await parseDocument(source, { onProgress: (share) => shares.push(share) });
  expect(shares.length).toBeGreaterThan(10);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect([shares[0] < 0.5, shares.at(-1) > 0.9, shares.at(-1) <= 1]).toEqual([true, true, true]);
  expect(doc.toXml() === source).toBe(true);

  const giveUp = () => expect.unreachable("Enough.");
  await expect(parseDocument(source, { onProgress: giveUp })).rejects.toThrow("Enough.");
  const broken = source.replace("P4000", "<$&");
  const line = broken.slice(0, broken.indexOf("P4000")).split("\n").length;
  await expect(parseDocument(broken, { onProgress() {} })).rejects.toMatchObject({ problem: { line } });
});

test("a new column lists a long table's rows a few times, and not once for each row", async () => {
  const source = BOOKS.table(200_000);
  const doc = await parseDocument(source);
  doc.select(doc.controller.getContentCharSequence().indexOf("P4 "));
  doc.type("x");
  const rows = doc.editor.draft().caret.parent.parent.parent.node.content;
  const listing = vi.spyOn(Object.getPrototypeOf(rows), "content", "get");
  expect(await doc.run("table.insertColumn")).toBeUndefined();
  expect(rows.childCount).toBeGreaterThan(1000);
  expect(new Set(listing.mock.contexts).size).toBeLessThan(5);
});

test("a step among many children gives what ProseMirror gives", async () => {
  const random = seededRandom(3);
  const { doc } = (
    await parseDocument(docbookChapter(`<para>${"a<phrase>b<emphasis/></phrase>".repeat(100)}</para>`))
  ).editor;
  const range = () => {
    const from = random.below(doc.content.size);
    return [from, Math.min(from + random.pick([0, 1, 2, 6, 600]), doc.content.size)];
  };
  const elementPositions = [];
  doc.descendants((node, pos) => void (node.isText || elementPositions.push(pos)));
  /** Wraps a range, or unwraps an element. */
  const around = () => {
    const [pos, [from, to]] = [random.pick(elementPositions), range()];
    const end = pos + doc.nodeAt(pos).nodeSize;
    const wrapper = new Slice(Fragment.from(doc.nodeAt(pos).copy()), 0, 0);
    return random.chance(0.5)
      ? new ReplaceAroundStep(from, to, from, to, wrapper, 1)
      : new ReplaceAroundStep(pos, end, pos + 1, end - 1, Slice.empty, 0, true);
  };
  let applied = 0;
  for (let round = 0; round < 600; round++) {
    const step = random.chance(0.2)
      ? new AttrStep(random.pick(elementPositions), "layout", {})
      : random.chance(0.3)
        ? around()
        : new ReplaceStep(...range(), doc.slice(...range()), random.chance(0.2));
    const [ours, theirs] = [applyStep(doc, step), step.apply(doc)];
    expect(ours.failed).toBe(theirs.failed);
    if (!theirs.doc) continue;
    applied++;
    expect([ours.doc.eq(theirs.doc), ours.doc.nodeSize]).toEqual([true, theirs.doc.nodeSize]);
    const [old, changed] = [doc, ours.doc].map((version) => version.lastChild?.lastChild?.content);
    if (!changed) continue;
    expect(
      chunksOf(changed)
        .flatMap(({ content }) => content)
        .every((node, at) => node === changed.child(at)),
    ).toBe(true);
    const withoutRuns = [old, changed].map(({ content }) => Fragment.fromArray([...content]));
    expect(commonEnds(old, changed)).toEqual(commonEnds(...withoutRuns));
    const plain = withoutRuns[1];
    const [from, to] = [random.below(changed.size + 1), random.below(changed.size + 1)].sort((a, b) => a - b);
    const index = random.below(changed.childCount + 2) - 1;
    expect(cutChildren(changed, from, to).eq(plain.cut(from, to))).toBe(true);
    expect({ ...changed.findIndex(from) }).toEqual({ ...plain.findIndex(from) });
    expect(changed.maybeChild(index) === plain.maybeChild(index)).toBe(true);
    expect(changed.lastChild === plain.lastChild && changed.firstChild === plain.firstChild).toBe(true);
  }
  expect(applied).toBeGreaterThan(150);
});
