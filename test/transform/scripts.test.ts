import { describe, expect, test } from "vitest";
import { folderWith } from "../node/support.ts";
import { IDENTITY, run, stylesheet, urlOf } from "./support.ts";

const project = (script, files = {}) =>
  folderWith({
    "project/doc.xml": "<doc><p>a</p></doc>",
    "project/script.xsl": script,
    "project/script.xq": script,
    ...files,
  });
const asText = (body, attributes?) =>
  stylesheet(
    `<xsl:output method="text"/><xsl:template match="/">\n${body}</xsl:template>`,
    "3.0",
    attributes,
  );
const faultOf = (running) =>
  running.then(
    () => expect.unreachable(),
    ({ messages }) => messages.at(-1),
  );

describe("XSLT", () => {
  test("reads modules, documents, texts and folders as the editor does, and takes typed parameters", async () => {
    const at = project(
      stylesheet(
        `<xsl:import href="lib/base.xsl"/><xsl:output method="text"/>
        <xsl:param name="n" as="xs:integer" select="0"/>
        <xsl:template match="/">
          <xsl:message>Hello <xsl:value-of select="name(*)"/></xsl:message>
          <xsl:value-of select="$n + 1, $base, doc('data/a.xml')/a/(@kind, .), unparsed-text('data/n.txt'), count(collection('data?select=*.xml')), doc-available('no.xml')" separator="|"/>
          <xsl:result-document href="more.txt">more</xsl:result-document>
        </xsl:template>`,
        "2.0",
        'xmlns:xs="http://www.w3.org/2001/XMLSchema"',
      ),
      {
        "project/lib/base.xsl": `<!DOCTYPE x [<!ENTITY v "base">]>${stylesheet(`<xsl:variable name="tree"><b>&v;</b></xsl:variable><xsl:variable name="base" select="exsl:node-set($tree)/b"/>`, "1.0", 'xmlns:exsl="http://exslt.org/common"')}`,
        "project/data/a.xml": Buffer.from(
          '<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE a [<!ATTLIST a kind CDATA "k"><!ENTITY e "é">]><a>&e;</a>',
          "latin1",
        ),
        "project/data/b.xml": "<b/>",
        "project/data/n.txt": "<ü",
      },
    );
    const { result, messages, further } = await run(at, { parameters: { n: "41" } });
    expect(result.text).toBe("42|base|é|k|<ü|2|false");
    expect(messages).toEqual([
      { url: urlOf(at("project/script.xsl")), line: 5, column: 1, severity: "info", message: "Hello doc" },
    ]);
    expect(further).toEqual([{ url: urlOf(at("project/more.txt")), text: "more" }]);
  });

  test("an edit is untouched by how the stylesheet strips, indents and encodes", async () => {
    const doc = "<!DOCTYPE doc>\n<doc>\n\t<p a='1'>é &#65;</p>\n\t<x/>\n</doc>\n";
    const settings =
      '<xsl:strip-space elements="*"/><xsl:output method="html" indent="yes" encoding="US-ASCII"/>';
    const at = project(stylesheet(`${settings}${IDENTITY}<xsl:template match="x"/>`, "1.0"), {
      "project/doc.xml": doc,
    });
    expect((await run(at, { mode: "edit" })).result.text).toBe(doc.replace("\n\t<x/>", ""));
  });

  test.each([
    ["an unknown instruction", "<xsl:nonsense/>", "XTSE0010"],
    ["a faulty XPath", '<xsl:value-of select="1 +"/>', "XPST0003"],
    ["a failure on the way", '<xsl:value-of select="1 div count(none)"/>', "FOAR0001"],
    ["a stop", '<xsl:message terminate="yes">No.</xsl:message>', "stopped the transformation"],
    [
      "JavaScript",
      `<xsl:value-of xmlns:js="http://saxonica.com/ns/globalJS" select="js:parseInt('1')"/>`,
      "may not run JavaScript",
    ],
    [
      "ixsl:eval",
      `<xsl:value-of xmlns:i="http://saxonica.com/ns/interactiveXSLT" select="i:eval('1')"/>`,
      "may not run JavaScript",
    ],
  ])("%s is told at its line", async (_, body, cause) => {
    const at = project(asText(body));
    expect(await faultOf(run(at))).toMatchObject({
      url: urlOf(at("project/script.xsl")),
      line: 3,
      message: expect.stringContaining(cause),
    });
  });

  test("a misspelt parameter is refused", async () => {
    const at = project(stylesheet('<xsl:param name="colour"/>'));
    expect((await faultOf(run(at, { parameters: { color: "red" } }))).message).toContain("It has: colour.");
  });

  test("reads nothing beyond the project, and runs no JavaScript that it makes up on the way", async () => {
    const attempts = [
      "unparsed-text('../secret.txt')",
      "unparsed-text('.git/config')",
      "unparsed-text('link.txt')",
      "doc('../secret.xml')",
      "collection('..')",
      "json-doc('../secret.json')",
      "Q{http://saxonica.com/ns/globalJS}parseInt('2')",
    ];
    const body = attempts.map(
      (xpath) =>
        `<xsl:try><xsl:variable name="x" as="xs:string">${xpath}</xsl:variable><xsl:variable name="got" as="item()*"><xsl:evaluate xpath="$x"/></xsl:variable><xsl:value-of select="$got"/><xsl:catch/></xsl:try>`,
    );
    const at = project(
      asText(
        `${body.join("")}<xsl:value-of select="environment-variable('PATH')"/>end`,
        'xmlns:xs="http://www.w3.org/2001/XMLSchema"',
      ),
      {
        "secret.txt": "secret",
        "secret.xml": "<s>secret</s>",
        "secret.json": '"secret"',
        "project/.git/config": "secret",
        "project/link.txt": { linkTo: "../secret.txt" },
      },
    );
    expect((await run(at)).result.text).toBe("end");
  });

  test("comes from outside the project only if the user named it", async () => {
    const at = project("", {
      "own/a.xsl": stylesheet('<xsl:include href="b.xsl"/>'),
      "own/b.xsl": asText("b"),
    });
    const job = { script: { url: urlOf(at("own/a.xsl")) } };
    expect((await faultOf(run(at, job))).message).toContain("outside the project root");
    expect((await run(at, job, { isUsersOwn: true })).result.text.trim()).toBe("b");
  });

  test("cannot evaluate JavaScript from a string that it makes", async () => {
    const xpath = "concat('Q{http://saxonica.com/ns/interactiveXSLT}', 'eval(name(*))')";
    const fault = await faultOf(run(project(asText(`<xsl:evaluate xpath="${xpath}" context-item="."/>`))));
    expect(fault.message).toContain("may not run JavaScript");
  });

  const ENDLESS = asText(
    '<xsl:for-each select="1 to 100000"><xsl:for-each select="1 to 100000"><a b="{.}"/></xsl:for-each></xsl:for-each>',
  );

  test("is stopped at the limits, and on request", async () => {
    const at = project(ENDLESS.replace('<xsl:output method="text"/>', ""));
    expect((await faultOf(run(at, {}, { limits: { seconds: 1, megabytes: 1024 } }))).message).toContain(
      "time limit of 1 seconds",
    );
    expect((await faultOf(run(at, {}, { limits: { seconds: 60, megabytes: 48 } }))).message).toContain(
      "memory limit of 48 MB",
    );
    const stop = new AbortController();
    const onStart = () => setImmediate(() => stop.abort());
    await expect(run(at, {}, { signal: stop.signal, onStart })).rejects.toMatchObject({ name: "AbortError" });
  });
});

