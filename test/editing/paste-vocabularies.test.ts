import { describe, expect, test } from "vitest";
import { project } from "../references/support.ts";
import { ditaTask, ditaTopic, open } from "../support/editing.ts";
import { copyFrom, DOCUMENTS, pasteInto } from "../support/pasting.ts";

const carried = async (from, body, to, place?) => pasteInto(to, await copyFrom(from, body), place);

const MATHML = "http://www.w3.org/1998/Math/MathML";
const cals = (content) =>
  `<tgroup cols="2"><colspec colname="c1"/><colspec colname="c2"/>${content}</tgroup>`;
const GRID = cals(
  '<thead><row><entry namest="c1" nameend="c2">Sizes</entry></row></thead><tbody><row><entry morerows="1">Sail</entry><entry>2</entry></row><row><entry>3</entry></row></tbody>',
);

/** The same content in each vocabulary that has it. Each is pasted into each of the others. */
const ALIKE = {
  "labels, files, variables and quotations": {
    dita: "<p>Press <uicontrol>OK</uicontrol> <uicontrol>Go</uicontrol> in <filepath>/home/<varname>you</varname></filepath>, <q>not <b>yet</b> there</q></p>",
    docbook:
      '<para>Press <guilabel>OK</guilabel> <guilabel>Go</guilabel> in <filename>/home/<replaceable>you</replaceable></filename>, <quote>not <emphasis role="bold">yet</emphasis> there</quote></para>',
    tei: '<p>Press <seg type="control">OK</seg> <seg type="control">Go</seg> in <seg type="file">/home/<seg type="variable">you</seg></seg>, <q>not <hi rend="bold">yet</hi> there</q></p>',
    xhtml:
      '<p>Press <b class="control">OK</b> <b class="control">Go</b> in <code class="file">/home/<var>you</var></code>, <q>not <b>yet</b> there</q></p>',
  },
  "code, with its blank lines": {
    dita: "<p><codeph>a&lt;b</codeph></p><codeblock>one\n\n  two</codeblock>",
    docbook: "<para><code>a&lt;b</code></para><programlisting>one\n\n  two</programlisting>",
    tei: '<p><hi rend="code">a&lt;b</hi></p><ab rend="code" xml:space="preserve">one\n\n  two</ab>',
    xhtml: "<p><code>a&lt;b</code></p><pre>one\n\n  two</pre>",
  },
  "links to the web": {
    dita: '<p><xref href="https://example.org/?a&amp;b" format="html" scope="external">site</xref></p>',
    docbook: '<para><link xlink:href="https://example.org/?a&amp;b">site</link></para>',
    docbook4: '<para><ulink url="https://example.org/?a&amp;b">site</ulink></para>',
    tei: '<p><ref target="https://example.org/?a&amp;b">site</ref></p>',
    xhtml: '<p><a href="https://example.org/?a&amp;b">site</a></p>',
  },
  "links to what is copied along": {
    dita: '<p id="x">Here</p><p><xref href="#./x">above</xref></p>',
    docbook: '<para xml:id="x">Here</para><para><link linkend="x">above</link></para>',
    docbook4: '<para id="x">Here</para><para><link linkend="x">above</link></para>',
    tei: '<p xml:id="x">Here</p><p><ref target="#x">above</ref></p>',
    xhtml: '<p id="x">Here</p><p><a href="#x">above</a></p>',
  },
  "notes, with their types": {
    dita: '<note type="tip">Easy</note><note type="danger">Hot</note><note>So</note>',
    docbook: "<tip><para>Easy</para></tip><danger><para>Hot</para></danger><note><para>So</para></note>",
    tei: '<note type="tip">Easy</note><note type="danger">Hot</note><note type="note">So</note>',
    xhtml: '<div class="note tip">Easy</div><div class="note danger">Hot</div><div class="note">So</div>',
  },
  "lists in lists, and definitions": {
    dita: "<ol><li>a<ul><li>b</li></ul></li></ol><dl><dlentry><dt>c</dt><dd>d</dd></dlentry></dl>",
    docbook:
      "<orderedlist><listitem><para>a</para><itemizedlist><listitem><para>b</para></listitem></itemizedlist></listitem></orderedlist><variablelist><varlistentry><term>c</term><listitem><para>d</para></listitem></varlistentry></variablelist>",
    tei: '<list rend="numbered"><item>a<list rend="bulleted"><item>b</item></list></item></list><list type="gloss"><label>c</label><item>d</item></list>',
    xhtml: "<ol><li>a<ul><li>b</li></ul></li></ol><dl><dt>c</dt><dd>d</dd></dl>",
  },
  "lists that start further on": {
    docbook: '<orderedlist startingnumber="7"><listitem><para>a</para></listitem></orderedlist>',
    tei: '<list rend="numbered"><item n="7">a</item></list>',
    xhtml: '<ol start="7"><li>a</li></ol>',
  },
  "tables, with titles and spans": {
    dita: `<table><title>Kites</title>${GRID}</table>`,
    docbook: `<table><title>Kites</title>${GRID}</table>`,
    xhtml:
      '<table><caption>Kites</caption><thead><tr><th colspan="2">Sizes</th></tr></thead><tbody><tr><td rowspan="2">Sail</td><td>2</td></tr><tr><td>3</td></tr></tbody></table>',
    tei: '<table rows="3" cols="2"><head>Kites</head><row role="label"><cell cols="2">Sizes</cell></row><row><cell rows="2">Sail</cell><cell>2</cell></row><row><cell>3</cell></row></table>',
  },
  figures: {
    dita: '<fig><title>Delta</title><image href="/d.png" placement="break"><alt>A kite</alt></image></fig>',
    docbook:
      '<figure><title>Delta</title><mediaobject><imageobject><imagedata fileref="/d.png"/></imageobject><textobject><phrase>A kite</phrase></textobject></mediaobject></figure>',
    tei: '<figure><head>Delta</head><graphic url="/d.png"><desc>A kite</desc></graphic></figure>',
    xhtml: '<div class="figure"><p class="title">Delta</p><p><img src="/d.png" alt="A kite"/></p></div>',
  },
  "footnotes and index terms": {
    dita: "<p>Fact<fn>Source</fn><indexterm>kite<indexterm>delta</indexterm></indexterm>.</p>",
    docbook:
      "<para>Fact<footnote><para>Source</para></footnote><indexterm><primary>kite</primary><secondary>delta</secondary></indexterm>.</para>",
    tei: '<p>Fact<note place="foot">Source</note><index><term>kite</term><index><term>delta</term></index></index>.</p>',
  },
  "draft comments and menus": {
    dita: "<p><menucascade><uicontrol>File</uicontrol><uicontrol>Open</uicontrol></menucascade><draft-comment>Check</draft-comment></p>",
    docbook:
      "<para><menuchoice><guimenu>File</guimenu><guimenuitem>Open</guimenuitem></menuchoice><remark>Check</remark></para>",
  },
  conditions: {
    dita: '<ul audience="admin expert"><li platform="linux">a <ph otherprops="beta">b</ph></li><li>c</li></ul>',
    docbook:
      '<itemizedlist audience="admin;expert"><listitem os="linux"><para>a <phrase condition="beta">b</phrase></para></listitem><listitem><para>c</para></listitem></itemizedlist>',
  },
  sections: {
    dita: '<section id="s" audience="admin"><title>S</title><p>a</p></section>',
    docbook: '<section xml:id="s" audience="admin"><title>S</title><para>a</para></section>',
  },
  formulas: {
    dita: `<p>So <equation-inline><mathml><m:math xmlns:m="${MATHML}"><m:mi>x</m:mi></m:math></mathml></equation-inline></p>`,
    docbook: `<para>So <inlineequation><mml:math xmlns:mml="${MATHML}"><mml:mi>x</mml:mi></mml:math></inlineequation></para>`,
    tei: `<p>So <formula notation="mathml"><m:math xmlns:m="${MATHML}"><m:mi>x</m:mi></m:math></formula></p>`,
    xhtml: `<p>So <math xmlns="${MATHML}"><mi>x</mi></math></p>`,
  },
};

