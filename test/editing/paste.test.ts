import { describe, expect, test } from "vitest";
import {
  ditaTask,
  ditaTopic,
  docbookChapter,
  edit,
  editIn,
  expectLaws,
  open,
  problemsOf,
} from "../support/editing.ts";
import { seededRandom } from "../support/random-edits.ts";

const chapter = (content) => docbookChapter(`<title>T</title>${content}`);
const [inTopic, inChapter] = [ditaTopic, chapter].map(editIn);
const pasting = (html) => [{ paste: { html } }];
const toDita = (html, xml) => inTopic("<p>‸</p>", pasting(html), xml);
const toDocbook = (html, xml) => inChapter("<para>‸</para>", pasting(html), xml);

const row = (...cells) =>
  `<row>${cells.map((cell) => (cell[0] === "<" ? cell : cell ? `<entry>${cell}</entry>` : "<entry/>")).join("")}</row>`;
const cals = (cols, body, head = "") => {
  const specs = Array.from({ length: cols }, (_, index) => `<colspec colname="c${index + 1}"/>`).join("");
  return `<table><tgroup cols="${cols}">${specs}${head && `<thead>${head}</thead>`}<tbody>${body}</tbody></tgroup></table>`;
};

describe("Word", () => {
  const item = (level, marker, text, list = 3) =>
    `<p style="mso-list:l${list} level${level} lfo2"><span style="mso-list:Ignore">${marker}</span>${text}</p>`;

  test("list paragraphs become nested lists, with no bullets", async () => {
    const html = item(1, "·", "Pear") + item(2, "o", "Seed");
    await inTopic("‸", pasting(html), "<ul><li>Pear<ul><li>Seed</li></ul></li></ul>");
    await toDocbook(
      html,
      "<itemizedlist><listitem><para>Pear</para><itemizedlist><listitem><para>Seed</para></listitem></itemizedlist></listitem></itemizedlist>",
    );
  });

  test("the marker tells the kind of list, and a list may skip levels", () =>
    toDita(
      item(1, "1.", "a") + item(3, "§", "b") + item(1, "2.", "c") + item(1, "·", "d", 4),
      "<ol><li>a<ul><li>b</li></ul></li><li>c</li></ol><ul><li>d</li></ul>",
    ));

  test("a whole clipboard loses its wrapping, its comments and its tracked deletions", () =>
    toDita(
      `Version:1.0\r\nStartHTML:0000000105\r\n<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><!--[if gte mso 9]><xml><o:Version>16</o:Version></xml><![endif]--><style><!-- span.msoIns {text-decoration:underline} --></style></head><body><!--StartFragment-->
      <p class=MsoNormal>One <b style='mso-bidi-font-weight:normal'>bold </b><span class=msoDel><del>old</del></span><span class=msoIns><ins>new</ins></span><span class=MsoCommentReference><a class=msocomanchor href="#_msocom_1">[A1]</a></span><o:p></o:p></p>
      <p class=MsoNormal><o:p>&nbsp;</o:p></p>
      <p class=MsoListParagraph style='mso-list:l0 level1 lfo1'><![if !supportLists]><span>a)<span>&nbsp; </span></span><![endif]>Two</p>
      <div style='mso-element:comment-list'><p>Why?</p></div><!--EndFragment--></body></html>`,
      "<p>One <b>bold</b> new</p><ol><li>Two</li></ol>",
    ));

  test("footnotes go to their marks", async () => {
    const html = `<p>Fact<a href="#_ftn1" name="_ftnref1">[1]</a>.</p><div style="mso-element:footnote-list"><hr><div id=ftn1><p><a href="#_ftnref1">[1]</a> Source</p></div></div>`;
    await toDita(html, "<p>Fact<fn>Source</fn>.</p>");
    await toDocbook(html, "<para>Fact<footnote><para>Source</para></footnote>.</para>");
  });

  test("lines in a typewriter font are a listing", () => {
    const line = (text) => `<p><span style='font-family:"Courier New"'>${text}</span></p>`;
    return toDita(line("if a:") + line("&nbsp;&nbsp;b &lt; c"), "<codeblock>if a:\n  b &lt; c</codeblock>");
  });
});

test("Google Docs: styles outrank tags, lists stand beside items, links are unwrapped", () =>
  toDita(
    `<meta charset="utf-8"><b style="font-weight:normal" id="docs-internal-guid-1"><p><span style="font-weight:700">A</span><span style="font-weight:400"> </span><a href="https://www.google.com/url?q=https://example.org/&amp;sa=D"><span style="text-decoration:underline">b</span></a></p><br><ul><li aria-level="1"><p>c</p></li><ul><li aria-level="2"><p><span style="font-style:italic">d</span></p></li></ul></ul></b>`,
    '<p><b>A</b> <xref href="https://example.org/" format="html" scope="external">b</xref></p><ul><li>c<ul><li><i>d</i></li></ul></li></ul>',
  ));

