import { describe, expect, test } from "vitest";
import { EncodingError, parseDocument, XmlError } from "../../src/framework/public.ts";
import { ditaTopic, edit, editIn, open, refused } from "../support/editing.ts";

const inTopic = editIn(ditaTopic);
const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));

describe("an edit changes only its own bytes", () => {
  test.each(["\n", "\r\n", "\r"])("line ends %j and wrapped text", async (lineEnd) => {
    const section = (end) =>
      `<section>\n\t<title>T</title>\n\t<para>One.\n   Two${end}.</para>\n</section>`.replaceAll(
        "\n",
        lineEnd,
      );
    const doc = await edit(section("‸"), ["x"], section("x‸"));
    expect(doc.controller.getContentCharSequence()).toBe("\0\0\0T\0\0One. Twox.\0\0\0");
  });

  test("mixed line ends in preformatted text", () =>
    inTopic("\r\n<pre>a\r\nb\nc\rd‸</pre>\r\n", ["Enter", "e"], "\r\n<pre>a\r\nb\nc\rd\r\ne‸</pre>\r\n"));

  test("references and quotes keep their spelling", () =>
    edit(
      "<para role='a'>&quot;A&quot; &#160;&#xA9; b‸</para>",
      ["c"],
      "<para role='a'>&quot;A&quot; &#160;&#xA9; bc‸</para>",
    ));

  test("typing between two references of one spelling", () =>
    inTopic("<p>&gt;‸&gt;</p>", [">"], "<p>&gt;>‸&gt;</p>"));

  test("tags keep their spelling", () =>
    inTopic("<p\n id = 'a' >x‸<ph  /><ph></ph ></p\n>", ["y"], "<p\n id = 'a' >xy‸<ph  /><ph></ph ></p\n>"));

  test("a self-closing tag opens when it gets content, and closes again", async () => {
    const doc = await open(ditaTopic("<p />"));
    doc.select(doc.controller.findNodesByXPath("//p")[0].getEndOffset());
    doc.type("x");
    expect(doc.toXml()).toBe(ditaTopic("<p>x</p>"));
    doc.press("Backspace");
    expect(doc.toXml()).toBe(ditaTopic("<p />"));
  });

  test("comments and instructions stay in place", () =>
    edit("<!--top--><p>a<!--mid-->b<?pi x?>‸</p>", ["c"], "<!--top--><p>a<!--mid-->b<?pi x?>c‸</p>"));

  test("deleting a comment above the DOCTYPE leaves the rest in order", async () => {
    const doc = await parseDocument('<?xml version="1.0"?>\n<!--a-->\n<!DOCTYPE p>\n<!--b-->\n<p/>\n');
    doc.controller.deleteNode(doc.controller.findNodesByXPath("/comment()")[0]);
    expect(doc.toXml()).toBe('<?xml version="1.0"?>\n<!DOCTYPE p>\n<!--b-->\n<p/>\n');
  });

  test("an entity is shown expanded and saved as a reference", async () => {
    const para = (end) => `<!DOCTYPE para [<!ENTITY app "Kite"><!--n-->]><para>&app; runs${end}</para>`;
    const doc = await edit(para("‸"), ["!"], para("!‸"));
    expect(doc.controller.findNodesByXPath("/para")[0].getTextContent()).toBe("Kite runs!");
    doc.select(4);
    expect(doc.type("x")).toMatch(/entity `app`/);
  });

  test("DocBook 4's named characters need no DTD", async () => {
    const xml =
      '<!DOCTYPE para PUBLIC "-//OASIS//DTD DocBook XML V4.2//EN" "docbookx.dtd"><para>a&mdash;&agr;&b.pi;</para>';
    const doc = await parseDocument(xml);
    expect(doc.controller.evaluateXPath("string(/para)")).toEqual(["a—α𝛑"]);
    expect(doc.notices).toEqual([]);
    expect(doc.toXml()).toBe(xml);
  });

  test("an unknown element is edited around and saved unchanged", () =>
    inTopic('<p>a‸</p><zed q="1"><y/></zed>', ["b"], '<p>ab‸</p><zed q="1"><y/></zed>'));

  test("an emptied inline element stays", () =>
    inTopic('<p>a<ph id="k">⟦x⟧</ph></p>', ["Delete"], '<p>a<ph id="k">‸</ph></p>'));

  test("copy and paste keep spaces and nesting", async () => {
    const doc = await open(ditaTopic("<p>⟦<i>a <b>b</b></i> <b>c</b>⟧</p>"));
    const copied = doc.copy();
    expect(copied.text).toBe("a b c");
    await inTopic("<p>‸</p>", [{ paste: copied }], "<p><i>a <b>b</b></i> <b>c</b>‸</p>");
  });
});

