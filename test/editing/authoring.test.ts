import { describe, expect, test } from "vitest";
import { toOffset } from "../../src/model/index.ts";
import {
  ditaTask,
  ditaTopic,
  docbookChapter,
  edit,
  editIn,
  open,
  problemsOf,
  refused,
} from "../support/editing.ts";
import { seededRandom } from "../support/random-edits.ts";

const chapter = (content) => docbookChapter(`<title>T</title>${content}`);
const task = (content) => ditaTask(`<title>T</title><taskbody>${content}</taskbody>`);
const [inTopic, inChapter, inTask] = [ditaTopic, chapter, task].map(editIn);
const run = (id, args) => [{ run: id, args }];
const section = (name, title, content = "") =>
  `<${name}><title>${title}</title><para>p</para>${content}</${name}>`;

describe("lists", () => {
  test("paragraphs become items, and items paragraphs", async () => {
    await inTopic('<p id="x">a‸</p>', run("list.bullets"), '<ul><li id="x">a‸</li></ul>');
    await inTopic(
      "<p>⟦a</p><pre>c</pre><p>b⟧</p>",
      run("list.numbers"),
      "<ol><li><p>a</p><pre>c</pre></li><li>b</li></ol>",
    );
    await inTopic("<ul><li>a</li></ul><p>b‸</p>", run("list.bullets"), "<ul><li>a</li><li>b‸</li></ul>");
    await inTopic("<note>a‸</note>", run("list.bullets"), "<note><ul><li>a‸</li></ul></note>");
    await inTopic(
      "<ul><li>a</li><li>⟦b</li><li>c⟧</li><li>d</li></ul>",
      run("list.bullets"),
      "<ul><li>a</li></ul><p>b</p><p>c</p><ul><li>d</li></ul>",
    );
    await inChapter(
      "<para>‸</para>",
      run("list.numbers"),
      "<orderedlist><listitem><para>‸</para></listitem></orderedlist>",
    );
  });

  test("one kind becomes another", async () => {
    await inTopic(
      "<ul><li>a‸<ul><li>b</li></ul></li></ul>",
      run("list.numbers"),
      "<ol><li>a‸<ul><li>b</li></ul></li></ol>",
    );
    await inChapter(
      "<itemizedlist><listitem><para>a‸</para></listitem></itemizedlist>",
      run("list.steps"),
      "<procedure><step><para>a‸</para></step></procedure>",
    );
    await inTask(
      "<steps><step><cmd>a‸</cmd></step></steps>",
      run("list.bullets"),
      "<steps-unordered><step><cmd>a‸</cmd></step></steps-unordered>",
    );
  });

  test("a list in a task's context becomes its steps", () =>
    inTask(
      "<context><p>c</p><ol><li>a‸<p>b</p></li></ol></context>",
      run("list.steps"),
      "<context><p>c</p></context><steps><step><cmd>a</cmd><info><p>b</p></info></step></steps>",
    ));
});

describe("sections", () => {
  test("a new one follows the one at the caret, and is of its family", async () => {
    const fresh = (name) => `<${name}><title‸/><para/></${name}>`;
    await inChapter(section("sect1", "a‸"), run("section.insert"), section("sect1", "a") + fresh("sect1"));
    await inChapter(section("sect1", "a‸"), run("subsection.insert"), section("sect1", "a", fresh("sect2")));
    await inTopic(
      "<section><p>a‸b</p></section>",
      run("section.insert"),
      "<section><p>ab</p></section><section><title‸/><p/></section>",
    );
    await inTask(
      "<steps><step><cmd>a‸b</cmd></step></steps>",
      run("step.insert"),
      "<steps><step><cmd>ab</cmd></step><step><cmd‸/></step></steps>",
    );
  });

  test("promote and demote renumber all that they move", async () => {
    const flat = section("sect1", "a") + section("sect1", "b‸", section("sect2", "c"));
    const nested = section("sect1", "a", section("sect2", "b‸", section("sect3", "c")));
    await inChapter(flat, run("demote"), nested);
    await inChapter(nested, run("promote"), flat);
    await refused(chapter(flat), run("promote")[0], /top level/);
  });
});

describe("insertions", () => {
  test("a note goes beside the paragraph, or around the selected ones", async () => {
    await inChapter("<para>a‸</para>", run("note.tip"), "<para>a</para><tip><para‸/></tip>");
    await inTopic(
      "<p>⟦a</p><p>b⟧</p>",
      run("note.warning"),
      '<note type="warning"><p>⟦a</p><p>b⟧</p></note>',
    );
  });

  test("paragraphs become code unless something would be lost", async () => {
    await inTopic("<p>⟦a &lt;</p><p>b⟧</p>", run("codeBlock.insert"), "<codeblock>a &lt;\nb‸</codeblock>");
    await refused(ditaTopic('<p>⟦a⟧<image href="a.png"/></p>'), run("codeBlock.insert")[0], /would be lost/);
  });

  test("an index term repeats the selection, and a footnote waits for its text", async () => {
    await inTopic(
      "<p>⟦a&amp;⟧ b</p>",
      run("indexTerm.insert"),
      "<p>a&amp;<indexterm>a&amp;</indexterm>‸ b</p>",
    );
    await inChapter(
      "<para>a‸.</para>",
      run("footnote.insert"),
      "<para>a<footnote><para‸/></footnote>.</para>",
    );
  });

  test("keep a document's prefix", () => {
    const prefixed = (content) =>
      `<d:chapter xmlns:d="http://docbook.org/ns/docbook" version="5.2"><d:title/>${content}</d:chapter>`;
    return edit(
      prefixed("<d:para>a‸</d:para>"),
      run("list.bullets"),
      prefixed("<d:itemizedlist><d:listitem><d:para>a‸</d:para></d:listitem></d:itemizedlist>"),
    );
  });
});

