import { describe, expect, it, vi, onTestFinished } from "vitest";
import { parseDocument } from "../../src/framework/index.ts";
import { ditaTopic, docbookChapter } from "../support/documents.ts";

function settled({ validation }) {
  return new Promise((resolve) => {
    const stop = validation.subscribe(() => {
      if (!validation.isCurrent) return;
      stop();
      resolve(validation.problems);
    });
  });
}

const content = (doc) => doc.controller.getContentCharSequence().replaceAll("\0", "|");
const marked = (doc) => doc.validation.problems.map(({ from, to }) => content(doc).slice(from, to));

describe("live validation", () => {
  it("marks the element, text or attribute at fault, in document order", async () => {
    const doc = await parseDocument(ditaTopic('<p size="1">a</p>stray\n words<li>b</li>'));
    expect(await settled(doc)).toMatchObject([
      { severity: "error", source: "grammar", attribute: "size" },
      { message: expect.stringMatching(/text/i) },
      { message: expect.stringContaining("`li` is not allowed") },
    ]);
    expect(marked(doc)).toEqual(["|a|", "stray words", "|b|"]);
  });

  it("moves problems with an edit until the next result, and drops the mended", async () => {
    const doc = await parseDocument(ditaTopic("<p>a</p><li>b</li>"));
    await settled(doc);
    doc.select(content(doc).indexOf("a"));
    doc.type("more ");
    expect([doc.validation.isCurrent, marked(doc)]).toEqual([false, ["|b|"]]);
    doc.controller.deleteNode(doc.controller.findNodesByXPath("//li")[0]);
    expect(marked(doc)).toEqual([]);
    doc.undo();
    await settled(doc);
    expect(marked(doc)).toEqual(["|b|"]);
  });

  it("blames the later of two equal ids, however deep the first", async () => {
    const doc = await parseDocument(
      docbookChapter(
        '<title/><para><phrase xml:id="a">1</phrase></para><para xml:id="a">2</para><para><xref linkend="b"/></para>',
      ),
    );
    expect((await settled(doc)).map(({ source }) => source)).toEqual(["id", "id"]);
    expect(marked(doc)).toEqual(["|2|", "||"]);
  });

  it("finds entities that are not declared, in text and in attributes", async () => {
    const doc = await parseDocument(ditaTopic('<p>&nbsp;&one;</p><p outputclass="&two;">x</p>'));
    expect((await settled(doc)).map(({ message }) => /one|two/.exec(message)[0])).toEqual(["one", "two"]);
    expect(marked(doc)).toEqual(["||", "|x|"]);
  });

  it("sets no timer without a subscriber", async () => {
    const doc = await parseDocument(ditaTopic("<p>a</p>"));
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    doc.type("x");
    expect(vi.getTimerCount()).toBe(0);
    const stop = doc.validation.subscribe(() => {});
    expect(vi.getTimerCount()).toBe(1);
    stop();
    expect(vi.getTimerCount()).toBe(0);
  });

  it("checks as few elements for a keystroke in a large document as in a small one", async () => {
    const workFor = async (sections) => {
      const section = "<section><title>S</title><para>word <emphasis>b</emphasis></para></section>";
      const doc = await parseDocument(docbookChapter(`<title/>${section.repeat(sections)}`));
      await settled(doc);
      const { tree } = doc.editor.states;
      const before = tree.work;
      doc.select(content(doc).lastIndexOf("word"));
      doc.type("x");
      await settled(doc);
      return tree.work - before;
    };
    const small = await workFor(3);
    expect(small).toBeGreaterThan(0);
    expect(await workFor(3000)).toBe(small);
  });
});
