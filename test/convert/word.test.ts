import { describe, expect, it } from "vitest";
import { parseStyleMap, readWord, Report, textOfWord } from "../../src/convert/index.ts";
import { parseDocument } from "../../src/framework/index.ts";
import { project } from "../references/support.ts";
import { seededRandom } from "../support/seeded-random.ts";
import {
  bookmark,
  cell,
  del,
  docx,
  field,
  footnote,
  ins,
  item,
  p,
  PICTURE,
  PNG,
  r,
  row,
  table,
} from "./office.ts";
import { bodyOf, imported } from "./support.ts";

const body = (blocks, parts?, options?) => bodyOf("a.docx", docx(blocks, parts), options);
const ANN = 'author="Ann" timestamp="20240229T103000+0000"';
const inserted = (xml) => `<?oxy_insert_start ${ANN}?>${xml}<?oxy_insert_end?>`;
const deleted = (xml) =>
  `<?oxy_delete ${ANN} content="${xml.replaceAll("<", "&lt;").replaceAll(">", "&gt;")}"?>`;

describe("a manual", () => {
  const MANUAL = docx(
    [
      p("Kites", "Title"),
      p(field("TOC \\o", r("Flying") + "<w:r><w:tab/></w:r>" + r("2"))),
      p(bookmark("_Toc1") + r("Flying"), "heading 1"),
      p(r("See ") + field("REF fig \\h", "Figure 1") + footnote(1)),
      p("Wind", "heading 3"),
      p(PICTURE),
      p(bookmark("fig") + r("Figure ") + field("SEQ Figure", "1") + r(": Aloft"), "caption"),
      p("Flying", "heading 1"),
      p(`<w:hyperlink w:anchor="_Toc1">${r("Back")}</w:hyperlink>`),
      '<w:sectPr><w:headerReference r:id="header"/></w:sectPr>',
    ],
    { footnotes: `<w:footnote w:id="1">${p("Or not.")}</w:footnote>`, header: p("Confidential") },
  );

  it("becomes a map with a topic for each heading, whose links all hold", async () => {
    const { texts, written, report } = await imported("a.docx", MANUAL);
    expect(texts).toEqual({
      "out/a.ditamap":
        '<map><title>Kites</title><topicref href="topics/flying.dita"><topicref href="topics/wind.dita"/></topicref><topicref href="topics/flying-2.dita"/></map>',
      "out/topics/flying.dita":
        '<topic id="flying"><title>Flying</title><body><p>See <xref href="wind.dita#wind/fig">Figure 1</xref><fn>Or not.</fn></p></body></topic>',
      "out/topics/wind.dita":
        '<topic id="wind"><title>Wind</title><body><fig id="fig"><title>Aloft</title><image href="../images/image1.png" width="100px" placement="break"><alt>A kite</alt></image></fig></body></topic>',
      "out/topics/flying-2.dita":
        '<topic id="flying-2"><title>Flying</title><body><p><xref href="flying.dita">Back</xref></p></body></topic>',
    });
    expect(written["out/images/image1.png"]).toEqual(new Uint8Array(PNG));
    expect(await project(written).problems("out/a.ditamap")).toEqual([]);
    expect(report).toEqual([
      "the table of contents, which publishing makes anew",
      "the updating of numbers and pages in cross-references, which keep Word's as text (“See Figure 1”)",
      "the numbers of captions, which publishing makes anew (“Figure 1”)",
      "the headers and footers of pages (“Confidential”)",
    ]);
  });

  it("becomes a DocBook book", async () => {
    const { texts, written } = await imported("a.docx", MANUAL, { to: "docbook" });
    expect(texts["out/a.xml"]).toContain(
      '<title>Kites</title><chapter xml:id="flying"><title>Flying</title><para>See <link linkend="fig">Figure 1</link><footnote><para>Or not.</para></footnote></para><section xml:id="wind">',
    );
    expect(await project(written).problems("out/a.xml")).toEqual([]);
  });

  it("takes no name that is in use, and does not replace its main file", async () => {
    const { written } = await imported("a.docx", MANUAL, {
      files: { "out/topics/wind.dita": "", "out/images/image1.png": "" },
    });
    expect(Object.keys(written)).toEqual(
      expect.arrayContaining(["out/topics/wind-2.dita", "out/images/image1-2.png"]),
    );
    await expect(imported("a.docx", MANUAL, { files: { "out/a.ditamap": "" } })).rejects.toThrow(
      "a.ditamap exists already",
    );
  });
});