test("LibreOffice: paragraphs in items and cells, and footnotes", () =>
  toDita(
    `<ol><li><p style="margin-bottom: 0cm"><font face="Liberation Serif">a<a class="sdfootnoteanc" href="#sdfootnote1sym"><sup>1</sup></a></font></p></ol><table><col width="128*"><tr valign="top"><td><p>b</p></td><td><p><br/></p></td></tr></table><div id="sdfootnote1"><p><a class="sdfootnotesym" href="#sdfootnote1anc">1</a>n</p></div>`,
    `<ol><li>a<fn>n</fn></li></ol>${cals(2, row("b", ""))}`,
  ));

test("Excel: a bold first row is the head, spans stay, and overflow is no span", () =>
  toDita(
    `<style>.xl65{font-weight:700}</style><table><!--StartFragment--><tr><td class=xl65 colspan=2>H</td></tr><tr><td rowspan=2>a</td><td>b</td></tr><tr><td>c</td></tr><tr><td colspan=2 style='mso-ignore:colspan'>long</td></tr><!--EndFragment--></table>`,
    cals(
      2,
      row('<entry morerows="1">a</entry>', "b") + row("c") + row("long", ""),
      row('<entry namest="c1" nameend="c2">H</entry>'),
    ),
  ));

test("lines that a listing cannot hold are a paragraph after it, as they will be when reopened", async () => {
  const listing = (caret) =>
    `<programlisting><textobject><textdata fileref="a"/></textobject>${caret}</programlisting>`;
  await inChapter(
    listing("‸"),
    [{ paste: { text: "one\ntwo\tthree" } }],
    `${listing("")}<para>one two three‸</para>`,
  );
});

describe("a web page", () => {
  const headed = "<p>a</p><h2>B</h2><p>b</p><h3>C</h3><pre>x\n  y</pre>";

  test("headings start sections, as deep as the vocabulary has them", async () => {
    await toDita(
      headed,
      "<p>a</p><section><title>B</title><p>b</p></section><section><title>C</title><codeblock>x\n  y</codeblock></section>",
    );
    await toDocbook(
      headed,
      "<para>a</para><section><title>B</title><para>b</para><section><title>C</title><programlisting>x\n  y</programlisting></section></section>",
    );
  });

  test("words go into the line, and blocks part it", async () => {
    await inTopic("<p>a‸z</p>", pasting("<span>b <em>c</em></span>"), "<p>ab <i>c</i>‸z</p>");
    await inTopic("<p>a‸z</p>", pasting("<ul><li>b</ul>"), "<p>a</p><ul><li>b‸</li></ul><p>z</p>");
    await inTopic(
      "<codeblock>‸</codeblock>",
      pasting("<p><b>a</b></p><p>b</p>"),
      "<codeblock>a\nb‸</codeblock>",
    );
  });

  test("the spaces around pasted words are kept", () =>
    inTopic(
      "<p>a‸z</p>",
      [{ paste: { html: "<span> <b>b</b> </span>", text: " b " } }],
      "<p>a <b>b</b> ‸z</p>",
    ));

  test("a numbered list becomes the steps of a task", () => {
    const task = (body) => ditaTask(`<title>T</title><taskbody>${body}</taskbody>`);
    return edit(
      task("<steps><step><cmd>‸</cmd></step></steps>"),
      pasting("<ol><li>a<li><p>b</p><p>c</p></ol>"),
      task("<steps><step><cmd>a</cmd></step><step><cmd>b</cmd><info><p>c</p></info></step></steps>"),
    );
  });

  test("nothing that could run is kept", () =>
    toDita(
      `<p onclick="x()"><a href="java&#9;script:x()">a</a><img src="javascript:x()" alt="b"><img src="data:image/svg+xml,<svg/>"><iframe src="https://example.org">c</iframe><svg><script>d</script></svg></p>`,
      "<p>ab</p>",
    ));
});

test("text stays text, and illegal characters are dropped", () =>
  inTopic(
    "<ul><li>a</li><li>⟦b⟧</li></ul>",
    [{ paste: { text: "x<y&z\v" } }],
    "<ul><li>a</li><li>x&lt;y&amp;z‸</li></ul>",
  ));

