import { describe, expect, test } from "vitest";
import { ditaTopic, open } from "../support/editing.ts";
import { copyFrom, pasteInto } from "../support/pasting.ts";

const carried = async (from, body, to, place?) =>
  (await pasteInto(to, await copyFrom(from, body), place)).xml;
const pasted = async (kind, clipboard, place?) => (await pasteInto(kind, clipboard, place)).xml;

const item = (marker, text, list = 0) =>
  `<p style='mso-list:l${list} level1 lfo1'><span style='mso-list:Ignore'>${marker}</span>${text}</p>`;
const numbered = (first, second, list?) => item("1.", first, list) + item("2.", second, list);
const steps = (...lines) => lines.map((line) => `<step><cmd>${line}</cmd></step>`).join("");
const EMPTY_STEP = `<steps>${steps("‸")}</steps>`;

describe("text that is no part of a step stays out of it", () => {
  const source =
    '<steps>⟦<step platform="m"><cmd>a</cmd></step><stepsection>Then</stepsection>⟧<step><cmd>b</cmd></step></steps>';
  const STEP = '<step os="m"><para>a</para></step>';

  test("a stepsection in DocBook", async () => {
    expect(await carried("task", source, "docbook")).toBe(`<procedure>${STEP}</procedure><para>Then</para>`);
    expect(
      await carried("task", source, "docbook", "<procedure><step><para>‸</para></step></procedure>"),
    ).toBe(`<procedure>${STEP}<step><para>Then</para></step></procedure>`);
  });

  test("and the numbers count on after it", async () => {
    const list = `⟦<steps>${steps("a")}<stepsection>Then</stepsection>${steps("b")}</steps>⟧`;
    expect(await carried("task", list, "xhtml")).toBe(
      '<ol><li>a</li></ol><p>Then</p><ol start="2"><li>b</li></ol>',
    );
  });

  test.each(["‸", EMPTY_STEP])("what follows the last step is the result: %s", async (place) =>
    expect(await pasted("task", { html: `<p>Intro</p>${numbered("a", "b")}<p>After</p>` }, place)).toBe(
      `<steps><stepsection><p>Intro</p></stepsection>${steps("a", "b")}</steps><result><p>After</p></result>`,
    ),
  );

  test("or opens the result that is there", async () =>
    expect(
      await pasted(
        "task",
        { html: `${numbered("a", "b")}<p>After</p>` },
        `${EMPTY_STEP}<result><p>r</p></result>`,
      ),
    ).toBe(`<steps>${steps("a", "b")}</steps><result><p>After</p><p>r</p></result>`));

  test("what precedes a new count is a stepsection", async () =>
    expect(
      await pasted("task", { html: `${numbered("a", "b")}<p>Other</p>${numbered("c", "d", 1)}` }, EMPTY_STEP),
    ).toBe(`<steps>${steps("a", "b")}<stepsection><p>Other</p></stepsection>${steps("c", "d")}</steps>`));
});

describe("the first line fills an empty", () => {
  const clipboards = {
    dita: () => copyFrom("dita", "<p>⟦a</p><p>b⟧</p>"),
    docbook: () => copyFrom("docbook", "<para>a</para><para>b</para>"),
    html: () => ({ html: "<p>a</p><p>b</p>" }),
  };

  test.each(Object.keys(clipboards))("command or title, from %s", async (kind) => {
    const clipboard = await clipboards[kind]();
    expect(await pasted("task", clipboard, EMPTY_STEP)).toBe(
      "<steps><step><cmd>a</cmd><info><p>b</p></info></step></steps>",
    );
    expect(await pasted("dita", clipboard, "<section><title>‸</title></section>")).toBe(
      "<section><title>a</title><p>b</p></section>",
    );
  });

  test.each(Object.keys(clipboards))("topic title, from %s", async (kind) => {
    const doc = await open(ditaTopic("<p>z</p>").replace(/<title>.*?<\/title>/, "<title>‸</title>"));
    expect(await doc.paste(await clipboards[kind]())).toBeUndefined();
    await doc.type("!");
    expect(doc.toXml()).toContain("<title>a</title><body><p>b!</p><p>z</p></body>");
  });

  test("command, with its id and condition", async () =>
    expect(await carried("dita", '<p id="k" audience="x">a</p>', "task", EMPTY_STEP)).toBe(
      `<steps>${steps('<ph audience="x" id="k">a</ph>')}</steps>`,
    ));
});