it.each([
  [
    "formats",
    [
      p(
        r("a", "<w:b/>") +
          r("b ", "<w:b/>") +
          r("c", '<w:b w:val="0"/><w:i/>') +
          r("2", '<w:vertAlign w:val="superscript"/>') +
          r("p", '<w:rFonts w:ascii="Symbol"/>'),
      ),
    ],
    "<p><b>ab</b> <i>c</i><sup>2</sup>π</p>",
  ],
  [
    "links and index entries",
    [
      p(
        `<w:hyperlink r:id="web">${r("a")}</w:hyperlink>` +
          field('XE "b:c"') +
          field('HYPERLINK "javascript:x()"', " d"),
      ),
    ],
    '<p><xref href="https://example.org/" format="html" scope="external">a</xref><indexterm>b<indexterm>c</indexterm></indexterm> d</p>',
  ],
  [
    "lists that nest, and go on after a paragraph",
    [item("a", 2), item("b", 1, 1), p("c", "", '<w:ind w:left="720"/>'), item("d", 2), p("e")],
    "<ol><li><p>a</p><ul><li>b</li></ul><p>c</p></li><li>d</li></ol><p>e</p>",
  ],
  [
    "code, quotations and notes",
    [
      p("if a:", "Code"),
      p("", "Code"),
      p("  b", "Code"),
      p("c", "Quote"),
      p("d", "Quote"),
      p("e", "Warning"),
    ],
    '<codeblock>if a:\n\n  b</codeblock><lq><p>c</p><p>d</p></lq><note type="warning">e</note>',
  ],
  [
    "joined cells",
    [
      table(
        row([cell(p("a"), '<w:gridSpan w:val="2"/>')], "<w:tblHeader/>"),
        row([cell(p("b"), '<w:vMerge w:val="restart"/>'), cell(p("c"))]),
        row([cell(p(""), "<w:vMerge/>"), cell(p("d"))]),
      ),
    ],
    '<table><tgroup cols="2"><colspec colname="c1"/><colspec colname="c2"/><thead><row><entry namest="c1" nameend="c2">a</entry></row></thead>' +
      '<tbody><row><entry morerows="1">b</entry><entry>c</entry></row><row><entry>d</entry></row></tbody></tgroup></table>',
  ],
  [
    "a text box once, and what an unknown element holds",
    [
      p(
        `<w:sdt><w:sdtContent>${r("a")}</w:sdtContent></w:sdt><w:r><mc:AlternateContent>${["Choice", "Fallback"].map((name) => `<mc:${name}><w:drawing><w:txbxContent>${p("b")}</w:txbxContent></w:drawing></mc:${name}>`).join("")}</mc:AlternateContent></w:r>`,
      ),
    ],
    "<p>a</p><p>b</p>",
  ],
  [
    "hidden text as what is not published",
    [p(r("a") + r("b", "<w:vanish/>"))],
    "<p>a<draft-comment>b</draft-comment></p>",
  ],
])("keeps %s", async (_, blocks, xml) => expect(await body(blocks)).toBe(xml));