describe.each(Object.entries(ALIKE))("%s", (_name, forms) => {
  test.each(Object.keys(forms))("from %s", async (from) => {
    const written = forms[from].replace(
      "<link xlink",
      '<link xmlns:xlink="http://www.w3.org/1999/xlink" xlink',
    );
    const clipboard = JSON.parse(JSON.stringify(await copyFrom(from, written)));
    for (const to of Object.keys(forms).filter((each) => each !== from))
      expect(await pasteInto(to, clipboard), to).toEqual({ xml: forms[to], notice: "" });
  });
});

describe("what has no counterpart is named", () => {
  const aside =
    '<p product="pro" outputclass="wide">Open<draft-comment>secret</draft-comment> it<indexterm>hidden</indexterm></p>';

  test("and comments and index terms stay out of the text", async () => {
    const { xml, notice } = await carried("dita", aside, "xhtml");
    expect(xml).toBe("<p>Open it</p>");
    for (const name of ["draft comments", "index terms", 'product="pro"', "outputclass"])
      expect(notice).toContain(name);
  });

  test("also in code, and as plain text", async () => {
    const { xml, notice } = await carried("dita", aside, "docbook", "<programlisting>‸</programlisting>");
    expect(xml).toBe("<programlisting>Open it</programlisting>");
    expect(notice).toMatch(/draft comments.*index terms/);
    expect((await copyFrom("dita", aside)).text).toBe("Open it");
  });

  test("also in the same vocabulary, where a comment may not stand", async () => {
    const { xml } = await carried(
      "dita",
      "<p>⟦a<draft-comment>secret</draft-comment>⟧</p>",
      "dita",
      "<p><keyword>‸</keyword></p>",
    );
    expect(xml.replace(/<draft-comment>.*<\/draft-comment>/, "")).not.toContain("secret");
  });

  test("a copy of nothing else is refused", async () => {
    const doc = await open(DOCUMENTS.tei("<p>‸</p>"));
    expect(await doc.paste(await copyFrom("dita", "<p>⟦<draft-comment>secret</draft-comment>⟧</p>"))).toMatch(
      /Nothing was pasted|no counterpart/,
    );
    expect(doc.toXml()).not.toContain("secret");
  });

  test("tracked deletions are left out", async () => {
    const body = '<p>a <?oxy_delete author="A" timestamp="20240101T000000+0000" content="gone "?>b</p>';
    expect((await carried("dita", body, "docbook")).xml).toBe("<para>a b</para>");
  });

  test("an empty element stops nothing", async () => {
    const { xml, notice } = await carried("dita", '<p>a <keyword keyref="k"/> b</p>', "docbook");
    expect([xml, notice]).toEqual(["<para>a b</para>", expect.stringContaining('keyref="k"')]);
  });
});