describe("cells", () => {
  const square = cals(2, row("⟦a", "b") + row("c⟧", "d"));

  test("a rectangle is copied for a spreadsheet, and deleting empties it", async () => {
    const doc = await open(ditaTopic(square));
    expect(doc.copy()).toMatchObject({
      text: "a\nc",
      html: "<table><tr><td>a</td></tr><tr><td>c</td></tr></table>",
    });
    await inTopic(
      square,
      ["Delete", "x"],
      cals(2, row("x‸", "b") + row("", "d")).replace("<entry/>", "<entry></entry>"),
    );
  });

  test("bold keeps to the rectangle", () =>
    inTopic(
      square,
      ["Mod+B"],
      cals(2, row("<entry><b>a</b></entry>", "b") + row("<entry><b>c</b></entry>", "d")),
    ));

  test("a spreadsheet's values go over the cells, and the table grows", () =>
    inTopic(
      cals(2, row("a", "b‸")),
      [{ paste: { text: '1\t"x\ny"\r\n3\t<\r\n' } }],
      cals(3, row("a", "1", "x y") + row("", "3", "&lt;")),
    ));

  test("one column of a choice table is copied as a plain table", async () => {
    const choices =
      "<chrow><choption>⟦a</choption><chdesc/></chrow><chrow><choption>b⟧</choption><chdesc/></chrow>";
    const doc = await open(
      ditaTask(
        `<title/><taskbody><steps><step><cmd/><choicetable>${choices}</choicetable></step></steps></taskbody>`,
      ),
    );
    expect(doc.copy().xml).toBe(cals(1, row("a") + row("b")));
  });

  test("go from DITA to DocBook", async () => {
    const copied = (await open(ditaTopic(cals(2, row("⟦a", "b⟧"))))).copy();
    await inChapter(
      "<para>‸</para>",
      [{ paste: copied }],
      cals(2, row("a", "b")).replace(/(<\/?)table/g, "$1informaltable"),
    );
  });
});

test("any HTML pasted anywhere leaves a valid document with all its words", async () => {
  const random = seededRandom(7);
  // prettier-ignore
  const tags = ["p", "b", "i", "sup", "code", 'a href="https://example.org"', "ul", "ol", "li", "h1", "h3", "table", "tr", "td",
    'td rowspan="3"', 'th colspan="2"', "caption", "dl", "dt", "dd", "pre", "blockquote", "br", 'img src="a.png"'];
  const places = [
    ditaTopic("<p>a‸b</p>"),
    ditaTopic("<section><title>‸</title></section>"),
    ditaTopic(cals(1, row("‸"))),
    ditaTask("<title>T</title><taskbody><steps><step><cmd>a‸</cmd></step></steps></taskbody>"),
    chapter("<para>‸</para><section><title>S</title><para/></section>"),
    chapter("<itemizedlist><listitem><para>‸</para></listitem></itemizedlist>"),
  ];
  for (const place of places) {
    const doc = await open(place);
    doc.editor.warn = () => {};
    for (let round = 0; round < 25; round++) {
      doc.review.tracking = round % 2 === 1;
      const words = Array.from({ length: 12 }, (_, index) => `w${index}x`);
      const close = () => (random.chance(0.3) ? `</${random.pick(tags).split(" ")[0]}>` : "");
      const html = words.map((word) => `<${random.pick(tags)}>${word} ${close()}`).join("");
      expect(await doc.paste({ html }), html).toBeUndefined();
      expect(problemsOf(doc), html).toEqual([]);
      expect(
        words.filter((word) => !doc.toXml().includes(word)),
        html,
      ).toEqual([]);
      if (doc.review.tracking) expect(doc.review.originalXml(), html).toBe(place.replace("‸", ""));
      doc.undo();
      expect(doc.undo()).toBe(false);
    }
  }
});

test("what a code block cannot hold lands after it, with its layout still layout", async () => {
  const source = ditaTopic("<pre>x</pre>");
  const doc = await open(ditaTopic("<pre>x‸</pre>"));
  await doc.paste({ text: "a", xml: "<refbody><section>\n  <p>a</p>\n</section></refbody>" });
  expect(doc.toXml()).toContain("<pre>x</pre><section>");
  await expectLaws(doc, source);
});

test("headings pasted after the root element are refused or placed, and never throw", async () => {
  const doc = await open(`${ditaTopic("<p>a</p>")}<!--end-->`);
  doc.select(doc.editor.doc.nodeSize);
  await doc.paste({ html: "<h2>Title</h2><pre>x</pre>", text: "Title x" });
  expect(problemsOf(doc)).toEqual([]);
});
