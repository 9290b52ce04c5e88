import { describe, expect, it } from "vitest";
import { presentationOf } from "../../src/framework/index.ts";
import { BASE } from "../grammar/support.ts";
import { check, faultsOf, liveProblems, model, problemsOf, rulesOf } from "./support.ts";

const like = (pattern) => expect.stringMatching(pattern);
const RNG = 'xmlns="http://relaxng.org/ns/structure/1.0"';
const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const DOCBOOK = 'xmlns="http://docbook.org/ns/docbook" version="5.0"';
const DOCBOOK_4 =
  'PUBLIC "-//OASIS//DTD DocBook XML V4.2//EN" "http://www.oasis-open.org/docbook/xml/4.2/docbookx.dtd"';

const xsdOf = (
  attributes,
) => `<xs:schema ${XS} ${attributes}><xs:element name="r"><xs:complexType><xs:sequence>
  <xs:element name="a" type="xs:string" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element></xs:schema>`;

/** Each says that `r` holds one `a` or more. */
const SCHEMAS = {
  "r.dtd": "<!ELEMENT r (a+)> <!ELEMENT a (#PCDATA)>",
  "r.rnc": "element r { element a { text }+ }",
  "r.rng": `<element name="r" ${RNG}><oneOrMore><element name="a"><text/></element></oneOrMore></element>`,
  "r.xsd": xsdOf(""),
  "spaced.xsd": xsdOf('targetNamespace="urn:r" elementFormDefault="qualified"'),
};
const FILES = {
  ...SCHEMAS,
  "other.rnc": "element r { element b { text }* }",
  "r.sch": rulesOf(
    '<pattern><rule context="a"><assert test="text()">Say something.</assert></rule></pattern>',
  ),
};

