import { describe, expect, test } from "vitest";
import { sourceReader } from "../../src/framework/index.ts";
import { FlatDocument, patch, plainXml } from "../../src/patch/index.ts";
import { ResourceError } from "../../src/xml/index.ts";

const FILES = { "file:///chapter.xml": "\n<chapter><b>One</b></chapter>\n" };
const load = async ({ href, base }) => {
  const url = new URL(href, base).href;
  if (!FILES[url]) throw new ResourceError("missing", `${href} was not found.`);
  return { url, bytes: new TextEncoder().encode(FILES[url]) };
};

/** `script` gets the document as a script sees it, less the padding in its tags, and gives the result. */
async function patched(text, script, options?) {
  const document = new FlatDocument(await sourceReader(load)("file:///doc.xml", text));
  const { text: after, notes } = patch(document, script(plainXml(document).replaceAll("\n", "")), options);
  return { text: after, notes: notes.map(({ message }) => message) };
}

const replacing = (old, next) => (xml) => xml.replaceAll(old, next);
const renaming = (old, next) => (xml) => xml.replace(new RegExp(`(</?)${old}(?=[ >])`, "g"), `$1${next}`);
const gives = async (text, script, expected, options?) =>
  expect(await patched(text, script, options)).toEqual({ text: expected, notes: [] });

const WHO = 'author="ann" timestamp="20260114T093005+0100"';
const [INSERT, INSERT_END] = [`<?oxy_insert_start ${WHO}?>`, "<?oxy_insert_end?>"];
const [COMMENT, COMMENT_END] = [`<?oxy_comment_start ${WHO} comment="Why?"?>`, "<?oxy_comment_end?>"];
const DELETE = `<?oxy_delete ${WHO} content="old "?>`;
const ATTRIBUTES = '<?oxy_attributes n="&lt;change type=&quot;inserted&quot; author=&quot;ann&quot; /&gt;"?>';

const SPELT = `<?xml version='1.0'?>\r
<!-- above -->\r
<!DOCTYPE doc [<!ENTITY name "Kite Pro"><!ENTITY none ""><!ATTLIST b class CDATA "bold"><!ATTLIST em class CDATA "stress">]>\r
<doc  a = 'x&#x20;&name;'\r
  >Fly &name;&none; &#xA9; &quot;now&quot; > <b\tid='1' >high</b ><![CDATA[a<b]]><![CDATA[]]>\n<e /><e></e><?pi   x ?></doc>\r
<?oxy_options track_changes="on"?>`;

describe("what a script did not change keeps its spelling", () => {
  test("the identity", () => gives(SPELT, (xml) => xml, SPELT));

  test("a line end of XML 1.1 in a tag", () => {
    const text = '<?xml version="1.1"?><a\u0085b="c"/>';
    return gives(text, renaming("a", "z"), text.replace("<a", "<z"));
  });

  test("a rename changes only the names, and writes no default", () =>
    gives(SPELT, renaming("b", "em"), SPELT.replace("<b\t", "<em\t").replace("</b >", "</em >")));

  test("a word, with the file's line ends in new text", () =>
    gives(SPELT, replacing("Fly", "Go&#10;&amp; fly"), SPELT.replace("Fly", "Go\r\n&amp; fly")));

  test("attributes are added, changed and removed in place", () =>
    gives(
      `<a x = '1'\n   y='2' z='3'/>`,
      () => `<a w="it's" z="3" x="9"/>`,
      `<a x = '9' z='3' w='it&apos;s'/>`,
    ));

  test("a default that the script changes is written, and one that was written stays", () => {
    const doctype = '<!DOCTYPE a [<!ATTLIST b kind CDATA "note">]>';
    const script = (xml) => xml.replace('kind="note"', 'kind="tip"');
    return gives(
      `${doctype}<a><b/><b kind="note"/><b/></a>`,
      script,
      `${doctype}<a><b kind="tip"/><b kind="note"/><b/></a>`,
    );
  });

  test("wrapping and unwrapping", async () => {
    const [bare, wrapped] = [
      "<p>a &#98; <i x='1'>c</i> &#100;</p>",
      "<p>a <q>&#98; <i x='1'>c</i></q> &#100;</p>",
    ];
    await gives(bare, () => '<p>a <q>b <i x="1">c</i></q> d</p>', wrapped);
    await gives(wrapped, () => '<p>a b <i x="1">c</i> d</p>', bare);
  });

  test("a wrapper around each of many equal elements", () =>
    gives(
      `<r>${"<c a='1'>&#120;</c>".repeat(3000)}</r>`,
      (xml) => xml.replace(/<c.*?<\/c>/g, "<w>$&</w>"),
      `<r>${"<w><c a='1'>&#120;</c></w>".repeat(3000)}</r>`,
    ));

  test("sorted elements take their spelling along", () =>
    gives(
      "<l><i n='c'/><i  n='a'>&#65;</i><i n = 'b'/></l>",
      () => '<l><i n="a">A</i><i n="b"/><i n="c"/></l>',
      "<l><i  n='a'>&#65;</i><i n = 'b'/><i n='c'/></l>",
    ));

  test("a split paragraph", () =>
    gives(
      "<d><p>One thing. Caf&#233; two.</p></d>",
      () => "<d><p>One thing.</p><p>Café two.</p></d>",
      "<d><p>One thing.</p><p>Caf&#233; two.</p></d>",
    ));

  test("a change inside CDATA stays there, and cannot end it", () =>
    gives(
      "<a><![CDATA[if a<b then]]></a>",
      replacing("then", "c]]&gt;d"),
      "<a><![CDATA[if a<b c]]]]><![CDATA[>d]]></a>",
    ));

  test("a character that the encoding lacks becomes a reference, or is refused in a comment", async () => {
    const declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>';
    await gives(
      `${declaration}<a>é</a>`,
      () => '<a b="€">é €</a>',
      `${declaration}<a b="&#x20AC;">é &#x20AC;</a>`,
    );
    await expect(patched(`${declaration}<a/>`, () => "<a><!--€--></a>")).rejects.toThrow(
      "lacks that character",
    );
  });

  test("only namespaces that are used get declared", () =>
    gives(
      "<a><b/></a>",
      () => '<a xmlns:xs="urn:leak" xmlns:l="urn:l"><b l:to="x"/><c xmlns="urn:c"/></a>',
      '<a xmlns:l="urn:l"><b l:to="x"/><c xmlns="urn:c"/></a>',
    ));

  test("indentation that the script stripped on reading", () =>
    gives(
      "<l>\n  <i>a</i>\n  <i>b</i>\n  <e> </e>\n</l>",
      () => "<l><i>b</i><e/><n/></l>",
      "<l>\n  <i>b</i>\n  <e> </e>\n  <n/>\n</l>",
      { stripsSpace: true },
    ));

  test("the DOCTYPE follows the root, and keeps its internal subset", () =>
    gives(
      `<!DOCTYPE a [<!ENTITY e "text">]>\n<a>&e;</a>`,
      () => '<!DOCTYPE b PUBLIC "-//B" "b.dtd"><b>text</b>',
      `<!DOCTYPE b PUBLIC "-//B" "b.dtd" [<!ENTITY e "text">]>\n<b>&e;</b>`,
    ));

  test("instructions around the root come and go with their lines", () =>
    gives(
      '<?xml version="1.0"?>\n<?old?>\n<a/>\n',
      () => "<a/><!--new-->",
      '<?xml version="1.0"?>\n<a/>\n<!--new-->\n',
    ));

  test("a result that is no document is refused", () =>
    expect(patched("<a/>", () => "just text")).rejects.toThrow("no XML document"));
});