it("makes MathML of an equation", async () => {
  const m = (text) => `<m:r><m:t>${text}</m:t></m:r>`;
  const sum = `<m:nary><m:naryPr><m:chr m:val="∑"/></m:naryPr><m:sub>${m("k=1")}</m:sub><m:sup/><m:e><m:f><m:num>${m("1.5")}</m:num><m:den><m:rad><m:deg/><m:e><m:sSup><m:e>${m("k")}</m:e><m:sup>${m("2")}</m:sup></m:sSup></m:e></m:rad></m:den></m:f></m:e></m:nary>`;
  const xml = await body(
    p(`<m:oMathPara><m:oMath>${sum}${m("&lt;")}<m:d><m:e>${m("ab")}</m:e></m:d></m:oMath></m:oMathPara>`),
  );
  expect(xml.replace(/(?<=<\/?)m:| xmlns:m="[^"]*"/g, "")).toBe(
    '<equation-block><mathml><math display="block"><mrow><munder><mo>∑</mo><mrow><mi>k</mi><mo>=</mo><mn>1</mn></mrow></munder>' +
      "<mfrac><mn>1.5</mn><msqrt><msup><mi>k</mi><mn>2</mn></msup></msqrt></mfrac></mrow><mo>&lt;</mo>" +
      "<mrow><mo>(</mo><mrow><mi>a</mi><mi>b</mi></mrow><mo>)</mo></mrow></math></mathml></equation-block>",
  );
});

describe("the style map", () => {
  const FILE = docx(
    [p(r("Press ") + r("OK", '<w:rStyle w:val="Button"/>'), "Boxed"), p("x", "Derived"), p("y", "Junk")],
    {
      styles:
        '<w:style w:styleId="Derived"><w:name w:val="Derived"/><w:basedOn w:val="B"/></w:style><w:style w:styleId="B"><w:name w:val="Shell"/></w:style>',
    },
  );
  const styles = (map) => parseStyleMap(new TextEncoder().encode(JSON.stringify(map)));

  it("gives meanings and elements, also to styles that are based on others", async () => {
    const map = styles({
      paragraph: { boxed: "tip", Shell: 'screen outputclass="sh"', Junk: "omit" },
      character: { Button: "wintitle" },
    });
    expect(await bodyOf("a.docx", FILE, { styles: map })).toBe(
      '<note type="tip">Press <wintitle>OK</wintitle></note><screen outputclass="sh">x</screen>',
    );
  });

  it("is missed in the report", async () => {
    expect((await imported("a.docx", FILE)).report).toEqual([
      "the meaning of paragraph styles that the style map does not name (“Boxed”, “Derived”, “Junk”)",
      "the meaning of character styles that the style map does not name (“Button”)",
    ]);
  });

  it("cannot make the result invalid", async () => {
    await expect(
      imported("a.docx", FILE, { styles: styles({ paragraph: { Boxed: "step" } }) }),
    ).rejects.toThrow(/at “Press OK.*`step`.*Check the style map/);
    expect(() => styles({ paragraph: { Boxed: "a><b" } })).toThrow("The style “Boxed”");
    expect(() => styles({ Boxed: "note" })).toThrow('has "paragraph" and "character"');
  });
});

