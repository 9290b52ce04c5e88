import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { describe, expect, it } from "vitest";
import { loadDtd } from "../../src/xml/index.ts";
import { corpusDocuments, corpusMissing, corpusPath } from "../support/corpus.ts";
import { BASE, loadFrom, messages, officialGrammar, validate } from "./support.ts";

const ditaSchema = (name) => officialGrammar(`dita-1.3/schema-url/technicalContent/xsd/${name}.xsd`);
const named = (localName) => ({ name: localName, prefix: "", localName, namespace: "" });

describe.skipIf(corpusMissing)("the official XML Schemas", { timeout: 30_000 }, () => {
  it.each([
    ["concept", []],
    ["task", []],
    // Unlike the DTD, the schema has no `domains` on `reference`.
    ["reference", ["r_interface-bypass-group-is-in-active-mode.dita", "r_interface_drops.dita"]],
  ])("judge each DITA %s of a product manual", async (type, invalid) => {
    const grammar = await ditaSchema(type);
    const verdicts = { valid: [], invalid: [] };
    for (const path of corpusDocuments(["dita/thunderbird"])) {
      const xml = readFileSync(path, "utf8");
      if (!xml.includes(`<!DOCTYPE ${type} `)) continue;
      const dtd = await loadDtd(xml, { url: BASE, load: loadFrom({}), skipExternalSubset: true });
      verdicts[validate(grammar, xml, { dtd }).length === 0 ? "valid" : "invalid"].push(basename(path));
    }
    expect(verdicts.valid).not.toEqual([]);
    expect(verdicts.invalid).toEqual(invalid);
  });

  it("apply DITA's domains, constraints and class defaults", async () => {
    const [strict, general] = [await ditaSchema("task"), await ditaSchema("generalTask")];
    const xml = `<task id="t"><title><uicontrol/></title><taskbody><context/><prereq/></taskbody></task>`;
    expect(messages(general, xml)).toEqual([]);
    expect(messages(strict, xml)).toEqual([expect.stringContaining("`prereq`")]);
    expect(strict.attributeDefaults(named("cmd"))).toMatchObject([
      { name: "class", value: "- topic/ph task/cmd " },
    ]);
  });

  it("tell valid DocBook 5.0 from invalid", async () => {
    const grammar = await officialGrammar("docbook-5.0/docbook.xsd");
    const article = (body) =>
      `<article xmlns="http://docbook.org/ns/docbook" version="5.0"><title/>${body}</article>`;
    expect(
      messages(grammar, readFileSync(corpusPath("docbook5", "xsltng-tests/book.001.xml"), "utf8")),
    ).toEqual([]);
    expect(messages(grammar, article(`<para xml:id="a">See <xref linkend="a"/>.</para>`))).toEqual([]);
    expect(messages(grammar, article(`<para dir="up"/><para><section/></para>`))).toEqual([
      expect.stringContaining("`dir`"),
      expect.stringContaining("`section` is not allowed"),
      expect.stringContaining("`section`"),
    ]);
  });
});