describe("a document's schema", () => {
  it.each([
    ...["r.dtd", "r.rnc", "r.rng", "r.xsd"].flatMap((file) => [
      [`the option, as ${file}`, "\n<r>", { schema: file }],
      [`xml-model, as ${file}`, `${model(file)}<r>`],
    ]),
    ["the DOCTYPE", '<!DOCTYPE r SYSTEM "r.dtd">\n<r>'],
    ["an internal subset", `<!DOCTYPE r [${SCHEMAS["r.dtd"]}]>\n<r>`],
    ["xsi:noNamespaceSchemaLocation", `\n<r ${XSI} xsi:noNamespaceSchemaLocation="r.xsd">`],
    ["xsi:schemaLocation", `\n<r xmlns="urn:r" ${XSI} xsi:schemaLocation="urn:r spaced.xsd">`],
    ["the option before xml-model", `${model("other.rnc")}<r>`, { schema: "r.rnc" }],
    ["xml-model before the DOCTYPE", `${model("r.rnc")}<!DOCTYPE r [<!ELEMENT r EMPTY>]><r>`],
  ])("comes from %s", async (_, start, options) => {
    expect(await problemsOf(`${start}<a/></r>`, FILES, options)).toEqual([]);
    expect(await problemsOf(`${start}<a/>\n <b/></r>`, FILES, options)).toEqual([
      like(/^3:2 error grammar: `b` is not allowed in `r`/),
    ]);
  });

  it.each([
    [
      "a DITA public id",
      '<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">\n<topic id="t">',
    ],
    ["a DITA schema's name", `${model("urn:oasis:names:tc:dita:rng:topic.rng")}<topic id="t">`],
    [
      "a DITA XSD's name",
      `\n<topic id="t" ${XSI} xsi:noNamespaceSchemaLocation="urn:oasis:names:tc:dita:xsd:topic.xsd">`,
    ],
    ["DocBook's namespace", `\n<chapter ${DOCBOOK}>`],
    ["DocBook's address", `${model("http://docbook.org/xml/5.0/rng/docbook.rng")}<chapter ${DOCBOOK}>`],
    ["a DocBook 4 public id", `<!DOCTYPE chapter ${DOCBOOK_4}>\n<chapter>`],
  ])("is the framework's, given %s", async (_, start) => {
    const end = start.includes("<topic") ? "</topic>" : "<para/></chapter>";
    expect(await problemsOf(`${start}<title/>${end}`)).toEqual([]);
    expect(await problemsOf(`${start}<title>\n<kite/></title>${end}`)).toEqual([
      like(/^3:1 error grammar: `kite`/),
    ]);
  });

  it("may be several, all of which apply", async () => {
    expect(
      await problemsOf(`${model("r.rnc")}${model("other.rnc")}${model("r.sch")}<r><a/></r>`, FILES),
    ).toEqual([like(/^4:4 error grammar: `a` is not allowed/), "4:4 error schematron: Say something."]);
  });

  it("stays when the option gives only rules", async () => {
    expect(await problemsOf(`${model("r.rnc")}<r><a/><b/></r>`, FILES, { schema: "r.sch" })).toEqual([
      "2:4 error schematron: Say something.",
      like(/^2:8 error grammar: `b`/),
    ]);
  });

  it("may be none", async () => {
    expect(await problemsOf("<book><isbn/><price/><stock/></book>")).toEqual([]);
  });

  it.each([
    ['<!DOCTYPE r SYSTEM "r.dtd">\n<a/>', /^2:1 error grammar: .*`a`.*`r`/],
    [`<!DOCTYPE book ${DOCBOOK_4}>\n<para/>`, /^2:1 error grammar: .*`para`.*`book`/],
    [`<!DOCTYPE book ${DOCBOOK_4}><!-- <para/> -->\n<para/>`, /^2:1 error grammar: .*`para`.*`book`/],
  ])("holds the root to the DOCTYPE's name in %s", async (xml, problem) => {
    expect(await problemsOf(xml, FILES)).toEqual([like(problem)]);
  });

  it("takes what a DocBook 4 internal subset adds", async () => {
    const start = `<!DOCTYPE para ${DOCBOOK_4} [
      <!ENTITY % local.para.char.mix "| kite"> <!ELEMENT kite (#PCDATA)> <!ATTLIST kite lines CDATA #REQUIRED>
      <!ATTLIST para wind (low | high) #IMPLIED> <!ENTITY % local.common.attrib "owner CDATA #IMPLIED">]>\n`;
    expect(
      await problemsOf(`${start}<para wind="low">&mdash;<kite lines="2"/><emphasis owner="a"/></para>`),
    ).toEqual([]);
    expect(await problemsOf(`${start}<para wind="none">\n<kite/>\n<sail/></para>`)).toEqual([
      like(/^4:1 .*`wind`/),
      like(/^5:1 .*`lines`/),
      like(/^6:1 .*`sail`/),
    ]);
  });

  it("takes the usual way to allow XInclude in DocBook 4", async () => {
    const xml = `<!DOCTYPE book ${DOCBOOK_4} [<!ENTITY % local.common.attrib "xmlns:xi CDATA #FIXED 'http://www.w3.org/2001/XInclude'">
      <!ELEMENT xi:include EMPTY> <!ATTLIST xi:include href CDATA #REQUIRED>]>
      <book xmlns:xi="http://www.w3.org/2001/XInclude"><title/><xi:include href="a.xml"/></book>`;
    expect(await problemsOf(xml, { "a.xml": "<chapter><title/><para/></chapter>" })).toEqual([]);
  });

  it.each([
    [
      '<!DOCTYPE kite SYSTEM "kite.dtd">\n',
      {
        "kite.dtd": `<!ELEMENT kite (name)> <!ATTLIST kite class CDATA "- topic/topic kite/kite ">
          <!ELEMENT name (#PCDATA)> <!ATTLIST name class CDATA "- topic/title kite/name ">`,
      },
    ],
    [
      model("kite.rnc"),
      {
        "kite.rnc": `namespace a = "http://relaxng.org/ns/compatibility/annotations/1.0"
          element kite { [a:defaultValue = "- topic/topic kite/kite "] attribute class { text }?,
            element name { [a:defaultValue = "- topic/title kite/name "] attribute class { text }?, text } }`,
      },
    ],
  ])("shows a specialisation to be DITA: %s", async (prolog, files) => {
    const { doc, problems } = await check(`${prolog}<kite><name>Delta</name><title/></kite>`, files);
    expect(problems).toEqual([like(/^2:25 error grammar: `title`/)]);
    expect(presentationOf(doc)).toMatchObject({ typeName: "DITA topic", stylesheet: "framework" });
  });
});