describe("review", () => {
  it.each([
    [
      "words",
      [p(r("a ", "<w:b/>") + del(r("b", "<w:b/>")) + ins(r("c", "<w:b/>")) + r(" d", "<w:b/>"))],
      `<p><b>a ${deleted("b")}${inserted("c")} d</b></p>`,
    ],
    [
      "paragraphs and items",
      [p(ins("a")), item("b"), item(del("c"))],
      `${inserted("<p>a</p>")}<ul><li>b</li>${deleted("<li>c</li>")}</ul>`,
    ],
    [
      "a split",
      [p("a", "", `<w:rPr>${ins("")}</w:rPr>`), p(" b")],
      `<p>a <?oxy_insert_start ${ANN} type="split"?></p><p><?oxy_insert_end?>b</p>`,
    ],
    [
      "a join",
      [p("a", "", `<w:rPr>${del("")}</w:rPr>`), p("b")],
      `<p>a${inserted("b")}</p>${deleted("<p>b</p>")}`,
    ],
  ])("changes of %s become ours", async (_, blocks, xml) => expect(await body(blocks)).toBe(xml));

  it("a row comes and goes whole", async () => {
    expect(await body(table(row([cell(p("a"))]), row([cell(p("b"))], del(""))))).toContain(
      `</row>${deleted("<row><entry>b</entry></row>")}</tbody>`,
    );
  });

  it("comments keep their range, replies and state, and end with their topic", async () => {
    const comment = (id, text) =>
      `<w:comment w:id="${id}" w:author="Ann"><w:p w14:paraId="P${id}">${r(text)}</w:p></w:comment>`;
    const mark = (name, id) => `<w:comment${name} w:id="${id}"/>`;
    const file = docx(
      [
        p(r("a ") + mark("RangeStart", 0) + mark("RangeStart", 1) + r("b")),
        p("H", "heading 1"),
        p(r("c") + mark("RangeEnd", 0) + mark("RangeEnd", 1)),
      ],
      {
        comments: comment(0, "Why ?&gt;") + comment(1, "So.") + comment(2, "Astray"),
        commentsExtended:
          '<w15:commentEx w15:paraId="P0" w15:done="1"/><w15:commentEx w15:paraId="P1" w15:paraIdParent="P0"/>',
      },
    );
    const { written, texts, report } = await imported("a.docx", file);
    const [first, reply] = (await parseDocument(written["out/topics/a.dita"])).review.list();
    expect([first, reply]).toMatchObject([
      { kind: "comment", author: "Ann", comment: "Why ?>", done: true },
      { comment: "So.", parentId: first.id, done: false },
    ]);
    expect(texts["out/topics/a.dita"].replace(/<\?oxy_comment_(\w+)[^>]*>/g, "[$1]")).toContain(
      "<p>a [start][start]b</p>[end][end]",
    );
    expect(texts["out/topics/h.dita"]).not.toContain("oxy_");
    expect(report).toEqual(["comments on text that is not imported (“Astray”)"]);
  });
});

/** Every word is its own, and says by its first letter whether it is kept, inserted or deleted. */
function randomDocument(seed) {
  const { below, chance, pick } = seededRandom(seed);
  const some = (most, make) => Array.from({ length: 1 + below(most) }, make);
  const [words, notes] = [[], []];
  const state = (outer) => (outer !== "k" ? outer : pick([..."kkkkid"]));
  function piece(kind, isInNote) {
    const word = () => `${kind}${words.push(`${kind}${words.length + 1}w`)}w `;
    const text = () =>
      r(
        word(),
        pick([
          "",
          "",
          "<w:b/>",
          "<w:i/><w:u/>",
          '<w:rFonts w:ascii="Consolas"/>',
          '<w:vertAlign w:val="subscript"/>',
        ]),
      );
    const note = () =>
      ((content) => footnote(notes.push(`<w:footnote w:id="${notes.length + 1}">${content}</w:footnote>`)))(
        blocks(kind, 1, true),
      );
    const xml = pick([
      ...Array(6).fill(text),
      () => `<w:hyperlink ${pick(['r:id="web"', 'w:anchor="b"'])}>${text()}</w:hyperlink>`,
      () => PICTURE,
      () => bookmark("b") + field('XE "x"') + text() + "<w:r><w:br/></w:r>",
      () => "<m:oMathPara><m:oMath><m:r><m:t>x</m:t></m:r></m:oMath></m:oMathPara>",
      isInNote ? text : note,
    ])();
    return kind === "k" ? xml : (kind === "i" ? ins : del)(xml, pick(["Ann", "Ann", "Bo"]));
  }
  function blocks(outer, depth, isInNote = false) {
    return some(depth ? 2 : 14, () => {
      const kind = state(outer);
      if (depth < 2 && chance(0.15))
        return table(...some(2, () => row(some(2, () => cell(blocks(kind, depth + 1, isInNote))))));
      const line = some(3, () => piece(state(kind), isInNote)).join("");
      if (chance(0.3)) return item(line, pick([1, 2]), pick([0, 0, 1, 2]));
      return p(
        line,
        pick([
          "",
          "",
          "",
          "heading 1",
          "heading 2",
          "Title",
          "Code",
          "Quote",
          "Note",
          "caption",
          "Definition Term",
          "Definition",
        ]),
      );
    }).join("");
  }
  const content = blocks("k", 0);
  return { file: docx(content, { footnotes: notes.join("") }), words };
}