describe("XQuery", () => {
  const xquery = { language: "xquery" };

  test("is stopped at the limit on memory", async () => {
    const script =
      "let $s := string-join((1 to 2000) ! 'word') return reverse((1 to 1000000) ! upper-case($s || .))";
    const limits = { seconds: 60, megabytes: 20 };
    expect((await faultOf(run(project(script), xquery, { limits }))).message).toContain(
      "memory limit of 20 MB",
    );
  });

  test("an update is an edit, also when it is printed", async () => {
    const doc = `<!DOCTYPE doc [<!ENTITY e "E"><!ATTLIST p c CDATA "d">]>\r\n<doc><p a='1'>&e;</p><x/></doc>`;
    const script = `declare variable $name external;
      rename node //p as $name, delete node //x, insert node <n>{string(doc('b.xml'))}</n> as first into /doc, replace value of node //@a with 2`;
    const at = project(script, { "project/doc.xml": doc, "project/b.xml": "<b>B</b>" });
    expect((await run(at, { ...xquery, parameters: { name: "q" } })).result.text).toBe(
      doc.replace(/<doc>.*/, "<doc><n>B</n><q a='2'>&e;</q></doc>"),
    );
  });

  test("a query gives its items", async () =>
    expect((await run(project("1, 2, <r>{//p}</r>"), xquery)).result.text).toBe("1 2<r><p>a</p></r>"));

  test("a fault is told at its line", async () =>
    expect(await faultOf(run(project("1,\n2 +* )"), xquery))).toMatchObject({
      line: 2,
      message: expect.stringContaining("XPST0003"),
    }));
});