describe("text stays text", () => {
  test("markup characters", () => inTopic("<p>‸</p>", [{ type: "<a>&]]>" }], "<p>&lt;a>&amp;]]&gt;‸</p>"));

  test("`]]>` made by a deletion", () => inTopic("<p>]]x‸></p>", ["Backspace"], "<p>]]‸&gt;</p>"));

  test("`]]>` in CDATA", async () => {
    const before = "<codeblock><![CDATA[a<b && c‸]]></codeblock>";
    const doc = await inTopic(
      before,
      ["]", "]", ">"],
      "<codeblock><![CDATA[a<b && c]]]]><![CDATA[>]]></codeblock>",
    );
    expect(doc.controller.evaluateXPath("string(//codeblock)")).toEqual(["a<b && c]]>"]);
  });

  test("hyphens in a comment", async () => {
    await edit("<p><!--a‸--></p>", ["-"], "<p><!--a- --></p>");
    await edit("<p><!--a‸--></p>", ["-", "b"], "<p><!--a-b‸--></p>");
    await refused("<p><!--a‸--></p>", { type: "--" }, /comment cannot contain `--`/);
    await refused("<p><!--a-b‸-c--></p>", "Backspace", /comment cannot contain `--`/);
  });

  test("`?>` in an instruction", () => refused("<p><?pi a?‸ ?></p>", ">", /cannot contain `\?>`/));

  test("characters that XML forbids", async () => {
    await inTopic("<p>‸</p>", [{ paste: { text: "x<y&z\v" } }], "<p>x&lt;y&amp;z‸</p>");
    await refused("<p>‸</p>", { type: "\0" }, /does not allow/);
  });
});

describe("encodings", () => {
  const declared = (encoding, rest) => `<?xml version="1.0" encoding="${encoding}"?>${rest}`;

  test("what the encoding lacks becomes a reference", async () => {
    const doc = await parseDocument(latin1(declared("ISO-8859-1", "<p>a</p>")));
    doc.select(3);
    doc.type("é€😀");
    doc.controller.setAttribute("n", "€", doc.controller.findNodesByXPath("/p")[0]);
    expect(doc.toBytes()).toEqual(latin1(declared("ISO-8859-1", '<p n="&#x20AC;">aé&#x20AC;&#x1F600;</p>')));
  });

  test("a comment cannot take a reference, so the edit is refused", () =>
    refused(declared("ISO-8859-1", "<p><!--a‸--></p>"), "€", /ISO-8859-1/));

  test("UTF-16 keeps its byte order and its mark", async () => {
    const bytes = (text) => new Uint8Array(Buffer.from(`\uFEFF${text}`, "utf16le").swap16());
    const doc = await parseDocument(bytes("<p>a</p>"));
    doc.type("é");
    expect(doc.toBytes()).toEqual(bytes("<p>éa</p>"));
  });

  test("bytes that are not what they declare are refused by name, and can be reopened", async () => {
    const bytes = latin1(declared("UTF-8", "<p>\x93a\x94</p>"));
    const error = await parseDocument(bytes).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(EncodingError);
    const doc = await parseDocument(bytes, { encoding: error.suggested });
    expect(doc.controller.evaluateXPath("string(/p)")).toEqual(["“a”"]);
    expect(doc.toBytes()).toEqual(bytes);
  });
});

test.each([
  ['\n<?xml version="1.0"?><p/>', 2, 1],
  ["<p>\na & b</p>", 2, 3],
  ["<p>\n<b>a</p>", 2, 5],
])("ill-formed %j gives its place", async (xml, line, column) => {
  const error = await parseDocument(xml).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(XmlError);
  expect(error.problem).toMatchObject({ line, column });
});

test("missing files are notices, and the document still opens and saves", async () => {
  const xml =
    '<?xml-stylesheet href="a.css" type="text/css"?><!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY e SYSTEM "e.xml">]><a>&e;</a>';
  const doc = await parseDocument(xml);
  const messages = doc.notices.map(({ message }) => message).join();
  for (const name of ["a.css", "a.dtd", "e.xml"]) expect(messages).toContain(name);
  expect(doc.toXml()).toBe(xml);
});