it.each(Array.from({ length: Number(process.env.RANDOM_RUNS ?? 8) }, (_, seed) => seed + 1))(
  "random document %i is valid and has the right words, with its changes accepted or rejected",
  async (seed) => {
    const { file, words } = randomDocument(seed);
    const [to, output] = seed % 2 ? ["dita", "a.dita"] : ["docbook", "a.xml"];
    const { written } = await imported("a.docx", file, { to, output });
    for (const [decision, gone] of [
      ["acceptAll", "d"],
      ["rejectAll", "i"],
    ]) {
      const doc = await parseDocument(written[output]);
      expect(doc.review[decision]()).toBeUndefined();
      const found =
        doc
          .toXml()
          .replace(/<[^>]*>/g, " ")
          .match(/[kid]\d+w/g) ?? [];
      expect([...new Set(found)].sort()).toEqual(words.filter((word) => word[0] !== gone).sort());
      expect(
        (await doc.validate())
          .filter(({ source }) => source === "grammar")
          .map(({ message }) => message.slice(0, 80)),
      ).toEqual([]);
    }
  },
);

it("reads form fields and headers, for a template", () => {
  const data = '<w:ffData><w:name w:val="N"/><w:helpText w:val="h"/><w:statusText w:val="s"/></w:ffData>';
  const file = docx(
    [
      p(field("FORMTEXT", "x", data)),
      '<w:sectPr><w:headerReference w:type="first" r:id="header"/></w:sectPr>',
    ],
    { header: p("Top") },
  );
  const { body, headers } = readWord(file, new Report());
  const expected = { name: "N", helpText: "h", statusText: "s", instruction: "FORMTEXT" };
  expect(body[0].inlines).toMatchObject([
    { kind: "field", field: expected },
    { text: "x", fields: [expected] },
  ]);
  expect(headers.map(({ type, blocks }) => [type, textOfWord(blocks)])).toEqual([["first", "Top"]]);
});

it("refuses a table or a note that multiplies", async () => {
  const ragged = table(row(Array(900).fill(cell(p("")))), row([cell(p(""))]).repeat(900));
  await expect(imported("a.docx", docx(ragged))).rejects.toThrow("901 rows and 900 columns");
  const file = docx(p(footnote(1).repeat(2000)), {
    footnotes: `<w:footnote w:id="1">${p("x ".repeat(5000))}</w:footnote>`,
  });
  await expect(imported("a.docx", file)).rejects.toThrow("repeats its own content");
});

it("reports the numbers of headings, and the cross-references that repeat a number or a page", async () => {
  const numbered = '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="2"/></w:numPr>';
  const { report } = await imported(
    "a.docx",
    docx([
      p(bookmark("h") + r("Wind"), "heading 1", numbered),
      p(r("Named ") + field("REF h \\h", "Wind")),
      p(r("Section ") + field("REF h \\r \\h", "1")),
      p(r("Page ") + field("PAGEREF h", "12")),
    ]),
  );
  expect(report).toEqual([
    expect.stringMatching(/^the numbers of headings.*Wind/),
    expect.stringMatching(/^the updating of numbers(?!.*Named).*Section 1.*Page 12/),
  ]);
});