describe("entities", () => {
  const doc = (content) =>
    `<!DOCTYPE d [<!ENTITY name "Kite Pro"><!ENTITY c SYSTEM "chapter.xml">]><d>${content}</d>`;

  test("a reference moves, and is wrapped, as a reference", () =>
    gives(
      doc("<a>Use &name;</a><z/>"),
      () => "<d><z/><a>Use <b>Kite Pro</b>!</a></d>",
      doc("<z/><a>Use <b>&name;</b>!</a>"),
    ));

  test("changed text is written out, and that is told", async () =>
    expect(await patched(doc("&name;"), replacing("Pro", "Max"))).toEqual({
      text: doc("Kite Max"),
      notes: [expect.stringContaining("no longer follows the entity")],
    }));

  test("another file's content is never copied in", async () => {
    expect(await patched(doc("<b>x</b>&c;"), renaming("b", "em"))).toEqual({
      text: doc("<em>x</em>&c;"),
      notes: [expect.stringContaining("Transform chapter.xml too")],
    });
    await expect(patched(doc("&c;"), (xml) => xml.replace(/<\/?chapter>/g, ""))).rejects.toThrow(
      "takes apart",
    );
  });
});

describe("review markup", () => {
  test("is hidden from the script", async () => {
    const text = `<p>a ${INSERT}b${INSERT_END} ${DELETE}c</p>`;
    await gives(text, (xml) => (expect(xml).toBe("<p>a b c</p>"), xml), text);
  });

  test("a comment stays on a word that is replaced", () =>
    gives(
      `<p>the ${COMMENT}red${COMMENT_END} kite</p>`,
      replacing("red", "blue"),
      `<p>the ${COMMENT}blue${COMMENT_END} kite</p>`,
    ));

  test("a comment outlives its paragraph", () =>
    gives(
      `<d><a/><p>${COMMENT}x${COMMENT_END}</p></d>`,
      () => "<d><a/></d>",
      `<d><a/>${COMMENT}${COMMENT_END}</d>`,
    ));

  test("marks move with their content", () => {
    const [one, two] = [
      `${ATTRIBUTES}<p n="1">${DELETE}one</p>`,
      `<p>${INSERT}two${INSERT_END} ${COMMENT}more${COMMENT_END}</p>`,
    ];
    return gives(
      `<d>${one}${two}</d>`,
      () => '<d><p>two more</p><p n="1">one</p></d>',
      `<d>${two}${one}</d>`,
    );
  });

  test("content that moves into a pending insertion is no part of it", () =>
    gives(
      `<l>${INSERT}<i>a</i><i>c</i>${INSERT_END}<i>b</i></l>`,
      () => "<l><i>a</i><i>b</i><i>c</i></l>",
      `<l>${INSERT}<i>a</i>${INSERT_END}<i>b</i>${INSERT}<i>c</i>${INSERT_END}</l>`,
    ));

  test("an insertion never grows over what replaced accepted text", async () => {
    const { text, notes } = await patched(
      `<p>It is un${INSERT}safe${INSERT_END} now</p>`,
      replacing("unsafe", "risky"),
    );
    expect([text, notes]).toEqual(["<p>It is risky now</p>", [expect.stringContaining("tracked insertion")]]);
  });

  test("a deletion inside removed content is told of, and not left where it could not be rejected", async () =>
    expect(await patched(`<d><p>${DELETE}x</p><z/></d>`, () => "<d><z/></d>")).toEqual({
      text: "<d><z/></d>",
      notes: [expect.stringContaining("tracked deletion")],
    }));
});
