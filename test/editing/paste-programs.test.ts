import { describe, expect, test } from "vitest";
import { pasteInto } from "../support/pasting.ts";

const pasted = async (kind, html, place?) => (await pasteInto(kind, { html }, place)).xml;

const item = (marker, text, level = 1) =>
  `<p class=MsoListParagraphCxSpMiddle style='mso-list:l4 level${level} lfo7'><![if !supportLists]><span style='mso-list:Ignore'>${marker}<span>&nbsp;</span></span><![endif]>${text}</p>`;
const indented = (content, margin = "36.0pt") =>
  `<p class=MsoNormal style='margin-left:${margin}'>${content}</p>`;
const plain = (content) => `<p class=MsoNormal>${content}</p>`;
const PICTURE = '<img src="a.png">';
const IMAGE = '<image href="a.png" placement="break"/>';

describe("what stands between the items of a Word list", () => {
  test.each([
    [
      "belongs to it if the numbers go on",
      item("1.", "a") + plain("b") + plain(PICTURE) + item("2.", "c"),
      `<ol><li><p>a</p><p>b</p>${IMAGE}</li><li>c</li></ol>`,
    ],
    [
      "or the letters",
      item("a)", "a") + plain("b") + item("b)", "c"),
      "<ol><li><p>a</p><p>b</p></li><li>c</li></ol>",
    ],
    [
      "but not if they start again",
      item("1.", "a") + plain("b") + item("1.", "c"),
      "<ol><li>a</li></ol><p>b</p><ol><li>c</li></ol>",
    ],
    [
      "belongs to bullets if it is indented, or a picture",
      item("·", "a") + indented("b") + plain(PICTURE) + item("·", "c"),
      `<ul><li><p>a</p><p>b</p>${IMAGE}</li><li>c</li></ul>`,
    ],
    [
      "and otherwise parts them",
      item("·", "a") + plain("b") + item("·", "c"),
      "<ul><li>a</li></ul><p>b</p><ul><li>c</li></ul>",
    ],
    [
      "goes to the level that it lines up with",
      item("1.", "a") + item("a.", "b", 2) + indented("c", "1.0in") + indented("d") + plain("e"),
      "<ol><li><p>a</p><ol><li><p>b</p><p>c</p></li></ol><p>d</p></li></ol><p>e</p>",
    ],
    [
      "as in Google Docs, where a second list counts on",
      '<ol><li>a</li></ol><p>b</p><ol start="2"><li>c</li></ol>',
      "<ol><li><p>a</p><p>b</p></li><li>c</li></ol>",
    ],
  ])("%s", async (_name, html, right) => expect(await pasted("dita", html)).toBe(right));

  test("in a task it is part of a step", async () => {
    const html = plain("To fly:") + item("1.", "a") + plain(PICTURE) + item("2.", "b") + item("a.", "c", 2);
    const right = `<steps><stepsection><p>To fly:</p></stepsection><step><cmd>a</cmd><info>${IMAGE}</info></step><step><cmd>b</cmd><substeps><substep><cmd>c</cmd></substep></substeps></step></steps>`;
    expect(await pasted("task", html, "<steps><step><cmd>‸</cmd></step></steps>")).toBe(right);
    expect(await pasted("task", html, "‸")).toBe(right);
  });
});

test("a list keeps its first number, or the writer is told", async () => {
  const html = item("iv.", "a");
  expect(await pasted("docbook", html)).toBe(
    '<orderedlist startingnumber="4" numeration="lowerroman"><listitem><para>a</para></listitem></orderedlist>',
  );
  expect(await pasted("docbook4", html)).toBe(
    '<orderedlist numeration="lowerroman"><listitem override="4"><para>a</para></listitem></orderedlist>',
  );
  expect((await pasteInto("dita", { html })).notice).toContain("the start of a list at 4");
});

test.each([
  ["Symbol", "a b p \u00a3 \u00b1", "α β π ≤ ±"],
  ["Symbol", "\uf061\uf0b0", "α°"],
  ["Symbol", "α", "α"],
  ["Wingdings", "\u00fc J", "✓ ☺"],
  ["'Segoe UI Symbol'", "a", "a"],
])("%s shows %s as %s", async (font, text, right) => {
  expect(await pasted("dita", `<p>x <span style="font-family:${font}">${text}</span> m</p>`)).toBe(
    `<p>x ${right} m</p>`,
  );
});

test.each([
  '<div style="font-family:Menlo;white-space:pre"><div>a</div><br><br><div>b</div></div>',
  "<pre><div>a</div><div><br></div><div><br></div><div>b</div></pre>",
  '<p style="font-family:Courier">a</p><br><br><p style="font-family:Courier">b</p>',
  '<p style="font-family:Courier">a<br><br><br>b</p>',
])("blank lines stay in code: %s", async (html) =>
  expect(await pasted("dita", html)).toBe("<codeblock>a\n\n\nb</codeblock>"),
);

describe("MathML", () => {
  const root =
    '<math display="block" onclick="x()"><mfrac><mrow><mi>a</mi><mo>&lt;</mo><mi>b</mi></mrow><mn>2</mn></mfrac></math>';

  test("is kept, without what could run", async () => {
    expect(await pasted("xhtml", `<p>So ${root}</p>`)).toBe(
      `<p>So ${root.replace("<math", '<math xmlns="http://www.w3.org/1998/Math/MathML"').replace(' onclick="x()"', "")}</p>`,
    );
    expect(await pasted("dita", `<p>So</p>${root}`)).toMatch(/^<p>So<\/p><equation-block><mathml><m:math /);
  });

  test("is taken in place of the picture that a page shows for it", async () => {
    const html =
      '<p>So <span><span style="display:none"><math><mi>x</mi></math></span><img src="x.svg" aria-hidden="true"></span></p>';
    expect(await pasted("docbook", html)).toMatch(
      /^<para>So <inlineequation><mml:math [^>]*><mml:mi>x<\/mml:mi><\/mml:math><\/inlineequation><\/para>$/,
    );
  });

  test("is spelt out where there is none", async () => {
    expect(await pasteInto("docbook4", { html: `<p>So ${root}</p>` })).toEqual({
      xml: "<para>So (a&lt;b)/2</para>",
      notice: expect.stringContaining("formula"),
    });
  });
});

test.each([
  ["a\tb\r\n1\t\r\n", "<table><tbody><tr><td>a</td><td>b</td></tr><tr><td>1</td><td/></tr></tbody></table>"],
  ["3.\ta\n4.\tb", '<ol start="3"><li>a</li><li>b</li></ol>'],
  ["•\ta\n•\tb", "<ul><li>a</li><li>b</li></ul>"],
  ["a\tb", "<p>a b</p>"],
  ["a\n\tb", "<p>a</p><p>b</p>"],
])("the text %j", async (text, right) => expect((await pasteInto("xhtml", { text })).xml).toBe(right));

test("tabs in code stay tabs", async () => {
  expect((await pasteInto("dita", { text: "a\tb\nc\td" }, "<codeblock>‸</codeblock>")).xml).toBe(
    "<codeblock>a\tb\nc\td</codeblock>",
  );
});