test("words keep the conditions of the paragraph that they come from", async () => {
  const { xml } = await carried("dita", '<p audience="admin">a ⟦b⟧ c</p>', "docbook", "<para>x ‸</para>");
  expect(xml).toBe('<para>x <phrase audience="admin">b</phrase></para>');
});

test("names that only their markup keeps apart stay apart", async () => {
  const body =
    "<para><keycombo><keycap>Ctrl</keycap><keycap>C</keycap></keycombo> by <personname><firstname>Ada</firstname><surname>King</surname></personname></para>";
  expect((await carried("docbook", body, "dita")).xml).toBe(
    "<p><uicontrol>Ctrl</uicontrol>+<uicontrol>C</uicontrol> by Ada King</p>",
  );
});

test("signs that only the stylesheet shows are written out", async () => {
  const body = "<para><trademark>Kite</trademark> <command>fly</command> <optional>high</optional></para>";
  expect((await carried("docbook", body, "dita")).xml).toBe("<p>Kite™ <cmdname>fly</cmdname> [high]</p>");
});

test("parts of a topic that cannot stand in a body become its ordinary blocks, and keep their markup", async () => {
  const parts =
    '<title>A</title><shortdesc audience="admin">B <keyword keyref="k"/></shortdesc><prolog><author>C</author></prolog><taskbody><context>D</context></taskbody>';
  const source = await open(ditaTask(`⟦${parts}⟧`));
  expect(await pasteInto("dita", source.copy(), "<note><p>‸</p></note>")).toEqual({
    xml: '<note><p><b>A</b></p><p audience="admin">B <keyword keyref="k"/></p><p>D</p></note>',
    notice: expect.stringContaining("prolog"),
  });
});

