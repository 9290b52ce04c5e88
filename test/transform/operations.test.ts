import { describe, expect, test } from "vitest";
import { presentationOf } from "../../src/framework/index.ts";
import { openDocument } from "../../src/node/index.ts";
import { folderWith } from "../node/support.ts";
import { stylesheet, urlOf } from "./support.ts";

const topic = (body) =>
  `<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd" [<!ENTITY k "Kite">]>\n<topic id="t"><title>T</title><body>${body}</body></topic>`;

/** The caret is in the word `here`. */
async function opened(body, operation, args, files = {}) {
  const actions = [{ id: "it", label: "It", operation, arguments: args }];
  const at = folderWith({
    "tagwright.json": "{}",
    "frameworks/f/framework.json": JSON.stringify({ version: 1, name: "F", extends: "DITA", actions }),
    "doc.dita": topic(body),
    ...files,
  });
  const doc = await openDocument(at("doc.dita"), { author: "ann" });
  doc.select(doc.controller.getContentCharSequence().indexOf("here") + 1);
  return doc;
}

describe("XSLT", () => {
  const SORT = stylesheet(`<xsl:param name="order"/><xsl:template match="/ul">
    <ol><xsl:copy-of select="@*"/><xsl:perform-sort select="li"><xsl:sort select="." order="{$order}"/></xsl:perform-sort></ol></xsl:template>`);

  test("replaces an element, keeps what the script did not change, and is one undo step", async () => {
    const body = "<ul id='l'><li>a &k;</li><li>here &#233;</li></ul>";
    const args = {
      script: "${framework}/sort.xsl",
      sourceLocation: "..",
      targetLocation: "..",
      externalParams: "order=descending",
    };
    const doc = await opened(body, "XSLT", args, { "frameworks/f/sort.xsl": SORT });
    expect([await doc.run("it"), doc.toXml()]).toEqual([
      undefined,
      topic("<ol id='l'><li>here &#233;</li><li>a &k;</li></ol>"),
    ]);
    doc.undo();
    expect(doc.toXml()).toBe(topic(body));
  });

  test("inserts a copy without its default attributes", async () => {
    const script = stylesheet('<xsl:template match="/"><xsl:copy-of select="*"/></xsl:template>');
    const doc = await opened("<p>here</p>", "XSLT", { script, action: "After" });
    expect([await doc.run("it"), doc.toXml()]).toEqual([undefined, topic("<p>here</p><p>here</p>")]);
  });
});

describe("XQueryUpdate", () => {
  test("is tracked, so that rejecting it gives the file back", async () => {
    const doc = await opened("<p>here &k;</p><p>two</p>", "XQueryUpdate", {
      script: "insert node <note>N</note> after ., delete node following-sibling::p",
    });
    doc.review.tracking = true;
    expect(await doc.run("it")).toBeUndefined();
    expect(doc.toXml().replace(/<\?oxy_.*?\?>/g, "")).toBe(topic("<p>here &k;</p><note>N</note>"));
    doc.review.rejectAll();
    expect(doc.toXml()).toBe(topic("<p>here &k;</p><p>two</p>"));
  });

  test("keeps to the grammar", async () => {
    const doc = await opened("<p>here</p>", "XQueryUpdate", { script: "rename node . as 'li'" });
    expect([await doc.run("it"), doc.toXml()]).toEqual([expect.stringContaining("li"), topic("<p>here</p>")]);
  });
});

test("Oxygen's scenarios are read, and those that need Java are named", async () => {
  const field = (name, value) =>
    `<field name="${name}">${value.startsWith("<") ? value : `<String>${value}</String>`}</field>`;
  const parameter = `<transformationParameter>${field("paramDescription", `<paramDescriptor>${field("localName", "size")}</paramDescriptor>`)}${field("value", "A4")}</transformationParameter>`;
  const html = [
    field("name", "HTML"),
    field("type", "XSL"),
    field("inputXSLURL", "${framework}/html.xsl"),
    field("outputResource", "${cfd}/${cfn}.html"),
    field("xsltParams", `<list>${parameter}</list>`),
  ];
  const at = folderWith({
    "tagwright.json": "{}",
    "frameworks/f/f.exf":
      '<script><name>F</name><associationRules><addRule rootElementLocalName="a"/></associationRules><transformationScenarios><addScenarios href="f.scenarios"/></transformationScenarios></script>',
    "frameworks/f/f.scenarios": `<serialized><serializableOrderedMap><entry><String>scenarios</String><scenario-array><scenario>${html.join("")}</scenario><ditaScenario>${field("name", "WebHelp")}</ditaScenario><scenario>${html.join("")}${field("inputXMLURL", "${pdu}/all.xml")}</scenario></scenario-array></entry></serializableOrderedMap></serialized>`,
    "a.xml": "<a/>",
  });
  const { framework } = presentationOf(await openDocument(at("a.xml"), { author: "" }));
  expect(framework.definition.transformations).toEqual([
    {
      name: "HTML",
      language: "xslt",
      script: urlOf(at("frameworks/f/html.xsl")),
      parameters: { size: "A4" },
      output: "${cfdu}/${cfn}.html",
    },
  ]);
  expect(framework.problems.map(({ message }) => message)).toEqual([
    expect.stringContaining("“WebHelp” runs DITA-OT"),
    expect.stringContaining("runs on a file of its own choosing"),
  ]);
});