describe("images", () => {
  const image = { href: "a b.png", alt: "<A>" };

  test("stand in a line of text, alone in an empty paragraph, or in a figure", async () => {
    await inTopic(
      "<p>x‸</p>",
      run("image.insert", image),
      '<p>x<image href="a b.png"><alt>&lt;A&gt;</alt></image>‸</p>',
    );
    await inTopic(
      "<p>‸</p>",
      run("image.insert", { href: "a.png", width: 90 }),
      '<image href="a.png" placement="break" width="90"/>',
    );
    await inChapter(
      "<para>x‸</para>",
      run("image.insert", { href: "a.png", title: "" }),
      '<para>x</para><figure><title‸/><mediaobject><imageobject><imagedata fileref="a.png"/></imageobject></mediaobject></figure>',
    );
  });

  test("change only what is asked", async () => {
    await inTopic(
      "<p>⟦<image href='a.png' height='9'/>⟧</p>",
      run("image.set", { width: "2cm", height: "", alt: "A" }),
      `<p><image href='a.png' width='2cm'><alt>A</alt></image></p>`,
    );
    await inTopic(
      '<p>⟦<image href="a.png" alt="A"/>⟧</p>',
      run("image.set", { alt: "B" }),
      '<p><image href="a.png" alt="B"/></p>',
    );
    const media = (data, rest) => `<mediaobject><imageobject>${data}</imageobject>${rest}</mediaobject>`;
    await inChapter(
      media('⟦<imagedata fileref="a.png" width="1in"/>⟧', "<textobject><phrase>A</phrase></textobject>"),
      run("image.set", { width: "2in", alt: "" }),
      media('<imagedata fileref="a.png" width="2in"/>', ""),
    );
    await refused(
      ditaTopic('<p>⟦<image href="a.png"/>⟧</p>'),
      run("image.set", { width: "wide" })[0],
      /not a width/,
    );
  });

  test("in pasted HTML can be stored first", async () => {
    const doc = await open(ditaTopic("<p>a‸</p>"));
    await doc.paste({ html: '<img src="data:image/png;base64,AAAA">' }, async (addresses) =>
      addresses.map(() => "images/1.png"),
    );
    expect(doc.toXml()).toBe(ditaTopic('<p>a<image href="images/1.png"/></p>'));
  });
});

describe("equations", () => {
  const math = (prefix, name) =>
    `<${prefix}:math xmlns:${prefix}="http://www.w3.org/1998/Math/MathML"><${prefix}:mi>${name}</${prefix}:mi></${prefix}:math>`;
  const xml = "<math><mi>x</mi></math>";

  test("get the prefix that the vocabulary expects", async () => {
    await inTopic(
      "<p>a‸</p>",
      run("equation.insert", { xml }),
      `<p>a<equation-inline><mathml>${math("m", "x")}</mathml></equation-inline>‸</p>`,
    );
    await inChapter(
      "<para>a‸</para>",
      run("equation.insert", { xml, block: true }),
      `<para>a</para><informalequation>${math("mml", "x")}</informalequation>`,
    );
    await refused(ditaTopic("<p>‸</p>"), run("equation.insert", { xml: "<mi>x</mi>" })[0], /one `math`/);
  });

  test("are replaced, passed and deleted whole", async () => {
    const line = (content) => `<para>a<inlineequation>${content}</inlineequation></para>`;
    await inChapter(line(`‸${math("q", "y")}`), run("equation.set", { xml }), line(`⟦${math("q", "x")}⟧`));
    await inChapter(line(`‸${math("q", "y")}`), ["ArrowRight"], line(`${math("q", "y")}‸`));
  });
});

test("each toolbar action, anywhere, keeps the document valid and its text, or says why not", async () => {
  const random = seededRandom(3);
  const documents = [
    ditaTopic(
      "<p>a <b>b</b></p><ul><li>c<ol><li><p>d</p></li></ol></li><li>e</li></ul><section><title>f</title>g<p>h</p></section>",
    ),
    task(
      "<context><p>a</p><ol><li>b</li></ol></context><steps><step><cmd>c</cmd><info>d</info></step><step><cmd>e</cmd></step></steps>",
    ),
    chapter(
      `<procedure><title>a</title><step><para>b</para></step><step><para>c</para></step></procedure>${section("section", "d", section("section", "e"))}${section("section", "f")}`,
    ),
  ];
  for (const source of documents) {
    const doc = await open(source);
    const actions = [...doc.actions.values()].filter(
      (action) => action.group && action.isOffered?.(doc) !== false,
    );
    const letters = () => new Set(doc.editor.doc.textContent.replace(/\s/g, ""));
    const before = letters();
    const somewhere = () => toOffset(1 + random.below(doc.editor.doc.content.size - 1));
    for (let round = 0; round < Number(process.env.ACTION_ROUNDS ?? 4); round++) {
      for (const action of actions) {
        doc.review.tracking = random.chance(0.5);
        const anchor = somewhere();
        doc.select(anchor, random.chance(0.3) ? somewhere() : anchor);
        const label = `${action.id} at ${JSON.stringify(doc.selection)} in ${source}`;
        const expected = action.refusal(doc);
        expect(await doc.run(action.id), label).toBe(expected);
        if (expected) continue;
        expect(problemsOf(doc), label).toEqual([]);
        expect(letters(), label).toEqual(before);
        if (doc.review.tracking) expect(doc.review.originalXml(), label).toBe(source);
        doc.undo();
        expect(doc.toXml(), label).toBe(source);
      }
    }
  }
});