test("a whole paragraph is not glued to the words at the caret", async () => {
  const { xml } = await carried("dita", "<p>b</p>", "docbook", "<para>a‸c</para>");
  expect(xml).toBe("<para>a</para><para>b</para><para>c</para>");
});

test("nor where only words can go, and a space is one space", async () => {
  const step = (line) => `<steps><step><cmd>${line}</cmd></step></steps>`;
  expect((await carried("docbook", "<para>b</para>", "task", step("a‸"))).xml).toBe(step("a b"));
  expect((await carried("dita", "<p>a⟦ ⟧b</p>", "docbook", "<para>x‸y</para>")).xml).toBe("<para>x y</para>");
});

test("bullets that are pasted at a title are still bullets", async () => {
  const pasted = await carried(
    "dita",
    "<ul>⟦<li>a</li><li>b</li>⟧</ul>",
    "dita",
    "<section><title>S‸</title></section>",
  );
  expect(pasted.xml.replace(/<\/?p>/g, "")).toBe(
    "<section><title>S</title><ul><li>a</li><li>b</li></ul></section>",
  );
});

test("what is pasted in a title stays out of the short description's text", async () => {
  const source = await open(ditaTask("<title>a ⟦b</title><shortdesc>c⟧ d</shortdesc>"));
  const doc = await open(ditaTask("<title>‸</title><shortdesc>Mine</shortdesc>"));
  expect(await doc.paste(source.copy())).toBeUndefined();
  expect(doc.toXml()).toContain("<shortdesc>Mine</shortdesc>");
});

test("DocBook 4 and 5 keep each other's markup", async () => {
  const four = '<para id="p"><function>f</function> <ulink url="https://example.org">u</ulink></para>';
  const five =
    '<para xml:id="p"><function>f</function> <link xlink:href="https://example.org">u</link></para>';
  expect((await carried("docbook4", four, "docbook")).xml).toBe(five);
  const declared = five.replace("<link", '<link xmlns:xlink="http://www.w3.org/1999/xlink"');
  expect((await carried("docbook", declared, "docbook4")).xml).toBe(four);
});

test("cells keep their markup", async () => {
  const table = (first) =>
    cals(
      `<tbody><row><entry>${first}</entry><entry>b${first.includes("⟦") ? "⟧" : ""}</entry></row></tbody>`,
    );
  const { xml } = await carried("dita", `<table>${table("⟦<uicontrol>a</uicontrol>")}</table>`, "docbook");
  expect(xml).toBe(`<informaltable>${table("<guilabel>a</guilabel>")}</informaltable>`);
});

test("cells leave their comments out of the plain text, and their row's conditions are kept", async () => {
  const row =
    '<row audience="admin"><entry>⟦a<draft-comment>secret</draft-comment></entry><entry>b⟧</entry></row>';
  const copy = await copyFrom("dita", `<table>${cals(`<tbody>${row}</tbody>`)}</table>`);
  expect(copy.text).toBe("a\tb");
  expect((await pasteInto("dita", copy)).xml).toContain('<row audience="admin">');
});

test("reused content and keys come as what they show", async () => {
  const { load } = project({
    "m.ditamap": `<!DOCTYPE map PUBLIC "-//OASIS//DTD DITA Map//EN" "map.dtd"><map><keydef keys="name"><topicmeta><keywords><keyword>Kite</keyword></keywords></topicmeta></keydef><topicref href="a.dita"/></map>`,
    "lib/c.dita": ditaTopic('<note id="n" type="warning">Wind <image href="w.png"/></note>'),
    "a.dita": ditaTopic(""),
  });
  const options = { url: "file:///project/a.dita", load, rootMap: "file:///project/m.ditamap" };
  const copy = await copyFrom(
    "dita",
    '<p><keyword keyref="name"/> in <xref href="lib/c.dita"/></p><note conref="lib/c.dita#t/n"/>',
    options,
  );
  expect(await pasteInto("xhtml", copy, undefined, { url: "file:///project/web/b.xhtml" })).toEqual({
    xml: '<p>Kite in <a href="../lib/c.dita">T</a></p><div class="note warning">Wind <img src="../lib/w.png" alt=""/></div>',
    notice: "",
  });
});