describe("a schema that cannot be used", () => {
  const doctype = '<!DOCTYPE r SYSTEM "x.dtd">\n';
  const ambiguous = `a = element a { text } x = a | element b { empty } start = element r { x*, a${", x".repeat(1000)} }`;

  it.each([
    ["a missing grammar", model("x.rnc"), {}, /^1:\d+ .*x\.rnc/],
    ["a missing DTD", doctype, {}, /^1:1 .*x\.dtd/],
    ["a missing DTD module", doctype, { "x.dtd": '<!ENTITY % m SYSTEM "m.mod">%m;' }, /^1:1 .*m\.mod/],
    [
      "a missing module of a DTD that has more",
      doctype,
      { "x.dtd": '<!ELEMENT r (a*)><!ENTITY % m SYSTEM "m.mod">%m;' },
      /^1:1 .*m\.mod/,
    ],
    ["an empty DTD", doctype, { "x.dtd": "" }, /^1:1 .*declares no elements/],
    ["a missing include", model("x.rnc"), { "x.rnc": '\ninclude "y.rnc"' }, /x\.rnc:2:1: .*y\.rnc/],
    ["broken compact syntax", model("x.rnc"), { "x.rnc": "element r {\n ! }" }, /x\.rnc:2:2: /],
    ["an ill-formed grammar", model("x.rng"), { "x.rng": "<element>\n</elephant>" }, /x\.rng:2:\d+: /],
    ["a web page", model("x.rng"), { "x.rng": "<html/>" }, /x\.rng:1:1: /],
    ["a broken DTD", doctype, { "x.dtd": "\n<!ELEMENT r (a,>" }, /x\.dtd:2:\d+: /],
    [
      "a broken XSD",
      model("x.xsd"),
      { "x.xsd": `<xs:schema ${XS}>\n<xs:element name="r" type="t"/></xs:schema>` },
      /x\.xsd:2:1: /,
    ],
    ["a cyclic definition", model("x.rnc"), { "x.rnc": "start = element r { a }\na = a" }, /x\.rnc:2:\d+: /],
    ["a cyclic include", model("x.rnc"), { "x.rnc": 'include "x.rnc"' }, /x\.rnc:1:1: /],
    ["a cyclic DTD", doctype, { "x.dtd": '<!ENTITY % m SYSTEM "x.dtd">%m;' }, /x\.dtd:1:\d+: /],
    ["an ambiguous grammar", model("x.rnc"), { "x.rnc": ambiguous }, /x\.rnc:1:\d+: .*too ambiguous/],
  ])("is one problem, and the document stays editable: %s", async (_, prolog, files, message) => {
    const xml = `${prolog}<r>${"<a>x</a>".repeat(1100)}</r>`;
    const { doc, problems } = await check(xml, files);
    expect(problems.slice(0, 2)).toEqual([like(message)]);
    expect(problems[0]).toContain(" error grammar: ");
    doc.select(doc.controller.getContentCharSequence().lastIndexOf("x"));
    doc.type("y");
    expect(doc.toXml()).toBe(xml.replace("x</a></r>", "yx</a></r>"));
  });

  it.each(["https://www.dita-ot.org/rng/plugin.rnc", "dita-ot/plugin.rnc"])(
    "is only a warning in the descriptor of a DITA-OT plug-in: %s",
    async (href) => {
      const xml = `${model(href)}<plugin id="a"/>`;
      const url = `${BASE}com.example/plugin.xml`;
      expect(await problemsOf(xml, {}, { url })).toEqual([
        like(/^1:19 warning grammar: .*not checked.*catalog/),
      ]);
      expect(await problemsOf(xml)).toEqual([like(/^1:19 error grammar: /)]);
    },
  );

  it("is used for such a descriptor where it can be read", async () => {
    const files = { "plugin.rnc": "element plugin { attribute id { text } }" };
    expect(await problemsOf(`${model("plugin.rnc")}<plugin/>`, files, { url: `${BASE}plugin.xml` })).toEqual([
      like(/error grammar: .*needs the attribute `id`/),
    ]);
  });

  it("is placed where it is named, not where a comment mentions it", async () => {
    expect(await problemsOf(`<!-- Uses x.rnc -->\n${model("x.rnc")}<r/>`)).toEqual([like(/^2:\d+ .*x\.rnc/)]);
  });

  it("is not replaced by a built-in grammar that would misjudge the document", async () => {
    const xml = `${model("ours.rnc")}<para ${DOCBOOK}><kite/></para>`;
    expect(await problemsOf(xml)).toEqual([like(/ours\.rnc/)]);
  });
});

describe("live validation", () => {
  it("follows edits and undo as the saved text's validation does", async () => {
    const xml = `${model("r.sch")}<article ${DOCBOOK}><title/><para xml:id="p">one</para><para><xref linkend="p"/></para></article>`;
    const rules = rulesOf(
      '<pattern><rule context="*:para"><report test=". = \'one!\'">Calm down.</report></rule></pattern>',
    );
    const { doc, problems } = await check(xml, { "r.sch": rules });
    expect(problems).toEqual([]);
    const agreed = async () => {
      const faults = faultsOf(await liveProblems(doc));
      expect(faults).toEqual(faultsOf(await doc.validate()));
      return faults;
    };
    doc.schemaAware = false;
    const [para] = doc.controller.findNodesByXPath("//*:para");
    doc.select(para.getEndOffset());
    doc.type("!");
    expect(await agreed()).toEqual(["error schematron Calm down."]);
    doc.controller.deleteNode(doc.controller.findNodesByXPath("//*:para")[0]);
    expect(await agreed()).toEqual([like(/^error id .*"p"/)]);
    doc.undo();
    doc.undo();
    expect(await agreed()).toEqual([]);
  });

  it("agrees on entities, ids and identity constraints", async () => {
    const xml = `<!DOCTYPE para ${DOCBOOK_4} [<!ENTITY bad "<kite/>"><!ENTITY gone SYSTEM "gone.xml">]>
      <para id="a">&bad; &none; &gone; <phrase id="a" role="&none2;"/></para>`;
    expect(await problemsOf(xml)).toHaveLength(5);
    const xsd = SCHEMAS["r.xsd"].replace(
      "</xs:complexType>",
      '$&<xs:unique name="once"><xs:selector xpath="a"/><xs:field xpath="."/></xs:unique>',
    );
    expect(await problemsOf(`${model("r.xsd")}<r><a>1</a>\n<a>1</a></r>`, { "r.xsd": xsd })).toEqual([
      like(/^3:1 error/),
    ]);
  });
});