describe("plain text", () => {
  test("loses its typed numbers and bullets among steps and items", async () => {
    expect(await pasted("task", { text: "1. a\n2. b\n3. c" }, EMPTY_STEP)).toBe(
      `<steps>${steps("a", "b", "c")}</steps>`,
    );
    expect(await pasted("dita", { text: "- a\r\n- b\r\n" }, "<ul><li>x‸</li></ul>")).toBe(
      "<ul><li>x</li><li>a</li><li>b</li></ul>",
    );
  });

  test("keeps numbers that do not count", async () =>
    expect(await pasted("dita", { text: "1. a\n7. b" }, "<ol><li>‸</li></ol>")).toBe(
      "<ol><li>1. a</li><li>7. b</li></ol>",
    ));

  test("makes no table when it was asked for as it is", async () =>
    expect(await pasted("dita", { text: "a\tb\nc\td", isPlainText: true })).toMatch(
      /^<p>a\sb<\/p><p>c\sd<\/p>$/,
    ));
});

describe("a conversion keeps", () => {
  test("a figure that has a description", async () => {
    const figure = '<fig id="f"><title>F</title><desc>D</desc><image href="i.png"/></fig>';
    const image = '<imageobject><imagedata fileref="sub/i.png"/></imageobject>';
    expect(await carried("dita", figure, "docbook")).toBe(
      `<figure xml:id="f"><title>F</title><para>D</para><mediaobject>${image}</mediaobject></figure>`,
    );
    expect(await carried("dita", figure, "docbook4")).toBe(
      `<figure id="f"><title>F</title><mediaobject>${image}<caption><para>D</para></caption></mediaobject></figure>`,
    );
  });

  test("choices as a list", async () => {
    const step =
      "<steps><step><cmd>a</cmd>⟦<choices><choice>b</choice><choice>c</choice></choices>⟧</step></steps>";
    expect(await carried("task", step, "dita")).toBe("<ul><li><p>b</p></li><li><p>c</p></li></ul>");
  });

  test("a danger notice that is pasted in a tip", async () =>
    expect(
      await carried("dita", '<note type="danger">No</note>', "docbook4", "<tip><para>x‸</para></tip>"),
    ).toBe('<tip><para>x</para></tip><warning role="danger"><para>No</para></warning>'));

  test("raised and lowered text", async () => {
    const shifted = (top, text) => `<span style="position:relative;top:${top}">${text}</span>`;
    expect(
      await pasted("dita", {
        html: `10${shifted("-3pt", 3)} H${shifted("3.0pt", 2)}O ${shifted("1px", "x")}`,
      }),
    ).toBe("<p>10<sup>3</sup> H<sub>2</sub>O x</p>");
  });

  test("links to what is pasted along", async () => {
    const html = `<p><a href="#_Ref1">x</a> <a href="#_Ref2">y</a> <a href="#gone">z</a></p>${item("1.", '<a name="_Ref2">i</a>')}<h2><a name="_Ref1">H</a></h2><p>b</p>`;
    expect(await pasted("docbook", { html })).toBe(
      '<para><link linkend="_Ref1">x</link> <link linkend="_Ref2">y</link> z</para><orderedlist><listitem xml:id="_Ref2"><para>i</para></listitem></orderedlist><section xml:id="_Ref1"><title>H</title><para>b</para></section>',
    );
  });

  test("the letters of a list", async () => {
    expect(await pasted("docbook", { html: item("a)", "x") + item("b)", "y") })).toMatch(
      /^<orderedlist numeration="loweralpha"><listitem>/,
    );
    const roman = '<orderedlist numeration="upperroman"><listitem><para>x</para></listitem></orderedlist>';
    expect(await carried("docbook", roman, "xhtml")).toBe('<ol type="I"><li>x</li></ol>');
  });

  test("a word that a line's end broke", async () =>
    expect(await carried("tei", '<p>wo<lb break="no"/>rd ha\n  <lb break="no"/>lf</p>', "dita")).toBe(
      "<p>word half</p>",
    ));

  test("a condition that has no attribute of its own, but never as an alternative to another", async () => {
    expect(await carried("dita", '<p product="a b">x</p><p props="c">y</p>', "docbook")).toBe(
      '<para condition="a;b">x</para><para condition="c">y</para>',
    );
    const both = await pasteInto("docbook", await copyFrom("dita", '<p product="a" otherprops="b">x</p>'));
    expect(both.xml).toBe('<para condition="b">x</para>');
    expect(both.notice).toContain('product="a"');
  });
});