describe("items among steps", () => {
  const task = "<steps><step><cmd>First‸</cmd></step></steps>";
  const withSteps = (steps) => `<steps><step><cmd>First</cmd></step>${steps}</steps>`;
  const procedure = "<procedure><step><para>First‸</para></step></procedure>";

  test("DITA's keep their markup and attributes", async () => {
    const items =
      '<ol>⟦<li id="a" product="pro">Open <keyword keyref="k"/><ol><li>Lift</li></ol></li><li><p>Pour</p><p>Slowly</p></li>⟧</ol>';
    expect((await carried("dita", items, "task", task)).xml).toBe(
      withSteps(
        '<step id="a" product="pro"><cmd>Open <keyword keyref="k"/></cmd><substeps><substep><cmd>Lift</cmd></substep></substeps></step><step><cmd>Pour</cmd><info><p>Slowly</p></info></step>',
      ),
    );
  });

  test("and the conditions of their list", async () => {
    const { xml } = await carried("dita", '<ul audience="admin">⟦<li>a</li>⟧</ul>', "task", task);
    expect(xml).toBe(withSteps('<step audience="admin"><cmd>a</cmd></step>'));
  });

  test("DocBook's too", async () => {
    const { xml } = await carried(
      "docbook",
      '<itemizedlist><listitem os="mac"><para>a</para><screen>b</screen></listitem></itemizedlist>',
      "docbook",
      procedure,
    );
    expect(xml).toBe(
      '<procedure><step><para>First</para></step><step os="mac"><para>a</para><screen>b</screen></step></procedure>',
    );
  });

  test("steps are steps in the other vocabulary, and a numbered list where there are none", async () => {
    const steps =
      "<steps><step><cmd>a</cmd><info>b</info><substeps><substep><cmd>c</cmd></substep></substeps></step></steps>";
    const asProcedure =
      "<procedure><step><para>a</para><para>b</para><substeps><step><para>c</para></step></substeps></step></procedure>";
    expect((await carried("task", steps, "docbook")).xml).toBe(asProcedure);
    expect((await carried("docbook", asProcedure, "task", "‸")).xml).toBe(
      steps.replace("<info>b</info>", "<info><p>b</p></info>"),
    );
    expect((await carried("task", steps, "dita")).xml).toBe(
      "<ol><li><p>a</p><p>b</p><ol><li><p>c</p></li></ol></li></ol>",
    );
  });

  test("a list further down in a step stays a list", async () => {
    const { xml } = await carried(
      "xhtml",
      "<ul><li>a</li></ul>",
      "task",
      "<steps><step><cmd>First</cmd><info><p>‸</p></info></step></steps>",
    );
    expect(xml).toBe("<steps><step><cmd>First</cmd><info><ul><li>a</li></ul></info></step></steps>");
  });

  test("items of another vocabulary join the list at the caret", async () => {
    const { xml } = await carried("xhtml", "<ol>⟦<li>b</li><li>c</li>⟧</ol>", "dita", "<ul><li>a‸</li></ul>");
    expect(xml).toBe("<ul><li>a</li><li>b</li><li>c</li></ul>");
  });
});

test("Paste after converts too", async () => {
  const doc = await open(DOCUMENTS.docbook("<para>a‸</para>"));
  expect(await doc.run("paste.after", await copyFrom("dita", '<note type="tip">b</note>'))).toBeUndefined();
  expect(doc.toXml()).toBe(DOCUMENTS.docbook("<para>a</para><tip><para>b</para></tip>"));
});
